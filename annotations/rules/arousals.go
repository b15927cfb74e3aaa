package rules

import (
	"sync"
	"time"

	"huso/annotations"
	"huso/recording"
)

// CauseReach is how far from an arousal's onset a breathing event may end and still be its cause.
const CauseReach = 5 * time.Second

// Causes returns what gives an arousal its cause, from a night's marks: a breathing event that
// ends within 5 s of its onset, else a leg movement that lies under 0.5 s from it, else none.
func Causes(marks []annotations.Mark) func(arousal recording.Span) annotations.Cause {
	spans := map[annotations.Cause][]recording.Span{}
	for i := range marks {
		m := &marks[i]
		end := recording.Span{Start: m.End() - CauseReach, End: m.End() + CauseReach + 1}
		switch {
		case m.State == annotations.Rejected:
		case m.Type.IsRespiratory():
			spans[annotations.ByBreathing] = append(spans[annotations.ByBreathing], end)
		case m.Type == annotations.RERA:
			spans[annotations.ByEffort] = append(spans[annotations.ByEffort], end)
		case m.Type == annotations.LegMovement:
			spans[annotations.ByLimb] = append(spans[annotations.ByLimb], m.Span().Widen(half))
		}
	}
	afterEvent := overlapTest(spans[annotations.ByBreathing])
	afterEffort := overlapTest(spans[annotations.ByEffort])
	nearLeg := overlapTest(spans[annotations.ByLimb])
	return func(arousal recording.Span) annotations.Cause {
		switch onset := (recording.Span{Start: arousal.Start, End: arousal.Start + 1}); {
		case afterEvent(onset):
			return annotations.ByBreathing
		case afterEffort(onset):
			return annotations.ByEffort
		case nearLeg(arousal):
			return annotations.ByLimb
		}
		return annotations.Spontaneous
	}
}

// UpdateCauses gives each arousal that a detector proposed the cause that the marks now show.
func UpdateCauses(marks []annotations.Mark) {
	causeOf := sync.OnceValue(func() func(recording.Span) annotations.Cause { return Causes(marks) })
	for i := range marks {
		if m := &marks[i]; m.Type == annotations.Arousal && m.Origin.Detector != "" {
			m.Cause = causeOf()(m.Span())
		}
	}
}
