package count

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/detectors"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// Breathing counts the events that start or end in sleep, per hour of sleep. In a home test it counts all, per hour of monitoring.
type Breathing struct {
	Apneas        int `json:"apneas"`
	Hypopneas     int `json:"hypopneas"`
	Desaturations int `json:"desaturations"`
	// Shallow are the desaturations in sleep that state a fall under 3 points, and are not counted.
	Shallow           int           `json:"shallow_desaturations"`
	Arousals          int           `json:"arousals"`
	AHI               number.Figure `json:"ahi"`
	DesaturationIndex number.Figure `json:"desaturation_index"`
	ArousalIndex      number.Figure `json:"arousal_index"`
	IndexByStage      ByStage       `json:"index_by_stage"`
	ApneaMinutes      int           `json:"apnea_minutes"` // screening from the heart rate, asleep or not

	Obstructive  number.Figure `json:"obstructive"`
	Central      number.Figure `json:"central"`
	Mixed        number.Figure `json:"mixed"`
	RERAs        number.Figure `json:"reras"`
	RDI          number.Figure `json:"rdi"`
	InREM        number.Figure `json:"ahi_rem"`
	InNREM       number.Figure `json:"ahi_nrem"`
	Supine       number.Figure `json:"ahi_supine"`
	NotSupine    number.Figure `json:"ahi_nonsupine"`
	REI          number.Figure `json:"rei"`
	REISupine    number.Figure `json:"rei_supine"`
	REINotSupine number.Figure `json:"rei_nonsupine"`
	Monitoring   number.Figure `json:"monitoring_min"`

	// ApneaIndex is of the apneas alone, which need no oximeter.
	ApneaIndex number.Figure `json:"apnea_index"`

	CentralIndex number.Figure `json:"central_index"`
	// ObstructiveAHI is of obstructive and mixed apneas, and of the hypopneas that are not called central.
	ObstructiveAHI    number.Figure `json:"obstructive_ahi"`
	CheyneStokes      number.Figure `json:"cheyne_stokes_min"`
	CheyneStokesCycle number.Figure `json:"cheyne_stokes_cycle_s"`
	Periodic          number.Figure `json:"periodic_breathing_min"`

	Rule            int                            `json:"hypopnea_rule"` // 3 (3% or an arousal) or 4
	ByRule          map[int]number.Figure          `json:"by_rule"`       // the AHI or the REI
	IndexByPosition ByPosition                     `json:"index_by_position"`
	Kinds           map[annotations.Type]EventKind `json:"kinds"`
	// Suspect is the screening's verdict; nil where it gives none.
	Suspect *bool `json:"screening_suspect"`

	events events
	// nulls names the counts that nobody looked for.
	nulls []string
}

// MarshalJSON gives null for a count that nobody looked for.
func (b Breathing) MarshalJSON() ([]byte, error) {
	type plain Breathing
	return nullCounts(plain(b), b.nulls...)
}

// EventKind is the figures of one kind of breathing event.
type EventKind struct {
	Count   number.Figure `json:"count"`
	Index   number.Figure `json:"index"`
	Mean    number.Figure `json:"mean_s"`
	Longest number.Figure `json:"longest_s"`
}

var EventKinds = []annotations.Type{
	annotations.ObstructiveApnea,
	annotations.CentralApnea,
	annotations.MixedApnea,
	annotations.Apnea,
	annotations.Hypopnea,
}

// ruleInForce returns the hypopnea rule that was asked for if it can be applied, and else the one that was scored by.
func (n *night) ruleInForce(s scoredBreathing) rules.Hypopneas {
	if asked := rules.HypopneasBy(float64(n.options.HypopneaRule)); s.allows(asked) {
		return asked
	}
	return s.strictest
}

