package count

import (
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/breathing"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/recording"
)

// events are the breathing events that one hypopnea rule counts, each once, with the time that they are counted over.
type events struct {
	marks   []annotations.Mark // apneas and hypopneas
	reras   int
	time    []recording.Span
	account Account
}

// scoredBreathing is a night's breathing events before a hypopnea rule is applied.
type scoredBreathing struct {
	marks []annotations.Mark // each once, with the depth of the desaturation that it bears as its amplitude
	// depthsKnown says that something shows how deep the falls are.
	depthsKnown bool
	// strictest is the rule that the hypopneas were detected by. A more lenient one would have found more.
	strictest rules.Hypopneas

	tooShort, overlapping []Place
}

// stageOf returns the sleep that an event starts in, or else ends in.
func (n *night) stageOf(m *annotations.Mark) annotations.Stage {
	if stage := n.stages.At(m.Onset); stage.Asleep() || !n.stages.At(max(m.Onset, m.End()-1)).Asleep() {
		return stage
	}
	return n.stages.At(m.End() - 1)
}

func (n *night) scoredBreathing() scoredBreathing {
	sorting := &books{marks: map[Heading][]Place{}}
	long := sorting.keep(
		n.all(annotations.BreathingTypes...),
		OtherRule,
		func(m *annotations.Mark) bool {
			if n.protocol.Child() {
				return !rules.TooShortInAChild(*m)
			}
			return !rules.TooShortToCount(*m)
		},
	)
	s := scoredBreathing{marks: sorting.once(long), strictest: rules.HypopneaRules[0]}
	s.tooShort, s.overlapping = sorting.marks[OtherRule], sorting.marks[ShortOrOverlapping]
	s.depthsKnown = n.tieFalls(s.marks) || !slices.ContainsFunc(s.marks, isHypopnea)
	for _, m := range s.marks {
		if isHypopnea(m) && m.Origin.LeastFall > float64(s.strictest.Points) {
			s.strictest = rules.HypopneasBy(m.Origin.LeastFall)
		}
	}
	return s
}

func isHypopnea(m annotations.Mark) bool { return m.Type == annotations.Hypopnea }

// allows reports whether an index can be had by a rule.
func (s scoredBreathing) allows(rule rules.Hypopneas) bool {
	return rule.Points >= s.strictest.Points && (rule.OrArousal || s.depthsKnown || rule == s.strictest)
}

// meets reports whether a hypopnea is one by a rule. The most lenient takes the scorer's word.
func (s scoredBreathing) meets(m *annotations.Mark, rule rules.Hypopneas) bool {
	return rule == s.strictest && (rule.OrArousal || !m.Amplitude.Known) || m.Amplitude.Known && m.FallsBy(float64(rule.Points))
}

// flowBooks has the time in which the flow could be judged.
func (n *night) flowBooks(s scoredBreathing) *books {
	b := n.openBooks(annotations.Apnea)
	b.lose(n.losses[annotations.OfBreathing], SensorLost, s.marks)
	b.marks[ShortOrOverlapping] = slices.Concat(s.tooShort, s.overlapping)
	return b
}

// inSleep keeps the events that lie in the books' time, and start or end in sleep.
func (b *books) inSleep(marks []annotations.Mark) []annotations.Mark {
	return b.keep(marks, OutsideTime, func(m *annotations.Mark) bool {
		return b.inTime(m) && (b.night.asleepAt(m.Onset) || b.night.asleepAt(max(m.Onset, m.End()-1)))
	})
}

func (n *night) eventsBy(rule rules.Hypopneas, s scoredBreathing) (e events) {
	b := n.flowBooks(s)
	if n.needsOximeter(rule) {
		b.lose(n.oximeterLoss(), OximeterLost, s.witnesses(rule))
	}
	e.marks = b.keep(b.inSleep(s.marks), OtherRule, func(m *annotations.Mark) bool {
		if m.Type == annotations.RERA {
			e.reras++
			return false
		}
		return !isHypopnea(*m) || s.meets(m, rule)
	})
	e.time = b.counted()
	e.account = b.close(e.marks)
	return e
}

// witnesses returns the events that a rule counts, as far as each can vouch for time without an oximeter. An apnea needs
// none, so it says nothing of the hypopneas around it: an imported one keeps its own share of the time, and any other nothing.
func (s scoredBreathing) witnesses(rule rules.Hypopneas) (events []annotations.Mark) {
	for _, m := range s.marks {
		switch {
		case m.Type == annotations.RERA, isHypopnea(m) && !s.meets(&m, rule):
			continue
		case isHypopnea(m):
		case m.Imported:
			m.Imported = false
		default:
			m.State = annotations.Candidate
		}
		events = append(events, m)
	}
	return events
}

// needsOximeter reports whether nothing else can bear a hypopnea out.
func (n *night) needsOximeter(rule rules.Hypopneas) bool {
	if !rule.OrArousal || n.protocol.Kind == app.HomeTest {
		return true
	}
	// An imported night was scored with channels that this recording may lack.
	return n.signals != nil && !n.signals.hasEEG() && !n.imported[annotations.Hypopnea]
}

// oximeterLoss leaves out the dropouts that are too brief to hide a desaturation.
func (n *night) oximeterLoss() loss {
	const briefest = 10 * time.Second
	l := n.losses[annotations.OfOxygen]
	l.sensor = slices.DeleteFunc(analysis.Union(l.sensor, briefest), func(s recording.Span) bool { return s.Length() < briefest })
	return l
}

// tieFalls gives each event the depth of the desaturation that it bears, and reports whether depths are known at all.
func (n *night) tieFalls(marks []annotations.Mark) (measured bool) {
	causes := make([]breathing.Cause, len(marks))
	for i, m := range marks {
		causes[i] = breathing.Cause{Span: m.Span(), Apnea: m.Type != annotations.Hypopnea && m.Type != annotations.RERA}
	}
	const usualDelay = 30 * time.Second
	rejected := n.overruledFalls()
	falls := rules.Once(n.falls)
	for i, k := range breathing.Tie(causes, annotations.Spans(falls)) {
		m := &marks[i]
		// A mark's own depth is the detector's tie or the laboratory's. The detector's follows a desaturation that a person corrects.
		if k < 0 && analysis.Touches(rejected, recording.Span{Start: m.Span().Middle(), End: m.End() + usualDelay}) {
			m.Amplitude = annotations.Measure{}
		}
		if k >= 0 && (!m.Amplitude.Known || m.Automatic() && falls[k].State.Confirmed()) {
			m.Amplitude = falls[k].Amplitude
		}
		measured = measured || m.Amplitude.Known
	}
	return measured || n.saturation != nil
}
