package detectors

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"huso/analysis/learn"
	"huso/analysis/learn/metrics"
	"huso/analysis/spindle"
	"huso/annotations"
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
