package annotations

// Details is what is known of an event beyond its type.
type Details struct {
	Label string `json:"label,omitempty"` // as an imported file words it, where that says more than the type
	Kind  Kind   `json:"kind,omitempty"`
	Side  Side   `json:"side,omitempty"`
	Cause Cause  `json:"cause,omitempty"`
	// Unjudged is set on an artifact for which no other channel stands in. Its time leaves that subject's denominators.
	Unjudged Subject `json:"unjudged,omitempty"`
	Nadir    Measure `json:"nadir,omitzero"` // the lowest SpO2, in per cent
}

// Subject is something that is judged from its own channels.
type Subject string

// The subjects.
const (
	OfEEG       Subject = "eeg"
	OfBreathing Subject = "breathing"
	OfOxygen    Subject = "oxygen"
	OfLegs      Subject = "legs"
)

// Kind tells hypopneas apart, and names an artifact's fault. An apnea's kind is in its type.
type Kind string

// The kinds.
const (
	Obstructive Kind = "obstructive"
	Central     Kind = "central"
	Mixed       Kind = "mixed"
)

// Side is the leg that moved.
type Side string

// The sides.
const (
	Left      Side = "left"
	Right     Side = "right"
	BothSides Side = "both"
)

// Cause is what an arousal follows.
type Cause string

// The causes.
const (
	ByBreathing Cause = "respiratory"
	ByEffort    Cause = "rera"
	ByLimb      Cause = "limb"
	Spontaneous Cause = "spontaneous"
	ByOther     Cause = "other"
)

// SmallestFall is the least that a desaturation falls, in points, to count in an index.
const SmallestFall = 3

// FallsBy reports whether a desaturation is at least so deep. One that states no depth is taken at its word up to SmallestFall.
func (m Mark) FallsBy(points float64) bool {
	if !m.Amplitude.Known {
		return points <= SmallestFall
	}
	const rounding = 0.05 // an EDF's steps put 96 − 93 just under 3
	return m.Amplitude.Value >= points-rounding
}
