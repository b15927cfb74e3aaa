package detectors

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/learn"
	"huso/analysis/staging"
	"huso/annotations"
	"huso/app/detectors/internal/experiments"
	"huso/internal/i18n"
	"huso/recording"
)

var stages = Detector{
	Name:   "stages",
	Title:  i18n.Later("Stages"),
	Types:  annotations.StageTypes,
	Adapts: true,
	Roles: []recording.Role{
		recording.EEG,
		recording.EOG,
		recording.Chin,
	},
	channels: stagingChannels,
	needs:    []*Detector{&slowWaves},
	shared:   true,
	Methods: []Method{
		{
			Name:     "default",
			Summary:  i18n.Later("Band powers scaled by the night, in boosted trees and a small network"),
			Settings: settingsOf(staging.DefaultOptions),
			engine:   bandPowerStages,
		},
		{
			Name:    networksMethod,
			Summary: i18n.Later("Guillot and Thorey's published networks, once you have added them"),
			engine:  rule(stagesByNetworks),
		},
		{
			Name:    "network-dft",
			Summary: i18n.Later("A network on Fourier bands of two EEG channels; needs a model from 'huso train'"),
			engine:  networkStages(staging.DFT),
		},
		{
			Name:    "network-wpt",
			Summary: i18n.Later("A network on wavelet packets of two EEG channels; needs a model from 'huso train'"),
			engine:  networkStages(staging.Packets),
		},
	},
}

// stagingChannels returns one run: an EEG, or a front and a back one, and then an EOG if there is one.
func stagingChannels(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
	if len(named) == 0 {
		if front, ok := r.BestEEG(recording.Frontal, recording.Central); ok {
			named = append(named, front)
			if back, _ := r.BestEEG(recording.Occipital, recording.Central, recording.Frontal); back.Name != front.Name {
				named = append(named, back)
			}
		}
		// The training data's EOG is horizontal: one eye against the other.
		if across, found := r.HorizontalEOG(); found && across.Rate >= 50 {
			named = append(named, across)
		}
	}
	eeg, eog := splitEOG(named)
	if len(eeg) == 0 {
		return nil, MissingChannel("EEG")
	}
	return [][]recording.Signal{slices.Concat(eeg[:min(2, len(eeg))], eog[:min(1, len(eog))])}, nil
}

func splitEOG(signals []recording.Signal) (eeg, eog []recording.Signal) {
	for _, s := range signals {
		if s.Role == recording.EOG {
			eog = append(eog, s)
		} else if s.Role != recording.Chin {
			eeg = append(eeg, s)
		}
	}
	return eeg, eog
}

// epochs cuts the recording on the input's grid.
func (in Input) epochs() []recording.Span {
	length := cmp.Or(in.Grid.Length(), annotations.DefaultEpoch)
	var epochs []recording.Span
	for start := (in.Grid.Start%length - length) % length; start < in.Signals[0].Duration; start += length {
		epochs = append(epochs, recording.Span{Start: start, End: start + length})
	}
	return epochs
}

// scoredStages returns the person's stage in each epoch.
func scoredStages(in Input, marks []annotations.Mark) []int {
	h := annotations.NewHypnogram(annotations.Filter{ReviewedOnly: true}.Apply(marks))
	var stages []int
	for _, epoch := range in.epochs() {
		stage := h.At(epoch.Middle())
		if stage == annotations.NREM { // it teaches no depth
			stage = annotations.Unscored
		}
		stages = append(stages, stage.Index())
	}
	return stages
}

func stageMarks(in Input, probabilities [][]float64) []annotations.Mark {
	var marks []annotations.Mark
	for i, epoch := range in.epochs() {
		if p := probabilities[i]; p != nil {
			m := annotations.Mark{Onset: epoch.Start, Duration: epoch.Length(), Type: annotations.StageTypes[floats.MaxIdx(p)]}
			for k, v := range p {
				m.Probabilities[k] = float32(math.Round(1000*v) / 1000)
			}
			m.Confidence = annotations.Known(math.Round(1000*floats.Max(p)) / 1000)
			marks = append(marks, m)
		}
	}
	return marks
}

func learnBias[E any](bias staging.Bias, reviews []reviewed[E], judge func(E) [][]float64) (staging.Bias, error) {
	var probabilities [][]float64
	var scored []int
	for _, r := range reviews {
		own := judge(r.extracted)
		for i, stage := range scoredStages(r.Input, r.Review) {
			if stage != staging.Unknown {
				probabilities, scored = append(probabilities, own[i]), append(scored, stage)
			}
		}
	}
	if len(scored) < leastDecisions {
		return bias, ErrTooLittleReview
	}
	return bias.Learn(probabilities, scored), nil
}

// Under this a recording's own median and range say little about a night's.
const shortRecording = 3 * time.Hour

// measuredNight is what the default method judges by. networks names those that have had their say.
type measuredNight struct {
	staging.Night
	networks string
}

