package desk

import (
	"slices"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/recording"
	"huso/viewer"
)

// LowerLengths are the second pane's page lengths.
var LowerLengths = []time.Duration{2 * time.Minute, 3 * time.Minute, 5 * time.Minute, 10 * time.Minute}

// Split reports whether there are two panes.
func (d *Desk) Split() bool { return d.Lower.Length() > 0 }

// lanesOf returns a pass's share of the sleep montage, and all of any other.
func (d *Desk) lanesOf(p *app.Pass) []viewer.Lane {
	lanes := slices.DeleteFunc(slices.Clone(d.allLanes), func(l viewer.Lane) bool {
		if l.Source.Role == recording.Position && len(d.Study.Positions()) > 0 {
			return true // each epoch's heading names it
		}
		return l.Source.Role != recording.Other && !slices.Contains(settings[p].roles, l.Source.Role)
	})
	if d.Montage.Name != viewer.SleepMontage || d.Montage.AsTicked || len(lanes) == 0 {
		return d.allLanes
	}
	return lanes
}

// divide parts lanes into those of the head, which need a short page, and the rest.
func (d *Desk) divide(lanes []viewer.Lane) (head, rest []viewer.Lane) {
	for _, lane := range lanes {
		if slices.Contains(headRoles, lane.Source.Role) {
			head = append(head, lane)
		} else {
			rest = append(rest, lane)
		}
	}
	return head, rest
}

func (d *Desk) arrangeLanes() {
	before := len(d.Lanes)
	d.Lanes = d.lanesOf(d.Pass)
	if i := slices.IndexFunc(d.Lanes, func(l viewer.Lane) bool { return l.Source.Name == d.sigmaOf }); i >= 0 {
		d.Lanes = slices.Insert(slices.Clone(d.Lanes), i+1, d.Lanes[i].SigmaBand())
	}
	d.Upper = len(d.Lanes)
	if d.Split() {
		head, rest := d.divide(d.Lanes)
		if len(head) == 0 || len(rest) == 0 { // the same channels, at two time scales
			head, rest = d.Lanes, d.Lanes
		}
		d.Lanes, d.Upper = slices.Concat(head, rest), len(head)
	}
	if len(d.Lanes) != before {
		d.Lane, d.Ruler = -1, nil
	}
}

// ToggleSplit shows two panes, or one.
func (d *Desk) ToggleSplit() {
	if d.Split() {
		d.Lower = recording.Span{}
	} else {
		d.Length = min(d.Length, d.Study.Grid().Epoch)
		d.Lower = recording.Span{End: 5 * time.Minute}
	}
	d.Lane, d.Ruler = -1, nil
	d.arrangeLanes()
	d.fitPage(d.Length)
	d.OnModes()
}

// SetLowerLength changes the second pane's page, about the first's.
func (d *Desk) SetLowerLength(length time.Duration) {
	if d.Split() {
		d.Length = min(d.Length, length)
		d.Lower = recording.Span{End: length}
		d.centreLower(d.Span())
		d.Refresh()
	}
}

// StepLowerLength makes it longer or shorter.
func (d *Desk) StepLowerLength(by int) {
	i, _ := slices.BinarySearch(LowerLengths, d.Lower.Length())
	d.SetLowerLength(LowerLengths[max(0, min(len(LowerLengths)-1, i+by))])
}

func (d *Desk) placeLower(start time.Duration) {
	grid, length := d.Study.Grid(), d.Lower.Length()
	start = max(grid.Origin, min(start, grid.Span(grid.Count()-1).End-length))
	d.Lower = recording.Span{Start: start, End: start + length}
}

func (d *Desk) centreLower(on recording.Span) {
	grid := d.Study.Grid()
	d.placeLower(grid.Span(grid.Index(on.Middle() - d.Lower.Length()/2 + grid.Epoch/2)).Start)
}

