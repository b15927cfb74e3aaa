package pdf

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"codeberg.org/go-pdf/fpdf"

	"huso/annotations"
	"huso/app/figure"
	"huso/internal/i18n"
)

const chartHeight = 38

func (d *document) charts() (blocks []block) {
	if len(d.timeline.Trials) > 0 {
		return nil // naps are judged by their latencies alone
	}
	const fewest = 10 // values that make a histogram worth its room
	add := func(title, unit string, values []float64, low, high float64, t annotations.Type) {
		if len(values) >= fewest {
			blocks = append(blocks, d.bars(title, unit, figure.Histogram("", values, low, high, 20, figure.Blue), ink.OfType(t)))
		}
	}
	var durations, frequencies []float64
	for _, m := range d.timeline.Breathing {
		durations = append(durations, m.Duration.Seconds())
	}
	for _, m := range d.timeline.Spindles {
		if m.Frequency.Known {
			frequencies = append(frequencies, m.Frequency.Value)
		}
	}
	add(i18n.T("Duration of apneas and hypopneas"), "s", durations, 0, 100, annotations.ObstructiveApnea)
	if intervals := d.Legs.IntervalPanel(); d.Legs.Movements >= fewest {
		blocks = append(blocks, d.bars(intervals.Title, "s", intervals.Series[0], ink.OfType(annotations.LegMovement)))
	}
	add(i18n.T("Frequency of spindles"), "Hz", frequencies, 11, 16, annotations.Spindle)
	if d.Coupling.WorthShowing() {
		blocks = append(blocks, block{chartHeight + 8, d.drawCoupling})
	}
	return blocks
}

// bars is a histogram whose bins are evenly spaced.
func (d *document) bars(title, unit string, bins figure.Series, colour color.RGBA) block {
	return block{chartHeight, func(x, y, width float64) {
		const axis, ticks = 7, 5
		d.label(title, x, y+rowHeight/2, startsAt, width, titling)
		top := y + rowHeight + 2
		floor := y + chartHeight - 5
		most := max(1, slices.Max(bins.Y))
		x, width = x+axis, width-axis-4
		each := width / float64(len(bins.Y))
		step := bins.X[1] - bins.X[0]
		for i, counted := range bins.Y {
			height := (floor - top) * counted / most
			d.box(x+float64(i)*each, floor-height, 0.85*each, height, colour)
		}
		d.box(x, floor, width, 0.15, ink.Faint)
		d.label(fmt.Sprint(most), x-1, top, endsAt, axis, faint)
		d.label("0", x-1, floor-1, endsAt, axis, faint)
		for k := range ticks + 1 {
			text := fmt.Sprintf("%.4g", bins.X[0]-step/2+step*float64(k*len(bins.X))/ticks)
			if k == ticks {
				text += " " + unit
			}
			d.label(text, x+width*float64(k)/ticks, floor+2.5, centred, 12, faint)
		}
	}}
}

// drawCoupling is a polar histogram, with 0° at the right and the mean vector over it.
func (d *document) drawCoupling(x, y, width float64) {
	const radius, sectors = 16.0, 18
	d.label(i18n.T("Spindles in the slow wave's cycle"), x, y+rowHeight/2, startsAt, width, titling)
	centre := fpdf.PointType{X: x + width/2, Y: y + rowHeight + 5 + radius}
	at := func(degrees, share float64) fpdf.PointType {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		return fpdf.PointType{X: centre.X + radius*share*cos, Y: centre.Y - radius*share*sin}
	}
	stroke := func(c color.RGBA, thickness float64) {
		d.SetDrawColor(int(c.R), int(c.G), int(c.B))
		d.SetLineWidth(thickness)
	}
	stroke(ink.StrongGrid, 0.15)
	d.Circle(centre.X, centre.Y, radius, "D")
	counts := d.Coupling.PhaseCounts(sectors)
	fill := ink.OfType(annotations.Spindle)
	d.SetFillColor(int(fill.R), int(fill.G), int(fill.B))
	for k, counted := range counts {
		from := float64(k) * 360 / sectors
		share := counted / slices.Max(counts)
		d.Polygon([]fpdf.PointType{centre, at(from, share), at(from+360/sectors, share)}, "FD")
	}
	stroke(ink.Text, 0.6)
	mean := at(float64(d.Coupling.Phase), float64(d.Coupling.Strength))
	d.Line(centre.X, centre.Y, mean.X, mean.Y)
	d.label(i18n.T("0°, peak"), centre.X+radius+1.5, centre.Y, startsAt, width/2-radius, faint)
	d.label(i18n.T("180°, trough"), centre.X-radius-1.5, centre.Y, endsAt, width/2-radius, faint)
	d.label("90°", centre.X, centre.Y-radius-2, centred, 10, faint)
	d.label("270°", centre.X, centre.Y+radius+2, centred, 10, faint)
}
