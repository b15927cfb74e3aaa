package report

import (
	"slices"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/app"
	"huso/internal/analysis/quality"
	"huso/recording"
)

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

func (n night) spindles() Spindles {
	kind := []annotations.Type{annotations.Spindle}
	// Time marked as artifact is taken out, with the spindles in it.
	spoilt := n.spoiltForSpindles()
	n.marks = slices.DeleteFunc(annotations.OfTypes(n.marks, kind...), func(m annotations.Mark) bool { return analysis.Touches(spoilt, m.Span()) })
	n = n.without(spoilt)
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

// spoiltForSpindles leaves out a detector's artifacts on other leads, and those for which another lead stood in.
func (n night) spoiltForSpindles() []recording.Span {
	channels := map[string]bool{}
	for _, m := range annotations.OfTypes(n.marks, annotations.Spindle) {
		channels[m.Channel] = true
	}
	var spoilt []recording.Span
	for _, m := range n.artifacts {
		role := recording.GuessRole(m.Channel, "", "")
		byPerson := m.Kind == "" && (role == recording.EEG || role == recording.Other)
		passing := m.Kind != "" && channels[m.Channel] && quality.Flaw{Span: m.Span(), Fault: quality.Fault(m.Kind)}.Passing()
		if byPerson || passing || m.Unjudged == annotations.OfEEG {
			spoilt = append(spoilt, m.Span())
		}
	}
	return analysis.Union(spoilt, 0)
}
