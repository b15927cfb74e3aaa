// Package annotations holds what is said about a recording: marks, stages,
// and the edits that change them, with undo and redo.
package annotations

import (
	"cmp"
	"strings"
	"time"

	"huso/recording"
)

// State says who stands behind a mark.
type State string

// A candidate is a detector's proposal; every other state is a person's decision.
const (
	Candidate State = "candidate"
	Accepted  State = "accepted"
	Edited    State = "edited"
	Rejected  State = "rejected"
	Manual    State = "manual"
)

// States lists every state.
var States = []State{Candidate, Accepted, Edited, Rejected, Manual}

// Confirmed reports whether a person says that the event is there.
func (s State) Confirmed() bool { return s != Candidate && s != Rejected }

// AutoScorer is the scorer of every candidate.
const AutoScorer = "auto"

// Origin says which detector proposed a mark.
type Origin struct {
	Detector string `json:"detector,omitempty"`
	Method   string `json:"method,omitempty"`
	Model    string `json:"model,omitempty"`
	Settings string `json:"settings,omitempty"` // those that differ from the defaults
	// LeastFall is the fall of the SpO2, in points, that the detector asked for, where that is more than SmallestFall.
	LeastFall float64 `json:"least_fall,omitempty"`
}

// Measure is a number that may be absent.
type Measure struct {
	Value float64 `json:"value"`
	Known bool    `json:"known"`
}

// Known returns a measure that is present.
func Known(value float64) Measure { return Measure{value, true} }

// Mark is an event or one epoch's stage. Its JSON form is part of the scoring file format.
type Mark struct {
	ID         int64         `json:"id"`
	Onset      time.Duration `json:"onset"`
	Duration   time.Duration `json:"duration"`
	Type       Type          `json:"type"`
	Channel    string        `json:"channel,omitempty"`
	State      State         `json:"state"`
	Confidence Measure       `json:"confidence,omitzero"`
	Scorer     string        `json:"scorer,omitempty"`
	Note       string        `json:"note,omitempty"`
	Origin     Origin        `json:"origin,omitzero"`
	// Imported says that the mark is part of a person's finished scoring of its kind, from a file.
	Imported bool `json:"imported,omitempty"`
	// The detector's own bounds, kept when a person moves the mark.
	ProposedOnset    time.Duration `json:"proposed_onset,omitempty"`
	ProposedDuration time.Duration `json:"proposed_duration,omitempty"`
	Frequency        Measure       `json:"frequency,omitzero"` // Hz
	Amplitude        Measure       `json:"amplitude,omitzero"` // µV; for a desaturation or a breathing event, the SpO2's fall in points
	Details
	// Probabilities of a suggested stage, in the order of Stages.
	Probabilities [5]float32 `json:"probabilities,omitzero"`
}

// End returns the first instant after the mark.
func (m Mark) End() time.Duration { return m.Onset + m.Duration }

// Span returns the mark's bounds.
func (m Mark) Span() recording.Span { return recording.Span{Start: m.Onset, End: m.End()} }

// Proposed returns the detector's bounds, of length 0 for a mark that was never moved.
func (m Mark) Proposed() recording.Span {
	return recording.Span{Start: m.ProposedOnset, End: m.ProposedOnset + m.ProposedDuration}
}

// Automatic reports whether a detector proposed the mark.
func (m Mark) Automatic() bool { return m.State != Manual }

// SameChannel reports whether two marks can concern one signal. A mark with no channel concerns all.
func SameChannel(a, b string) bool {
	if a == "" || b == "" || strings.EqualFold(a, b) {
		return true
	}
	aPlus, aMinus := recording.Electrodes(a)
	bPlus, bMinus := recording.Electrodes(b)
	return aPlus == bPlus && aMinus == bMinus
}

// SameSource reports whether two marks of one kin can be the same event.
func SameSource(a, b *Mark) bool {
	return a.Type.Traits().OfSleeper || SameChannel(a.Channel, b.Channel)
}

// ByOnset orders marks by time, with stages before the events that start with them.
func ByOnset(a, b Mark) int {
	if a.Onset != b.Onset {
		return cmp.Compare(a.Onset, b.Onset)
	}
	if a.Type.IsStage() != b.Type.IsStage() {
		if a.Type.IsStage() {
			return -1
		}
		return 1
	}
	return cmp.Or(cmp.Compare(a.Type, b.Type), cmp.Compare(a.Channel, b.Channel), cmp.Compare(a.Duration, b.Duration))
}
