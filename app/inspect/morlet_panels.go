package inspect

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/app/figure"
	"huso/internal/i18n"
)

// featurePanels sets each feature, the weightiest first, against its histograms in the embedded model's training data.
func (m Morlet) featurePanels() (panels []figure.Panel) {
	for _, w := range m.Weights {
		j, h := w.Feature, m.histograms[w.Feature]
		width := (h.High - h.Low) / float64(len(h.Shares[0]))
		x := figure.Steps(len(h.Shares[0]), h.Low+width/2, width)
		top := max(slices.Max(h.Shares[0]), slices.Max(h.Shares[1]))
		here := max(x[0], min(x[len(x)-1], w.Value))
		panels = append(panels, figure.Panel{
			Key:     featureWords[j],
			Caption: i18n.T(featureCaptions[j]),
			Title:   w.Words(),
			YNames:  []string{},
			X:       [2]float64{h.Low, h.High},
			Series: []figure.Series{
				{Name: i18n.T("experts'"), X: x, Y: h.Shares[1], Style: figure.Bars, Colour: figure.Blue},
				{Name: i18n.T("false"), X: x, Y: h.Shares[0], Colour: figure.Amber},
				{X: []float64{here, here}, Y: []float64{0, top}, Colour: figure.Red},
			},
		})
	}
	return panels
}

// preparation shows how the zones come from the EEG.
func (m Morlet) preparation() []figure.Panel {
	var shading []figure.Band
	for _, z := range m.Zones {
		shading = append(shading, band(z.Span, figure.Blue))
	}
	for _, short := range m.TooShort {
		shading = append(shading, band(short, figure.Amber))
	}
	view := m.view()
	t := m.times(view)
	signal := m.timed(
		i18n.T("Signal"),
		i18n.T("The EEG, negative up. The shaded stretch is what is fitted."),
		"µV",
		figure.Series{X: t, Y: m.cut(m.Block.X, view)},
	)
	signal.Bands = []figure.Band{band(m.Span, figure.Faint)}
	signal.Downward = true

	modes := m.timed(i18n.T("Empirical modes"), i18n.T("Fastest on top, set apart. The one with most sigma power is chosen."), "µV")
	modes.Downward = true
	apart := max(series.PeakToPeak(m.cut(m.Modes[0], view)), series.PeakToPeak(m.cut(m.Modes[1], view)))
	for k, mode := range m.Modes {
		s := figure.Series{X: t, Y: slices.Clone(m.cut(mode, view)), Colour: figure.Faint}
		floats.AddConst(float64(k)*apart, s.Y)
		if k == m.Mode {
			s.Name = i18n.Tf("mode %d, chosen", k+1)
			s.Colour = figure.Blue
		}
		modes.Series = append(modes.Series, s)
	}

	frequencies := figure.Series{Style: figure.Points}
	amplitudes := figure.Series{Style: figure.Points}
	for _, c := range m.Cycles {
		frequencies.X = append(frequencies.X, m.Block.Time((c.From+c.To)/2).Seconds())
		frequencies.Y = append(frequencies.Y, min(c.Frequency, 24))
		amplitudes.Y = append(amplitudes.Y, c.Amplitude)
	}
	amplitudes.X = frequencies.X
	frequency := m.timed(
		i18n.T("Frequency of each cycle"),
		i18n.T("Runs in the sigma band (green) are zones (blue), unless too short (amber)."),
		"Hz",
		frequencies,
	)
	frequency.Y = [2]float64{4, 25}
	frequency.Bands = append(
		slices.Clone(shading),
		figure.Band{From: m.Options.SigmaLow, To: m.Options.SigmaHigh, Level: true, Colour: figure.Green},
	)
	amplitude := m.timed(
		i18n.T("Amplitude of each cycle"),
		i18n.T("The smaller peak-to-trough height. The pre-detector wants it in the green."),
		"µV",
		amplitudes,
	)
	amplitude.Y = [2]float64{0, 1.15 * floats.Max(append(slices.Clone(amplitudes.Y), m.Options.MinAmplitude, 1))}
	amplitude.Bands = append(
		shading,
		figure.Band{From: m.Options.MinAmplitude, To: m.Options.MaxAmplitude, Level: true, Colour: figure.Green},
	)

	panels := []figure.Panel{signal, modes, frequency, amplitude}
	for i := range panels {
		panels[i].Key = panels[i].Title
	}
	return panels
}

var featureCaptions = map[int]string{
	5: i18n.Later(
		"Left by the first atoms.",
	),
	6:               i18n.Later("Left by all the atoms."),
	durationFeature: i18n.Later("The axis is its logarithm."),
}
