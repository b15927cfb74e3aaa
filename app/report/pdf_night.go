package report

import (
	"image/color"
	"math"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// drawNight draws the hypnogram, rows of events and SpO2 over the period that is counted.
func (d *document) drawNight() {
	p, marks := &viewer.Light, d.Scoring.Marks
	stages := annotations.NewHypnogram(marks)
	span := d.Period
	if span.Length() == 0 {
		for _, m := range marks {
			span.End = max(span.End, m.End(), d.Scoring.Duration)
		}
	}
	if d.heading(i18n.T("The night"), 0); span.Length() == 0 {
		d.line(i18n.T("Nothing is scored."), 9, false, p.Faint)
		return
	}
	x := func(t time.Duration) float64 {
		return plotLeft + plotWidth*max(0, min(1, float64(t-span.Start)/float64(span.Length())))
	}
	bar := func(s recording.Span, y, h float64, c color.RGBA) {
		if s.Widen(1).Overlaps(span) {
			d.box(x(s.Start), y, max(0.12, x(s.End)-x(s.Start)), h, c)
		}
	}
	top := d.GetY() + 2
	level := func(stage annotations.Stage) float64 { return top + 6*float64(viewer.HypnogramLevels[stage]) }
	for _, stage := range annotations.Stages {
		d.cell(left, level(stage)-2.4, 24, stage.String(), "R", 8, p.Faint)
		d.box(plotLeft, level(stage), plotWidth, 0.1, p.StrongGrid)
	}
	for from, to := 0, 0; from < len(stages.Stages); from = to {
		stage := stages.Stages[from]
		for to < len(stages.Stages) && stages.Stages[to] == stage {
			to++
		}
		if start := stages.EpochSpan(from).Start; stage != annotations.Unscored {
			if before := stages.At(start - 1); before != annotations.Unscored && span.Contains(start) {
				d.box(x(start), min(level(stage), level(before)), 0.1, math.Abs(level(stage)-level(before)), p.Faint)
			}
			bar(recording.Span{Start: start, End: stages.EpochSpan(to).Start}, level(stage)-0.7, 1.4, p.Stages[stage])
		}
	}
	y := top + 28
	for _, row := range app.EventRows {
		if events := annotations.OfTypes(marks, row.Types...); len(events) > 0 {
			d.cell(left-4, y-0.9, 28, i18n.T(row.Name), "R", 7, p.Faint)
			for _, m := range events {
				bar(m.Span(), y, 3, p.OfState(m.State))
			}
			y += 4.5
		}
	}
	if len(d.SpO2) > 0 {
		d.cell(left-4, y+5, 28, i18n.Tf("SpO2 %.0f–100 %%", 70.0), "R", 7, p.Faint)
		d.box(plotLeft, y, plotWidth, 15, p.Margin)
		step, height := d.Scoring.Duration/time.Duration(len(d.SpO2)), func(v float64) float64 { return y + (100-max(70, min(100, v)))/2 }
		for i, v := range d.SpO2[1:] {
			if t, before := step*time.Duration(i), d.SpO2[i]; !math.IsNaN(v + before) {
				bar(recording.Span{Start: t, End: t + step}, height(max(v, before)), 0.2+math.Abs(height(v)-height(before)), p.Inks[6])
			}
		}
		y += 16
	}
	step := time.Minute
	for _, factor := range []time.Duration{2, 5, 3, 2, 2, 3, 4, 7} {
		if span.Length()/step > 10 {
			step *= factor
		}
	}
	for t := d.Scoring.Start.Add(span.Start + step - 1).Truncate(step).Sub(d.Scoring.Start); t <= span.End; t += step {
		clock := viewer.Clock(d.Scoring.Start, t)
		d.box(x(t), y, 0.15, 1.2, p.Faint)
		d.cell(x(t)-8, y+0.6, 16, clock[:len(clock)-3], "C", 7, p.Faint)
	}
	d.SetXY(left, y+5)
}