func measureNight(ctx context.Context, in Input) (n measuredNight, warnings []string, _ error) {
	judged := false
	all, warnings, err := staging.MeasurePowersOfEach(ctx, in.Signals, in.epochs())
	if err != nil {
		return n, nil, err
	}
	for i, powers := range all {
		if in.Signals[i].Role == recording.EOG {
			n.EOG = powers
		} else {
			n.EEG = append(n.EEG, powers)
			judged = judged || slices.ContainsFunc(powers, func(logs []float64) bool { return logs != nil })
		}
	}
	if !judged {
		return n, nil, fmt.Errorf(
			"channel %q has no epoch to judge: it is flat, saturated or shorter than half an epoch",
			in.Signals[0].Name,
		)
	}
	if recorded := analysis.Total(in.Signals[0].Runs); recorded < shortRecording {
		warnings = append(
			warnings,
			fmt.Sprintf(
				"the recording lasts %.0f min, too short for night-wide scaling: the suggested stages are less sure",
				recorded.Minutes(),
			),
		)
	}
	if n.SlowShare, err = in.slowShares(ctx); err != nil || !in.joinsNetworks() {
		return n, warnings, err
	}
	networks, err := addedNetworks()
	if err != nil {
		return n, append(warnings, fmt.Sprintf("the embedded model stages alone: %v", err)), nil
	}
	n.networks = networks.Name
	n.Published, err = in.byNetworks(ctx, networks)
	return n, warnings, err
}

// slowShares is nil for an EEG without a unit, in which no wave is known to reach 75 µV.
func (in Input) slowShares(ctx context.Context) (shares []float64, _ error) {
	if !in.Signals[0].Calibrated || in.night == nil {
		return nil, nil
	}
	marks, err := in.needed(ctx, &slowWaves)
	waves := analysis.Union(spansOf(marks, "", notRejected, annotations.SlowWave), 0)
	for _, epoch := range in.epochs() {
		shares = append(shares, analysis.Shared(waves, epoch).Seconds()/epoch.Length().Seconds())
	}
	return shares, err
}

var bandPowerStages = withStageStudy(learner[measuredNight, staging.Model]{
	features: staging.Features, format: LatestModelVersion, extract: measureNight,
	fit: func(ctx context.Context, examples []labelled[measuredNight]) (staging.Model, error) {
		var nights []staging.Night
		for _, e := range examples {
			e.extracted.Stages = scoredStages(e.Input, e.Truth)
			nights = append(nights, e.extracted.Night)
		}
		return staging.Fit(ctx, nights)
	},
	predict: func(m staging.Model, n measuredNight, in Input) []annotations.Mark {
		probabilities := m.Probabilities(n.Night)
		// On a short recording the probabilities are drawn towards chance, so that they say so too.
		doubt := 0.4 * max(0, 1-analysis.Total(in.Signals[0].Runs).Seconds()/shortRecording.Seconds())
		for _, p := range probabilities {
			floats.Scale(1-doubt, p)
			floats.AddConst(doubt/staging.Classes, p)
		}
		marks := stageMarks(in, probabilities)
		if n.networks != "" && slices.ContainsFunc(n.Published, func(p []float64) bool { return p != nil }) {
			for i := range marks {
				marks[i].Origin.Model = filepath.Base(in.Model.Name) + " + " + n.networks
			}
		}
		return marks
	},
	adapt: func(m staging.Model, reviews []reviewed[measuredNight]) (_ staging.Model, err error) {
		m.Bias, err = learnBias(m.Bias, reviews, func(n measuredNight) [][]float64 { return m.Probabilities(n.Night) })
		return m, err
	},
})

func networkStages(t staging.Transform) learner[[][]float64, staging.NetworkModel] {
	return withStageStudy(learner[[][]float64, staging.NetworkModel]{
		features: t.Features(),
		extract: func(ctx context.Context, in Input) ([][]float64, []string, error) {
			eeg, _ := splitEOG(in.Signals)
			return staging.NetworkFeatures(ctx, t, eeg[0], eeg[len(eeg)-1], in.epochs())
		},
		fit: func(ctx context.Context, examples []labelled[[][]float64]) (staging.NetworkModel, error) {
			bySubject := map[string]learn.Data{}
			for _, e := range examples {
				d := bySubject[e.Subject]
				for i, stage := range scoredStages(e.Input, e.Truth) {
					if stage != staging.Unknown && e.extracted[i] != nil {
						d.Add(e.extracted[i], stage)
					}
				}
				bySubject[e.Subject] = d
			}
			var subjects []learn.Data
			for _, name := range slices.Sorted(maps.Keys(bySubject)) {
				subjects = append(subjects, bySubject[name])
			}
			return staging.FitNetwork(ctx, subjects)
		},
		predict: func(m staging.NetworkModel, rows [][]float64, in Input) []annotations.Mark {
			return stageMarks(in, m.All(rows))
		},
		adapt: func(m staging.NetworkModel, reviews []reviewed[[][]float64]) (_ staging.NetworkModel, err error) {
			m.Bias, err = learnBias(m.Bias, reviews, m.All)
			return m, err
		},
	})
}

// withStageStudy adds the ROC of each stage against the rest.
func withStageStudy[E any, M parameters](l learner[E, M]) learner[E, M] {
	l.study = func(_ context.Context, examples []labelled[E], models []M) (Insights, error) {
		var cases []experiments.Case[[]annotations.Mark]
		for i, e := range examples {
			cases = append(
				cases,
				experiments.Case[[]annotations.Mark]{Truth: e.Truth, Extracted: l.predict(models[i], e.extracted, e.Input)},
			)
		}
		return experiments.Stages(cases), nil
	}
	return l
}
