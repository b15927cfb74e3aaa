package experiments

import (
	"huso/analysis/learn"
	"huso/analysis/learn/metrics"
	"huso/analysis/staging"
	"huso/annotations"
	"huso/app/figure"
)

// Stages gives the ROC of each stage against the rest, from the suggested stages of some nights.
func Stages(examples []Case[[]annotations.Mark]) Insights {
	var scores [staging.Classes][]float64
	var classes [staging.Classes][]int
	for _, e := range examples {
		truth := annotations.NewHypnogram(e.Truth)
		for _, m := range e.Extracted {
			for k, stage := 0, truth.At(m.Span().Middle()); k < staging.Classes && stage != annotations.Unscored; k++ {
				scores[k] = append(scores[k], float64(m.Probabilities[k]))
				classes[k] = append(
					classes[k],
					learn.Class(stage.Index() == k),
				)
			}
		}
	}
	insights := Insights{Numbers: map[string]float64{}}
	var names []string
	var curves []metrics.ROC
	for k, stage := range annotations.Stages {
		names = append(names, stage.String())
		curves = append(curves, metrics.NewROC(scores[k], classes[k]))
		insights.Numbers["roc_area_"+stage.String()] = curves[k].Area()
	}
	insights.Figures = map[string]figure.Figure{"roc": ROCFigure("Each stage against the rest", names, curves)}
	return insights
}
