package detectors

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/arousal"
	"huso/analysis/quality"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

var arousals = Detector{
	Name:            "arousals",
	Title:           i18n.Later("Arousals"),
	Types:           []annotations.Type{annotations.Arousal},
	coversArtifacts: true,
	Roles: []recording.Role{
		recording.EEG,
		recording.Chin,
	},
	channels: arousalChannels,
	needs:    []*Detector{&stages},
	shared:   true,
	round:    arousalRound,
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Shifts of the EEG to faster rhythms, with the chin and the heart rate in support"),
		Settings: settingsOf(arousal.DefaultOptions), engine: rule(findArousals),
	}},
}

// arousalChannels returns one run: a central EEG first, a frontal and an occipital one, and a chin EMG.
func arousalChannels(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
	eeg := slices.DeleteFunc(slices.Clone(named), func(s recording.Signal) bool { return s.Role == recording.Chin })
	chins := slices.DeleteFunc(
		slices.Concat(named, r.Chins()),
		func(s recording.Signal) bool { return s.Role != recording.Chin || s.Rate < 50 },
	)
	if len(eeg) == 0 {
		for _, region := range []recording.Region{recording.Central, recording.Frontal, recording.Occipital} {
			s, found := r.BestEEG(region)
			if found && !slices.ContainsFunc(eeg, func(other recording.Signal) bool { return other.Name == s.Name }) {
				eeg = append(eeg, s)
			}
		}
	}
	if len(eeg) == 0 {
		return nil, MissingChannel("EEG")
	}
	return [][]recording.Signal{append(eeg, chins[:min(1, len(chins))]...)}, nil
}

// ArousalEvidence returns what the arousal detector judges by, from a prepared input.
func (in Input) ArousalEvidence(ctx context.Context) (arousal.Night, error) {
	eeg := in.Signals
	var chin *recording.Signal
	if last := len(eeg) - 1; eeg[last].Role == recording.Chin {
		eeg, chin = eeg[:last], &eeg[last]
	}
	key := fmt.Sprint(hashOf(annotations.OfTypes(in.Marks, annotations.Artifact)), in.named)
	for _, s := range in.Signals {
		key += s.Name
	}
	return in.night.evidence.get(ctx, key, func(ctx context.Context) (arousal.Night, error) {
		beats, err := in.night.Heartbeats(ctx)
		if err != nil {
			return arousal.Night{}, err
		}
		return arousal.Measure(unreported(ctx), eeg, chin, beats)
	})
}

func findArousals(ctx context.Context, in Input) (found Findings, _ error) {
	night, err := in.ArousalEvidence(ctx)
	if err != nil {
		return found, err
	}
	staged, err := in.needed(ctx, &stages)
	if err != nil {
		return found, err
	}
	hypnogram := annotations.NewHypnogram(staged)
	if !slices.ContainsFunc(night.Shift, func(v float64) bool { return !math.IsNaN(v) }) {
		return found, fmt.Errorf("channel %q is flat, or too short for arousals", in.Signals[0].Name)
	}
	stateAt := func(t time.Duration) arousal.State {
		switch hypnogram.At(t) {
		case annotations.Wake:
			return arousal.Awake
		case annotations.REM:
			return arousal.REM
		default: // an epoch that nobody has staged may be sleep
			return arousal.NREM
		}
	}
	if night.Chin == nil && slices.Contains(hypnogram.Stages, annotations.REM) {
		found.Warnings = append(
			found.Warnings,
			i18n.Later("there is no chin EMG, so arousals in R are proposed without the rise in it that the rule asks for"),
		)
	}
	// A body movement comes with an arousal, and must not hide it; a pop is none.
	spoilt := slices.Concat(
		in.spliced.Unjudged,
		in.spliced.Leads[0].Spans(func(f quality.Flaw) bool { return f.Fault == markedFault && f.Passing() }),
	)
	spoilt = analysis.Union(spoilt, 0)
	events := slices.DeleteFunc(
		night.Find(stateAt, optionsFrom(arousal.DefaultOptions, in)),
		func(e analysis.Event) bool { return analysis.Touches(spoilt, e.Span) },
	)
	found.Marks = marksOf(events, annotations.Arousal, in.Signals[0].Name)
	return found, nil
}
