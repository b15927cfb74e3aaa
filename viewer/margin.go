package viewer

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"
	"strings"

	"huso/recording"
)

// drawReadings prints a slow signal's values along its lane.
func (r *Renderer) drawReadings(lane Lane, box LaneBox, work *laneWork) {
	axis := r.Layout.Axis
	for x := axis.Plot.Min.X + r.px(40); x < axis.Plot.Max.X-r.px(20); x += r.px(110) {
		if value := work.valueAt(axis.Time(float64(x)), lane.Source.Rate); !math.IsNaN(value) {
			text := fmt.Sprintf("%.0f", value)
			r.label(text, x-r.textWidth(text, smallText)/2, box.Middle()+box.Height/2-r.px(6), r.palette.inkOf(lane))
		}
	}
}

// drawMargin writes each lane's name and scale: on two lines where there is room, else on one.
func (r *Renderer) drawMargin(page Page) {
	p, edge := r.palette, r.Layout.Plot.Min.X
	for i, lane := range page.Lanes {
		box := r.Layout.Lanes[i]
		if i == page.Selected {
			r.fill(image.Rect(0, box.Top, edge, box.Bottom), Mix(p.Margin, p.Accent, 0.16))
			r.fill(image.Rect(0, box.Top, r.px(3), box.Bottom), p.Accent)
		}
		if box.Height < r.px(9) {
			continue
		}
		scale, scaleEnd := r.drawScaleBar(lane, box), edge-r.px(12)
		name := shortName(lane.Signal)
		style := boldText
		room := scaleEnd - r.px(8)
		apart := r.px(6)
		if box.Height < r.px(28) {
			style.size = smallText.size + 0.5
			room = room - r.textWidth(scale, smallText) - r.px(3)
			apart = 0
		}
		r.text(r.fit(name, style, room), r.px(7), box.Middle()-apart, style, p.inkOf(lane), alignLeft)
		if departure := lane.Departure(); departure != "" && box.Height >= r.px(40) {
			r.text(r.fit(departure, smallText, room), r.px(7), box.Middle()+r.px(17), smallText, p.Second, alignLeft)
		} else if departure != "" {
			r.label(departure, edge+r.px(3), box.Top+r.px(6), p.Second)
		}
		r.text(scale, scaleEnd, box.Middle()+apart, smallText, p.Faint, alignRight)
		if lane.Source.Role == recording.SpO2 || lane.Source.Role == recording.Pulse || lane.Source.Role == recording.Position ||
			lane.Source.Unit == "bpm" || lane.Source.Role == recording.PAP || lane.Source.Role == recording.CO2 {
			r.drawReadings(lane, box, &r.lanes[i])
		}
	}
}

// shortName leaves out the signal type that EDF+ labels start with; the lane's colour tells it.
func shortName(label string) string {
	kind, rest, _ := strings.Cut(label, " ")
	if len(rest) > 1 && slices.Contains([]string{"EEG", "EOG", "EMG", "Resp"}, kind) {
		return rest
	}
	return label
}

// drawScaleBar returns what the bar stands for.
func (r *Renderer) drawScaleBar(lane Lane, box LaneBox) string {
	size := roundDown(lane.Range / 2)
	x := r.Layout.Plot.Min.X - r.px(7)
	half := int(size / lane.Range * float64(box.Height) / 2)
	r.fill(image.Rect(x, box.Middle()-half, x+r.px(1), box.Middle()+half), r.palette.Faint)
	for _, y := range []int{box.Middle() - half, box.Middle() + half} {
		r.fill(image.Rect(x-r.px(2), y, x+r.px(3), y+r.px(1)), r.palette.Faint)
	}
	return strconv.FormatFloat(size, 'g', 7, 64) + " " + UnitName(lane.Source)
}

func (r *Renderer) drawTones(page Page) {
	i := slices.IndexFunc(page.Lanes, func(l Lane) bool { return l.Source.Role == recording.Chin })
	if i < 0 {
		return
	}
	bottom := r.Layout.Lanes[i].Bottom
	for _, second := range page.Atonic {
		r.fill(r.Layout.Band(second, bottom-r.px(3), bottom), r.palette.Inks[roleInks[recording.Chin]])
	}
	for _, second := range page.Active {
		r.fill(r.Layout.Band(second, bottom-r.px(7), bottom), r.palette.Second)
	}
}
