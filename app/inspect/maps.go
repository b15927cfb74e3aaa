package inspect

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/mjibson/go-dsp/spectral"

	"huso/analysis"
	"huso/analysis/cardiac"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/tfmap"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// mapLenses names tfmap.Kinds, in order.
var mapLenses = []string{
	i18n.Later("Spectrogram"), i18n.Later("Smoothed Wigner–Ville"), i18n.Later("Kalman autoregression"),
	i18n.Later("Wigner–Ville"), i18n.Later("Choi–Williams"), i18n.Later("Morlet scalogram"),
}

func decibels(power float64) float64 { return 10 * math.Log10(math.Abs(power)+1e-30) }

func decibelsOf(s recording.Signal) string { return "dB " + viewer.UnitName(s) + "²" }

// heatOf shows the top 45 dB of a map, against its peak.
func heatOf(power [][]float64) *figure.Heat {
	_, peak := series.Range(slices.Concat(power...))
	for _, row := range power {
		for c, v := range row {
			row[c] = decibels(max(v, 0) / (peak + 1e-300))
		}
	}
	return &figure.Heat{Values: power, Low: -45, Unit: "dB"}
}

// TimeFrequency shows a stretch's trace, one of its maps and its Welch spectrum.
func TimeFrequency(s recording.Signal, span recording.Span, kind tfmap.Kind) (figure.Figure, error) {
	rate := min(s.Rate, 256)
	switch s.Role {
	case recording.EEG, recording.EOG, recording.ECG:
		rate = min(rate, 70)
	case recording.Flow, recording.Effort:
		rate = min(rate, 4)
	default:
	}
	span.End = min(span.End, span.Start+5*time.Minute)
	b, err := new(analysis.Reader).Read(s, span, max(0, (recording.Time(128, rate)-span.Length())/2), rate)
	if err == nil && len(b.X) < 16 {
		err = fmt.Errorf("there is too little signal at %.1f s for a map", span.Start.Seconds())
	}
	if err != nil {
		return figure.Figure{}, err
	}
	whole := b.Span(0, len(b.X))
	limits := [2]float64{whole.Start.Seconds(), whole.End.Seconds()}
	seconds := i18n.T("Time (s)")
	power := tfmap.Compute(kind, b.X, tfmap.Shape{Rows: 128, Columns: min(len(b.X), 320), Window: max(15, min(127, len(b.X)/6))})
	density, frequencies := spectral.Pwelch(
		slices.Clone(b.X),
		rate,
		&spectral.PwelchOptions{NFFT: min(256, len(b.X)&^1), Noverlap: min(256, len(b.X))/2 - 1},
	)
	for k, v := range density {
		density[k] = decibels(v)
	}
	return figure.Figure{Panels: []figure.Panel{
		{
			Title:    s.Name,
			XLabel:   seconds,
			YLabel:   viewer.UnitName(s),
			X:        limits,
			BarRoom:  true,
			Downward: s.Role == recording.EEG || s.Role == recording.EOG,
			Series:   []figure.Series{{X: figure.Steps(len(b.X), limits[0], 1/rate), Y: b.X}},
		},
		{
			Title:  i18n.T(mapLenses[slices.Index(tfmap.Kinds, kind)]),
			XLabel: seconds,
			YLabel: "Hz",
			X:      limits,
			Y:      [2]float64{0, rate / 2},
			Heat:   heatOf(power),
		},
		{
			Title:  i18n.T("Welch spectrum"),
			XLabel: "Hz",
			YLabel: decibelsOf(s) + "/Hz",
			Series: []figure.Series{{X: frequencies[1:], Y: density[1:], Colour: figure.Blue}},
		},
	}}, nil
}

// explainMinute shows the heart rate around a minute, and its map under the relevance method's filter bank.
func explainMinute(ctx context.Context, ecg recording.Signal, span recording.Span) (Explanation, error) {
	e := Explanation{Text: i18n.T("Screening from the heart rate alone: a slow cycle suggests apnea. It is not a diagnosis.")}
	minute := int(span.Middle() / time.Minute)
	around := recording.Span{Start: time.Duration(minute) * time.Minute, End: time.Duration(minute+1) * time.Minute}
	run, _ := ecg.RunAt(span.Middle())
	ecg.Runs = []recording.Span{around.Widen(2 * time.Minute).Intersect(run)}
	rhythm, _, err := detectors.Rhythm(ctx, ecg)
	if err != nil {
		return e, err
	}
	model, err := detectors.CepstralModel()
	rates, first, _ := rhythm.Signal("").Samples(nil, ecg.Runs[0]) // it is in memory
	e.Figure.Panels = []figure.Panel{
		{
			Title:  i18n.T("Heart rate"),
			XLabel: i18n.T("Time (s)"),
			YLabel: i18n.T("Beats a minute"),
			Bands:  []figure.Band{band(around, figure.Blue)},
			Series: []figure.Series{{X: figure.Steps(len(rates), float64(first)/cardiac.RhythmRate, 1.0/cardiac.RhythmRate), Y: rates}},
		},
	}
	maps := cardiac.Maps(rhythm)
	if minute >= len(maps) || maps[minute] == nil {
		return e, err
	}
	panel := figure.Panel{
		Title: i18n.T("The minute's map"), Caption: i18n.T("The triangles are the filter bank of the relevance method."),
		XLabel: "Hz", YLabel: i18n.T("Time (s)"), X: [2]float64{0, 0.5}, Y: [2]float64{0, cardiac.MapSeconds}, Heat: heatOf(maps[minute]),
	}
	for _, bank := range model.Banks {
		for k := 1; k < len(bank.Edges); k++ {
			low, high := bank.Edges[k-1], bank.Edges[k]
			panel.Series = append(
				panel.Series,
				figure.Series{X: []float64{low, (low + high) / 2, high}, Y: []float64{0, cardiac.MapSeconds, 0}, Colour: figure.Red},
			)
		}
	}
	e.Figure.Panels = append(e.Figure.Panels, panel)
	return e, err
}
