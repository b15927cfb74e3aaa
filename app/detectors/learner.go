package detectors

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"huso/analysis"
	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/app/detectors/internal/experiments"
	"huso/app/figure"
	"huso/recording"
)

// Example is one scored recording.
type Example struct {
	Input
	Source  string // the same for examples with the same signals
	Subject string
	Truth   []annotations.Mark // the expert's marks that start within Scored
	Scored  recording.Span
	// Review has the marks of the detector's types in every state, for learning from decisions.
	Review []annotations.Mark
	// Complete says that the scoring has no review states, so that all of Scored was looked at.
	Complete bool
}

// Insights are the results of the study tools: figures by file name, and numbers by name.
type Insights = experiments.Insights

// ROCFigure draws named curves, with the area under each.
func ROCFigure(title string, names []string, curves []metrics.ROC) figure.Figure {
	return experiments.ROCFigure(title, names, curves)
}

// casesOf pairs what the experiments need of some examples with what stands for each.
func casesOf[E any](examples []labelled[E], extracted []E) (cases []experiments.Case[E]) {
	for i, e := range examples {
		cases = append(cases, experiments.Case[E]{Subject: e.Subject, Truth: e.Truth, Scored: e.Scored, Extracted: extracted[i]})
	}
	return cases
}

// trainable is an engine with a model.
type trainable interface {
	engine
	train(ctx context.Context, examples []Example) (*Model, error)
	// test returns the marks found in each example: by its own model if it has one, else by one fitted without its subject.
	test(ctx context.Context, examples []Example, study bool) ([][]annotations.Mark, Insights, error)
	// learn refits on the decisions among the input's marks.
	learn(ctx context.Context, in Input) (Findings, *Model, error)
	// learnFrom refits the examples' model on their reviews, and measures that on subjects left out.
	learnFrom(ctx context.Context, examples []Example) (Adaptation, error)
}

// labelled is an example with what was extracted from its signals.
type labelled[E any] struct {
	Example
	extracted E
}

// learner is a trainable engine, in steps. Features E are extracted once and serve every fold.
type learner[E any, M parameters] struct {
	features []string
	extract  func(ctx context.Context, in Input) (E, []string, error)
	fit      func(ctx context.Context, examples []labelled[E]) (M, error)
	predict  func(model M, extracted E, in Input) []annotations.Mark
	adapt    func(model M, reviews []reviewed[E]) (M, error)
	// format is that of its model files; 0 for ModelVersion.
	format int
	// doubt, which may be nil, says what speaks against the marks that were predicted.
	doubt func(extracted E, marks []annotations.Mark) []string
	// assess and study may be nil; study runs only for plots. models[i] has not seen examples[i].
	assess func(examples []labelled[E], models []M) Insights
	study  func(ctx context.Context, examples []labelled[E], models []M) (Insights, error)
}

func (l learner[E, M]) prepare(ctx context.Context, in Input) (model M, extracted E, warnings []string, err error) {
	if model, err = decodeModel[M](in.Model, l.features); err == nil {
		extracted, warnings, err = l.extract(ctx, in)
	}
	return model, extracted, warnings, err
}

func (l learner[E, M]) detect(ctx context.Context, in Input) (Findings, error) {
	model, extracted, warnings, err := l.prepare(ctx, in)
	if err != nil {
		return Findings{}, err
	}
	marks := l.predict(model, extracted, in)
	if l.doubt != nil {
		warnings = append(warnings, l.doubt(extracted, marks)...)
	}
	return Findings{marks, warnings}, nil
}

func (l learner[E, M]) learn(ctx context.Context, in Input) (Findings, *Model, error) {
	if l.adapt == nil {
		return Findings{}, nil, errNoAdapting
	}
	model, extracted, warnings, err := l.prepare(ctx, in)
	if err == nil {
		example := Example{Input: in, Review: in.Marks, Scored: recording.Span{End: in.Signals[0].Duration}}
		model, err = l.adapt(model, []reviewed[E]{{labelled: labelled[E]{example, extracted}}})
	}
	if err != nil {
		return Findings{}, nil, err
	}
	file, err := l.encode(model)
	return Findings{l.predict(model, extracted, in), warnings}, file, err
}