// keepUpperInLower leaves the lower pane still for as long as it holds the upper page, which also spares drawing it.
func (d *Desk) keepUpperInLower() {
	switch page := d.Span(); {
	case !d.Split() || holds(d.Lower, page):
	case page.Start >= d.Lower.Start && page.Start <= d.Lower.End:
		d.placeLower(page.Start - min(page.Length(), d.Lower.Length()-page.Length()))
	default:
		d.centreLower(page)
	}
}

func holds(outer, inner recording.Span) bool {
	return inner.Start >= outer.Start && inner.End <= outer.End
}

// ScrollLower moves the second pane, and takes the first along once it would be left behind.
func (d *Desk) ScrollLower(by time.Duration) {
	d.placeLower(d.Lower.Start + by)
	d.GoTo(max(d.Lower.Start, min(d.Position, d.Lower.End-d.Length)))
}

// TurnLower turns the second pane's page, with an epoch's overlap, or the only pane's.
func (d *Desk) TurnLower(pages int) {
	if d.Split() {
		d.ScrollLower(time.Duration(pages) * (d.Lower.Length() - d.Study.Grid().Epoch))
	} else {
		d.Turn(pages)
	}
}

func (d *Desk) inSight(span recording.Span) bool {
	upper := recording.Span{Start: d.Position, End: d.Position + d.ShownLength()}
	return span.Widen(1).Overlaps(upper) || d.Split() && span.Widen(1).Overlaps(d.Lower)
}

// UpperPage returns what the first pane shows, some pages on.
func (d *Desk) UpperPage(ahead int) viewer.Page {
	span := d.Span()
	if ahead > 0 {
		span.Start = d.aligned(d.Position) + time.Duration(ahead)*d.Length
	}
	span.End = span.Start + d.ShownLength()
	return d.page(span, 0, d.Upper)
}

// LowerPage returns what the second pane shows.
func (d *Desk) LowerPage() viewer.Page { return d.page(d.Lower, d.Upper, len(d.Lanes)) }

func (d *Desk) page(span recording.Span, from, to int) viewer.Page {
	lanes := slices.Clip(d.Lanes[from:to])
	if d.heartRate != nil && span.Length() >= time.Minute { // on a shorter page it says nothing
		lanes = append(lanes, *d.heartRate)
	}
	page := d.Study.Page(span, lanes, d.Display)
	hidden := func(m *annotations.Mark) bool { return !d.draws(m, lanes, from > 0) }
	page.Marks = slices.DeleteFunc(page.Marks, hidden)
	page.Second = slices.DeleteFunc(page.Second, hidden)
	d.addTones(&page)
	page.Focus, page.Millimetre = settings[d.Pass].focus, d.screen.Millimetre
	if d.Lane >= from && d.Lane < to {
		page.Selected = d.Lane - from
	}
	if !slices.Contains(settings[d.Pass].draws, annotations.LegMovement) {
		page.Series = nil
	}
	return page
}

// draws reports whether a pane shows a mark. One that the other pane has the channel for is left to it, but for an arousal.
func (d *Desk) draws(m *annotations.Mark, lanes []viewer.Lane, lower bool) bool {
	wanted := m.ID == d.Selected || slices.Contains(d.Review.Types(), m.Type)
	ofAnotherPass := m.Type.Traits().Pass != ""
	onItsMicrophone := slices.ContainsFunc(lanes, func(l viewer.Lane) bool { return l.Source.Role == recording.Snore })
	if !wanted &&
		(m.Type == annotations.ApneaMinute || m.Type == annotations.Snore && !onItsMicrophone || ofAnotherPass && !slices.Contains(settings[d.Pass].draws, m.Type)) {
		return false
	}
	if viewer.LaneOf(lanes, m) >= 0 || m.Type == annotations.Arousal || m.Channel == "" && !ofAnotherPass {
		return true
	}
	elsewhere := viewer.LaneOf(d.Lanes, m) >= 0
	return !elsewhere && !lower && (wanted || m.Type != annotations.Artifact || m.State.Confirmed())
}
