package rules

import (
	"time"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

// Rule is a rule that a mark can break, in translatable words.
type Rule string

// The rules.
var (
	BreathingTooShort = lengthRule(annotations.Apnea)
	EventsOverlap     = Rule(i18n.Later("It overlaps another of its kind; the two count once."))
	ArousalTooShort   = lengthRule(annotations.Arousal)
	SpindleLength     = lengthRule(annotations.Spindle)
	KComplexLength    = lengthRule(annotations.KComplex)
	MovementTooShort  = lengthRule(annotations.LegMovement)
	UnderTwoBreaths   = Rule(i18n.Later("A child's breathing event lasts two breaths or more."))
	BriefCentral      = Rule(i18n.Later("A child's central apnea lasts 20 s, or has an arousal or a fall of 3 points."))
	FallTooSmall      = Rule(i18n.Later("A desaturation falls by 3 points or more."))
	LightsReversed    = Rule(i18n.Later("Lights off comes before lights on."))
)

const (
	// ShortestBreathingEvent is the least that an apnea, a hypopnea or a RERA lasts.
	ShortestBreathingEvent = 10 * time.Second
	// Under this a breathing event is not counted. Scorers' bounds are loose, so one that is only a little short is.
	farTooShort = ShortestBreathingEvent / 2
	// Two events that share less than this, and less than half of the shorter, only touch.
	leastOverlap = time.Second
)

func lengthRule(t annotations.Type) Rule { return Rule(t.Traits().Length.Rule) }

func sameEvent(a, b recording.Span) bool {
	shared := a.Intersect(b).Length()
	return a == b || shared >= leastOverlap || shared > 0 && 2*shared >= min(a.Length(), b.Length())
}

// Broken returns the rule that a mark breaks among those of a scoring that pass a filter, or nothing.
func Broken(s *annotations.Scoring, m *annotations.Mark, filter annotations.Filter) Rule {
	traits := m.Type.Traits()
	limit := traits.Length
	switch {
	case m.State == annotations.Rejected:
		return ""
	case m.Duration > 0 && (m.Duration < limit.Least || limit.Most > 0 && m.Duration > limit.Most):
		return lengthRule(m.Type)
	case m.Type == annotations.Desaturation && !m.FallsBy(annotations.SmallestFall):
		return FallTooSmall
	case m.Type == annotations.LightsOff || m.Type == annotations.LightsOn:
		off := s.OfType(annotations.LightsOff)
		on := s.OfType(annotations.LightsOn)
		if len(off) > 0 && len(on) > 0 && on[len(on)-1].Onset <= off[0].Onset {
			return LightsReversed
		}
	case traits.Exclusive:
		return overlapOf(s, m, filter)
	}
	return ""
}

func overlapOf(s *annotations.Scoring, m *annotations.Mark, filter annotations.Filter) Rule {
	for other := range s.Within(m.Span(), m.Type.Kin()...) {
		if other.ID != m.ID && other.State != annotations.Rejected && filter.Keeps(other) && annotations.SameSource(m, other) &&
			sameEvent(m.Span(), other.Span()) {
			return EventsOverlap
		}
	}
	return ""
}

// Once returns marks of one kin, sorted by onset, with those that are the same event counted once. Of two,
// a person's stands before a detector's, then an apnea before a hypopnea before a RERA, then the earlier.
func Once(marks []annotations.Mark) (kept []annotations.Mark) {
	for _, m := range marks {
		last := len(kept) - 1
		if last < 0 || !sameEvent(kept[last].Span(), m.Span()) {
			kept = append(kept, m)
		} else if outranks(m, kept[last]) {
			kept[last] = m
		}
	}
	return kept
}

func outranks(m, other annotations.Mark) bool {
	if m.State.Confirmed() != other.State.Confirmed() {
		return m.State.Confirmed()
	}
	return severity(m.Type) > severity(other.Type)
}

func severity(t annotations.Type) int {
	switch t {
	case annotations.RERA:
		return 0
	case annotations.Hypopnea:
		return 1
	}
	return 2
}

// TooShortToCount reports whether a breathing event is far under its 10 s. One that states no duration counts.
func TooShortToCount(m annotations.Mark) bool { return m.Duration > 0 && m.Duration < farTooShort }
