// Package detectors is the registry that binds each analysis to channels, settings,
// models and marks. The Detect menu, --only, the settings form and the help follow from it.
package detectors

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"huso/analysis"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

// All lists the detectors in the order in which they run.
var All = []*Detector{&spindles, &stages, &legMovements, &kComplexes, &vertexWaves, &slowWaves, &breathingEvents, &desaturations, &beats, &apneaMinutes}

// Detector finds one family of marks.
type Detector struct {
	Name    string
	Title   string // translatable
	Types   []annotations.Type
	Methods []Method // the first is the default
	// OnRequest keeps a detector out of "all that the channels allow".
	OnRequest bool
	// TakesBeats says that beat times will do in place of a recording.
	TakesBeats bool
	// Adapts says that it can learn from a review.
	Adapts bool
	// PerChannel says that each channel is a run of its own, whose marks name it.
	PerChannel bool
	// Roles are those of the channels that a user may name.
	Roles []recording.Role
	// channels returns the signals of each separate run: the named ones, else the usual choice.
	channels func(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error)
}

// Method is one way of detecting.
type Method struct {
	Name    string
	Summary string // translatable
	// Settings returns the parameters at their defaults; nil if there are none.
	Settings func() []analysis.Setting
	engine   engine
}

// engine runs a method on one group of signals.
type engine interface {
	detect(ctx context.Context, in Input) (Findings, error)
}

// rule is an engine with nothing to learn.
type rule func(ctx context.Context, in Input) (Findings, error)

func (r rule) detect(ctx context.Context, in Input) (Findings, error) { return r(ctx, in) }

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

// MissingChannel is the error of a detector that the recording has no channel for. Its text is translatable.
type MissingChannel string

func (m MissingChannel) Error() string {
	return fmt.Sprintf("no %s channel: name one with --channel, or correct a role with --role", string(m))
}

// Names lists the detectors' names.
func Names() []string {
	var names []string
	for _, d := range All {
		names = append(names, d.Name)
	}
	return names
}

// Named returns a detector by name.
func Named(name string) (*Detector, error) {
	if i := slices.Index(Names(), strings.ToLower(strings.TrimSpace(name))); i >= 0 {
		return All[i], nil
	}
	return nil, fmt.Errorf("no detector %q: choose from %s", name, strings.Join(Names(), ", "))
}

// ForType returns the detector that proposes marks of a type, or nil.
func ForType(t annotations.Type) *Detector {
	if i := slices.IndexFunc(All, func(d *Detector) bool { return slices.Contains(d.Types, t) }); i >= 0 {
		return All[i]
	}
	return nil
}

// Allowed returns the detectors that run by default and that the recording has channels for.
func Allowed(r *recording.Recording) []*Detector {
	return slices.DeleteFunc(slices.Clone(All), func(d *Detector) bool {
		_, err := d.channels(r, nil)
		return d.OnRequest || err != nil
	})
}

// MethodNames lists the detector's methods.
func (d *Detector) MethodNames() []string {
	var names []string
	for _, m := range d.Methods {
		names = append(names, m.Name)
	}
	return names
}

// Method returns a method by name; the empty name is the default.
func (d *Detector) Method(name string) (Method, error) {
	if i := slices.Index(d.MethodNames(), cmp.Or(strings.ToLower(name), d.Methods[0].Name)); i >= 0 {
		return d.Methods[i], nil
	}
	return Method{}, fmt.Errorf("%s has no method %q: choose from %s", d.Name, name, strings.Join(d.MethodNames(), ", "))
}

// Check tells whether the method takes these settings.
func (m Method) Check(values map[string]float64) error {
	if m.Settings == nil && len(values) > 0 {
		return fmt.Errorf("the method %s has no settings", m.Name)
	} else if m.Settings == nil {
		return nil
	}
	return analysis.Apply(m.Settings(), values)
}

// Signals returns the signals of each separate run on a recording.
func (d *Detector) Signals(r *recording.Recording, names []string) ([][]recording.Signal, error) {
	if len(names) == 0 && len(r.Channels) == 1 && r.Channels[0].Role == recording.Other {
		names = []string{"#1"}
	}
	var named []recording.Signal
	for _, name := range names {
		s, err := r.Signal(name)
		if err != nil {
			return nil, err
		}
		if s.Role == recording.Other {
			s.Role = d.Roles[0]
		}
		if !slices.ContainsFunc(named, func(other recording.Signal) bool { return other.Name == s.Name }) {
			named = append(named, s)
		}
	}
	return d.channels(r, named)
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

// each makes every signal a run of its own.
func each(signals []recording.Signal, what string) ([][]recording.Signal, error) {
	if len(signals) == 0 {
		return nil, MissingChannel(what)
	}
	return slices.Collect(slices.Chunk(signals, 1)), nil
}

// eegOver is the channel choice of a detector that reads one EEG.
func eegOver(regions ...recording.Region) func(*recording.Recording, []recording.Signal) ([][]recording.Signal, error) {
	return func(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
		if s, ok := r.BestEEG(regions...); ok && len(named) == 0 {
			named = append(named, s)
		}
		return each(named, i18n.Later("EEG"))
	}
}

// marksOf turns events into marks, to the precision that exports keep.
func marksOf(events []analysis.Event, t annotations.Type, channel string) []annotations.Mark {
	measure := func(value, steps float64) annotations.Measure {
		if !(value > 0) || math.IsInf(value, 0) {
			return annotations.Measure{}
		}
		return annotations.Known(math.Round(value*steps) / steps)
	}
	marks := make([]annotations.Mark, len(events))
	for i, e := range events {
		onset := e.Start.Round(time.Millisecond)
		marks[i] = annotations.Mark{
			Onset: onset, Duration: e.End.Round(time.Millisecond) - onset, Type: t, Channel: channel,
			Confidence: measure(e.Confidence, 1000), Frequency: measure(e.Frequency, 100), Amplitude: measure(e.Amplitude, 10),
		}
	}
	return marks
}

// configurable is an options struct whose pointer lists its settings.
type configurable[O any] interface {
	*O
	Settings() []analysis.Setting
}

func settingsOf[O any, P configurable[O]](defaults func() O) func() []analysis.Setting {
	return func() []analysis.Setting {
		options := defaults()
		return P(&options).Settings()
	}
}

// only narrows shared options to those that one method uses.
func only(all func() []analysis.Setting, keys ...string) func() []analysis.Setting {
	return func() []analysis.Setting {
		return slices.DeleteFunc(all(), func(s analysis.Setting) bool { return !slices.Contains(keys, s.Key) })
	}
}

// optionsFrom returns the defaults with the input's settings, which Method.Check has passed.
func optionsFrom[O any, P configurable[O]](defaults func() O, in Input) O {
	options := defaults()
	_ = analysis.Apply(P(&options).Settings(), in.Settings)
	return options
}
