package experiments

import (
	"fmt"

	"huso/analysis/learn/metrics"
	"huso/app/figure"
)

// ROCFigure draws named curves, with the area under each.
func ROCFigure(title string, names []string, curves []metrics.ROC) figure.Figure {
	panel := figure.Panel{
		Title:  title,
		XLabel: "False positive rate",
		YLabel: "True positive rate",
		X:      [2]float64{0, 1},
		Y:      [2]float64{0, 1},
	}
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
