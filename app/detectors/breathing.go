package detectors

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"huso/analysis"
	"huso/analysis/breathing"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

var breathingEvents = Detector{
	Name: "breathing", Title: i18n.Later("Breathing"), Roles: []recording.Role{recording.Flow}, PerChannel: true, coversArtifacts: true,
	Types: []annotations.Type{
		annotations.ObstructiveApnea,
		annotations.Apnea,
		annotations.CentralApnea,
		annotations.MixedApnea,
		annotations.Hypopnea,
		annotations.RERA,
	},
	channels: breathingChannels, needs: []*Detector{&arousals}, shared: true, round: breathingRound,
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Falls in airflow, breath by breath; the belts give an apnea's kind"),
		Settings: settingsOf(breathing.DefaultOptions), engine: rule(findBreathing),
	}},
}

// breathingChannels returns one run: the flow sensors, the belts and the oximeters. A named channel is taken for a flow sensor.
func breathingChannels(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
	flows := slices.Clone(named)
	belts := r.WithRole(recording.Effort)
	for i := range flows {
		flows[i].Role = recording.Flow
	}
	if len(named) == 0 {
		flows = r.WithRole(recording.Flow)
	}
	if len(flows) == 0 && len(belts) < 2 {
		return nil, MissingChannel(i18n.Later("airflow"))
	}
	return [][]recording.Signal{slices.Concat(flows, belts, r.WithRole(recording.SpO2))}, nil
}

// breathingNight measures the flow sensors and the belts among some signals, as people have corrected their artifacts.
func (in Input) breathingNight(ctx context.Context, signals []recording.Signal) (breathing.Night, error) {
	tracks := map[recording.Role][]*breathing.Track{}
	var refusal error
	for _, s := range signals {
		if s.Role == recording.SpO2 {
			continue
		}
		shared, err := in.night.Track(ctx, s)
		if err != nil && s.Rate >= 2 {
			return breathing.Night{}, err
		} else if err != nil { // another sensor may be fast enough
			refusal = cmp.Or(refusal, err)
			continue
		}
		track := *shared
		track.Lost = analysis.Union(slices.Concat(analysis.Without(track.Lost, in.cleared(s.Name)), in.marked(s.Name)), 0)
		tracks[s.Role] = append(tracks[s.Role], &track)
	}
	if len(tracks[recording.Flow]) == 0 && len(tracks[recording.Effort]) < 2 {
		return breathing.Night{}, cmp.Or[error](refusal, MissingChannel("airflow"))
	}
	belts := tracks[recording.Effort]
	if !in.named {
		return breathing.NewNight(tracks[recording.Flow], belts), nil
	}
	night := breathing.NewNight(tracks[recording.Flow], nil) // nothing stands in for what the user chose
	night.Belts = belts
	return night, nil
}

// BreathingEvidence returns all that the breathing rules judge by, from a prepared input, and the SpO2 if there is one.
func (in Input) BreathingEvidence(ctx context.Context) (night breathing.Night, _ breathing.Saturation, warnings []string, err error) {
	if night, err = in.breathingNight(ctx, in.Signals); err != nil {
		return night, nil, nil, err
	}
	o, _, err := in.oximetry(ctx)
	if err != nil {
		warnings = append(warnings, fmt.Sprintf("hypopneas need an arousal here: %v", err))
	}
	night.Oxygen = o.Saturation
	rejected := analysis.Union(spansOf(in.Marks, "", isRejected, annotations.Desaturation), 0)
	night.Falls = slices.DeleteFunc(
		o.Falls(annotations.SmallestFall),
		func(f breathing.Fall) bool { return analysis.Touches(rejected, f.Span) },
	)
	aroused, err := in.needed(ctx, &arousals)
	for _, m := range aroused {
		if m.State.Confirmed() || m.State == annotations.Candidate && !m.Confidence.Known {
			night.Arousals = append(night.Arousals, breathing.Arousal{Span: m.Span(), Confidence: 1})
		} else if m.State == annotations.Candidate {
			night.Arousals = append(night.Arousals, breathing.Arousal{Span: m.Span(), Confidence: m.Confidence.Value})
		}
	}
	return night, o.Saturation, warnings, err
}

var typeOfKind = map[breathing.Kind]annotations.Type{
	breathing.Apnea:       annotations.Apnea,
	breathing.Obstructive: annotations.ObstructiveApnea,
	breathing.Central:     annotations.CentralApnea,
	breathing.Mixed:       annotations.MixedApnea,
	breathing.Hypopnea:    annotations.Hypopnea,
	breathing.RERA:        annotations.RERA,
}

// beyondTheUsual returns a least fall of the SpO2, or 0 if it is no stricter than the default.
func beyondTheUsual(points float64) float64 {
	if points > annotations.SmallestFall {
		return points
	}
	return 0
}

func findBreathing(ctx context.Context, in Input) (found Findings, _ error) {
	night, _, warnings, err := in.BreathingEvidence(ctx)
	if err != nil {
		return found, err
	}
	said, err := night.Account()
	found.Warnings = append(warnings, said...)
	if err != nil {
		return found, err
	}
	options := optionsFrom(breathing.DefaultOptions, in)
	events, doubts := night.ScoreAndDoubt(options)
	found.Warnings = append(found.Warnings, doubts...)
	for _, e := range events {
		m := marksOf([]analysis.Event{e.Event}, typeOfKind[e.Kind], e.Sensor)[0]
		m.Origin.LeastFall = beyondTheUsual(options.Desaturation)
		if e.Fall.Depth > 0 {
			m = WithFall(m, e.Fall)
		}
		found.Marks = append(found.Marks, m)
	}
	return found, nil
}
