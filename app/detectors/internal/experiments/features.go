package experiments

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/app/figure"
)

func studyFeatures(names []string, verdicts []verdict) Insights {
	all := rocOf(verdicts, nil)
	inStage := func(stage annotations.Stage) metrics.ROC {
		return rocOf(verdicts, func(v verdict) bool { return v.stage == stage })
	}
	insights := Insights{Numbers: map[string]float64{"roc_area": all.Area()}, Figures: map[string]figure.Figure{
		"roc":          ROCFigure("Candidates, as the threshold falls", []string{"all"}, []metrics.ROC{all}),
		"roc-by-stage": ROCFigure("By stage", []string{"N2", "N3"}, []metrics.ROC{inStage(annotations.N2), inStage(annotations.N3)}),
	}}
	verdicts = slices.DeleteFunc(slices.Clone(verdicts), func(v verdict) bool { return v.features == nil })
	d := examplesOf(verdicts, nil)
	if d.Count(0) == 0 || d.Count(1) == 0 {
		return insights
	}
	histograms := figure.Figure{Columns: 3}
	for j, name := range names {
		histograms.Panels = append(histograms.Panels, outcomeHistogram(name, learn.Column(d.X, j), verdicts))
	}
	insights.Figures["histograms"] = histograms
	insights.Figures["ranking"], insights.Figures["cumulative-information"] = rankingFigures(names, d)
	insights.Figures["correlation"] = pairFigure("Correlation between features", "r", names, d, func(x, y []float64) float64 {
		return stat.Correlation(x, y, nil)
	})
	insights.Figures["complementarity"] = pairFigure(
		"Complementarity: what a pair tells beyond its two features apart",
		"hundredths of a bit",
		names,
		d,
		func(x, y []float64) float64 { return 100 * complementarity(x, y, d.Y) },
	)
	return insights
}

// rankByInformation orders the first features by their mutual information with the class, the highest first.
func rankByInformation(features int, d learn.Data) (order []int, bits []float64) {
	for j := 0; j < features && len(d.X) > 0; j++ {
		mutual, _, _ := metrics.Information(learn.Column(d.X, j), d.Y, 2)
		order, bits = append(order, j), append(bits, mutual)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(bits[b], bits[a]) })
	return order, bits
}

func rankingFigures(names []string, d learn.Data) (ranking, cumulative figure.Figure) {
	order, bits := rankByInformation(len(names), d)
	var ranked []string
	var falling []float64
	for _, j := range order {
		ranked = append(ranked, names[j])
		falling = append(falling, bits[j])
	}
	plot := func(title, caption string, x []float64) figure.Figure {
		return single(figure.Panel{
			Title: title, Caption: caption, XLabel: "bits", Y: [2]float64{-0.5, float64(len(x)) - 0.5}, YNames: ranked,
			Series: []figure.Series{{X: x, Y: figure.Steps(len(x), 0, 1), Style: figure.Points, Colour: figure.Blue}},
		})
	}
	sums := floats.CumSum(make([]float64, len(falling)), falling)
	return plot("Features by mutual information with the expert's verdict", "", falling),
		plot("Cumulative mutual information", "A sum, so what two features share is counted twice.", sums)
}

// pairFigure draws a measure of every pair of features, on a scale that is centred on 0.
func pairFigure(title, unit string, names []string, d learn.Data, measure func(x, y []float64) float64) figure.Figure {
	edges := [2]float64{-0.5, float64(len(names)) - 0.5}
	panel := figure.Panel{Title: title, Heat: &figure.Heat{Unit: unit}, X: edges, Y: edges}
	for j, name := range names {
		row := make([]float64, len(names))
		for k := range row {
			row[k] = measure(learn.Column(d.X, j), learn.Column(d.X, k))
			if size := math.Abs(row[k]); size > panel.Heat.High {
				panel.Heat.Low, panel.Heat.High = -size, size
			}
		}
		panel.Heat.Values = append(panel.Heat.Values, row)
		panel.XNames = append(panel.XNames, fmt.Sprint(j+1))
		panel.YNames = append(panel.YNames, fmt.Sprintf("%s %d", name, j+1))
	}
	return single(panel)
}

// complementarity is I(x, y; c) − I(x; c) − I(y; c), with each feature cut into thirds. It is negative for a redundant pair.
func complementarity(x, y []float64, classes []int) float64 {
	information := func(values []float64) float64 {
		mutual, _, _ := metrics.Information(values, classes, 2)
		return mutual
	}
	x, y = thirds(x), thirds(y)
	joint := floats.AddScaledTo(make([]float64, len(x)), x, 3, y)
	return information(joint) - information(x) - information(y)
}

func thirds(x []float64) []float64 {
	low := series.Quantile(x, 1.0/3)
	high := series.Quantile(x, 2.0/3)
	cut := make([]float64, len(x))
	for i, v := range x {
		cut[i] = float64(learn.Class(v > low) + learn.Class(v > high))
	}
	return cut
}

func outcomeHistogram(name string, column []float64, verdicts []verdict) figure.Panel {
	panel := figure.Panel{Title: name, XLabel: name, YLabel: "Share of the outcome"}
	for outcome, label := range []string{"true negative", "false positive", "false negative", "true positive"} {
		var values []float64
		for i, v := range verdicts {
			if 2*v.class+learn.Class(v.called) == outcome {
				values = append(values, column[i])
			}
		}
		colour := []figure.Colour{figure.Faint, figure.Amber, figure.Red, figure.Blue}[outcome]
		s := figure.Histogram(label, values, series.Quantile(column, 0.01), series.Quantile(column, 0.99), 14, colour)
		for i := range s.Y {
			s.Y[i], s.Style = s.Y[i]/float64(len(values)), figure.Line
		}
		panel.Series = append(panel.Series, s)
	}
	return panel
}
