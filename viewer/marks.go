package viewer

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"sync"
	"time"

	"huso/annotations"
	"huso/recording"
)

// Bar is a stretch drawn over the leg channels.
type Bar struct {
	recording.Span
	Label string
}

// Remark replaces a mark's caption. A set-apart mark is also drawn thinner, so that it shows where the caption has no room.
type Remark struct {
	Text     string
	SetApart bool
	Flagged  bool // a square is drawn at its start
	Broken   bool // it breaks a rule
}

// drawSecond puts other scorers' marks above the trace, a tier each, where they cannot be taken for one's own.
func (r *Renderer) drawSecond(page Page) {
	for _, m := range page.Second {
		top := r.Layout.Plot.Max.Y + r.px(2)
		lane := LaneOf(page.Lanes, m)
		if lane >= 0 {
			top = r.Layout.Lanes[lane].Middle() - r.Layout.Lanes[lane].Height/2
		}
		tier := max(0, slices.Index(page.Overlaid, m.Scorer))
		top += tier * r.px(4)
		line := r.Layout.Band(m.Span(), top, top+r.px(3))
		r.fill(line, r.palette.OfOverlay(tier))
		r.Layout.Overlaid = append(r.Layout.Overlaid, MarkBox{m, line, lane})
	}
	x := r.Layout.Plot.Max.X - r.px(4)
	y := r.Layout.Plot.Min.Y + r.px(8)
	for tier, name := range slices.Backward(page.Overlaid) {
		text := "— " + OneLine(name, 20)
		x -= r.textWidth(text, smallText) + r.px(10)
		r.label(text, x, y, r.palette.OfOverlay(tier))
	}
}

func (r *Renderer) drawSeries(page Page) {
	top := r.Layout.Plot.Max.Y + r.px(2)
	if lane := slices.IndexFunc(page.Lanes, func(l Lane) bool { return l.Source.Role.IsLeg() }); lane >= 0 {
		top = r.Layout.Lanes[lane].Middle() - r.Layout.Lanes[lane].Height/2
	}
	for _, bar := range page.Series {
		band := r.Layout.Band(bar.Span, top, top+r.px(3))
		r.fill(band, r.palette.Inks[roleInks[recording.Leg]])
		r.label(bar.Label, band.Min.X+r.px(3), top-r.px(6), r.palette.Inks[roleInks[recording.Leg]])
	}
}

// SuitsRole reports whether marks of this type belong on a channel of this role.
func SuitsRole(t annotations.Type, role recording.Role) bool {
	roles := t.Traits().Roles
	return roles == nil || role == recording.Other || slices.Contains(roles, role)
}

// LaneOf returns the lane that a mark is drawn under, or −1 if its channel is not shown.
func LaneOf(lanes []Lane, m *annotations.Mark) int {
	if m.Channel == "" {
		for _, role := range m.Type.Traits().Roles {
			if i := slices.IndexFunc(lanes, func(l Lane) bool { return l.Source.Role == role }); i >= 0 {
				return i
			}
		}
		return -1
	}
	if i := slices.IndexFunc(lanes, func(l Lane) bool { return l.Source.Name == m.Channel }); i >= 0 {
		return i
	}
	if i := slices.IndexFunc(lanes, func(l Lane) bool { return annotations.SameChannel(l.Source.Name, m.Channel) }); i >= 0 {
		return i
	}
	if side := guessedRole(m.Channel); side.IsLeg() {
		return slices.IndexFunc(lanes, func(l Lane) bool { return l.Source.Role == side })
	}
	return -1
}

// guessedRoles spares a page the guess, which is slow, for each of its marks.
var guessedRoles sync.Map

func guessedRole(channel string) recording.Role {
	role, known := guessedRoles.Load(channel)
	if !known {
		role = recording.GuessRole(channel, "", "")
		guessedRoles.Store(channel, role)
	}
	return role.(recording.Role)
}

// placeMarks gives each mark its underline, stacking those that overlap, and shades the trace above it.
func (r *Renderer) placeMarks(page Page) {
	const tiers = 3
	type home struct {
		channel string
		kind    annotations.Type
	}
	lanes := map[home]int{}
	taken := make([][tiers]int, len(page.Lanes)+1) // the last column used in each tier
	for _, m := range page.Marks {
		lane, known := lanes[home{m.Channel, m.Type}]
		if !known {
			lane = LaneOf(page.Lanes, m)
			lanes[home{m.Channel, m.Type}] = lane
		}
		line := r.Layout.Band(m.Span(), 0, r.px(3))
		line.Max.X = max(line.Max.X, line.Min.X+r.px(2))
		tier := max(0, slices.IndexFunc(taken[lane+1][:], func(used int) bool { return used <= line.Min.X }))
		if m.Type == annotations.SlowWave && lane >= 0 { // above the others, which keep their place and their captions
			tier = 1
		} else {
			taken[lane+1][tier] = max(taken[lane+1][tier], line.Max.X)
		}
		y := r.Layout.Plot.Max.Y + r.px(eventsHeight-6)
		if lane >= 0 {
			box := r.Layout.Lanes[lane]
			y = box.Middle() + box.Height/2 - r.px(4)
			if m.State != annotations.Rejected && m.Type != annotations.SlowWave {
				r.tint(image.Rect(line.Min.X, box.Middle()-box.Height/2+r.px(2), line.Max.X, y), r.palette.Tint(m.Type, page.Inks), 0.15)
			}
		}
		r.Layout.Marks = append(r.Layout.Marks, MarkBox{m, line.Add(image.Pt(0, y-tier*r.px(5))), lane})
	}
}

