package count

import (
	"cmp"
	"slices"
	"time"

	"huso/analysis"
	"huso/annotations"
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

	Rule            int                            `json:"hypopnea_rule"` // 3 (3% or an arousal) or 4
	ByRule          map[int]number.Figure          `json:"by_rule"`       // the AHI or the REI
	IndexByPosition ByPosition                     `json:"index_by_position"`
	Kinds           map[annotations.Type]EventKind `json:"kinds"`
	// Suspect is the screening's verdict; nil where it gives none.
	Suspect *bool `json:"screening_suspect"`

	events events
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

func (n *night) breathing(e events) Breathing {
	indexOf := func(time []recording.Span, holds func(*annotations.Mark) bool) number.Figure {
		return hourly(number.KnownIf(e.scored, countWhere(e.marks, holds)), analysis.Common(e.judged, time))
	}
	inStages := func(stages ...annotations.Stage) number.Figure {
		return indexOf(n.timeIn(stages...), func(m *annotations.Mark) bool { return slices.Contains(stages, n.stageOf(m)) })
	}
	inPositions := func(positions ...annotations.Type) number.Figure {
		var time []recording.Span
		for _, position := range positions {
			time = append(time, n.positions[position]...)
		}
		time = analysis.Union(time, 0)
		return indexOf(time, func(m *annotations.Mark) bool {
			return analysis.Touches(time, recording.Span{Start: m.Onset, End: m.Onset + 1})
		})
	}
	all := hourly(number.KnownIf(e.scored, len(e.marks)), e.judged)
	supine := inPositions(annotations.Supine)
	notSupine := inPositions(
		annotations.PositionTypes[1:]...)
	b := Breathing{
		events: e, Rule: e.rule, Kinds: e.kinds(), RERAs: number.KnownIf(e.scored, e.reras),
		ByRule: map[int]number.Figure{3: hourly(e.by3, e.judged), 4: hourly(e.by4, e.judged)},
		AHI:    all, Supine: supine, NotSupine: notSupine, RDI: hourly(number.KnownIf(e.scored, len(e.marks)+e.reras), e.judged),
		REI: unknown, REISupine: unknown, REINotSupine: unknown, Monitoring: unknown,
		InREM: inStages(annotations.REM), InNREM: inStages(annotations.N1, annotations.N2, annotations.N3),
		IndexByStage:    byStage(func(stage annotations.Stage) number.Figure { return inStages(stage) }),
		IndexByPosition: byPosition(func(position annotations.Type) number.Figure { return inPositions(position) }),
	}
	if n.atHome() {
		b.AHI, b.Supine, b.NotSupine, b.RDI = unknown, unknown, unknown, unknown
		b.REI, b.REISupine, b.REINotSupine = all, supine, notSupine
		b.Monitoring = number.KnownIf(len(n.base) > 0, analysis.Total(e.judged).Minutes())
	} else if e.scored {
		b.IndexByStage[annotations.Wake.String()] = n.indexAwake()
	}
	b.Hypopneas = countWhere(e.marks, func(m *annotations.Mark) bool { return m.Type == annotations.Hypopnea })
	b.Apneas = len(e.marks) - b.Hypopneas
	b.Obstructive = b.Kinds[annotations.ObstructiveApnea].Count
	b.Central = b.Kinds[annotations.CentralApnea].Count
	b.Mixed = b.Kinds[annotations.MixedApnea].Count
	b.ApneaMinutes, b.Suspect = n.screening(e.scored)

	n.because("breathing", !e.scored, i18n.Later("it has not been scored"))
	n.explainTime("breathing", e.judged)
	n.because("breathing.ahi", n.atHome() && e.scored, i18n.Later("no stages are scored"))
	n.because("breathing.ahi_rem", b.AHI.Known() && !b.InREM.Known(), i18n.Later("there is no R sleep"))
	n.because("breathing.ahi_supine", all.Known() && len(n.positions) > 0 && !supine.Known(), i18n.Later("no time is spent supine"))
	n.because(
		"breathing.ahi_nonsupine",
		all.Known() && len(n.positions) > 0 && !notSupine.Known(),
		i18n.Later("no time is spent in another position"),
	)
	return b
}

// indexAwake is for the table by stage alone: these events enter no index.
func (n *night) indexAwake() number.Figure {
	awake := countWhere(
		n.marks(annotations.RespiratoryTypes...),
		func(m *annotations.Mark) bool { return n.stageOf(m) == annotations.Wake },
	)
	return hourly(number.Figure(awake), n.inStage[annotations.Wake])
}

func (e events) kinds() map[annotations.Type]EventKind {
	kinds := map[annotations.Type]EventKind{}
	for _, t := range EventKinds {
		marks := annotations.OfTypes(e.marks, t)
		var durations []float64
		for _, m := range marks {
			if m.Duration > 0 {
				durations = append(durations, m.Duration.Seconds())
			}
		}
		kind := EventKind{Count: number.KnownIf(e.scored, len(marks)), Mean: meanOf(durations)}
		_, kind.Longest = extremesOf(durations)
		kind.Index = hourly(kind.Count, e.judged)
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
