package detectors

import (
	"context"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/quality"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

var artifacts = Detector{
	Name:            "artifacts",
	Title:           i18n.Later("Artifacts"),
	Types:           []annotations.Type{annotations.Artifact},
	raw:             true,
	round:           breathingRound,
	coversArtifacts: true,
	Roles: slices.Concat(
		[]recording.Role{recording.EEG, recording.EOG, recording.Chin, recording.ECG, recording.Flow, recording.Effort, recording.SpO2},
		recording.LegRoles,
	),
	channels: judgedChannels,
	Methods: []Method{
		{
			Name:    "default",
			Summary: i18n.Later("Flat, clipped, mains only, noise only, pops, movement and lost sensors"),
			engine:  rule(findArtifacts),
		},
	},
}

// judgedChannels are those that a night is scored by.
func judgedChannels(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
	if len(named) == 0 {
		eeg := r.ScoringEEG()
		named = slices.Concat(
			eeg[:min(len(eeg), 6)],
			r.ScoringEOG(),
			r.Legs(),
			r.WithRole(recording.Chin, recording.ECG, recording.Flow, recording.Effort, recording.SpO2),
		)
		named = slices.DeleteFunc(named, func(s recording.Signal) bool { return s.Beats != nil || s.Rate < 2 && s.Role != recording.SpO2 })
	}
	if len(named) == 0 {
		return nil, MissingChannel(i18n.Later("EEG"))
	}
	return [][]recording.Signal{named}, nil
}

// SubjectOf returns what is judged by channels of a role, or nothing.
func SubjectOf(role recording.Role) annotations.Subject {
	if role.IsLeg() {
		return annotations.OfLegs
	}
	return map[recording.Role]annotations.Subject{recording.EEG: annotations.OfEEG, recording.Flow: annotations.OfBreathing, recording.SpO2: annotations.OfOxygen}[role]
}

func (in Input) flawsOf(ctx context.Context, s recording.Signal) (flaws []quality.Flaw, _ error) {
	var lost []recording.Span
	fault := quality.NoBreathing
	switch s.Role {
	case recording.Flow, recording.Effort:
		track, err := in.night.Track(ctx, s)
		if err != nil {
			return nil, err
		}
		lost = track.Lost
	case recording.SpO2:
		saturation, err := in.night.Saturation(ctx, s)
		if err != nil {
			return nil, err
		}
		lost = analysis.Union(saturation.Lost(), 3*time.Second)
		fault = quality.NoValue
	default:
		lead, err := in.night.lead(ctx, s)
		// Only an EEG is spoilt by a moment's clipping.
		return slices.DeleteFunc(slices.Clone(lead.Flaws), func(f quality.Flaw) bool { return s.Role != recording.EEG && f.Passing() }), err
	}
	for _, span := range analysis.Common(lost, s.Runs) {
		if f := (quality.Flaw{Span: span, Fault: fault}); !f.Passing() {
			flaws = append(flaws, f)
		}
	}
	return flaws, nil
}

// unjudged returns the time in which no channel of the recording serves a signal's subject.
func (in Input) unjudged(ctx context.Context, s recording.Signal) ([]recording.Span, error) {
	r := in.night.recording
	peers := r.WithRole(s.Role)
	switch SubjectOf(s.Role) {
	case annotations.OfBreathing:
		night, err := in.breathingNight(ctx, r.WithRole(recording.Flow, recording.Effort))
		if err != nil {
			return nil, err
		}
		return night.Unjudged(), nil
	case annotations.OfEEG:
		peers = backupsOf(r, s)
	case annotations.OfLegs:
		peers = r.Legs()
	case annotations.OfOxygen:
	default:
		return nil, nil
	}
	lost := s.Runs
	for i := 0; i < len(peers) && len(lost) > 0; i++ {
		flaws, err := in.flawsOf(ctx, peers[i])
		if err != nil {
			return nil, err
		}
		lost = analysis.Common(lost, quality.Lead{Flaws: flaws}.Lost())
	}
	return lost, nil
}

func findArtifacts(ctx context.Context, in Input) (found Findings, _ error) {
	electrical := slices.DeleteFunc(slices.Clone(in.Signals), func(s recording.Signal) bool { return !s.Role.Electrical() })
	if _, err := in.night.judge(ctx, electrical...); err != nil {
		return found, err
	}
	for _, s := range in.Signals {
		flaws, err := in.flawsOf(ctx, s)
		if err != nil {
			return found, err
		}
		var unjudged []recording.Span
		if len(flaws) > 0 {
			if unjudged, err = in.unjudged(ctx, s); err != nil {
				return found, err
			}
		}
		for _, f := range flaws {
			add := func(spans []recording.Span, subject annotations.Subject) {
				for _, span := range spans {
					m := marksOf([]analysis.Event{{Span: span}}, annotations.Artifact, s.Name)[0]
					m.Kind, m.Unjudged = annotations.Kind(f.Fault), subject
					found.Marks = append(found.Marks, m)
				}
			}
			own := []recording.Span{f.Span}
			add(analysis.Without(own, unjudged), "")
			add(analysis.Common(own, unjudged), SubjectOf(s.Role))
		}
	}
	return found, nil
}
