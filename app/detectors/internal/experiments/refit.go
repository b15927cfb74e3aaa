package experiments

import (
	"context"
	"slices"

	"huso/analysis/learn"
	"huso/analysis/learn/linear"
	"huso/analysis/learn/metrics"
	"huso/analysis/learn/svm"
	"huso/analysis/spindle"
	"huso/app/figure"
)

// fitter fits one kind of classifier.
type fitter func(learn.Data) (spindle.Classifier, error)

func fitLogistic(d learn.Data) (spindle.Classifier, error) { return linear.Fit(d, 1) }

func svmFitter(ctx context.Context) fitter {
	return func(d learn.Data) (spindle.Classifier, error) {
		const mostExamples = 1000 // the kernel matrix grows with their square
		return svm.Tune(ctx, d.Thinned(mostExamples))
	}
}

// examplesOf returns the verdicts that have features and pass.
func examplesOf(verdicts []verdict, keep func(verdict) bool) (d learn.Data) {
	for _, v := range verdicts {
		if v.features != nil && (keep == nil || keep(v)) {
			d.Add(v.features, v.class)
		}
	}
	return d
}

// refittedROC scores each subject's candidates by a classifier fitted on the others'. It is empty if one cannot be fitted.
func refittedROC(verdicts []verdict, fit fitter) metrics.ROC {
	models := map[string]spindle.Classifier{}
	rescored := slices.Clone(verdicts)
	for i, v := range verdicts {
		rescored[i].score = 0
		if v.features == nil {
			continue
		}
		if models[v.subject] == nil {
			model, err := fit(examplesOf(verdicts, func(other verdict) bool { return other.subject != v.subject }))
			if err != nil {
				return metrics.ROC{}
			}
			models[v.subject] = model
		}
		rescored[i].score = models[v.subject].Probability(v.features)
	}
	return rocOf(rescored, nil)
}

// studySubsets refits a classifier on the best-ranked feature, the best two, and so on.
func studySubsets(kind string, names []string, verdicts []verdict, fit fitter) figure.Figure {
	order, _ := rankByInformation(len(names), examplesOf(verdicts, nil))
	curve := figure.Series{Colour: figure.Blue}
	for count := 1; count <= len(order); count++ {
		narrowed := slices.Clone(verdicts)
		for i, v := range verdicts {
			narrowed[i].features = nil
			for k := 0; k < count && v.features != nil; k++ {
				narrowed[i].features = append(narrowed[i].features, v.features[order[k]])
			}
		}
		if roc := refittedROC(narrowed, fit); len(roc.FPR) > 0 {
			curve.X = append(curve.X, float64(count))
			curve.Y = append(curve.Y, roc.Area())
		}
	}
	panel := figure.Panel{
		Title: "Subsets: the best-ranked features in " + kind + ", a subject left out", Caption: "The ranking has seen every subject.",
		XLabel: "Features", YLabel: "Area under the ROC", Series: []figure.Series{curve},
	}
	if curve.X == nil {
		panel.Text = []string{"Refitting needs two subjects or more, with both kinds of case."}
	}
	return single(panel)
}