func (n *night) breathing(s scoredBreathing) Breathing {
	scored := n.scored(annotations.Apnea)
	inForce := n.ruleInForce(s)
	e := n.eventsBy(inForce, s)
	index := hourly(number.KnownIf(scored, len(e.marks)), e.time)
	b := Breathing{
		events: e, Rule: inForce.Points, ByRule: map[int]number.Figure{inForce.Points: index}, Kinds: e.kinds(scored),
		AHI: unknown, RDI: unknown, Supine: unknown, NotSupine: unknown,
		REI: unknown, REISupine: unknown, REINotSupine: unknown, Monitoring: unknown,
	}
	for _, rule := range rules.HypopneaRules {
		if rule == inForce {
			continue
		}
		other := n.eventsBy(rule, s)
		b.ByRule[rule.Points] = hourly(number.KnownIf(scored && s.allows(rule), len(other.marks)), other.time)
		figure := fmt.Sprint("breathing.by_rule.", rule.Points)
		n.because(figure, rule.Points < s.strictest.Points, i18n.Later("the hypopneas were detected by the 4% rule"))
		n.because(figure, !s.allows(rule), i18n.Later("the desaturations' depths are not known"))
		n.because(figure, index.Known() && len(other.time) == 0, i18n.Later("no oximeter has a value"))
	}
	b.countKinds(scored)
	b.RERAs = number.KnownIf(n.lookedForRERAs(s), e.reras)
	b.ApneaIndex = n.apneaIndex(s)
	n.addByCause(&b)
	b.ApneaMinutes, b.Suspect = n.screening(scored)
	n.addIndicesByStage(&b, s)
	supine, others := n.addIndicesByPosition(&b)
	if n.staged {
		b.AHI, b.Supine, b.NotSupine = index, supine, others
		b.RDI = hourly(number.Figure(len(e.marks))+b.RERAs, e.time)
	} else {
		b.REI, b.REISupine, b.REINotSupine = index, supine, others
		b.Monitoring = number.KnownIf(n.period.Length() > 0, analysis.Total(e.time).Minutes())
	}

	n.explainUnscored("breathing", annotations.Apnea, i18n.Later("it has not been scored"))
	n.because("breathing", b.ApneaIndex.Known() && !index.Known(), i18n.Later("no oximeter has a value"))
	n.explainTime("breathing", e.time)
	n.because("breathing.ahi", !n.staged && scored, notStaged)
	n.because("breathing.rdi", b.AHI.Known() && !b.RERAs.Known(), i18n.Later("nobody has looked for RERAs"))
	n.because("breathing.obstructive", scored && !b.Obstructive.Known(), i18n.Later("the apneas' kinds are not known"))
	n.because("breathing.ahi_rem", b.AHI.Known() && !b.InREM.Known(), i18n.Later("there is no R sleep"))
	hasPositions := index.Known() && len(n.positions) > 0
	n.because("breathing.ahi_supine", hasPositions && !supine.Known(), i18n.Later("no time is spent supine"))
	n.because("breathing.ahi_nonsupine", hasPositions && !others.Known(), i18n.Later("no time is spent in another position"))
	return b
}

func (b *Breathing) countKinds(scored bool) {
	b.Hypopneas = countWhere(b.events.marks, func(m *annotations.Mark) bool { return isHypopnea(*m) })
	b.Apneas = len(b.events.marks) - b.Hypopneas
	b.Obstructive = b.Kinds[annotations.ObstructiveApnea].Count
	b.Central = b.Kinds[annotations.CentralApnea].Count
	b.Mixed = b.Kinds[annotations.MixedApnea].Count
	if !scored {
		b.nulls = append(b.nulls, "apneas", "hypopneas")
	}
}

// lookedForRERAs is true where some are marked, or the detector has had arousals to find them by.
func (n *night) lookedForRERAs(s scoredBreathing) bool {
	switch {
	case !n.scored(annotations.Apnea):
		return false
	case len(n.byType[annotations.RERA]) > 0:
		return true
	}
	detected := n.detected(annotations.Apnea) || slices.ContainsFunc(s.marks, annotations.Mark.Automatic)
	return detected && !n.imported[annotations.RERA] && n.scored(annotations.Arousal)
}

func (n *night) apneaIndex(s scoredBreathing) number.Figure {
	b := n.flowBooks(s)
	apneas := countWhere(b.inSleep(s.marks), func(m *annotations.Mark) bool { return m.Type.IsRespiratory() && !isHypopnea(*m) })
	return hourly(number.KnownIf(n.scored(annotations.Apnea), apneas), b.counted())
}

