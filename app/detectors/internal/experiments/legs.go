package experiments

import (
	"slices"
	"strings"

	"huso/analysis"
	"huso/analysis/learn/metrics"
	"huso/analysis/legs"
	"huso/annotations"
	"huso/app/figure"
)

// Legs studies a forest for leg movements. models[i] has not seen examples[i].
func Legs(examples []Case[legs.Leg], models []legs.Model) Insights {
	return studyForest(models).With(studyLegCandidates(examples, models))
}

// studyForest draws the Gini importance, averaged over the folds' forests.
func studyForest(models []legs.Model) Insights {
	importance := make([]float64, len(legs.Features))
	outOfBag := 0.0
	bySignal := figure.Series{
		X:      figure.Steps(len(legs.FeatureSignals), 0, 1),
		Y:      make([]float64, len(legs.FeatureSignals)),
		Style:  figure.Bars,
		Colour: figure.Blue,
	}
	for _, m := range models {
		outOfBag += m.Forest.OutOfBag / float64(len(models))
		for j, share := range m.Forest.Importance {
			signal, _, _ := strings.Cut(legs.Features[j], "_")
			importance[j] += share / float64(len(models))
			bySignal.Y[slices.Index(legs.FeatureSignals, signal)] += share / float64(len(models))
		}
	}
	byFeature := figure.Figure{Columns: 3}
	for from := 0; from < len(importance); from += 13 {
		part := importance[from:min(from+13, len(importance))]
		byFeature.Panels = append(byFeature.Panels, figure.Panel{
			XLabel: "Gini importance",
			X:      [2]float64{0, 1.05 * slices.Max(importance)},
			Y:      [2]float64{-0.5, 12.5},
			YNames: legs.Features[from:][:len(part)],
			Series: []figure.Series{{X: part, Y: figure.Steps(len(part), 0, 1), Style: figure.Points, Colour: figure.Blue}},
		})
	}
	signals := figure.Panel{
		Title:  "Importance by signal",
		XLabel: "Signal",
		YLabel: "Gini importance",
		XNames: legs.FeatureSignals,
		Series: []figure.Series{bySignal},
	}
	return Insights{
		Figures: map[string]figure.Figure{"importance-by-feature": byFeature, "importance-by-signal": single(signals)},
		Numbers: map[string]float64{"out_of_bag_accuracy": outOfBag},
	}
}

// studyLegCandidates measures the candidates before and after the forest. Any overlap is a match, as in the source.
func studyLegCandidates(examples []Case[legs.Leg], models []legs.Model) Insights {
	var before, after metrics.Counts
	for i, e := range examples {
		var all []analysis.Event
		for _, c := range e.Extracted.Candidates {
			all = append(all, c.Event)
		}
		before = before.Plus(e.match(annotations.LegMovement, all, 0))
		after = after.Plus(e.match(annotations.LegMovement, models[i].Select(e.Extracted), 0))
	}
	return Insights{
		Numbers: map[string]float64{"candidate_recall": before.Recall(), "candidate_precision": before.Precision()},
		Figures: map[string]figure.Figure{"candidates": single(figure.Panel{
			Title: "The candidate stage, and what the forest leaves of it", YLabel: "Share", Y: [2]float64{0, 1},
			XNames: []string{"recall before", "recall after", "precision before", "precision after"},
			Series: []figure.Series{{
				X: figure.Steps(4, 0, 1), Y: []float64{before.Recall(), after.Recall(), before.Precision(), after.Precision()},
				Style: figure.Bars, Colour: figure.Blue,
			}},
		})},
	}
}
