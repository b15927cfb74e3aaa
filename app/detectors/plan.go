package detectors

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/recording"
)

// Plan is several detectors to run on one recording.
type Plan struct {
	// Only names the detectors; empty means all that the channels allow.
	Only []*Detector
	// Skip names those that are left out all the same. Each of the rest runs as it would beside them.
	Skip    []*Detector
	Request Request
	// Usual says, by name, how to run a detector wherever Request leaves that open.
	Usual map[string]Request
	// Child chooses the children's rules.
	Child bool
}

// over returns the request, with another's answers to what it leaves open.
func (r Request) over(usual Request) Request {
	if len(r.Channels) == 0 {
		r.Channels = usual.Channels
	}
	if r.Model == nil && r.ModelFile == "" && (r.Method == "" || r.Method == usual.Method) {
		r.Method, r.ModelFile = usual.Method, usual.ModelFile
		settings := maps.Collect(maps.All(usual.Settings))
		maps.Copy(settings, r.Settings)
		r.Settings = settings
	}
	return r
}

// step is one detector with its share of the request.
type step struct {
	detector *Detector
	request  Request
	result   Result // once it has run
	err      error
}

// steps hands each detector the channels, method and settings that are meant for it.
func (p Plan) steps(r *recording.Recording) ([]step, error) {
	chosen := slices.DeleteFunc(slices.Clone(All), func(d *Detector) bool { return !slices.Contains(p.Only, d) })
	if len(chosen) == 1 {
		return []step{{detector: chosen[0], request: p.Request}}, nil
	}
	if len(chosen) == 0 {
		chosen = slices.DeleteFunc(slices.Clone(All), func(d *Detector) bool { return d.OnRequest })
	}
	var steps []step
	for _, d := range chosen {
		request := p.Request
		request.Channels = nil
		if request.Model != nil && request.Model.Detector != d.Name {
			request.Model = nil
		}
		for _, name := range p.Request.Channels {
			if isAll(r, name) {
				if d.TakesAllEEG() {
					request.Channels = append(request.Channels, name)
				}
				continue
			}
			s, err := r.Signal(name)
			if err != nil {
				return nil, err
			}
			if slices.Contains(d.Roles, s.Role) || s.Role == recording.Other && len(p.Only) > 0 {
				request.Channels = append(request.Channels, name)
			}
		}
		method, err := d.Method(request.Method)
		if len(p.Only) == 0 {
			// Unasked, a detector runs only where the channels and the method fit it.
			if _, unfit := d.channels(r, nil); err != nil || unfit != nil || len(p.Request.Channels) > 0 && len(request.Channels) == 0 {
				continue
			}
		} else if err != nil {
			request.Method, method = "", d.Methods[0]
		}
		if request.Model != nil {
			method, _ = d.Method(request.Model.Method)
		}
		request.Settings = method.own(p.Request.Settings)
		steps = append(steps, step{detector: d, request: request})
	}
	if len(steps) == 0 {
		return nil, errors.New("no channel has a role that a detector needs: name the detector with --only, and the channel with --channel")
	}
	return steps, nil
}

// Chosen returns the detectors that the plan would run on a recording.
func (p Plan) Chosen(r *recording.Recording) (chosen []*Detector) {
	steps, _ := p.steps(r) // Run says what is wrong
	for _, s := range steps {
		chosen = append(chosen, s.detector)
	}
	return chosen
}

// Check tells whether the method and settings suit at least one of the detectors.
func (p Plan) Check() error {
	among := p.Only
	if len(among) == 0 {
		among = All
	}
	if p.Request.Model != nil && p.Request.Method == "" {
		p.Request.Method = p.Request.Model.Method
	}
	var methods []Method
	var err error
	for _, d := range among {
		if m, methodErr := d.Method(p.Request.Method); methodErr == nil {
			methods = append(methods, m)
		} else if err == nil {
			err = methodErr
		}
	}
	if len(methods) == 0 {
		return err
	}
	for key, value := range p.Request.Settings {
		one := map[string]float64{key: value}
		owner := max(0, slices.IndexFunc(methods, func(m Method) bool { return len(m.own(one)) > 0 }))
		if err := methods[owner].Check(one); err != nil {
			return err
		}
	}
	return nil
}

