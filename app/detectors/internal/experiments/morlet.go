package experiments

import (
	"cmp"
	"context"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/learn"
	"huso/analysis/learn/metrics"
	"huso/analysis/spindle"
	"huso/annotations"
	"huso/app/figure"
)

// Morlet looks at the real pre-detections, and then repeats the source's experiments on its balanced candidates.
func Morlet(ctx context.Context, examples []spindleCase, models []spindle.MorletModel, options spindle.MorletOptions) (Insights, error) {
	var verdicts []verdict
	for i, e := range examples {
		verdicts = append(verdicts, judge(e, models[i], models[i].Threshold)...)
	}
	names := slices.Concat(spindle.MorletFeatures, spindle.FurtherFeatures)[:models[0].Width()]
	insights := studyFeatures(names, verdicts).With(morletBaselines(examples))
	insights.Figures["subsets"] = studySubsets("an SVM", names, verdicts, svmFitter(ctx))
	balanced, err := studyBalanced(ctx, examples, options)
	return insights.With(balanced), cmp.Or(err, ctx.Err())
}

// morletBaselines measures the pre-detector alone, and a least duration that is chosen without the subject.
func morletBaselines(examples []spindleCase) Insights {
	lasting := func(least time.Duration, among func(spindleCase) bool) (c metrics.Counts) {
		for _, e := range examples {
			var events []analysis.Event
			for _, candidate := range e.Extracted.Candidates {
				if candidate.Length() >= least {
					events = append(events, candidate.Event)
				}
			}
			if among(e) {
				c = c.Plus(e.match(annotations.Spindle, events, 0.2))
			}
		}
		return c
	}
	var byDuration metrics.Counts
	for i, held := range examples {
		own := func(e spindleCase) bool { return e.Subject == held.Subject }
		if slices.IndexFunc(examples, own) < i {
			continue
		}
		best, most := time.Duration(0), 0.0
		for least := 300 * time.Millisecond; least <= 1500*time.Millisecond; least += 50 * time.Millisecond {
			if f1 := lasting(least, func(e spindleCase) bool { return !own(e) }).F1(); f1 > most {
				best, most = least, f1
			}
		}
		byDuration = byDuration.Plus(lasting(best, own))
	}
	all := lasting(0, func(spindleCase) bool { return true })
	return Insights{Numbers: map[string]float64{
		"predetector_precision":    all.Precision(),
		"predetector_recall":       all.Recall(),
		"predetector_f1":           all.F1(),
		"duration_alone_precision": byDuration.Precision(),
		"duration_alone_recall":    byDuration.Recall(),
		"duration_alone_f1":        byDuration.F1(),
	}}
}

// balancedVerdicts describes the source's balanced candidates by its eight features. Their score is their duration.
func balancedVerdicts(ctx context.Context, examples []spindleCase, o spindle.MorletOptions) (verdicts []verdict, _ error) {
	for _, e := range examples {
		b, err := e.Extracted.Balanced(ctx, o)
		if err != nil {
			return nil, err
		}
		stages := annotations.NewHypnogram(e.Truth)
		for k, c := range b.Candidates {
			v := verdict{class: b.Classes[k], stage: stages.At(c.Start), subject: e.Subject, score: c.Length().Seconds()}
			if c.Features != nil {
				v.features = c.Features[:len(spindle.MorletFeatures)]
			}
			verdicts = append(verdicts, v)
		}
	}
	return verdicts, nil
}

// studyBalanced refits the SVM for each shortest zone, stage and kind of pursuit.
func studyBalanced(ctx context.Context, examples []spindleCase, options spindle.MorletOptions) (Insights, error) {
	fit := svmFitter(ctx)
	verdicts, err := balancedVerdicts(ctx, examples, options)
	if err != nil {
		return Insights{}, err
	}
	zones := metrics.NewConfusion(2)
	for _, v := range verdicts {
		zones[v.class][learn.Class(v.features != nil)]++
	}
	insights := Insights{Figures: map[string]figure.Figure{}, Numbers: map[string]float64{
		"zones_alone_tpr": zones.Sensitivity(1), "zones_alone_fpr": 1 - zones.Specificity(1),
		"balanced_duration_roc_area": rocOf(verdicts, nil).Area(),
	}}

	var curves []metrics.ROC
	for _, stage := range []annotations.Stage{annotations.N2, annotations.N3} {
		inStage := slices.DeleteFunc(slices.Clone(verdicts), func(v verdict) bool { return v.stage != stage })
		curves = append(curves, refittedROC(inStage, fit))
	}
	insights.Figures["roc-refitted-by-stage"] = ROCFigure("Balanced candidates, an SVM for each stage", []string{"N2", "N3"}, curves)

	refitted := map[spindle.MorletOptions]metrics.ROC{options: refittedROC(verdicts, fit)}
	varying := func(values []float64, set func(o *spindle.MorletOptions, value float64)) (curves []metrics.ROC) {
		for _, value := range values {
			o := options
			set(&o, value)
			if _, done := refitted[o]; !done {
				varied, describeErr := balancedVerdicts(ctx, examples, o)
				refitted[o] = refittedROC(varied, fit)
				err = cmp.Or(err, describeErr)
			}
			curves = append(curves, refitted[o])
		}
		return curves
	}
	curves = varying([]float64{0.05, 0.1, 0.2, 0.3}, func(o *spindle.MorletOptions, shortest float64) { o.MinZone = shortest })
	insights.Figures["roc-by-zone-length"] = ROCFigure(
		"Balanced candidates, an SVM for each shortest zone",
		[]string{"0.05 s", "0.1 s", "0.2 s", "0.3 s"},
		curves,
	)

	pursuits := []string{"plain", "orthogonal"}
	curves = varying([]float64{0, 1}, func(o *spindle.MorletOptions, orthogonal float64) { o.Orthogonal = orthogonal })
	insights.Figures["plain-against-orthogonal"] = ROCFigure("Balanced candidates: plain against orthogonal pursuit", pursuits, curves)
	for i, name := range pursuits {
		if len(curves[i].FPR) > 0 {
			insights.Numbers[name+"_roc_area"] = curves[i].Area()
			insights.Numbers[name+"_tpr_at_fpr_0.33"] = curves[i].At(0.33)
		}
	}
	return insights, err
}
