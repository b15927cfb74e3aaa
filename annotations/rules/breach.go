package rules

import (
	"slices"
	"time"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

// Rule is a rule that a mark can break, in translatable words.
type Rule string

// The rules.
var (
	BreathingTooShort = Rule(i18n.Later("A breathing event lasts 10 s or more."))
	EventsOverlap     = Rule(i18n.Later("It overlaps another of its kind; the two count once."))
	ArousalTooShort   = Rule(i18n.Later("An arousal lasts 3 s or more."))
	SpindleLength     = Rule(i18n.Later("A spindle lasts from 0.3 to 5 s."))
	KComplexLength    = Rule(i18n.Later("A K-complex lasts from 0.5 to 3 s."))
	MovementTooShort  = Rule(i18n.Later("A leg movement lasts 0.5 s or more."))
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

// lengths gives each kin its least and most duration, 0 for no limit.
var lengths = map[annotations.Type]struct {
	least, most time.Duration
	rule        Rule
}{
	annotations.Apnea:       {ShortestBreathingEvent, 0, BreathingTooShort},
	annotations.Arousal:     {3 * time.Second, 0, ArousalTooShort},
	annotations.Spindle:     {300 * time.Millisecond, 5 * time.Second, SpindleLength},
	annotations.KComplex:    {half, 3 * time.Second, KComplexLength},
	annotations.LegMovement: {half, 0, MovementTooShort},
}

// countedOnce lists the kins of which two marks cannot lie at one time.
var countedOnce = []annotations.Type{annotations.Apnea, annotations.Arousal, annotations.Desaturation, annotations.Spindle}

func sameEvent(a, b recording.Span) bool {
	shared := a.Intersect(b).Length()
	return a == b || shared >= leastOverlap || shared > 0 && 2*shared >= min(a.Length(), b.Length())
}

// Broken returns the rule that a mark breaks among those of a scoring that pass a filter, or nothing.
func Broken(s *annotations.Scoring, m *annotations.Mark, filter annotations.Filter) Rule {
	kin := m.Type.Kin()
	limit, limited := lengths[kin[0]]
	switch {
	case m.State == annotations.Rejected:
		return ""
	case limited && m.Duration > 0 && (m.Duration < limit.least || limit.most > 0 && m.Duration > limit.most):
		return limit.rule
	case m.Type == annotations.Desaturation && !m.FallsBy(annotations.SmallestFall):
		return FallTooSmall
	case m.Type == annotations.LightsOff || m.Type == annotations.LightsOn:
		off := s.OfType(annotations.LightsOff)
		on := s.OfType(annotations.LightsOn)
		if len(off) > 0 && len(on) > 0 && on[len(on)-1].Onset <= off[0].Onset {
			return LightsReversed
		}
	case slices.Contains(countedOnce, kin[0]):
		for other := range s.Within(m.Span(), kin...) {
			if other.ID != m.ID && other.State != annotations.Rejected && filter.Keeps(other) && annotations.SameSource(m, other) &&
				sameEvent(m.Span(), other.Span()) {
				return EventsOverlap
			}
		}
	}
	return ""
}

// Once returns marks of one kin, sorted by onset, with those that are the same event counted once. Of two,
// a person's stands before a detector's, then an apnea before a hypopnea before a RERA, then the earlier.
func Once(marks []annotations.Mark) (kept []annotations.Mark) {
	rank := func(m annotations.Mark) int {
		return 3*byPerson(m) - slices.Index([]annotations.Type{annotations.Hypopnea, annotations.RERA}, m.Type)
	}
	for _, m := range marks {
		last := len(kept) - 1
		if last < 0 || !sameEvent(kept[last].Span(), m.Span()) {
			kept = append(kept, m)
		} else if rank(m) > rank(kept[last]) {
			kept[last] = m
		}
	}
	return kept
}

// TooShortToCount reports whether a breathing event is far under its 10 s. One that states no duration counts.
func TooShortToCount(m annotations.Mark) bool { return m.Duration > 0 && m.Duration < farTooShort }
