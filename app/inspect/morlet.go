// Package inspect explains marks: what a detector makes of a stretch, as figures.
package inspect

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/analysis/spindle"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
)

// Morlet is a stretch fitted by the Morlet method.
type Morlet struct {
	spindle.Description
	Options     spindle.MorletOptions
	Probability float64 // the SVM's; 0 if there is no zone
	Threshold   float64 // the probability from which the method marks a spindle
	Warnings    []string
}

// FitMorlet fits a stretch of a signal. model is nil for the embedded one.
func FitMorlet(ctx context.Context, s recording.Signal, span recording.Span, options spindle.MorletOptions, model *detectors.Model) (Morlet, error) {
	m := Morlet{Options: options}
	classifier, err := detectors.MorletModel(model)
	if err != nil {
		return m, err
	}
	run, recorded := s.RunAt(span.Middle())
	if !recorded {
		return m, fmt.Errorf("there is no signal at %.1f s: it lies in a gap or outside the recording", span.Middle().Seconds())
	}
	// The minutes around it tell whether the channel is sound, without reading the night.
	around := s
	around.Runs = []recording.Span{span.Widen(5 * time.Minute).Intersect(run)}
	gain, warnings, err := spindle.Survey(ctx, around)
	if err != nil {
		return m, err
	}
	m.Warnings, m.Threshold = warnings, classifier.Threshold
	if m.Description, err = (&spindle.Describer{KeepSteps: true}).Describe(s, span, gain, options); err == nil && m.Features != nil {
		m.Probability = classifier.Probability(m.Features)
	}
	return m, err
}

// MostAtoms returns the number of atoms in the zone that has most.
func (m Morlet) MostAtoms() int {
	most := 0
	for _, z := range m.Zones {
		most = max(most, len(z.Atoms))
	}
	return most
}

func (m Morlet) times(span recording.Span) []float64 {
	b := m.Block
	return figure.Steps(len(b.Slice(span)), b.Time(float64(b.Index(span.Start))).Seconds(), 1/b.Rate)
}

func (m Morlet) cut(x []float64, span recording.Span) []float64 {
	return x[m.Block.Index(span.Start):m.Block.Index(span.End)]
}

func band(span recording.Span, colour figure.Colour) figure.Band {
	return figure.Band{From: span.Start.Seconds(), To: span.End.Seconds(), Colour: colour}
}

// Figure shows each step of the fit, with at most this many atoms a zone; 0 shows all.
func (m Morlet) Figure(atoms int) figure.Figure {
	view := m.Span.Widen(400 * time.Millisecond)
	timed := func(title, caption, unit string, all ...figure.Series) figure.Panel {
		return figure.Panel{Title: title, Caption: caption, XLabel: i18n.T("Time (s)"), YLabel: unit, X: [2]float64{view.Start.Seconds(), view.End.Seconds()}, Series: all}
	}
	var shading []figure.Band
	for _, z := range m.Zones {
		shading = append(shading, band(z.Span, figure.Blue))
	}
	for _, short := range m.TooShort {
		shading = append(shading, band(short, figure.Amber))
	}
	t := m.times(view)
	signal := timed(i18n.T("Signal"), i18n.T("The EEG, positive up. The shaded stretch is what is fitted."), "µV", figure.Series{X: t, Y: m.cut(m.Block.X, view)})
	signal.Bands = []figure.Band{band(m.Span, figure.Faint)}
	modes := timed(i18n.T("Empirical modes"), i18n.T("Fastest on top, set apart. The one with most sigma power is chosen."), "µV")
	apart := max(series.PeakToPeak(m.cut(m.Modes[0], view)), series.PeakToPeak(m.cut(m.Modes[1], view)))
	for k, mode := range m.Modes {
		s := figure.Series{X: t, Y: slices.Clone(m.cut(mode, view)), Colour: figure.Faint}
		if floats.AddConst(-float64(k)*apart, s.Y); k == m.Mode {
			s.Name, s.Colour = i18n.Tf("mode %d, chosen", k+1), figure.Blue
		}
		modes.Series = append(modes.Series, s)
	}
	frequencies := figure.Series{Style: figure.Points}
	amplitudes := frequencies
	for _, c := range m.Cycles {
		frequencies.X = append(frequencies.X, m.Block.Time((c.From+c.To)/2).Seconds())
		frequencies.Y, amplitudes.Y = append(frequencies.Y, min(c.Frequency, 24)), append(amplitudes.Y, c.Amplitude)
	}
	amplitudes.X = frequencies.X
	frequency := timed(i18n.T("Frequency of each cycle"), i18n.T("Runs in the sigma band (green) are zones (blue), unless too short (amber)."), "Hz", frequencies)
	frequency.Y = [2]float64{4, 25}
	frequency.Bands = append(slices.Clone(shading), figure.Band{From: m.Options.SigmaLow, To: m.Options.SigmaHigh, Level: true, Colour: figure.Green})
	amplitude := timed(i18n.T("Amplitude of each cycle"), i18n.T("The smaller peak-to-trough height. The pre-detector wants it in the green."), "µV", amplitudes)
	amplitude.Y = [2]float64{0, 1.15 * floats.Max(append(slices.Clone(amplitudes.Y), m.Options.MinAmplitude, 1))}
	amplitude.Bands = append(shading, figure.Band{From: m.Options.MinAmplitude, To: m.Options.MaxAmplitude, Level: true, Colour: figure.Green})
	panels := []figure.Panel{signal, modes, frequency, amplitude}
	const mostZones = 8
	for i, z := range m.Zones[:min(len(m.Zones), mostZones)] {
		panels = append(panels, m.zonePanels(i+1, z, atoms)...)
	}
	return figure.Figure{Panels: append(panels, m.featurePanel())}
}

