package count

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/spindle"
	"huso/annotations"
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
	// Unmeasured have no frequency, and are neither slow nor fast.
	Unmeasured int `json:"unmeasured"`

	unscored bool
}

// MarshalJSON gives null for the counts where nobody has looked for spindles.
func (s Spindles) MarshalJSON() ([]byte, error) {
	type plain Spindles
	if s.unscored {
		return nullCounts(plain(s), "count", "unmeasured")
	}
	return nullCounts(plain(s))
}

// spindleMarks are those in N2 and N3 and clear of artifact, with the time that they are counted over.
type spindleMarks struct {
	onEveryChannel []annotations.Mark
	once           []annotations.Mark
	time           []recording.Span
	account        Account
}

func (n *night) countedSpindles() (s spindleMarks) {
	b := n.openBooks(annotations.Spindle)
	b.takeTime(OtherStage, analysis.Without(b.counted(), n.timeIn(annotations.N2, annotations.N3)))
	all := n.all(annotations.Spindle)
	spoilt, lost := n.spoiltForSpindles()
	b.spoil(Artifact, spoilt)
	b.lose(lost, SensorLost, all)
	s.onEveryChannel = b.keep(all, OutsideTime, func(m *annotations.Mark) bool {
		stage := n.stages.At(m.Onset)
		return b.inTime(m) && (stage == annotations.N2 || stage == annotations.N3) && !analysis.Touches(spoilt, m.Span())
	})
	s.once = b.once(s.onEveryChannel)
	n.measureSpindles(s.once)
	s.time = b.counted()
	s.account = b.close(s.once)
	return s
}

// sigma is what the signal says of a spindle.
type sigma struct{ frequency, amplitude float64 }

// measureSpindles fills in what imported marks, and those made by vote, do not state.
func (n *night) measureSpindles(marks []annotations.Mark) {
	byChannel := map[string][]int{}
	for i, m := range marks {
		if n.signals != nil && (!m.Frequency.Known || !m.Amplitude.Known) {
			byChannel[m.Channel] = append(byChannel[m.Channel], i)
		}
	}
	for channel, places := range byChannel {
		eeg, found := eegNamed(n.signals.recording, channel)
		if !found {
			continue
		}
		var spans []recording.Span
		for _, i := range places {
			spans = append(spans, marks[i].Span())
		}
		measured, _ := remembered(n.signals, n.signals.sigmas, eeg, spans, measureSigma) // it cannot fail
		for k, found := range measured {
			if m := &marks[places[k]]; found != nil {
				m.Frequency = cmp.Or(m.Frequency, annotations.Known(found.frequency))
				m.Amplitude = cmp.Or(m.Amplitude, annotations.Measure{Value: found.amplitude, Known: eeg.Calibrated})
			}
		}
	}
}

// measureSigma gives nil for a span that cannot be read, or holds no cycle.
func measureSigma(_ context.Context, eeg recording.Signal, spans []recording.Span) ([]*sigma, error) {
	measured := make([]*sigma, len(spans))
	for i, span := range spans {
		if span.Length() == 0 || span.Start < 0 || span.End > eeg.Duration {
			continue
		}
		if frequency, amplitude, err := spindle.Measure(eeg, span); err == nil && frequency > 0 {
			measured[i] = &sigma{frequency, amplitude}
		}
	}
	return measured, nil
}

func (n *night) spindles(s spindleMarks) Spindles {
	marks, judged := s.once, s.time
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
	n.explainUnscored("spindles", annotations.Spindle, i18n.Later("they have not been scored"))
	n.because("spindles", len(judged) == 0, i18n.Later("there is no N2 or N3"))
	n.because(
		"spindles.amplitude_uv",
		len(marks) > 0 && len(amplitudes) == 0,
		i18n.Later("their channel has no unit, or the marks state none"),
	)
	return Spindles{
		unscored:    !scored,
		Unmeasured:  len(marks) - len(frequencies),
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
func (s spindleMarks) densityByChannel() map[string]number.Figure {
	marks, judged := s.onEveryChannel, s.time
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

// spoiltForSpindles returns the time of people's artifacts on the EEG and of passing faults on the spindles' own
// leads, and that in which every one of those leads is lost.
func (n *night) spoiltForSpindles() (spoilt []recording.Span, lost loss) {
	lostOn := map[string][]recording.Span{}
	for _, m := range n.byType[annotations.Spindle] {
		lostOn[m.Channel] = nil
	}
	for i := range n.standing {
		m := &n.standing[i]
		_, isOwn := lostOn[m.Channel]
		switch {
		case m.Kind == "" && mayBeEEG(m.Channel), isOwn && isPassingFault(m):
			spoilt = append(spoilt, m.Span())
		case isOwn:
			lostOn[m.Channel] = append(lostOn[m.Channel], m.Span())
		}
	}
	lost = n.losses[annotations.OfEEG]
	everyOne := []recording.Span{forever}
	for _, spans := range lostOn {
		everyOne = analysis.Common(everyOne, union(spans))
	}
	if len(lostOn) > 0 {
		lost.sensor = union(lost.sensor, everyOne)
	}
	return union(spoilt), lost
}

func mayBeEEG(channel string) bool {
	role := recording.GuessRole(channel, "", "")
	return role == recording.EEG || role == recording.Other
}
