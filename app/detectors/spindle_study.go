package detectors

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/analysis/learn/linear"
	"huso/analysis/learn/metrics"
	"huso/analysis/spindle"
	"huso/annotations"
	"huso/app/figure"
)

// verdict is one candidate, judged by a model that has not seen its subject.
type verdict struct {
	features []float64 // nil if it was ruled out before the classifier
	class    int
	score    float64
	called   bool
	stage    annotations.Stage
	subject  string
}

func judge(e Example, candidates []spindle.Candidate, classes []int, model spindle.Classifier, threshold float64) []verdict {
	stages := annotations.NewHypnogram(e.Truth)
	var verdicts []verdict
	for i, c := range candidates {
		v := verdict{features: c.Features, class: classes[i], stage: stages.At(c.Start), subject: e.Subject}
		if c.Features != nil {
			v.score = model.Probability(c.Features)
			v.called = v.score >= threshold
		}
		verdicts = append(verdicts, v)
	}
	return verdicts
}

func rocOf(verdicts []verdict, keep func(verdict) bool) metrics.ROC {
	var scores []float64
	var classes []int
	for _, v := range verdicts {
		if keep == nil || keep(v) {
			scores, classes = append(scores, v.score), append(classes, v.class)
		}
	}
	return metrics.NewROC(scores, classes)
}

// ROCFigure draws named curves, with the area under each.
func ROCFigure(title string, names []string, curves []metrics.ROC) figure.Figure {
	panel := figure.Panel{Title: title, XLabel: "False positive rate", YLabel: "True positive rate", X: [2]float64{0, 1}, Y: [2]float64{0, 1}}
	for i, roc := range curves {
		if len(roc.FPR) > 0 {
			name := fmt.Sprintf("%s (area %.2f)", names[i], roc.Area())
			panel.Series = append(panel.Series, figure.Series{Name: name, X: roc.FPR, Y: roc.TPR, Colour: figure.Colour((i + 2) % 7)})
		}
	}
	if panel.Series == nil {
		panel.Text = []string{"The scorings do not hold both kinds of case for this plot."}
	}
	return figure.Figure{Panels: []figure.Panel{panel}}
}

func studySigma(_ context.Context, examples []labelled[spindle.Night], models []spindle.SigmaModel) (Insights, error) {
	var verdicts []verdict
	for i, n := range scoredNights(examples) {
		candidates, classes := n.Labelled()
		verdicts = append(verdicts, judge(examples[i].Example, candidates, classes, models[i], models[i].Threshold)...)
	}
	insights := studyFeatures(spindle.SigmaFeatures, verdicts)
	for _, edges := range [][2]float64{{0.1, 0.3}, {0.3, 0.5}, {0.5, 0.7}, {0.7, 1}} {
		var marked []float64
		for _, v := range verdicts {
			if v.score > edges[0] && v.score <= edges[1] {
				marked = append(marked, float64(v.class))
			}
		}
		insights.Numbers[fmt.Sprintf("share_marked_at_confidence_%g_to_%g", edges[0], edges[1])] = stat.Mean(marked, nil)
	}
	return insights, nil
}

// studyMorlet works on balanced candidates, as the published study did.
func studyMorlet(ctx context.Context, examples []labelled[spindle.Night], models []spindle.MorletModel) (Insights, error) {
	nights, options := scoredNights(examples), optionsFrom(spindle.DefaultMorletOptions, examples[0].Input)
	balanced := func(o spindle.MorletOptions, models []spindle.MorletModel) (verdicts []verdict, err error) {
		for i, n := range nights {
			b, err := n.Balanced(ctx, o)
			if err != nil {
				return nil, err
			}
			verdicts = append(verdicts, judge(examples[i].Example, b.Candidates, b.Classes, models[i], models[i].Threshold)...)
		}
		return verdicts, nil
	}
	verdicts, err := balanced(options, models)
	if err != nil {
		return Insights{}, err
	}
	insights := studyFeatures(spindle.MorletFeatures, verdicts)
	var names []string
	var curves []metrics.ROC
	for _, shortest := range []float64{0.05, 0.1, 0.2, 0.3} {
		o := options
		o.MinZone = shortest
		varied, err := balanced(o, models)
		if err != nil {
			return insights, err
		}
		names, curves = append(names, fmt.Sprintf("%g s", shortest)), append(curves, rocOf(varied, nil))
	}
	insights.Figures["roc-by-zone-length"] = ROCFigure("By shortest zone, with the classifiers unchanged", names, curves)
	zones := metrics.NewConfusion(2)
	for _, v := range verdicts {
		zones[v.class][learn.Class(v.features != nil)]++
	}
	insights.Numbers["zones_alone_tpr"], insights.Numbers["zones_alone_fpr"] = zones.Sensitivity(1), 1-zones.Specificity(1)

	// The other pursuit gives other features, so it needs classifiers of its own.
	other := options
	other.Orthogonal = 1 - math.Ceil(options.Orthogonal)
	refit := learner[spindle.Night, spindle.MorletModel]{fit: func(ctx context.Context, training []labelled[spindle.Night]) (spindle.MorletModel, error) {
		return spindle.FitMorlet(ctx, scoredNights(training), other)
	}}
	otherModels, err := refit.crossFit(ctx, examples)
	if err != nil { // one subject, tested with a given model: there is nothing to refit on
		return insights, ctx.Err()
	}
	varied, err := balanced(other, otherModels)
	if names = []string{"plain", "orthogonal"}; options.Orthogonal > 0 {
		slices.Reverse(names)
	}
	curves = []metrics.ROC{rocOf(verdicts, nil), rocOf(varied, nil)}
	insights.Figures["plain-against-orthogonal"] = ROCFigure("Plain against orthogonal pursuit", names, curves)
	for i, name := range names {
		insights.Numbers[name+"_roc_area"], insights.Numbers[name+"_tpr_at_fpr_0.33"] = curves[i].Area(), curves[i].At(0.33)
	}
	return insights, err
}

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
