// Package report computes a night's figures once, for the Summary tab and for every output.
package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/recording"
)

// Options say how to count.
type Options struct {
	PLMRules  rules.PLMRules // empty for the scoring file's choice, or else the default
	WholeFile bool           // ignore lights off and on
}

// ByStage is a figure for each of W, N1, N2, N3 and R.
type ByStage map[string]app.Figure

// Summary is a night's figures. An undefined one is null in JSON.
type Summary struct {
	Synthetic  bool      `json:"synthetic"`
	Sleep      Sleep     `json:"sleep"`
	Legs       Legs      `json:"legs"`
	Spindles   Spindles  `json:"spindles"`
	Breathing  Breathing `json:"breathing"`
	Unreviewed int       `json:"unreviewed"` // candidates and suggested stages that are counted
	Scorers    []string  `json:"scorers"`
	Detectors  []string  `json:"detectors"` // with method, model and settings
	// NotCounted has, by label, what looks like a stage or an event and enters no figure.
	NotCounted map[string]int `json:"not_counted"`
	// Period is the time that is counted.
	Period recording.Span `json:"-"`

	counted []annotations.Mark
}

// Sleep is in minutes, but for the percentages.
type Sleep struct {
	TRT               app.Figure `json:"trt_min"`
	TST               app.Figure `json:"tst_min"`
	Latency           app.Figure `json:"sleep_latency_min"`
	PersistentLatency app.Figure `json:"persistent_sleep_latency_min"`
	REMLatency        app.Figure `json:"rem_latency_min"`
	WASO              app.Figure `json:"waso_min"`
	Efficiency        app.Figure `json:"efficiency_pct"`
	StageMinutes      ByStage    `json:"stage_min"`
	StageShare        ByStage    `json:"stage_pct"`
}

// night is a scoring made ready for counting.
type night struct {
	marks     []annotations.Mark // those in the period
	artifacts []annotations.Mark // also those that start before it
	stages    annotations.Hypnogram
	period    recording.Span
	sleep     rules.Sleep
	duration  float64 // minutes, for a night with no stages
}

// ratio is undefined, not infinite, over nothing.
func ratio(a, b float64) app.Figure {
	if !(b > 0) {
		return app.Figure(math.NaN())
	}
	return app.Figure(a / b)
}

func byStage(figure func(annotations.Stage) app.Figure) ByStage {
	figures := ByStage{}
	for _, stage := range annotations.Stages {
		figures[stage.String()] = figure(stage)
	}
	return figures
}

// Summarise counts a scoring whose marks have been through an annotations.Filter.
func Summarise(file formats.File, o Options) Summary {
	o.PLMRules = cmp.Or(o.PLMRules, app.PLMRulesIn(file.Settings))
	n := night{marks: file.Marks, stages: annotations.NewHypnogram(file.Marks), duration: file.Duration.Minutes()}
	n.artifacts = annotations.OfTypes(file.Marks, annotations.Artifact)
	period, byLights := rules.Period(file.Marks, n.stages, o.WholeFile)
	if n.sleep = rules.Measure(n.stages, period); byLights {
		counted := period
		if period.Length() == 0 { // lights off, and neither lights on nor stages
			counted.End = math.MaxInt64
		}
		n.marks = annotations.Starting(n.marks, counted)
	}
	n.period = period
	s := Summary{Synthetic: file.Synthetic, Legs: n.legs(o.PLMRules), Spindles: n.spindles(), Breathing: n.breathing(), Sleep: Sleep{
		TRT: app.Figure(n.sleep.TRT), TST: app.Figure(n.sleep.TST), Latency: app.Figure(n.sleep.Latency), WASO: app.Figure(n.sleep.WASO),
		PersistentLatency: app.Figure(n.sleep.PersistentLatency), REMLatency: app.Figure(n.sleep.REMLatency), Efficiency: ratio(100*n.sleep.TST, n.sleep.TRT),
		StageMinutes: byStage(func(stage annotations.Stage) app.Figure { return app.Figure(n.sleep.InStage[stage]) }),
		StageShare:   byStage(func(stage annotations.Stage) app.Figure { return ratio(100*n.sleep.InStage[stage], n.sleep.TST) }),
	}}
	delete(s.Sleep.StageShare, annotations.Wake.String())
	s.Period, s.counted, s.Scorers, s.Detectors = period, n.marks, []string{}, []string{}
	s.NotCounted = file.NotCounted()
	origins := map[annotations.Origin]bool{}
	for _, m := range n.marks {
		if m.State == annotations.Candidate {
			s.Unreviewed++
		} else if m.Scorer != "" && !slices.Contains(s.Scorers, m.Scorer) {
			s.Scorers = append(s.Scorers, m.Scorer)
		}
		if o := m.Origin; o.Detector != "" && !origins[o] {
			origins[o] = true
			s.Detectors = append(s.Detectors, o.Detector+" ("+strings.Join(strings.Fields(o.Method+" "+o.Model+" "+o.Settings), ", ")+")")
		}
	}
	slices.Sort(s.Detectors)
	return s
}

// inStages returns the marks of some types that start in one of the stages.
func (n night) inStages(types []annotations.Type, stages ...annotations.Stage) []annotations.Mark {
	return slices.DeleteFunc(annotations.OfTypes(n.marks, types...), func(m annotations.Mark) bool { return !slices.Contains(stages, n.stages.At(m.Onset)) })
}

// rateOf is undefined where the scoring has no mark of the kind at all: nobody may have looked.
func (n night) rateOf(count int, per float64, types ...annotations.Type) app.Figure {
	if len(annotations.OfTypes(n.marks, types...)) == 0 {
		per = 0
	}
	return ratio(float64(count), per)
}