// indexIn is that of the events that pass, over the part of the counted time that lies in some spans.
func (n *night) indexIn(e events, spans []recording.Span, passes func(*annotations.Mark) bool) number.Figure {
	return hourly(number.KnownIf(n.scored(annotations.Apnea), countWhere(e.marks, passes)), analysis.Common(e.time, spans))
}

var outsideR = []annotations.Stage{annotations.N1, annotations.N2, annotations.N3, annotations.NREM}

func (n *night) addIndicesByStage(b *Breathing, s scoredBreathing) {
	inStages := func(stages ...annotations.Stage) number.Figure {
		return n.indexIn(b.events, n.timeIn(stages...), func(m *annotations.Mark) bool { return slices.Contains(stages, n.stageOf(m)) })
	}
	b.InREM = inStages(annotations.REM)
	b.InNREM = inStages(outsideR...)
	b.IndexByStage = n.byStage(func(stage annotations.Stage) number.Figure { return inStages(stage) })

	// These events enter no index, and stand in the table by stage alone.
	books := b.events.account.books
	awake := countWhere(s.marks, func(m *annotations.Mark) bool {
		return m.Type.IsRespiratory() && books.inTime(m) && n.stageOf(m) == annotations.Wake
	})
	judgedAwake := analysis.Without(n.timeIn(annotations.Wake), books.spoilt)
	b.IndexByStage[annotations.Wake.String()] = hourly(number.KnownIf(n.scored(annotations.Apnea), awake), judgedAwake)
}

func (n *night) timeInPositions(positions ...annotations.Type) (spans []recording.Span) {
	for _, position := range positions {
		spans = append(spans, n.positions[position]...)
	}
	return union(spans)
}

var notSupine = slices.DeleteFunc(slices.Clone(annotations.PositionTypes), func(t annotations.Type) bool { return t == annotations.Supine })

func (n *night) addIndicesByPosition(b *Breathing) (supine, others number.Figure) {
	inPositions := func(positions ...annotations.Type) number.Figure {
		spans := n.timeInPositions(positions...)
		return n.indexIn(b.events, spans, func(m *annotations.Mark) bool { return holds(spans, m.Onset) })
	}
	b.IndexByPosition = byPosition(func(position annotations.Type) number.Figure { return inPositions(position) })
	return inPositions(annotations.Supine), inPositions(notSupine...)
}

// kinds gives no count of an apnea's kinds where none of them has one.
func (e events) kinds(scored bool) map[annotations.Type]EventKind {
	untyped := len(annotations.OfTypes(e.marks, annotations.Apnea))
	apneas := countWhere(e.marks, func(m *annotations.Mark) bool { return !isHypopnea(*m) })
	kinds := map[annotations.Type]EventKind{}
	for _, t := range EventKinds {
		marks := annotations.OfTypes(e.marks, t)
		var durations []float64
		for _, m := range marks {
			if m.Duration > 0 {
				durations = append(durations, m.Duration.Seconds())
			}
		}
		told := t == annotations.Apnea || t == annotations.Hypopnea || untyped == 0 || untyped < apneas
		kind := EventKind{Count: number.KnownIf(scored && told, len(marks)), Mean: meanOf(durations)}
		_, kind.Longest = extremesOf(durations)
		kind.Index = hourly(kind.Count, e.time)
		kinds[t] = kind
	}
	return kinds
}

// shortestScreening is the least recording on which the count of apnea minutes gives a verdict.
const shortestScreening = 4 * time.Hour

func (n *night) screening(breathingScored bool) (minutes int, suspect *bool) {
	minutes = len(n.marks(annotations.ApneaMinute))
	if !n.scored(annotations.ApneaMinute) {
		return minutes, nil
	}
	recorded := cmp.Or(n.period.Length(), n.file.Duration)
	if n.signals != nil {
		recorded = analysis.Shared(n.signals.recording.Channel(0).Runs, n.period)
	}
	const figure = "breathing.screening_suspect"
	n.because(figure, breathingScored, i18n.Later("breathing itself was scored"))
	n.because(figure, recorded < shortestScreening, i18n.Later("a verdict needs 4 h of recording"))
	if n.reasons[figure] != "" {
		return minutes, nil
	}
	return minutes, new(minutes > detectors.SuspectMinutes)
}
