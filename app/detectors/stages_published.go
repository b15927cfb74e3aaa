package detectors

import (
	"context"
	"fmt"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/staging"
	"huso/analysis/staging/robust"
	"huso/annotations"
	"huso/recording"
)

const networksMethod = "robustsleepnet"

// networkSignals returns the channels that the user named, or else every EEG, EOG and chin EMG, the standard ones first.
func (in Input) networkSignals() []recording.Signal {
	const most, leastRate = 12, 50
	r := in.night.recording
	signals := in.asked
	if len(signals) == 0 {
		eeg := slices.DeleteFunc(r.EveryEEG(), func(s recording.Signal) bool { return s.Unplaced })
		chins := r.Chins()
		signals = slices.Concat(r.ScoringEEG(), r.ScoringEOG(), chins[:min(1, len(chins))], eeg)
	}
	var chosen []recording.Signal
	for _, s := range signals {
		if s.Rate >= leastRate && !slices.ContainsFunc(chosen, func(other recording.Signal) bool { return other.Name == s.Name }) {
			chosen = append(chosen, s)
		}
	}
	if len(chosen) == 0 { // a lone channel with no role
		return in.Signals[:1]
	}
	return chosen[:min(len(chosen), most)]
}

// byNetworks returns some networks' probabilities for each of the input's epochs; nil where they cannot be run.
func (in Input) byNetworks(ctx context.Context, networks *Model) ([][]float64, error) {
	epochs := in.epochs()
	var own []recording.Span // the networks' epochs last 30 s, whatever the study's do
	for start := epochs[0].Start; start < epochs[len(epochs)-1].End; start += robust.Epoch {
		own = append(own, recording.Span{Start: start, End: start + robust.Epoch})
	}
	key := fmt.Sprint(string(networks.Parameters), own[0])
	var channels []robust.Channel
	for _, s := range in.networkSignals() {
		lead, err := in.reviewedLead(ctx, s)
		if err != nil {
			return nil, err
		}
		channels = append(channels, robust.Channel{Signal: s, Lost: lead.Lost()})
		key += fmt.Sprint(s.Name, lead.Lost())
	}
	found, err := in.night.networks.get(ctx, key, func(ctx context.Context) ([][]float64, error) {
		return robust.Stage(ctx, networks.networks, channels, own)
	})
	probabilities := make([][]float64, len(epochs))
	for i := 0; i < len(epochs) && err == nil; i++ {
		probabilities[i] = slices.Clone(found[(epochs[i].Middle()-own[0].Start)/robust.Epoch])
	}
	return probabilities, err
}

// stagesByNetworks leaves to the embedded model what the networks cannot stage.
func stagesByNetworks(ctx context.Context, in Input) (found Findings, err error) {
	networks := in.Model
	if networks == nil {
		if networks, err = addedNetworks(); err != nil {
			return found, err
		}
	}
	if err := analysis.NeedRate(in.Signals[0], 50, "staging"); err != nil {
		return found, err
	}
	probabilities, err := in.byNetworks(ctx, networks)
	if err != nil {
		return found, err
	}
	found.Marks = stageMarks(in, probabilities)
	for i := range found.Marks {
		found.Marks[i].Origin.Model = networks.Name
	}
	staged := time.Duration(len(found.Marks)) * in.epochs()[0].Length()
	if staged+robust.Epoch/2 > analysis.Total(in.Signals[0].Runs) {
		return found, nil
	}
	return in.withTheRestEmbedded(ctx, found, probabilities)
}

func (in Input) withTheRestEmbedded(ctx context.Context, found Findings, staged [][]float64) (_ Findings, err error) {
	if in.Model, err = embeddedModel("stages", "default"); err != nil {
		return found, err
	}
	model, err := decodeModel[staging.Model](in.Model, staging.Features)
	if err != nil {
		return found, err
	}
	in.quick = true
	night, _, err := measureNight(ctx, in)
	if err != nil {
		return found, err
	}
	rest := model.Probabilities(night.Night)
	for i := range rest {
		if staged[i] != nil {
			rest[i] = nil
		}
	}
	further := stageMarks(in, rest)
	for i := range further {
		further[i].Origin.Model = in.Model.Name
	}
	if len(further) > 0 {
		found.Warnings = append(found.Warnings, fmt.Sprintf(
			"the networks need %d unbroken epochs, so the embedded model has staged %d", robust.Window, len(further)))
	}
	found.Marks = append(found.Marks, further...)
	slices.SortFunc(found.Marks, annotations.ByOnset)
	return found, nil
}

// joinsNetworks reports whether a model of the default method is to be joined by the networks that were added.
// One from a release before them gives what it gave, and cross-validation tests what was fitted alone.
func (in Input) joinsNetworks() bool {
	return !in.quick && in.Model != nil && in.Model.Format >= LatestModelVersion &&
		optionsFrom(staging.DefaultOptions, in).Networks > 0 && len(Networks()) > 0
}

// HasQuickerRun reports whether a request gives first suggestions much sooner if it is made Quick.
func (d *Detector) HasQuickerRun(request Request) bool {
	method, err := d.Method(request.Method)
	return d == &stages && err == nil && method.Name == d.Methods[0].Name && !request.Quick && len(Networks()) > 0
}
