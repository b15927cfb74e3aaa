package count

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/detectors"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// night is a scoring made ready for counting.
type night struct {
	file    formats.File
	options Options
	signals *Signals // nil without the recording

	byType    map[annotations.Type][]annotations.Mark // the whole recording's, by onset
	stages    annotations.Hypnogram
	period    recording.Span
	bounded   bool // marks outside the period are left out
	sleep     rules.Sleep
	inStage   [6][]recording.Span // within the period
	positions map[annotations.Type][]recording.Span
	// base is what indices are per hour of: sleep, or in a home test the period.
	base []recording.Span

	reasons map[string]string
}

func newNight(file formats.File, o Options) *night {
	n := &night{
		file:    file,
		options: o,
		signals: o.Signals,
		byType:  map[annotations.Type][]annotations.Mark{},
		stages:  annotations.NewHypnogram(file.Marks),
	}
	for i := range file.Marks {
		if m := &file.Marks[i]; !m.Type.IsStage() && (m.Type != annotations.SlowWave || m.State.Confirmed()) &&
			m.Type != annotations.Heartbeat {
			n.byType[m.Type] = append(n.byType[m.Type], *m)
		}
	}
	if n.signals != nil {
		n.file.Duration = n.signals.recording.Duration
	}
	period, byLights := rules.Period(n.all(annotations.LightsOff, annotations.LightsOn), n.stages, o.WholeFile)
	n.positions = rules.Positions(n.all(annotations.PositionTypes...), max(period.End, n.file.Duration))
	return n.over(period, byLights)
}

// over returns the night as it is within a period.
func (n *night) over(period recording.Span, bounded bool) *night {
	part := *n
	part.sleep = rules.Measure(n.stages, period)
	part.inStage = [6][]recording.Span{}
	part.reasons = map[string]string{}
	if n.atHome() && period.Length() == 0 {
		period.End = max(period.Start, n.file.Duration)
	}
	part.period, part.bounded = period, bounded
	for stage := range part.inStage {
		for _, run := range n.stages.TimeIn(annotations.Stage(stage)) {
			if within := run.Intersect(period); within.Length() > 0 {
				part.inStage[stage] = append(part.inStage[stage], within)
			}
		}
	}
	part.base = part.timeIn(annotations.Stages[1:]...)
	if n.atHome() && period.Length() > 0 {
		part.base = []recording.Span{period}
	}
	return &part
}

// atHome reports whether the night has no stages, so that its indices are per hour of monitoring.
func (n *night) atHome() bool { return len(n.stages.Stages) == 0 }

func (n *night) timeIn(stages ...annotations.Stage) (spans []recording.Span) {
	for _, stage := range stages {
		spans = append(spans, n.inStage[stage]...)
	}
	return analysis.Union(spans, 0)
}

// all returns the whole recording's marks of some types, by onset.
func (n *night) all(types ...annotations.Type) (marks []annotations.Mark) {
	for _, t := range types {
		marks = append(marks, n.byType[t]...)
	}
	if len(types) > 1 {
		slices.SortStableFunc(marks, func(a, b annotations.Mark) int { return cmp.Compare(a.Onset, b.Onset) })
	}
	return marks
}

func (n *night) inPeriod(t time.Duration) bool {
	// A period of no length has lights off, and nothing that says when the night ends.
	return !n.bounded || t >= n.period.Start && (t < n.period.End || n.period.Length() == 0)
}

// marks returns those of some types that start in the period.
func (n *night) marks(types ...annotations.Type) []annotations.Mark {
	return slices.DeleteFunc(n.all(types...), func(m annotations.Mark) bool { return !n.inPeriod(m.Onset) })
}

// asleep keeps the marks that start in sleep; in a home test, all.
func (n *night) asleep(marks []annotations.Mark) []annotations.Mark {
	return slices.DeleteFunc(marks, func(m annotations.Mark) bool { return !n.atHome() && !n.stages.At(m.Onset).Asleep() })
}

// scored reports whether anyone looked for these types: a count of 0 means nothing otherwise.
func (n *night) scored(types ...annotations.Type) bool {
	ran := !n.file.ReviewedOnly && slices.Contains(n.file.Ran, detectors.ForType(types[0]).Name)
	return ran || slices.ContainsFunc(types, func(t annotations.Type) bool { return len(n.byType[t]) > 0 })
}

// lost returns the time in which nobody could judge a subject, sorted and disjoint.
func (n *night) lost(subject annotations.Subject) (lost []recording.Span) {
	for _, m := range n.byType[annotations.Artifact] {
		if m.Unjudged == subject {
			lost = append(lost, m.Span())
		}
	}
	switch s := n.signals; {
	case s == nil:
	case subject == annotations.OfOxygen:
		lost = slices.Concat(lost, s.recording.Gaps(), s.oxygen.Lost())
	case subject == annotations.OfBreathing && n.atHome() && !slices.Contains(n.file.Ran, "artifacts"):
		lost = slices.Concat(lost, s.recording.Gaps(), s.noFlow)
	default:
		lost = append(lost, s.recording.Gaps()...)
	}
	return analysis.Union(lost, 0)
}

// judged returns some time less that in which a subject is lost. An event that is counted shows that somebody did judge its time.
func (n *night) judged(time []recording.Span, subject annotations.Subject, counted []annotations.Mark) []recording.Span {
	return analysis.Without(time, analysis.Without(n.lost(subject), analysis.Union(annotations.Spans(counted), 0)))
}

// because notes why a figure, named by its JSON path, cannot be had. The first reason stands.
func (n *night) because(figure string, holds bool, reason string) {
	if holds && n.reasons[figure] == "" {
		n.reasons[figure] = reason
	}
}

// explainTime gives the reasons for which an index has no hours to be counted over.
func (n *night) explainTime(figure string, judged []recording.Span) {
	n.because(
		figure,
		n.atHome() && len(n.base) == 0,
		i18n.Later("the scoring does not say how long the recording is, and the recording is not at hand"),
	)
	n.because(figure, len(n.base) == 0, i18n.Later("no sleep is scored"))
	n.because(figure, len(judged) == 0, i18n.Later("its sensors are lost throughout"))
}

var unknown = number.Figure(math.NaN())

// ratio is undefined, not infinite, over nothing.
func ratio(a, b float64) number.Figure {
	if !(b > 0) {
		return unknown
	}
	return number.Figure(a / b)
}

func hourly(count number.Figure, time []recording.Span) number.Figure {
	return ratio(float64(count), analysis.Total(time).Hours())
}

func meanOf(values []float64) number.Figure { return ratio(floats.Sum(values), float64(len(values))) }

func extremesOf(values []float64) (lowest, highest number.Figure) {
	lo, hi := series.Range(values)
	return number.KnownIf(len(values) > 0, lo), number.KnownIf(len(values) > 0, hi)
}

func byStage(figure func(annotations.Stage) number.Figure) ByStage {
	figures := ByStage{}
	for _, stage := range annotations.Stages {
		figures[stage.String()] = figure(stage)
	}
	return figures
}

func byPosition(figure func(annotations.Type) number.Figure) ByPosition {
	figures := ByPosition{}
	for _, position := range annotations.PositionTypes {
		figures[app.PositionName(position)] = figure(position)
	}
	return figures
}

func countWhere(marks []annotations.Mark, holds func(*annotations.Mark) bool) (total int) {
	for i := range marks {
		if holds(&marks[i]) {
			total++
		}
	}
	return total
}
