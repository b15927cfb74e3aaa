package inspect

import (
	"context"
	"math"
	"slices"

	"huso/analysis/staging"
	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
)

func prepareEpoch(study *app.Study, epoch recording.Span, display app.Display) Work {
	var panels []figure.Panel
	text := i18n.T("Select a mark, or hold Shift and drag on a trace, to inspect that instead.")
	for m := range study.Scoring.Within(recording.Span{Start: epoch.Middle(), End: epoch.Middle() + 1}, annotations.StageTypes...) {
		if display.Blind || m.Probabilities == [5]float32{} {
			continue
		}
		var waves []annotations.Mark
		for wave := range study.Scoring.Within(epoch, append(annotations.WavesPass.Shown(), annotations.Arousal)...) {
			waves = append(waves, *wave)
		}
		text = i18n.Tf("Suggested: %s, with probability %.2f.", m.Type.Stage(), m.Confidence.Value) + " " +
			WhyStage(
				m.Type.Stage(),
				epoch,
				study.Filter().Apply(waves),
			) + " " + i18n.T("The stager goes by band powers and the epochs around.")
		bars := figure.Series{X: figure.Steps(staging.Classes, 0, 1), Style: figure.Bars, Colour: figure.Blue}
		panel := figure.Panel{
			Title:  i18n.T("Stage probabilities"),
			XLabel: i18n.T("Stage"),
			YLabel: i18n.T("Probability"),
			Y:      [2]float64{0, 1},
		}
		for k, p := range m.Probabilities {
			bars.Y = append(bars.Y, float64(p))
			panel.XNames = append(panel.XNames, annotations.Stages[k].String())
		}
		panel.Series = []figure.Series{bars}
		panels = append(panels, panel)
	}
	groups, err := detectors.ForType(annotations.Wake.Type()).Signals(study.Recording, nil)
	return func(ctx context.Context) (Explanation, error) {
		for _, s := range slices.Concat(groups...) {
			powers, _, err := staging.MeasurePowers(ctx, s, []recording.Span{epoch})
			if err != nil {
				return Explanation{}, err
			}
			if powers[0] == nil {
				text = i18n.Tf("%s is flat, saturated or missing in this epoch, so no stage is suggested from it.", s.Name)
				continue
			}
			var levels []float64
			for _, log := range powers[0] {
				levels = append(levels, 10*log/math.Ln10)
			}
			x := figure.Steps(len(levels), 0, 1)
			panels = append(panels, figure.Panel{
				Title:  i18n.Tf("Band powers of %s", s.Name),
				XLabel: i18n.T("Band (Hz)"),
				YLabel: decibelsOf(s),
				X:      [2]float64{-0.4, 4.4},
				Y:      [2]float64{slices.Min(levels) - 2, slices.Max(levels) + 2},
				XNames: []string{"δ 0.5–4", "θ 4–8", "α 8–12", "σ 12–16", "β 16–30"},
				Series: []figure.Series{
					{X: x, Y: levels, Colour: figure.Faint},
					{X: x, Y: levels, Style: figure.Points, Colour: figure.Blue},
				},
			})
		}
		return Explanation{Text: text, Figure: figure.Figure{Panels: panels}}, err
	}
}
