package count

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/quality"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// Spindles are counted in N2 and N3, and those that coincide on several channels once. Densities are per minute.
type Spindles struct {
	Count       int           `json:"count"`
	Density     number.Figure `json:"density"`
	DensityN2   number.Figure `json:"density_n2"`
	DensityN3   number.Figure `json:"density_n3"`
	SlowDensity number.Figure `json:"slow_density"` // under 13 Hz
	FastDensity number.Figure `json:"fast_density"`
	Duration    number.Figure `json:"duration_s"`
	Frequency   number.Figure `json:"frequency_hz"`
	Amplitude   number.Figure `json:"amplitude_uv"`
}

// countedSpindles returns those in N2 and N3 and clear of artifact, and the time that they are counted over.
func (n *night) countedSpindles() ([]annotations.Mark, []recording.Span) {
	spoilt := n.spoiltForSpindles()
	marks := slices.DeleteFunc(n.marks(annotations.Spindle), func(m annotations.Mark) bool {
		stage := n.stages.At(m.Onset)
		return stage != annotations.N2 && stage != annotations.N3 || analysis.Touches(spoilt, m.Span())
	})
	return marks, analysis.Without(n.judged(n.timeIn(annotations.N2, annotations.N3), annotations.OfEEG, marks), spoilt)
}

func (n *night) spindles() Spindles {
	all, judged := n.countedSpindles()
	marks := rules.Once(all)
	scored := n.scored(annotations.Spindle)
	var durations, frequencies, amplitudes []float64
	withoutUnit := n.withoutUnit()
	for _, m := range marks {
		durations = append(durations, m.Duration.Seconds())
		if m.Frequency.Known {
			frequencies = append(frequencies, m.Frequency.Value)
		}
		if m.Amplitude.Known && !slices.Contains(withoutUnit, m.Channel) {
			amplitudes = append(amplitudes, m.Amplitude.Value)
		}
	}
	density := func(count number.Figure, time []recording.Span) number.Figure { return hourly(count, time) / 60 }
	inStage := func(stage annotations.Stage) number.Figure {
		counted := countWhere(marks, func(m *annotations.Mark) bool { return n.stages.At(m.Onset) == stage })
		return density(number.KnownIf(scored, counted), analysis.Common(judged, n.inStage[stage]))
	}
	slow := floats.Count(func(hz float64) bool { return hz < 13 }, frequencies)
	n.because("spindles", !scored, i18n.Later("they have not been scored"))
	n.because("spindles", len(judged) == 0, i18n.Later("there is no N2 or N3"))
	n.because(
		"spindles.amplitude_uv",
		len(marks) > 0 && len(amplitudes) == 0,
		i18n.Later("their channel has no unit, or the marks state none"),
	)
	return Spindles{
		Count:       len(marks),
		Density:     density(number.KnownIf(scored, len(marks)), judged),
		DensityN2:   inStage(annotations.N2),
		DensityN3:   inStage(annotations.N3),
		SlowDensity: density(number.KnownIf(len(frequencies) > 0, slow), judged),
		FastDensity: density(number.KnownIf(len(frequencies) > 0, len(frequencies)-slow), judged),
		Duration:    meanOf(durations),
		Frequency:   meanOf(frequencies),
		Amplitude:   meanOf(amplitudes),
	}
}

// densityByChannel counts each channel's own spindles.
func (n *night) densityByChannel() map[string]number.Figure {
	marks, judged := n.countedSpindles()
	densities := map[string]number.Figure{}
	for _, m := range marks {
		if m.Channel != "" {
			densities[m.Channel]++
		}
	}
	for channel, counted := range densities {
		densities[channel] = hourly(counted, judged) / 60
	}
	return densities
}

// spoiltForSpindles leaves out a detector's artifacts on other leads, and those for which another lead stood in.
func (n *night) spoiltForSpindles() []recording.Span {
	channels := map[string]bool{}
	for _, m := range n.byType[annotations.Spindle] {
		channels[m.Channel] = true
	}
	var spoilt []recording.Span
	for _, m := range n.byType[annotations.Artifact] {
		passing := m.Kind != "" && channels[m.Channel] && quality.Flaw{Span: m.Span(), Fault: quality.Fault(m.Kind)}.Passing()
		if passing || m.Unjudged == annotations.OfEEG || m.Kind == "" && mayBeEEG(m.Channel) {
			spoilt = append(spoilt, m.Span())
		}
	}
	return analysis.Union(spoilt, 0)
}

func mayBeEEG(channel string) bool {
	role := recording.GuessRole(channel, "", "")
	return role == recording.EEG || role == recording.Other
}