// drawMarks shows the state by line style as well as colour: dashed for a candidate,
// dotted if rejected, solid if confirmed, with posts where a person set the bounds.
func (r *Renderer) drawMarks(page Page) {
	for i, box := range r.Layout.Marks {
		line, m := box.Line, box.Mark
		c := r.palette.OfState(m.State)
		remark := page.Remarks[m.ID]
		if remark.SetApart || m.Type == annotations.SlowWave { // there are hundreds of slow waves, and they must not shout
			line.Min.Y += r.px(2)
		}
		r.fill(line.Inset(-1), r.palette.Paper) // a neighbour's burst must not hide it
		r.underline(line, m.State, c)
		if remark.Flagged {
			r.fill(image.Rect(line.Min.X-r.px(8), line.Max.Y-r.px(6), line.Min.X-r.px(2), line.Max.Y), r.palette.Second)
		}
		room := r.Layout.Plot.Max.X
		for _, next := range r.Layout.Marks[i+1 : min(len(r.Layout.Marks), i+30)] {
			if next.Lane == box.Lane && captioned(next.Mark) {
				room = min(room, next.Line.Min.X)
			}
		}
		x, y := line.Min.X, line.Max.Y+r.px(6)
		if box.Lane < 0 {
			x, y = line.Min.X+r.px(4), line.Min.Y-r.px(6)
		}
		// On a long page the EEG is full of short marks, whose captions would hide it.
		tiny := page.Span.Length() > time.Minute && box.Lane >= 0 && page.Lanes[box.Lane].Source.Role == recording.EEG &&
			m.Duration < 3*time.Second
		long := caption(m, remark.Text, box.Lane < 0)
		if remark.Broken {
			r.fill(image.Rect(line.Min.X, line.Min.Y-r.px(14), line.Min.X+r.px(11), line.Min.Y-r.px(1)), r.palette.Second)
			r.text("!", line.Min.X+r.px(5.5), line.Min.Y-r.px(8), boldText, r.palette.Paper, alignCentre)
		}
		for _, label := range []string{long, ShortName(m.Type)} {
			if r.textWidth(label, smallText) < room-x && captioned(m) && !tiny {
				r.label(label, x, y, c)
				break
			}
		}
	}
}

func (r *Renderer) underline(line image.Rectangle, state annotations.State, c color.RGBA) {
	switch state {
	case annotations.Candidate:
		r.dashes(line, c, r.px(6), r.px(3))
	case annotations.Rejected:
		r.dashes(image.Rect(line.Min.X, line.Min.Y+r.px(1), line.Max.X, line.Max.Y), c, r.px(2), r.px(3))
	case annotations.Accepted:
		r.fill(line, c)
	default:
		r.fill(line, c)
		for _, x := range []int{line.Min.X, line.Max.X - r.px(2)} {
			r.fill(image.Rect(x, line.Min.Y-r.px(5), x+r.px(2), line.Max.Y), c)
		}
	}
}

// label writes small text over the traces, which fade behind it. One that would cover another is left out.
func (r *Renderer) label(text string, x, y int, c color.RGBA) {
	room := image.Rect(x-r.px(1), y-r.px(5), x+r.textWidth(text, smallText)+r.px(1), y+r.px(6))
	if slices.ContainsFunc(r.labels, room.Overlaps) {
		return
	}
	r.labels = append(r.labels, room)
	r.tint(room, r.palette.Paper, 0.8)
	r.text(text, x, y, smallText, c, alignLeft)
}

func captioned(m *annotations.Mark) bool {
	return m.Type != annotations.Heartbeat && m.Type != annotations.SlowWave
}

func caption(m *annotations.Mark, remark string, withChannel bool) string {
	label := cmp.Or(remark, TypeName(m.Type))
	switch {
	case m.Type.Kin()[0] == annotations.Apnea:
		label = fmt.Sprintf("%s %.0f s", ShortName(m.Type), math.Floor(m.Duration.Seconds())) // 9.6 s must not read as 10
	case m.Type == annotations.Desaturation && m.Amplitude.Known && m.Nadir.Known:
		return fmt.Sprintf("–%.0f » %.0f", m.Amplitude.Value, m.Nadir.Value)
	case m.Type == annotations.Artifact && m.Kind != "":
		label += " · " + FaultName(m.Kind)
	case withChannel && m.Channel != "" && m.Type != annotations.Arousal:
		label += " · " + m.Channel
	}
	switch {
	case m.State == annotations.Rejected:
		label += " · " + StateName(m.State)
	case m.State == annotations.Candidate && m.Confidence.Known:
		label += fmt.Sprintf(" %.2f", m.Confidence.Value)
	}
	if m.Note != "" {
		label += " · " + OneLine(m.Note, 30)
	}
	return label
}
