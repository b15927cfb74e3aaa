package detectors

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"huso/analysis"
	"huso/analysis/quality"
	"huso/annotations"
	"huso/internal/problem"
	"huso/recording"
)

// Input is what an engine works on.
type Input struct {
	Signals  []recording.Signal
	Marks    []annotations.Mark // the scoring so far
	Settings map[string]float64
	Model    *Model
	Grid     recording.Span // any one epoch; zero for 30 s from the first sample

	night    *Night
	detector *Detector // whose input it is; nil outside a run
	others   map[string]Request
	named    bool             // the user chose the channels
	spliced  *quality.Spliced // how the first signal is made up, if it is an EEG
	warnings []string
	asked    []recording.Signal // all that the user chose, where the detector keeps to fewer
	quick    bool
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
	Marks     []annotations.Mark // the scoring so far, rejected marks too
	// Quick leaves out what takes long, for first suggestions. See HasQuickerRun.
	Quick bool
	// Night, if it is not nil, saves judging the channels again.
	Night *Night
	// Others says, by name, how to run the detectors whose marks this one needs. Any that it lacks runs in the default way.
	Others map[string]Request
}

// Result is a finished run.
type Result struct {
	annotations.Detection
	Warnings []string
	// Problems are those of the warnings that have a remedy.
	Problems []*problem.Problem
}

// Run detects in a recording. A panic becomes an error.
func (d *Detector) Run(ctx context.Context, r *recording.Recording, request Request) (Result, error) {
	result, err := d.runOnce(ctx, r, request)
	if d.shared {
		result.Marks = slices.Clone(result.Marks)
	}
	return result, err
}

// runOnce is Run, but the marks of a shared result stay the night's.
func (d *Detector) runOnce(ctx context.Context, r *recording.Recording, request Request) (Result, error) {
	request.Night = request.nightOf(r)
	detect := func(ctx context.Context) (Result, error) {
		return d.run(ctx, r, request, func(ctx context.Context, m Method, in Input) (Findings, error) { return m.engine.detect(ctx, in) })
	}
	if !d.shared {
		return detect(ctx)
	}
	kept, _ := request.Night.results.get(ctx, d.Name, func(context.Context) (*latest[Result], error) { return &latest[Result]{}, nil })
	return kept.get(ctx, d.keyOf(request), detect)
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
	request.Night = request.nightOf(r)
	ctx, problems := problem.Collect(ctx)
	var failures []error
	for i, signals := range groups {
		in, err := d.Prepare(ctx, r, signals, request)
		var found Findings
		if err == nil {
			found, err = find(analysis.Part(ctx, i, len(groups)), method, in)
		}
		if ctx.Err() != nil {
			return result, ctx.Err()
		} else if err != nil { // one dead leg must not cost the other its marks
			failures = append(failures, err)
			result.Warnings = append(result.Warnings, err.Error())
			continue
		}
		proposed := len(found.Marks)
		found.Marks = d.sound(found.Marks, in)
		if dropped := proposed - len(found.Marks); dropped >= 5 && 10*dropped > proposed {
			found.Warnings = append(found.Warnings, fmt.Sprintf(
				"%d of the %d marks on %q lie on artifacts, and are left out: reject an artifact that is none",
				dropped,
				proposed,
				signals[0].Name,
			))
		}
		result.Marks = slices.Grow(result.Marks, len(found.Marks))
		for _, m := range found.Marks {
			m.State, m.Scorer = annotations.Candidate, annotations.AutoScorer
			m.Origin.Detector = d.Name
			m.Origin.Method = method.Name
			m.Origin.Settings = describe(request.Settings)
			if request.Model != nil && m.Origin.Model == "" {
				m.Origin.Model = filepath.Base(request.Model.Name)
			}
			result.Marks = append(result.Marks, m)
		}
		result.Warnings = slices.Concat(result.Warnings, slices.Compact(in.warnings), found.Warnings)
		result.Channels = append(result.Channels, d.covered(r, signals, in)...)
	}
	if len(failures) == len(groups) {
		return Result{}, failures[0]
	}
	result.Problems = problems()
	return result, nil
}

// sound leaves out the marks that lie on artifacts, and gives each of the rest the lead that it was found on.
func (d *Detector) sound(marks []annotations.Mark, in Input) []annotations.Mark {
	if spoilt := in.artifacts(); !d.coversArtifacts && !d.Types[0].IsStage() {
		marks = slices.DeleteFunc(marks, func(m annotations.Mark) bool { return analysis.Touches(spoilt, m.Span()) })
	}
	for i := 0; i < len(marks) && !in.Signals[0].Calibrated && !d.coversArtifacts; i++ {
		marks[i].Amplitude = annotations.Measure{} // it would be in no unit
	}
	for i := 0; i < len(marks) && in.spliced != nil; i++ {
		if marks[i].Channel != "" {
			marks[i].Channel = in.spliced.NameAt(marks[i].Span().Middle())
		}
	}
	return marks
}

// covered returns the channels whose earlier candidates a run replaces: its own, and those that may have stood in.
func (d *Detector) covered(r *recording.Recording, signals []recording.Signal, in Input) (names []string) {
	switch {
	case d.raw:
	case d.coversArtifacts || d.Types[0].IsStage() || d.Types[0] == annotations.EyeMovement:
		return nil // a night has one set of these
	case in.spliced != nil && !in.named:
		signals = backupsOf(r, signals[0])
	case !in.named && signals[0].Role.IsLeg():
		signals = append(r.WithRole(signals[0].Role), signals[0])
	default:
		signals = signals[:1]
	}
	for _, s := range signals {
		names = append(names, s.Name)
	}
	return names
}

func (r Request) input(signals []recording.Signal) Input {
	return Input{Signals: signals, Marks: r.Marks, Settings: r.Settings, Model: r.Model, Grid: r.Grid, others: r.Others, quick: r.Quick}
}

func describe(settings map[string]float64) string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		pairs = append(pairs, fmt.Sprintf("%s=%g", key, settings[key]))
	}
	return strings.Join(pairs, " ")
}

// SettingsOf returns the settings that a mark was proposed with, where they were not the defaults.
func SettingsOf(origin annotations.Origin) map[string]float64 {
	settings := map[string]float64{}
	for pair := range strings.FieldsSeq(origin.Settings) {
		key, text, _ := strings.Cut(pair, "=")
		if value, err := strconv.ParseFloat(text, 64); err == nil {
			settings[key] = value
		}
	}
	return settings
}
