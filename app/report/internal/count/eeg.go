package count

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/eegstats"
	"huso/annotations"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// Coupling says where the counted spindles fall in slow waves.
type Coupling struct {
	Share    number.Figure `json:"coupled_share"` // of spindles whose peak lies in a slow wave
	Phase    number.Figure `json:"phase_deg"`     // their mean: 0 is the wave's positive peak, 180 its trough
	Strength number.Figure `json:"strength"`      // the mean vector's length

	phases *[]float64 // in radians; a pointer keeps the figures comparable
}

// Power is the mean band power in µV², by channel, stage and band.
type Power map[string]map[string]map[string]number.Figure

func (n *night) coupling(marks []annotations.Mark) Coupling {
	c := Coupling{unknown, unknown, unknown, new([]float64)}
	n.because("coupling", len(marks) == 0, i18n.Later("no spindle is counted"))
	n.because("coupling", n.signals == nil, needsRecording)
	if n.reasons["coupling"] != "" {
		return c
	}
	byChannel := map[string][]recording.Span{}
	for _, m := range marks {
		byChannel[m.Channel] = append(byChannel[m.Channel], m.Span())
	}
	// Slow waves that a person has marked stand in for the rule.
	marked := analysis.Union(annotations.Spans(n.byType[annotations.SlowWave]), 0)
	measured := 0
	for _, channel := range slices.Sorted(maps.Keys(byChannel)) {
		eeg, _ := eegNamed(n.signals.recording, channel)
		if !eeg.Calibrated && len(marked) == 0 || eeg.Rate < 32 {
			continue
		}
		// A failed read leaves none, which is said below.
		peaks, _ := remembered(n.signals, n.signals.peaks, eeg, byChannel[channel], eegstats.Peaks)
		for _, peak := range peaks {
			if peak == nil {
				continue
			}
			measured++
			if peak.InSlowWave && eeg.Calibrated || analysis.Touches(marked, recording.Span{Start: peak.At, End: peak.At + 1}) {
				*c.phases = append(*c.phases, peak.Phase)
			}
		}
	}
	n.because("coupling", measured == 0, i18n.Later("no EEG in µV can be read under the spindles"))
	n.because("coupling.phase_deg", measured > 0 && len(*c.phases) == 0, i18n.Later("no spindle lies in a slow wave"))
	c.Share = ratio(float64(len(*c.phases)), float64(measured))
	n.because("coupling.phase_deg", measured > 0 && !c.WorthShowing(), i18n.Later("too few spindles lie in slow waves"))
	if c.WorthShowing() {
		phase, strength := eegstats.MeanVector(*c.phases)
		c.Phase = number.Figure(phase)
		c.Strength = number.Figure(strength)
	}
	return c
}

func (n *night) power() Power {
	n.because("power", n.signals == nil, needsRecording)
	n.because("power", !n.staged, notStaged)
	if n.reasons["power"] != "" {
		return nil
	}
	const mostChannels = 24
	var power Power
	for _, eeg := range n.signals.recording.ScoringEEG() {
		if !eeg.Calibrated || eeg.Rate < 32 || len(power) == mostChannels {
			continue
		}
		if power == nil {
			power = Power{}
		}
		power[eeg.Name] = n.powerOf(eeg)
	}
	n.because("power", power == nil, i18n.Later("there is no EEG in µV"))
	return power
}

// powerOf leaves out the epochs that an artifact on the channel touches.
func (n *night) powerOf(eeg recording.Signal) map[string]map[string]number.Figure {
	var spoilt, epochs []recording.Span
	for _, m := range n.standing {
		if annotations.SameChannel(m.Channel, eeg.Name) {
			spoilt = append(spoilt, m.Span())
		}
	}
	spoilt = analysis.Union(spoilt, 0)
	for i := range n.stages.Stages {
		if epoch := n.stages.EpochSpan(i); n.period.Contains(epoch.Middle()) && !analysis.Touches(spoilt, epoch) {
			epochs = append(epochs, epoch)
		}
	}
	var sums [annotations.NREM + 1]eegstats.Powers
	var counts [annotations.NREM + 1]float64
	measured, _ := remembered(n.signals, n.signals.powers, eeg, epochs, eegstats.Measure) // a failed read leaves every figure null
	for i, powers := range measured {
		if stage := n.stages.At(epochs[i].Start); powers != nil {
			floats.Add(sums[stage][:], powers[:])
			counts[stage]++
		}
	}
	byStage := map[string]map[string]number.Figure{}
	for _, stage := range annotations.Stages {
		byStage[stage.String()] = map[string]number.Figure{}
		for k, band := range eegstats.Bands {
			byStage[stage.String()][band.Name] = ratio(sums[stage][k], counts[stage])
		}
	}
	return byStage
}

// WorthShowing reports whether enough spindles lie in slow waves: the mean vector of a few is long by chance.
func (c Coupling) WorthShowing() bool {
	const fewest = 10
	return c.phases != nil && len(*c.phases) >= fewest
}