func (m Morlet) zonePanels(number int, z spindle.Zone, atoms int) []figure.Panel {
	if atoms <= 0 || atoms > len(z.Atoms) {
		atoms = len(z.Atoms)
	}
	t, mode, fit, first := m.times(z.Span), m.cut(m.Modes[m.Mode], z.Span), z.Steps[atoms-1], z.Atoms[0]
	errors := append([]float64{1}, z.Errors...)
	count := figure.Steps(len(errors), 0, 1)
	return []figure.Panel{{
		Title: i18n.Tf("Zone %d: f %.1f Hz, β %.1f/s, shift %.0f ms, %.1f µV", number, first.Frequency, first.Beta,
			1000*float64(first.Shift)/m.Block.Rate, math.Abs(first.Amplitude)),
		Caption: i18n.T("The first atom is the best single Morlet wave; more atoms fit what it leaves."),
		XLabel:  i18n.T("Time (s)"), YLabel: "µV",
		Series: []figure.Series{
			{Name: i18n.T("mode"), X: t, Y: mode},
			{Name: i18n.T("first atom"), X: t, Y: z.First, Colour: figure.Amber, Style: figure.Dashed},
			{Name: i18n.Tf("fit (%d)", atoms), X: t, Y: fit, Colour: figure.Blue},
			{Name: i18n.T("residual"), X: t, Y: floats.SubTo(make([]float64, len(fit)), mode, fit), Colour: figure.Red},
		},
	}, {
		Title:   i18n.Tf("Zone %d: error %.2f at atom %d of %d", number, errors[atoms], atoms, len(z.Atoms)),
		Caption: i18n.T("Each atom lowers the error, until it is in the green. A short, even wave needs few."),
		XLabel:  i18n.T("Atoms"), YLabel: i18n.T("Residual / zone"), Y: [2]float64{0, 1},
		Bands: []figure.Band{{To: m.Options.StopError, Level: true, Colour: figure.Green}},
		Series: []figure.Series{
			{X: count, Y: errors}, {X: count[atoms : atoms+1], Y: errors[atoms : atoms+1], Style: figure.Points, Colour: figure.Blue},
		},
	}}
}

// Verdict says in a line what the method makes of the stretch.
func (m Morlet) Verdict() string {
	if m.Features == nil {
		return i18n.T("No zone, so the Morlet method sees no spindle here.")
	}
	return i18n.Tf("The SVM gives a probability of %.2f; the Morlet method marks a spindle from %.2f.", m.Probability, m.Threshold)
}

func (m Morlet) featurePanel() figure.Panel {
	panel := figure.Panel{Title: i18n.T("The eight features"), Caption: i18n.T("These numbers are all that the classifier sees."), Text: []string{m.Verdict()}}
	if f := m.Features; f != nil {
		panel.Text = []string{
			i18n.Tf("Zones: %.0f", f[0]),
			i18n.Tf("First atoms' frequency: mean %.1f Hz, SD %.1f Hz", f[1], f[2]),
			i18n.Tf("First atoms' amplitude: mean %.1f µV, SD %.1f µV", f[3], f[4]),
			i18n.Tf("Error with first atoms, e1: %.2f; with all, e2: %.2f", f[5], f[6]),
			i18n.Tf("Atoms a zone: %.1f", f[7]),
			m.Verdict(),
		}
	}
	return panel
}
