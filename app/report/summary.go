// Package report computes a night's figures once, for the Summary tab and for every output.
package report

import (
	"math"
	"slices"
	"strings"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/recording"
)

// Options say how to count.
type Options struct {
	PLMRules  rules.PLMRules
	WholeFile bool // ignore lights off and on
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

// Spindles are counted in N2 and N3. Densities are per minute.
type Spindles struct {
	Count       int        `json:"count"`
	Density     app.Figure `json:"density"`
	DensityN2   app.Figure `json:"density_n2"`
	DensityN3   app.Figure `json:"density_n3"`
	SlowDensity app.Figure `json:"slow_density"` // under 13 Hz
	FastDensity app.Figure `json:"fast_density"`
	Duration    app.Figure `json:"duration_s"`
	Frequency   app.Figure `json:"frequency_hz"`
	Amplitude   app.Figure `json:"amplitude_uv"`
}

// Breathing counts the events that start in sleep. Indices are per hour of sleep.
type Breathing struct {
	Apneas            int        `json:"apneas"`
	Hypopneas         int        `json:"hypopneas"`
	Desaturations     int        `json:"desaturations"`
	Arousals          int        `json:"arousals"`
	AHI               app.Figure `json:"ahi"`
	DesaturationIndex app.Figure `json:"desaturation_index"`
	ArousalIndex      app.Figure `json:"arousal_index"`
	IndexByStage      ByStage    `json:"index_by_stage"`
	ApneaMinutes      int        `json:"apnea_minutes"` // screening from the heart rate, asleep or not
}

// night is a scoring made ready for counting.
type night struct {
	marks    []annotations.Mark // those in the period
	stages   annotations.Hypnogram
	period   recording.Span
	sleep    rules.Sleep
	duration float64 // minutes, for a night with no stages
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
	n := night{marks: file.Marks, stages: annotations.NewHypnogram(file.Marks), duration: file.Duration.Minutes()}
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

func (n night) spindles() Spindles {
	kind := []annotations.Type{annotations.Spindle}
	// Time marked as artifact is taken out, with the spindles in it.
	var spoilt []recording.Span
	for _, m := range annotations.OfTypes(n.marks, annotations.Artifact) {
		if role := recording.GuessRole(m.Channel, "", ""); role == recording.EEG || role == recording.Other {
			spoilt = append(spoilt, m.Span())
		}
	}
	spoilt = analysis.Union(spoilt, 0)
	n.marks = slices.DeleteFunc(annotations.OfTypes(n.marks, kind...), func(m annotations.Mark) bool { return analysis.Touches(spoilt, m.Span()) })
	for i, stage := range n.stages.Stages {
		n.sleep.InStage[stage] -= analysis.Shared(spoilt, n.stages.EpochSpan(i).Intersect(n.period)).Minutes()
	}
	all := n.inStages(kind, annotations.N2, annotations.N3)
	var durations, frequencies, amplitudes []float64
	slow := 0
	for _, m := range all {
		if durations = append(durations, m.Duration.Seconds()); m.Frequency.Known {
			if frequencies = append(frequencies, m.Frequency.Value); m.Frequency.Value < 13 {
				slow++
			}
		}
		if m.Amplitude.Known {
			amplitudes = append(amplitudes, m.Amplitude.Value)
		}
	}
	mean := func(x []float64) app.Figure { return ratio(series.Mean(x), min(1, float64(len(x)))) }
	n2, n3 := n.sleep.InStage[annotations.N2], n.sleep.InStage[annotations.N3]
	measured := (n2 + n3) * min(1, float64(len(frequencies)))
	return Spindles{
		Count: len(all), Density: n.rateOf(len(all), n2+n3, kind...), SlowDensity: ratio(float64(slow), measured), FastDensity: ratio(float64(len(frequencies)-slow), measured),
		DensityN2: n.rateOf(len(n.inStages(kind, annotations.N2)), n2, kind...), DensityN3: n.rateOf(len(n.inStages(kind, annotations.N3)), n3, kind...),
		Duration: mean(durations), Frequency: mean(frequencies), Amplitude: mean(amplitudes),
	}
}

func (n night) breathing() Breathing {
	n.marks = annotations.OfTypes(n.marks, append([]annotations.Type{annotations.Desaturation, annotations.Arousal, annotations.ApneaMinute}, annotations.RespiratoryTypes...)...)
	asleep := func(types ...annotations.Type) int { return len(n.inStages(types, annotations.Stages[1:]...)) }
	events, hours := asleep(annotations.RespiratoryTypes...), n.sleep.TST/60
	b := Breathing{Hypopneas: asleep(annotations.Hypopnea), Desaturations: asleep(annotations.Desaturation), Arousals: asleep(annotations.Arousal)}
	b.Apneas, b.AHI = events-b.Hypopneas, n.rateOf(events, hours, annotations.RespiratoryTypes...)
	b.DesaturationIndex, b.ArousalIndex = n.rateOf(b.Desaturations, hours, annotations.Desaturation), n.rateOf(b.Arousals, hours, annotations.Arousal)
	b.ApneaMinutes = len(annotations.OfTypes(n.marks, annotations.ApneaMinute))
	b.IndexByStage = byStage(func(stage annotations.Stage) app.Figure {
		return n.rateOf(len(n.inStages(annotations.RespiratoryTypes, stage)), n.sleep.InStage[stage]/60, annotations.RespiratoryTypes...)
	})
	return b
}
