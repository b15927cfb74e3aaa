package detectors

import (
	"context"
	"fmt"

	"huso/analysis"
	"huso/analysis/legs"
	"huso/annotations"
	"huso/app/detectors/internal/experiments"
	"huso/internal/i18n"
	"huso/recording"
)

var legMovements = Detector{
	Name: "legs", Title: i18n.Later("Leg movements"), Types: []annotations.Type{annotations.LegMovement},
	Adapts: true, PerChannel: true, Roles: recording.LegRoles, channels: legChannels, shared: true,
	Methods: []Method{
		{
			Name: "default", Summary: i18n.Later("The amplitude rule and Shannon energy, with the heartbeat removed"),
			Settings: legSettings("onset", "offset", "baseline", "noisiest-rest"), engine: legLearner(legs.Combined),
		},
		{
			Name: "shannon", Summary: i18n.Later("Shannon-energy candidates, filtered by a random forest"),
			Settings: legSettings("smoothing", "noisiest-rest", "modes"), engine: legLearner(legs.ByShannon),
		},
		{
			Name: "threshold", Summary: i18n.Later("The 8 and 2 µV rule on a moving resting level"),
			Settings: legSettings("onset", "offset", "baseline", "noisiest-rest"), engine: rule(legsByThreshold),
		},
	},
}

func legSettings(keys ...string) func() []analysis.Setting {
	return only(settingsOf(legs.DefaultOptions), keys...)
}

// legChannels gives each leg a run, with the ECG and the movement sensor if there are any.
func legChannels(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
	if len(named) == 0 {
		named = r.Legs()
	}
	groups, err := each(named, i18n.Later("leg"))
	for _, role := range []recording.Role{recording.ECG, recording.Movement} {
		for i := 0; i < len(groups) && len(r.WithRole(role)) > 0; i++ {
			groups[i] = append(groups[i], r.WithRole(role)[0])
		}
	}
	return groups, err
}

// LegChannels sorts one run's signals by what they are for.
func LegChannels(signals []recording.Signal) legs.Channels {
	c := legs.Channels{EMG: signals[0]}
	for _, s := range signals[1:] {
		if s.Role == recording.ECG {
			c.ECG = &s
		} else {
			c.Sensor = &s
		}
	}
	return c
}

func findLegs(ctx context.Context, in Input, method legs.Method) (legs.Leg, []string, error) {
	return legs.Find(ctx, LegChannels(in.Signals), method, in.artifacts(), optionsFrom(legs.DefaultOptions, in))
}

func legsByThreshold(ctx context.Context, in Input) (Findings, error) {
	leg, warnings, err := findLegs(ctx, in, legs.ByThreshold)
	return Findings{everyCandidate(leg), warnings}, err
}

func everyCandidate(leg legs.Leg) []annotations.Mark {
	var events []analysis.Event
	for _, c := range leg.Candidates {
		events = append(events, c.Event)
	}
	return marksOf(events, annotations.LegMovement, leg.EMG.Name)
}

func legLearner(method legs.Method) learner[legs.Leg, legs.Model] {
	return learner[legs.Leg, legs.Model]{
		features: legs.Features,
		extract:  func(ctx context.Context, in Input) (legs.Leg, []string, error) { return findLegs(ctx, in, method) },
		fit: func(ctx context.Context, examples []labelled[legs.Leg]) (legs.Model, error) {
			var scored []legs.Scored
			for _, e := range examples {
				if e.extracted.Method == legs.ByThreshold {
					return legs.Model{}, errNoEMG(e.extracted)
				}
				scored = append(
					scored,
					legs.Scored{Leg: e.extracted, Truth: spansOf(e.Truth, "", notRejected, annotations.LegMovement), Span: e.Scored},
				)
			}
			return legs.Fit(ctx, scored)
		},
		predict: func(m legs.Model, leg legs.Leg, _ Input) []annotations.Mark {
			if leg.Method == legs.ByThreshold {
				return everyCandidate(leg)
			}
			return marksOf(m.Select(leg), annotations.LegMovement, leg.EMG.Name)
		},
		doubt: func(leg legs.Leg, marks []annotations.Mark) []string { return leg.Doubt(annotations.Spans(marks)) },
		adapt: adaptLegs,
		study: func(_ context.Context, examples []labelled[legs.Leg], models []legs.Model) (Insights, error) {
			var extracted []legs.Leg
			for _, e := range examples {
				extracted = append(extracted, e.extracted)
			}
			return experiments.Legs(casesOf(examples, extracted), models), nil
		},
	}
}

func errNoEMG(leg legs.Leg) error {
	return fmt.Errorf("channel %q is no EMG, and a model has nothing to learn from it", leg.EMG.Name)
}

func adaptLegs(m legs.Model, reviews []reviewed[legs.Leg]) (legs.Model, error) {
	var all []legs.Review
	for _, r := range reviews {
		leg := r.extracted
		if leg.Method == legs.ByThreshold {
			return m, errNoEMG(leg)
		}
		all = append(all, legs.Review{
			Leg:       leg,
			Confirmed: spansOf(r.Review, leg.EMG.Name, annotations.State.Confirmed, annotations.LegMovement),
			Rejected:  append(spansOf(r.Review, leg.EMG.Name, isRejected, annotations.LegMovement), r.inFull...),
		})
	}
	m, enough := m.AdaptToAll(all)
	if !enough {
		return m, ErrTooLittleReview
	}
	return m, nil
}