func (l learner[E, M]) encode(model M) (*Model, error) {
	data, err := json.Marshal(model)
	return &Model{Format: cmp.Or(l.format, ModelVersion), Features: featuresOf(model, l.features), Parameters: data}, err
}

func (l learner[E, M]) extractAll(ctx context.Context, examples []Example) ([]labelled[E], error) {
	// Rows that cut one recording into blocks share its features.
	first := func(i int) int {
		return slices.IndexFunc(examples, func(e Example) bool {
			return e.Source == examples[i].Source && slices.Equal(e.Marks, examples[i].Marks) &&
				slices.Equal(e.epochs(), examples[i].epochs())
		})
	}
	extracted, err := analysis.Each(ctx, len(examples), func(ctx context.Context, i int) (extracted E, err error) {
		if first(i) == i {
			if extracted, _, err = l.extract(ctx, examples[i].Input); err != nil {
				err = fmt.Errorf("subject %s: %w", examples[i].Subject, err)
			}
		}
		return extracted, err
	})
	all := make([]labelled[E], len(examples))
	for i, e := range examples {
		all[i] = labelled[E]{e, extracted[first(i)]}
	}
	return all, err
}

func (l learner[E, M]) train(ctx context.Context, examples []Example) (*Model, error) {
	all, err := l.extractAll(analysis.Part(ctx, 0, 2), examples)
	if err != nil {
		return nil, err
	}
	model, err := l.fit(analysis.Part(ctx, 1, 2), all)
	if err != nil {
		return nil, fmt.Errorf("the manifest has too few marks to learn from: %w", err)
	}
	return l.encode(model)
}

// subjectFolds leaves one subject out at a time, or deals many subjects into five folds.
func subjectFolds[E any](examples []labelled[E]) (folds []int, count int) {
	const mostSingly = 12
	var subjects []string
	for _, e := range examples {
		subjects = append(subjects, e.Subject)
	}
	subjects = slices.Compact(slices.Sorted(slices.Values(subjects)))
	count = len(subjects)
	if count > mostSingly {
		count = 5
	}
	for _, e := range examples {
		folds = append(folds, slices.Index(subjects, e.Subject)%count)
	}
	return folds, count
}

func (l learner[E, M]) heldOutModels(ctx context.Context, all []labelled[E]) ([]M, error) {
	if given := all[0].Model; given != nil {
		model, err := decodeModel[M](given, l.features)
		return slices.Repeat([]M{model}, len(all)), err
	}
	return l.crossFit(ctx, all)
}

// crossFit returns, for each example, a model fitted without its subject.
func (l learner[E, M]) crossFit(ctx context.Context, all []labelled[E]) ([]M, error) {
	folds, count := subjectFolds(all)
	if count < 2 {
		return nil, errors.New("cross-validation needs two subjects or more; with one, test a model with --model")
	}
	fitted, err := analysis.Each(ctx, count, func(ctx context.Context, fold int) (M, error) {
		var others []labelled[E]
		for i, e := range all {
			if folds[i] != fold {
				others = append(others, e)
			}
		}
		return l.fit(ctx, others)
	})
	models := make([]M, len(all))
	for i, fold := range folds {
		models[i] = fitted[fold]
	}
	return models, err
}

func (l learner[E, M]) test(
	ctx context.Context,
	examples []Example,
	study bool,
) (found [][]annotations.Mark, insights Insights, err error) {
	all, err := l.extractAll(analysis.Part(ctx, 0, 3), examples)
	if err != nil {
		return nil, insights, err
	}
	models, err := l.heldOutModels(analysis.Part(ctx, 1, 3), all)
	if err != nil {
		return nil, insights, err
	}
	for i, e := range all {
		found = append(found, l.predict(models[i], e.extracted, e.Input))
	}
	if study && l.study != nil {
		insights, err = l.study(analysis.Part(ctx, 2, 3), all, models)
	}
	if l.assess != nil {
		insights = insights.With(l.assess(all, models))
	}
	return found, insights, err
}
