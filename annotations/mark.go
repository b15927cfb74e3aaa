// Package annotations holds what is said about a recording: marks, stages,
// and the edits that change them, with undo and redo.
package annotations

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"huso/recording"
)

// Type says what a mark is. A label that is none of the constants is kept as written.
type Type string

// The types that Huso knows, apart from the stages (see Stage.Type).
const (
	Spindle          Type = "spindle"
	KComplex         Type = "k_complex"
	VertexWave       Type = "vertex_wave"
	SlowWave         Type = "slow_wave"
	LegMovement      Type = "leg_movement"
	PLMSeries        Type = "plm_series"
	Arousal          Type = "arousal"
	Apnea            Type = "apnea"
	ObstructiveApnea Type = "obstructive_apnea"
	CentralApnea     Type = "central_apnea"
	MixedApnea       Type = "mixed_apnea"
	Hypopnea         Type = "hypopnea"
	Desaturation     Type = "desaturation"
	ApneaMinute      Type = "apnea_minute"
	Heartbeat        Type = "heartbeat"
	Artifact         Type = "artifact"
	LightsOff        Type = "lights_off"
	LightsOn         Type = "lights_on"
	RERA             Type = "rera"
	EyeMovement      Type = "eye_movement"
	Note             Type = "note"
	// A position with no duration holds until the next.
	Supine    Type = "position_supine"
	LeftSide  Type = "position_left"
	RightSide Type = "position_right"
	Prone     Type = "position_prone"
	Upright   Type = "position_upright"
)

// EventTypes lists the known types that are not stages.
var EventTypes = []Type{
	Spindle, KComplex, VertexWave, SlowWave, LegMovement, PLMSeries, Arousal, Apnea, ObstructiveApnea, CentralApnea,
	MixedApnea, Hypopnea, Desaturation, ApneaMinute, Heartbeat, Artifact, LightsOff, LightsOn,
	RERA, EyeMovement, Note, Supine, LeftSide, RightSide, Prone, Upright,
}

// PositionTypes lists the body positions.
var PositionTypes = []Type{Supine, LeftSide, RightSide, Prone, Upright}

// IsKnown reports whether the type is a stage or one of EventTypes.
func (t Type) IsKnown() bool { return t.IsStage() || slices.Contains(EventTypes, t) }

// IsRespiratory reports whether the type is an apnea or a hypopnea.
func (t Type) IsRespiratory() bool { return slices.Contains(RespiratoryTypes, t) }

// IsPosition reports whether the type is a body position.
func (t Type) IsPosition() bool { return slices.Contains(PositionTypes, t) }

// RespiratoryTypes lists the apneas and the hypopnea.
var RespiratoryTypes = []Type{Apnea, ObstructiveApnea, CentralApnea, MixedApnea, Hypopnea}

// BreathingTypes adds the RERA, which enters the RDI and not the AHI.
var BreathingTypes = append(slices.Clip(RespiratoryTypes), RERA)

// Kin returns the types that describe the same event as t, t among them. A
// decision about one of them is a decision about the event.
func (t Type) Kin() []Type {
	switch t {
	case Apnea, ObstructiveApnea, CentralApnea, MixedApnea, Hypopnea, RERA:
		return BreathingTypes
	}
	if t.IsStage() {
		return StageTypes
	}
	if t.IsPosition() {
		return PositionTypes
	}
	return []Type{t}
}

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

// SameSource reports whether two marks of one kin can be the same event. Breathing, an arousal and
// the SpO2 are the sleeper's, on whichever channel they were marked.
func SameSource(a, b *Mark) bool {
	ofTheSleeper := a.Type.Kin()[0] == Apnea || a.Type == Arousal || a.Type == Desaturation || a.Type == EyeMovement
	return ofTheSleeper || SameChannel(a.Channel, b.Channel)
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
