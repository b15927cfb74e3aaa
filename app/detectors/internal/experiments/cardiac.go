package experiments

import (
	"context"
	"errors"
	"math"

	"huso/analysis/cardiac"
	"huso/analysis/learn"
	"huso/analysis/learn/metrics"
	"huso/app/figure"
)

// Minutes counts minutes, and nights by their verdict, as the sources do. A night with over suspect apnea minutes is suspect.
func Minutes[E any](examples []cardiac.Scored[E], chances [][]float64, suspect int) Insights {
	minutes := metrics.NewConfusion(2)
	nights := metrics.NewConfusion(2)
	var scores []float64
	var classes []int
	for i, scored := range examples {
		night := metrics.NewConfusion(2)
		for k, chance := range chances[i] {
			if math.IsNaN(chance) { // an unjudged minute counts as called normal
				chance = 0
			}
			if class := scored.Classes[k]; class >= 0 {
				night[class][learn.Class(chance > 0.5)]++
				scores = append(scores, chance)
				classes = append(classes, class)
			}
		}
		minutes.Add(night)
		marked := night[1][0] + night[1][1]
		called := night[0][1] + night[1][1]
		nights[learn.Class(marked > suspect)][learn.Class(called > suspect)]++
	}
	roc := ROCFigure("Minutes", []string{"apnea"}, []metrics.ROC{metrics.NewROC(scores, classes)})
	return Insights{Figures: map[string]figure.Figure{"roc": roc}, Numbers: map[string]float64{
		"accuracy": minutes.Accuracy(), "sensitivity": minutes.Sensitivity(1), "specificity": minutes.Specificity(1),
		"night_accuracy": nights.Accuracy(), "night_sensitivity": nights.Sensitivity(1), "night_specificity": nights.Specificity(1),
	}}
}

// FilterCounts fits on half of the subjects and tests on the others.
func FilterCounts(ctx context.Context, halves [2][]cardiac.Scored[cardiac.Map]) (Insights, error) {
	counts := []int{2, 3, 5, 7, 10, 14}
	accuracy, err := cardiac.SearchFilters(ctx, halves[0], halves[1], counts)
	panel := figure.Panel{Title: "The search over filter counts, each band alone", XLabel: "Filters", YLabel: "Accuracy by minute"}
	if errors.Is(err, learn.ErrOneClass) {
		panel.Text = []string{"Each half of the subjects needs minutes with and without apnea for this plot."}
		err = nil
	}
	for k, name := range []string{"LF", "HF"} {
		s := figure.Series{Name: name, Y: accuracy[k], Colour: figure.Blue + figure.Colour(k)}
		for i := range s.Y {
			s.X = append(s.X, float64(counts[i]))
		}
		panel.Series = append(panel.Series, s)
	}
	return Insights{Figures: map[string]figure.Figure{"filter-counts": single(panel)}}, err
}
