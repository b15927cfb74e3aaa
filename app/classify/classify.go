package classify

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/tfmap"
	"huso/analysis/learn/metrics"
	"huso/analysis/segments"
	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/recording"
)

// Result is a cross-validation. Lists follow Classes; the confusion matrix has a row for each true class.
type Result struct {
	Classes     []string          `json:"classes"`
	Accuracy    app.Figure        `json:"accuracy"`
	AccuracySD  app.Figure        `json:"accuracy_sd"` // over folds
	Sensitivity []app.Figure      `json:"sensitivity"`
	Specificity []app.Figure      `json:"specificity"`
	Confusion   metrics.Confusion `json:"confusion"`
}

// Validate cross-validates a way of classifying.
func (s Set) Validate(ctx context.Context, folds int, o segments.Options) (Result, error) {
	r := Result{Classes: s.Classes, Confusion: metrics.NewConfusion(len(s.Classes))}
	for k, name := range s.Classes {
		if s.Count(k) < folds {
			return r, fmt.Errorf("the class %q has %d segments, too few for %d folds", name, s.Count(k), folds)
		}
	}
	byFold, err := segments.CrossValidate(ctx, s.Data, folds, o)
	if err != nil {
		return r, err
	}
	var accuracies []float64
	for _, c := range byFold {
		r.Confusion.Add(c)
		accuracies = append(accuracies, c.Accuracy())
	}
	r.Accuracy = app.Figure(r.Confusion.Accuracy())
	r.AccuracySD = app.Figure(stat.StdDev(accuracies, nil))
	for k := range s.Classes {
		r.Sensitivity = append(r.Sensitivity, app.Figure(r.Confusion.Sensitivity(k)))
		r.Specificity = append(
			r.Specificity,
			app.Figure(r.Confusion.Specificity(k)),
		)
	}
	return r, nil
}

// Classifier is a saved model.
type Classifier struct {
	segments.Model
	Classes []string `json:"classes"`
	Length  int      `json:"length"`
	Rate    float64  `json:"rate_hz"`
}

const modelKind = "segments"

// Save fits on the whole set and writes the model with its cross-validated accuracy.
func (s Set) Save(path string, o segments.Options, r Result) error {
	parameters, err := json.Marshal(Classifier{segments.Fit(s.Data, o), s.Classes, s.Length, s.Rate})
	if err != nil {
		return err
	}
	format := detectors.ModelVersion
	if o.Map == tfmap.Autoregression && !o.Unscaled {
		format = detectors.ScaledMapVersion
	}
	return (&detectors.Model{
		Format: format, Detector: modelKind, Method: string(o.Reduction), Features: []string{"log " + string(o.Map)}, Parameters: parameters,
		Data: fmt.Sprintf("%d segments of the classes %v.", len(s.Y), s.Classes), Scores: map[string]float64{"accuracy_by_segment": float64(r.Accuracy)},
	}).Write(path, s.Paths)
}

// ReadClassifier loads what Save wrote.
func ReadClassifier(path string) (c Classifier, _ error) {
	file, err := detectors.ReadModel(path)
	if err == nil &&
		(file.Detector != modelKind || json.Unmarshal(file.Parameters, &c) != nil || !c.Valid() || len(c.Classes) < c.Neighbours.Classes || c.Length < segments.Window) {
		err = fmt.Errorf("%s is not a whole model from 'huso classify'", path)
	}
	c.Options.Unscaled = err == nil && file.Format < detectors.ScaledMapVersion
	return c, err
}

// Label returns a map's class, and the share of neighbours behind it.
func (c Classifier) Label(full []float64) (string, float64) {
	shares := c.Shares(full)
	return c.Classes[floats.MaxIdx(shares)], floats.Max(shares)
}

// Windows labels a channel, one segment's length at a time. Flat or clipped windows are left out.
func (c Classifier) Windows(ctx context.Context, s recording.Signal) ([]annotations.Mark, error) {
	rate := cmp.Or(c.Rate, s.Rate)
	length := recording.Time(int64(c.Length), rate)
	marks, _, err := analysis.Blocks(
		ctx,
		s,
		analysis.Plan{Length: length, Rate: rate},
		func(_ *struct{}, b analysis.Block) []annotations.Mark {
			if len(b.X) < c.Length-1 || len(b.Dead) > 0 || series.PeakToPeak(b.X) == 0 {
				return nil
			}
			label, share := c.Label(c.Options.MapOf(b.X))
			return []annotations.Mark{{
				Onset: b.Core.Start, Duration: length, Type: annotations.Type(label), Channel: s.Name,
				State: annotations.Candidate, Confidence: annotations.Known(share), Scorer: annotations.AutoScorer,
			}}
		},
	)
	return slices.Concat(marks...), err
}
