package draft

import (
	"cmp"
	"slices"
	"time"

	"huso/annotations"
	"huso/annotations/formats/internal/vocabulary"
	"huso/internal/problem"
	"huso/recording"
)

// With more unknown words before its event's name, a label is a remark.
const mostStrangeWords = 2

// nameEvents gives each entry that is no stage its type. One that is not understood keeps its label as its type.
func (d *Draft) nameEvents() {
	amongPositions := slices.ContainsFunc(d.Entries, func(e Entry) bool { return e.meaning.Type.IsPosition() })
	for i := range d.Entries {
		e := &d.Entries[i]
		m := e.meaning
		plausible := m.Strange == 0 || m.Strange <= mostStrangeWords && e.Duration > longestInstant && !d.OwnTable
		switch {
		case e.isStage:
		case m.Type != "" && !m.Doubted && plausible:
			e.becomeEvent(m.Type)
		case m.OnlySide != "" && m.Type == "" && isPosition(e.Channel, amongPositions) && positionOnSide[m.OnlySide] != "":
			e.meaning = &reading{Meaning: vocabulary.Meaning{Type: positionOnSide[m.OnlySide]}}
			e.becomeEvent(e.meaning.Type)
		case e.Presumed != "" && m.Type == "":
			e.becomeEvent(e.Presumed)
		default:
			e.Type = annotations.Type(e.label)
		}
	}
}

var positionOnSide = map[annotations.Side]annotations.Type{annotations.Left: annotations.LeftSide, annotations.Right: annotations.RightSide}

// isPosition reports whether a bare side on a channel is a body position.
func isPosition(channel string, amongPositions bool) bool {
	role := recording.GuessRole(channel, "", "")
	return role == recording.Position || amongPositions && role == recording.Other
}

var legNames = map[annotations.Side]string{annotations.Left: "Left leg", annotations.Right: "Right leg"}

func (e *Entry) becomeEvent(t annotations.Type) {
	const longestMovement = 15 * time.Second
	m := e.meaning
	switch {
	case t == annotations.LegMovement && m.Periodic && e.Duration > longestMovement:
		t = annotations.PLMSeries
	case t == annotations.RERA && e.Presumed == annotations.Arousal: // the file lists it among the arousals
		t, e.Cause = annotations.Arousal, annotations.ByEffort
	}
	e.Type = t
	if e.Label == "" && !ownSpelling(e.label, t) {
		e.Label = e.label
	}
	e.Kind = cmp.Or(e.Kind, m.Kind)
	e.Side = cmp.Or(e.Side, m.Side)
	e.Cause = cmp.Or(e.Cause, m.Cause)
	e.Nadir = cmp.Or(e.Nadir, m.Nadir)
	e.Amplitude = cmp.Or(e.Amplitude, m.Depth)
	e.Channel = cmp.Or(e.Channel, legNames[e.Side], m.Sensor)
	if t == annotations.Note {
		e.Note = cmp.Or(e.Note, e.Label)
	}
}

// keepEvents makes marks of the events and notes, and warns of each that is not plainly counted.
func (d *Draft) keepEvents() {
	repeats := map[annotations.Type]int{}
	for i := range d.Entries {
		if e := &d.Entries[i]; !e.isStage {
			repeats[e.Type]++
		}
	}
	var unknown, stageLike, guessed, repeated, overlong concern
	twins := d.repeatedRows()
	for i := range d.Entries {
		e := &d.Entries[i]
		switch {
		case e.isStage:
			continue
		case twins[i]:
			e.fate = Reported
			repeated.add(e)
			continue
		case e.Type == annotations.Note:
			e.fate = Noted
		case e.Type.IsKnown():
			if e.meaning.Strange > 0 || e.meaning.Type == "" {
				guessed.add(e)
			}
			if longest := e.Type.Traits().Length.Absurd; longest > 0 && e.Duration > longest {
				overlong.add(e)
			}
		case e.State == annotations.Rejected || !e.MayLast && !resemblesEvent(e.meaning.Meaning, e.label, e.Duration, repeats[e.Type]):
			e.fate = Noted
		case e.meaning.IsStage:
			e.fate = Reported
			stageLike.add(e)
		default:
			e.fate = Reported
			unknown.add(e)
		}
		d.Marks = append(d.Marks, e.Mark)
		if e.ToTheEnd && e.Duration == 0 {
			d.Open = &annotations.Mark{Onset: e.Onset, Type: e.Type}
		}
	}
	if unknown.rows > 0 {
		d.Warn(problem.MapLabels.Newf("rows that look like events and are not counted (%d): %v", unknown.rows, &unknown))
	}
	if stageLike.rows > 0 {
		d.Warnf("rows that name a stage but are no epochs, and are kept as notes (%d): %v", stageLike.rows, &stageLike)
	}
	if guessed.rows > 0 {
		d.Warn(
			problem.MapLabels.Newf("rows that are counted though their labels are only partly understood (%d): %v", guessed.rows, &guessed),
		)
	}
	if repeated.rows > 0 {
		d.Warnf("rows that repeat an earlier one exactly, and count once (%d): %v", repeated.rows, &repeated)
	}
	if overlong.rows > 0 {
		d.Warnf("events that last far too long to be true (%d); check the unit of the durations: %v", overlong.rows, &overlong)
	}
}

// repeatedRows marks the entries that are an earlier event over again.
func (d *Draft) repeatedRows() []bool {
	twins := make([]bool, len(d.Entries))
	var order []int
	for i := range d.Entries {
		if e := &d.Entries[i]; !e.isStage && e.Duration > 0 && e.Type.IsKnown() {
			order = append(order, i)
		}
	}
	compare := func(i, k int) int {
		a, b := &d.Entries[i], &d.Entries[k]
		if a.Onset != b.Onset {
			return cmp.Compare(a.Onset, b.Onset)
		}
		return annotations.ByOnset(a.Mark, b.Mark)
	}
	slices.SortStableFunc(order, compare)
	for k := 1; k < len(order); k++ {
		twins[order[k]] = d.Entries[order[k]].Mark == d.Entries[order[k-1]].Mark
	}
	return twins
}
