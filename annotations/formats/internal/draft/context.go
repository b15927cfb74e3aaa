package draft

import (
	"huso/annotations"
	"huso/recording"
)

// Context is what follows for each event from the rest of its night. An export states it, and an import works it out afresh.
type Context struct {
	Stages annotations.Hypnogram
	// Events has those of which more is known than the stage that they start in.
	Events map[EventKey]Circumstances
}

// Of returns a mark's circumstances.
func (c Context) Of(m annotations.Mark) Circumstances {
	known, listed := c.Events[KeyOf(m)]
	if !listed && !m.Type.IsStage() {
		known.Stage = c.Stages.At(m.Onset)
	}
	return known
}

// Note adds to a mark's circumstances.
func (c Context) Note(m annotations.Mark, add func(*Circumstances)) {
	known := c.Of(m)
	add(&known)
	c.Events[KeyOf(m)] = known
}

// EventKey names an event in a file, whose marks may have no IDs.
type EventKey struct {
	Type    annotations.Type
	Span    recording.Span
	Channel string
}

// KeyOf returns a mark's.
func KeyOf(m annotations.Mark) EventKey { return EventKey{m.Type, m.Span(), m.Channel} }

// Circumstances are one event's. What is not known is nil, zero or unscored.
type Circumstances struct {
	Stage annotations.Stage
	// Periodic, Series (from 1) and Interval (s, from the last onset) are a leg movement's.
	Periodic         *bool
	Series, Interval annotations.Measure
	// Phase (degrees) and InSlowWave are a spindle's, at its peak.
	Phase      annotations.Measure
	InSlowWave *bool
}
