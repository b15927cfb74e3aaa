package detectors

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"huso/analysis"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/internal/problem"
	"huso/recording"
)

// Learns reports whether the method has a model.
func (m Method) Learns() bool {
	_, ok := m.engine.(trainable)
	return ok
}

// modelFor checks that a model is the method's, or loads the embedded one for nil.
func (d *Detector) modelFor(method string, given *Model) (*Model, error) {
	if given == nil {
		return embeddedModel(d.Name, method)
	}
	if given.Detector != d.Name || given.Method != method {
		return nil, fmt.Errorf(
			"%s is a model for %s by the method %s, not for %s by %s",
			given.Name,
			given.Detector,
			given.Method,
			d.Name,
			method,
		)
	}
	return given, nil
}

// resolve completes a request: a model brings its method, and the settings that it was fitted with.
func (d *Detector) resolve(request Request, needModel bool) (Method, Request, error) {
	if request.Model == nil && request.ModelFile != "" {
		var err error
		if request.Model, err = ReadModel(request.ModelFile); err != nil {
			return Method{}, request, err
		}
	}
	if request.Model != nil && request.Model.Detector == d.Name {
		request.Method = cmp.Or(request.Method, request.Model.Method)
	}
	method, err := d.Method(request.Method)
	if err == nil && (request.Model != nil || needModel && method.Learns()) {
		if request.Model, err = d.modelFor(method.Name, request.Model); err == nil {
			settings := map[string]float64{}
			maps.Copy(settings, request.Model.Settings)
			maps.Copy(settings, request.Settings)
			if settings[modesKey] != request.Model.Settings[modesKey] {
				err = problem.GiveModel.Newf(
					"the model %s was not trained with %s=%g: fit one so",
					request.Model.Name,
					modesKey,
					settings[modesKey],
				)
			}
			request.Settings = settings
		}
	}
	if err == nil {
		err = method.Check(request.Settings)
	}
	return method, request, err
}

func (d *Detector) trainable(method Method) (trainable, error) {
	engine, ok := method.engine.(trainable)
	if !ok {
		return nil, fmt.Errorf("the method %s of %s follows fixed rules and has nothing to learn", method.Name, d.Name)
	}
	return engine, nil
}

func withRequest(examples []Example, request Request) []Example {
	examples = slices.Clone(examples)
	for i := range examples {
		examples[i].Settings, examples[i].Model = request.Settings, request.Model
	}
	return examples
}

// Train fits a model on scored recordings.
func (d *Detector) Train(ctx context.Context, request Request, examples []Example) (*Model, error) {
	method, request, err := d.resolve(request, false)
	if err != nil {
		return nil, err
	}
	engine, err := d.trainable(method)
	if err != nil {
		return nil, err
	}
	model, err := engine.train(ctx, withRequest(examples, request))
	if err == nil {
		model.Detector, model.Method, model.Settings = d.Name, method.Name, request.Settings
	}
	return model, err
}

// Test returns the marks found in each example's scored time. Without a model in
// the request, a method that learns is cross-validated by subject.
func (d *Detector) Test(
	ctx context.Context,
	request Request,
	examples []Example,
	study bool,
) (found [][]annotations.Mark, insights Insights, err error) {
	method, request, err := d.resolve(request, false)
	if err != nil {
		return nil, insights, err
	}
	examples = withRequest(examples, request)
	if engine, ok := method.engine.(trainable); ok {
		found, insights, err = engine.test(ctx, examples, study)
	} else {
		found, err = method.detectEach(ctx, examples)
	}
	if err == nil && study && method.threshold != "" {
		insights, err = d.studyThreshold(ctx, method, examples)
	}
	for i := range found {
		found[i] = annotations.Starting(d.sound(found[i], examples[i].Input), examples[i].Scored)
	}
	return found, insights, err
}

// Learn refits the request's model on the decisions among its marks, and detects again with the result.
// With several channels, what is learnt on one is carried to the next.
func (d *Detector) Learn(ctx context.Context, r *recording.Recording, request Request) (Result, *Model, error) {
	var learnt *Model
	result, err := d.run(ctx, r, request, func(ctx context.Context, method Method, in Input) (Findings, error) {
		engine, err := d.trainable(method)
		if err != nil {
			return Findings{}, err
		}
		base := in.Model
		in.Model = cmp.Or(learnt, base)
		findings, model, err := engine.learn(ctx, in)
		if err == nil {
			model.Detector = d.Name
			model.Method = method.Name
			model.Settings = in.Settings
			model.Name = "reviewed"
			model.Data = base.Data + " Then adapted to one scorer's review of one recording; not validated since."
			learnt = model
		}
		return findings, err
	})
	for i := range result.Marks {
		result.Marks[i].Origin.Model += "+review"
	}
	return result, learnt, err
}

const leastDecisions = 4

// modesKey is the setting that changes what a leg model's features mean, though not their names.
const modesKey = "modes"

// ErrTooLittleReview is returned when there are too few decisions to learn from.
var ErrTooLittleReview = errors.New(i18n.Later("there is too little to learn from: review at least four candidates or epochs first"))

func (m Method) detectEach(ctx context.Context, examples []Example) ([][]annotations.Mark, error) {
	return analysis.Each(ctx, len(examples), func(ctx context.Context, i int) ([]annotations.Mark, error) {
		findings, err := m.engine.detect(ctx, examples[i].Input)
		return findings.Marks, err
	})
}
