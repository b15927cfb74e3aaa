package experiments

import (
	"maps"
	"slices"

	"huso/annotations"
	"huso/app/figure"
)

// CountsAgainstThreshold plots a rule's marks in 100 epochs of each stage, at some values of one setting.
func CountsAgainstThreshold(label string, values []float64, curves map[annotations.Stage][]float64) Insights {
	panel := figure.Panel{Title: "Counts against the threshold", XLabel: label, YLabel: "Marks in 100 epochs of 30 s"}
	for _, stage := range slices.Sorted(maps.Keys(curves)) {
		name := stage.String()
		if stage.Index() < 0 {
			name = "unstaged"
		}
		colour := figure.Faint + figure.Colour(stage.Index()+1)
		panel.Series = append(panel.Series, figure.Series{Name: name, X: values, Y: curves[stage], Colour: colour})
	}
	return Insights{Figures: map[string]figure.Figure{"counts-against-threshold": single(panel)}}
}
