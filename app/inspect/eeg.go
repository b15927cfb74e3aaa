package inspect

import (
	"cmp"
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/arousal"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/tfmap"
	"huso/analysis/eyes"
	"huso/analysis/quality"
	"huso/analysis/waves"
	"huso/annotations"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

func explainArousal(ctx context.Context, in detectors.Input, m annotations.Mark) (Explanation, error) {
	night, err := in.ArousalEvidence(ctx)
	if err != nil {
		return Explanation{}, err
	}
	eeg, view := in.Signals[0], m.Span().Widen(12*time.Second)
	b, err := readAround(eeg, view, 0, min(eeg.Rate, 100))
	if err != nil {
		return Explanation{}, err
	}
	o := optionsOf(arousal.DefaultOptions(), in)
	rate := 1 / arousal.Step.Seconds()
	unit := i18n.T("Log of power over that before")
	panels := []figure.Panel{
		{Title: eeg.Name, YLabel: viewer.UnitName(eeg), Downward: true, Series: []figure.Series{within("", b, b.X, view, figure.Ink)}},
		{
			Title:   i18n.T("Shift to faster rhythms"),
			Caption: i18n.T("Each curve must top its line, for 3 s, after 10 s of sleep."),
			YLabel:  unit,
			Series: []figure.Series{
				excerpt(i18n.T("EEG"), night.Shift, rate, view, figure.Blue), threshold("", o.Shift, view, figure.Blue),
				excerpt(i18n.T("with chin and heart"), night.Evidence, rate, view, figure.Red), threshold("", o.Evidence, view, figure.Red),
			},
		},
	}
	if night.Chin != nil {
		panels = append(
			panels,
			figure.Panel{
				Title:   i18n.T("Chin EMG"),
				Caption: i18n.T("In R it must top the line for 1 s."),
				YLabel:  unit,
				Series: []figure.Series{
					excerpt("", night.Chin, rate, view, figure.Ink), threshold("", arousal.ChinRise, view, figure.Red),
				},
			},
		)
	}
	text := i18n.Tf("It lasts %.1f s.", m.Duration.Seconds())
	if m.Cause != "" {
		text += " " + i18n.Tf("Cause: %s.", viewer.CauseName(m.Cause))
	}
	return Explanation{Text: text, Figure: figure.Figure{Panels: panels}}, nil
}

func explainWave(_ context.Context, in detectors.Input, m annotations.Mark) (Explanation, error) {
	eeg, view := in.Signals[0], m.Span().Widen(4*time.Second)
	b, err := readAround(eeg, m.Span(), 12*time.Second, waves.Rate)
	if err != nil {
		return Explanation{}, err
	}
	o := optionsOf(waves.DefaultOptions(), in)
	slow := waves.SlowBand(b)
	least := o.VertexRange
	rule := i18n.T("A vertex wave is sharp, and lasts under 0.5 s.")
	switch m.Type {
	case annotations.KComplex:
		background := waves.Background(slow, b.Index(m.Span().Middle()))
		least = max(waves.LeastKComplex, waves.LeastContrast*background)
		rule = i18n.Tf("A K-complex lasts 0.5 s or more, and is %g times its background, here %.0f µV.", waves.LeastContrast, background)
	case annotations.SlowWave:
		slow, least = waves.SlowWaveBand(b), o.SlowRange
		rule = i18n.T("A slow wave lasts from 0.5 to 2 s.")
	}
	trough, peak := series.Range(slow[b.Index(m.Onset):min(len(slow), b.Index(m.End())+1)])
	panel := figure.Panel{Title: eeg.Name, Caption: rule, Downward: true, YLabel: viewer.UnitName(eeg), Series: []figure.Series{
		within("", b, b.X, view, figure.Faint), within(i18n.T("slow band"), b, slow, view, figure.Blue),
		threshold(i18n.T("trough"), trough, view, figure.Green), threshold(i18n.T("least peak"), trough+least, view, figure.Red),
	}}
	text := i18n.Tf("%.0f µV peak to peak in %.2f s, where the rule asks for %.0f µV.", peak-trough, m.Duration.Seconds(), least)
	return Explanation{Text: text, Figure: figure.Figure{Panels: []figure.Panel{panel}}}, nil
}

func explainEyes(_ context.Context, in detectors.Input, m annotations.Mark) (Explanation, error) {
	o := optionsOf(eyes.DefaultOptions(), in)
	view := m.Span().Widen(3 * time.Second)
	each := figure.Panel{
		Title:    i18n.T("The eyes"),
		Caption:  i18n.T("They move in opposite ways; the brain's waves reach both alike."),
		YLabel:   "µV",
		Downward: true,
	}
	var across figure.Series
	for i, eye := range in.Signals {
		b, err := readAround(eye, m.Span(), 10*time.Second, eyes.Rate)
		if err != nil {
			return Explanation{}, err
		}
		eyes.Smooth(b.X)
		trace := within(eye.Name, b, b.X, view, []figure.Colour{figure.Blue, figure.Red}[i])
		each.Series = append(each.Series, trace)
		if i == 0 {
			across = figure.Series{X: trace.X, Y: slices.Clone(trace.Y)}
		} else if len(trace.Y) == len(across.Y) {
			floats.Sub(across.Y, trace.Y)
		}
	}
	start, _ := slices.BinarySearch(across.X, m.Onset.Seconds())
	level := across.Y[min(start, len(across.Y)-1)]
	difference := figure.Panel{Title: i18n.T("Left less right"), YLabel: "µV", Downward: true, Series: []figure.Series{
		across, threshold("", level+o.Least, view, figure.Red), threshold("", level-o.Least, view, figure.Red),
	}}
	text := i18n.Tf("The first deflection must reach %g µV in under %g s.", o.Least, o.Longest)
	return Explanation{Text: text, Figure: figure.Figure{Panels: []figure.Panel{each, difference}}}, nil
}

func explainArtifact(_ context.Context, in detectors.Input, m annotations.Mark) (Explanation, error) {
	s := in.Signals[0]
	shown := recording.Span{Start: m.Onset, End: min(m.End(), m.Onset+30*time.Second)}
	drawn, err := TimeFrequency(s, shown.Widen(5*time.Second), tfmap.Kinds[0])
	if err != nil {
		return Explanation{}, err
	}
	text := cmp.Or(i18n.T(faultRules[quality.Fault(m.Kind)]), i18n.T("Marked as artifact."))
	if m.Unjudged != "" {
		text += " " + i18n.T("No other channel stands in, so this time leaves the denominators.")
	}
	drawn.Panels = drawn.Panels[:2] // those with a time axis
	return Explanation{Text: text, Figure: drawn}, nil
}

var faultRules = map[quality.Fault]string{
	quality.Flat:        i18n.Later("Flat: the samples do not change."),
	quality.Clipped:     i18n.Later("Clipped: the samples rest on the end of the channel's range."),
	quality.Mains:       i18n.Later("Mains only: there is hum, and next to no EEG under it."),
	quality.Noise:       i18n.Later("Noise only: the spectrum does not fall with frequency as an EEG's does."),
	quality.Pop:         i18n.Later("Electrode pop: a step between two samples, which then decays."),
	quality.Movement:    i18n.Later("Movement: a swing far beyond the channel's usual ones."),
	quality.NoBreathing: i18n.Later("No breathing for over two minutes: the sensor is probably lost."),
	quality.NoValue:     i18n.Later("No value: the SpO2 is under 50 %, or jumps by over 10 points."),
}
