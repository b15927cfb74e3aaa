package detectors

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"huso/analysis"
	"huso/annotations"
	"huso/recording"
)

// Input is what an engine works on.
type Input struct {
	Signals  []recording.Signal
	Marks    []annotations.Mark // the scoring so far
	Settings map[string]float64
	Model    *Model
	Grid     recording.Span // any one epoch; zero for 30 s from the first sample
}

// Findings is what an engine gives back.
type Findings struct {
	Marks    []annotations.Mark
	Warnings []string
}

// Request says how to run a detector. Its zero value is the default way.
type Request struct {
	Method    string
	Channels  []string
	Settings  map[string]float64
	Model     *Model // nil for ModelFile, or failing that the embedded one
	ModelFile string
	Grid      recording.Span     // as in Input
	Marks     []annotations.Mark // the scoring so far
}

// Result is a finished run.
type Result struct {
	annotations.Detection
	Warnings []string
}

// Run detects in a recording. A panic becomes an error.
func (d *Detector) Run(ctx context.Context, r *recording.Recording, request Request) (Result, error) {
	return d.run(ctx, r, request, func(ctx context.Context, m Method, in Input) (Findings, error) { return m.engine.detect(ctx, in) })
}

func (d *Detector) run(ctx context.Context, r *recording.Recording, request Request,
	find func(context.Context, Method, Input) (Findings, error),
) (result Result, err error) {
	defer analysis.Recover(&err)
	result.Detection = annotations.Detection{Detector: d.Name, Types: d.Types}
	method, request, err := d.resolve(request, true)
	if err != nil {
		return result, err
	}
	groups, err := d.Signals(r, request.Channels)
	if err != nil {
		return result, err
	}
	var failures []error
	for i, signals := range groups {
		found, err := find(analysis.Part(ctx, i, len(groups)), method, request.input(signals))
		if ctx.Err() != nil {
			return result, ctx.Err()
		} else if err != nil { // one dead leg must not cost the other its marks
			failures, result.Warnings = append(failures, err), append(result.Warnings, err.Error())
			continue
		}
		artifacts := request.input(signals).artifacts()
		for _, m := range found.Marks {
			if !m.Type.IsStage() && analysis.Touches(artifacts, m.Span()) {
				continue
			}
			m.State, m.Scorer = annotations.Candidate, annotations.AutoScorer
			m.Origin.Detector, m.Origin.Method, m.Origin.Settings = d.Name, method.Name, describe(request.Settings)
			if request.Model != nil {
				m.Origin.Model = filepath.Base(request.Model.Name)
			}
			result.Marks = append(result.Marks, m)
		}
		result.Warnings, result.Channels = append(result.Warnings, found.Warnings...), append(result.Channels, signals[0].Name)
	}
	if len(failures) == len(groups) {
		return Result{}, failures[0]
	}
	return result, nil
}

func (r Request) input(signals []recording.Signal) Input {
	return Input{Signals: signals, Marks: r.Marks, Settings: r.Settings, Model: r.Model, Grid: r.Grid}
}

func describe(settings map[string]float64) string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		pairs = append(pairs, fmt.Sprintf("%s=%g", key, settings[key]))
	}
	return strings.Join(pairs, " ")
}
