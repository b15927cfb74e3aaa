package rules

import (
	"time"

	"huso/annotations"
	"huso/recording"
)

// The ages, in years, at which the rules change.
const (
	AdultAge = 18
	// AdultRulesFrom is the age from which the adult rules may be chosen.
	AdultRulesFrom = 13
)

const (
	// twoFastestBreaths is two breaths at 60 a minute. A mark does not say how fast its child breathed.
	twoFastestBreaths = 2 * time.Second
	// LongCentral is the length from which a child's central apnea needs nothing to bear it out.
	LongCentral = 20 * time.Second
)

// BrokenInAChild is Broken by the children's rules.
func BrokenInAChild(s *annotations.Scoring, m *annotations.Mark, filter annotations.Filter) Rule {
	if m.Type.Kin()[0] != annotations.Apnea || m.State == annotations.Rejected || m.Duration == 0 {
		return Broken(s, m, filter)
	}
	switch {
	case m.Duration < twoFastestBreaths:
		return UnderTwoBreaths
	case m.Type == annotations.CentralApnea && m.Duration < LongCentral && !borneOut(s, m, filter):
		return BriefCentral
	}
	return overlapOf(s, m, filter)
}

func borneOut(s *annotations.Scoring, m *annotations.Mark, filter annotations.Filter) bool {
	const latestFall = 30 * time.Second
	follows := func(t annotations.Type, reach time.Duration) bool {
		for other := range s.Within(recording.Span{Start: m.End(), End: m.End() + reach}, t) {
			if other.State != annotations.Rejected && filter.Keeps(other) {
				return true
			}
		}
		return false
	}
	return m.Amplitude.Known && m.FallsBy(annotations.SmallestFall) || follows(annotations.Desaturation, latestFall) ||
		follows(annotations.Arousal, CauseReach)
}

// TooShortInAChild is TooShortToCount by the children's rules.
func TooShortInAChild(m annotations.Mark) bool {
	return m.Duration > 0 && m.Duration < twoFastestBreaths/2
}
