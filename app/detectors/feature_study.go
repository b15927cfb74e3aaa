package detectors

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/analysis/learn/linear"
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
	var d learn.Data
	for _, v := range verdicts {
		d.Add(v.features, v.class)
	}
	if d.Count(0) == 0 || d.Count(1) == 0 {
		return insights
	}
	histograms, correlation := figure.Figure{Columns: 3}, &figure.Heat{Low: -1, High: 1, Unit: "r"}
	information, order, numbered := make([]float64, len(names)), make([]int, len(names)), make([]string, len(names))
	var numbers []string
	for j, name := range names {
		column := learn.Column(d.X, j)
		information[j], _, _ = metrics.Information(column, d.Y, 2)
		order[j], numbered[j], numbers = j, fmt.Sprintf("%s %d", name, j+1), append(numbers, fmt.Sprint(j+1))
		histograms.Panels = append(histograms.Panels, outcomeHistogram(name, column, verdicts))
		row := make([]float64, len(names))
		for k := range row {
			row[k] = stat.Correlation(column, learn.Column(d.X, k), nil)
		}
		correlation.Values = append(correlation.Values, row)
	}
	slices.SortStableFunc(order, func(a, b int) int { return int(1e9 * (information[b] - information[a])) })
	ranked, edges := figure.Steps(len(names), 0, 1), [2]float64{-0.5, float64(len(names)) - 0.5}
	ranking := figure.Panel{Title: "Features by mutual information with the expert's verdict", XLabel: "bits", Y: edges, Series: []figure.Series{{Y: ranked, Style: figure.Points, Colour: figure.Blue}}}
	subsets := figure.Panel{
		Title: "Subsets: the best-ranked features in a logistic model, a subject left out", XLabel: "Features", YLabel: "Area under the ROC",
		Series: []figure.Series{{X: figure.Steps(len(names), 1, 1), Colour: figure.Blue}},
	}
	for rank, j := range order {
		ranking.YNames, ranking.Series[0].X = append(ranking.YNames, names[j]), append(ranking.Series[0].X, information[j])
		subsets.Series[0].Y = append(subsets.Series[0].Y, subsetArea(verdicts, order[:rank+1]))
	}
	insights.Figures["histograms"] = histograms
	for name, panel := range map[string]figure.Panel{
		"ranking": ranking, "subsets": subsets,
		"correlation": {Title: "Correlation between features", Heat: correlation, X: edges, Y: edges, XNames: numbers, YNames: numbered},
	} {
		insights.Figures[name] = figure.Figure{Panels: []figure.Panel{panel}}
	}
	return insights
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

func subsetArea(verdicts []verdict, features []int) float64 {
	var d learn.Data
	for _, v := range verdicts {
		var x []float64
		for _, j := range features {
			x = append(x, v.features[j])
		}
		d.Add(x, v.class)
	}
	models, scores := map[string]linear.Logistic{}, make([]float64, len(verdicts))
	for i, v := range verdicts {
		if _, fitted := models[v.subject]; !fitted {
			model, err := linear.Fit(d.Where(func(k int) bool { return verdicts[k].subject != v.subject }), 1)
			if err != nil {
				return math.NaN()
			}
			models[v.subject] = model
		}
		scores[i] = models[v.subject].Probability(d.X[i])
	}
	return metrics.NewROC(scores, d.Y).Area()
}
