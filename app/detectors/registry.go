// Package detectors is the registry that binds each analysis to channels, settings,
// models and marks. The Detect menu, --only, the settings form and the help follow from it.
package detectors

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"huso/analysis"
	"huso/annotations"
	"huso/recording"
)

// All lists the detectors in the order in which they run.
var All = []*Detector{
	&artifacts, &slowWaves, &stages, &spindles, &arousals, &breathingEvents, &desaturations, &legMovements,
	&kComplexes, &vertexWaves, &eyeMovements, &beats, &apneaMinutes, &snores, &periodicBreathing, &heartEvents,
}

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
	// raw keeps its signals as they are stored; coversArtifacts says that it deals with artifacts itself.
	raw, coversArtifacts bool
	// findsWaves says that a large, smooth swing is what it looks for, and no artifact.
	findsWaves bool
	// needs are the detectors whose marks it reads, where the scoring has none of their types.
	needs []*Detector
	// round says with which others it runs on a recording of days.
	round round
	// shared keeps its latest result, for the detectors that need it and for the causes of arousals.
	shared bool
	// channels returns the signals of each separate run: the named ones, else the usual choice.
	channels func(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error)
}

// round is one pass over a recording of days, after which the night forgets what it has kept of the samples.
type round int

const (
	stagingRound round = iota
	arousalRound
	breathingRound
	lastRound
)

// Method is one way of detecting.
type Method struct {
	Name    string
	Summary string // translatable
	// Settings returns the parameters at their defaults; nil if there are none.
	Settings func() []analysis.Setting
	engine   engine
	// threshold, if it is not empty, is the setting that a rule's study varies.
	threshold string
}

// engine runs a method on one group of signals.
type engine interface {
	detect(ctx context.Context, in Input) (Findings, error)
}

// rule is an engine with nothing to learn.
type rule func(ctx context.Context, in Input) (Findings, error)

func (r rule) detect(ctx context.Context, in Input) (Findings, error) { return r(ctx, in) }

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
	for _, m := range d.AllMethods() {
		names = append(names, m.Name)
	}
	return names
}

// Method returns a method by name; the empty name is the default.
func (d *Detector) Method(name string) (Method, error) {
	isWanted := func(m Method) bool { return name == "" || m.Name == strings.ToLower(name) }
	if i := slices.IndexFunc(d.Methods, isWanted); i >= 0 {
		return d.Methods[i], nil
	}
	all := d.AllMethods()
	if i := slices.IndexFunc(all, isWanted); i >= 0 {
		return all[i], nil
	}
	return Method{}, cmp.Or(
		brokenProgram(name),
		fmt.Errorf("%s has no method %q: choose from %s", d.Name, name, strings.Join(d.MethodNames(), ", ")),
	)
}