// Run carries the plan out. A detector that was asked for by name must succeed;
// the failure of any other is a warning, as long as one succeeds.
func (p Plan) Run(ctx context.Context, r *recording.Recording) (found []annotations.Detection, warnings []string, err error) {
	p.Request.Night = p.Request.nightOf(r)
	steps, err := p.steps(r)
	if err != nil {
		return nil, nil, err
	}
	steps = slices.DeleteFunc(steps, func(s step) bool { return slices.Contains(p.Skip, s.detector) })
	others := maps.Collect(maps.All(p.Usual))
	maps.Copy(others, p.Request.Others)
	p.Request.Others = others
	for i := 0; i < len(All) && p.Child; i++ {
		others[All[i].Name] = All[i].ForAChild(others[All[i].Name])
	}
	for i, step := range steps {
		steps[i].request = step.request.over(p.Usual[step.detector.Name])
		if p.Child {
			steps[i].request = step.detector.ForAChild(steps[i].request)
		}
		p.Request.Others[step.detector.Name] = steps[i].request
		steps[i].request.Others = p.Request.Others
	}
	var firstFailure error
	for _, step := range runAll(ctx, p.Request.Night, steps) {
		result, err := step.result, step.err
		if err != nil {
			err = fmt.Errorf("%s: %w", step.detector.Name, err)
			if len(p.Only) > 0 || ctx.Err() != nil {
				return nil, nil, err
			}
			warnings = append(warnings, err.Error())
			if firstFailure == nil {
				firstFailure = err
			}
			continue
		}
		if step.detector.shared && r.Duration <= analysis.Days { // over days the night gives its own up
			result.Marks = slices.Clone(result.Marks)
		}
		found = append(found, result.Detection)
		for _, warning := range result.Warnings {
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	if len(found) == 0 {
		return nil, nil, firstFailure
	}
	if len(found) == 1 && found[0].Detector == artifacts.Name && firstFailure != nil {
		return nil, nil, firstFailure // that a channel is of no use is no result
	}
	if r.Duration > analysis.Days {
		defer p.Request.Night.results.forget()
	}
	return found, warnings, p.giveCauses(ctx, found)
}

// runAll runs the detectors side by side, so that they share one reading of the file.
// One that needs another's marks waits for them.
func runAll(ctx context.Context, night *Night, steps []step) []step {
	r := night.recording
	var mu sync.Mutex
	done := make([]float64, len(steps))
	report := func(i int, share float64) {
		mu.Lock()
		defer mu.Unlock()
		done[i] = share
		analysis.Report(ctx, series.Mean(done))
	}
	for _, round := range roundsOf(r, steps) {
		var running sync.WaitGroup
		together := analysis.InConvoy(ctx)
		for _, i := range round {
			s := &steps[i]
			run := func() {
				s.result, s.err = s.detector.runOnce(
					analysis.WithProgress(together, func(share float64) { report(i, share) }),
					r,
					s.request,
				)
			}
			if analysis.Workers(ctx) == 1 {
				run()
			} else {
				running.Go(run)
			}
		}
		running.Wait()
		if r.Duration > analysis.Days {
			night.forgetSamples()
		}
	}
	return steps
}

// roundsOf returns the steps that run together. Over days, what all the detectors hold would not fit in little memory at once.
func roundsOf(r *recording.Recording, steps []step) (rounds [lastRound + 1][]int) {
	for i, s := range steps {
		round := s.detector.round
		if r.Duration <= analysis.Days {
			round = 0
		}
		rounds[round] = append(rounds[round], i)
	}
	return rounds
}

// giveCauses tells each arousal what it follows, for which breathing and legs are looked at even if nobody asked for them.
func (p Plan) giveCauses(ctx context.Context, found []annotations.Detection) error {
	i := slices.IndexFunc(found, func(d annotations.Detection) bool { return d.Detector == arousals.Name })
	if i < 0 || len(found[i].Marks) == 0 {
		return nil
	}
	in := p.Request.input(nil)
	in.night = p.Request.Night
	var causes []annotations.Mark
	for _, d := range []*Detector{&breathingEvents, &legMovements} {
		marks, err := in.needed(ctx, d)
		if err != nil {
			return err
		}
		causes = append(causes, marks...)
	}
	causeOf := rules.Causes(causes)
	for k, m := range found[i].Marks {
		found[i].Marks[k].Cause = causeOf(m.Span())
	}
	return nil
}
