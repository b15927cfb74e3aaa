package experiments

import (
	"fmt"

	"gonum.org/v1/gonum/stat"

	"huso/analysis/learn/metrics"
	"huso/analysis/spindle"
	"huso/annotations"
)

type spindleCase = Case[spindle.Night]

// verdict is one candidate, judged by a model that has not seen its subject.
type verdict struct {
	features []float64 // nil if it was ruled out before the classifier
	class    int
	score    float64
	called   bool
	stage    annotations.Stage
	subject  string
}

func judge(e spindleCase, model spindle.Classifier, threshold float64) []verdict {
	candidates, classes := e.Extracted.Labelled()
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
			scores = append(scores, v.score)
			classes = append(classes, v.class)
		}
	}
	return metrics.NewROC(scores, classes)
}

// Sigma studies the default spindle method. models[i] has not seen examples[i].
func Sigma(examples []spindleCase, models []spindle.SigmaModel) Insights {
	var verdicts []verdict
	for i, e := range examples {
		verdicts = append(verdicts, judge(e, models[i], models[i].Threshold)...)
	}
	names := spindle.SigmaFeatures[:models[0].Width()]
	insights := studyFeatures(names, verdicts)
	insights.Figures["subsets"] = studySubsets("a logistic model", names, verdicts, fitLogistic)
	for _, edges := range [][2]float64{{0.1, 0.3}, {0.3, 0.5}, {0.5, 0.7}, {0.7, 1}} {
		var marked []float64
		for _, v := range verdicts {
			if v.score > edges[0] && v.score <= edges[1] {
				marked = append(marked, float64(v.class))
			}
		}
		insights.Numbers[fmt.Sprintf("share_marked_at_confidence_%g_to_%g", edges[0], edges[1])] = stat.Mean(marked, nil)
	}
	return insights
}
