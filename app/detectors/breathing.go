package detectors

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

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
	channels: breathingChannels,
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Falls in airflow, breath by breath; the belts give an apnea's kind"),
		Settings: settingsOf(breathing.DefaultOptions), engine: rule(findBreathing),
	}},
}

var desaturations = Detector{
	Name:            "desaturations",
	Title:           i18n.Later("Desaturations"),
	Types:           []annotations.Type{annotations.Desaturation},
	PerChannel:      true,
	coversArtifacts: true,
	Roles:           []recording.Role{recording.SpO2},
	channels: func(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
		if all := r.WithRole(recording.SpO2); len(named) == 0 && len(all) > 0 {
			return [][]recording.Signal{all}, nil
		}
		return each(named, "SpO2")
	},
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Falls from a peak to its nadir"),
		Settings: only(settingsOf(breathing.DefaultOptions), "desaturation"), engine: rule(findDesaturations),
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
	night := breathing.NewNight(tracks[recording.Flow], belts)
	if in.named { // nothing stands in for what the user chose
		count := len(tracks[recording.Flow])
		night.ForApneas = night.ForApneas[:count]
		night.ForHypopneas = night.ForHypopneas[:count]
	}
	return night, nil
}

// oximetry is the SpO2 from the first oximeter that has a value, second by second.
type oximetry struct {
	breathing.Saturation
	names []string // for each second
}

func (in Input) oximetry(ctx context.Context) (o oximetry, warnings []string, _ error) {
	oximeters := slices.DeleteFunc(slices.Clone(in.Signals), func(s recording.Signal) bool { return s.Role != recording.SpO2 })
	for k, s := range oximeters {
		own, err := in.night.Saturation(ctx, s)
		if err != nil {
			return o, nil, err
		}
		if k == 0 {
			o.Saturation = slices.Repeat([]float64{math.NaN()}, len(own))
			o.names = make([]string, len(own))
		}
		marked, taken := in.marked(s.Name), 0
		for i, v := range own {
			second := recording.Span{Start: time.Duration(i) * time.Second, End: time.Duration(i+1) * time.Second}
			if math.IsNaN(o.Saturation[i]) && !math.IsNaN(v) && !analysis.Touches(marked, second) {
				o.Saturation[i], o.names[i], taken = v, s.Name, taken+1
			}
		}
		if k > 0 && taken >= 60 {
			warnings = append(
				warnings,
				fmt.Sprintf("%q stands in for %q for %s", s.Name, oximeters[0].Name, time.Duration(taken)*time.Second),
			)
		}
	}
	for i := len(o.names) - 1; i > 0; i-- { // two oximeters differ by a few points, which is no fall
		if o.names[i] != o.names[i-1] && o.names[i-1] != "" {
			o.Saturation[i] = math.NaN()
		}
	}
	if len(oximeters) == 0 {
		return o, nil, MissingChannel("SpO2")
	}
	lost, err := o.Account(oximeters[0])
	return o, append(warnings, lost...), err
}

func findDesaturations(ctx context.Context, in Input) (found Findings, err error) {
	in.Signals[0].Role = recording.SpO2
	var o oximetry
	if o, found.Warnings, err = in.oximetry(ctx); err != nil {
		return found, err
	}
	least := optionsFrom(breathing.DefaultOptions, in).Desaturation
	for _, f := range o.Falls(least) {
		confidence := 1 - 0.35*math.Exp((least-f.Depth)/2)
		m := marksOf([]analysis.Event{{Span: f.Span, Confidence: confidence}}, annotations.Desaturation, o.names[f.Start/time.Second])[0]
		found.Marks = append(found.Marks, WithFall(m, f))
	}
	return found, nil
}

// WithFall gives a mark a desaturation's depth and nadir.
func WithFall(m annotations.Mark, f breathing.Fall) annotations.Mark {
	m.Amplitude = annotations.Known(math.Round(10*f.Depth) / 10)
	m.Nadir = annotations.Known(math.Round(10*f.Nadir) / 10)
	return m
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
	rejected := analysis.Union(spansOf(in.Marks, "", isRejected, annotations.Desaturation), 0)
	night.Falls = slices.DeleteFunc(
		o.Falls(annotations.SmallestFall),
		func(f breathing.Fall) bool { return analysis.Touches(rejected, f.Span) },
	)
	aroused, err := in.marksOf(ctx, &arousals)
	for _, m := range aroused {
		if m.State.Confirmed() || m.State == annotations.Candidate && !m.Confidence.Known {
			night.Arousals = append(night.Arousals, breathing.Arousal{Span: m.Span(), Confidence: 1})
		} else if m.State == annotations.Candidate {
			night.Arousals = append(night.Arousals, breathing.Arousal{Span: m.Span(), Confidence: m.Confidence.Value})
		}
	}
	return night, o.Saturation, warnings, err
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
	for _, e := range night.Score(optionsFrom(breathing.DefaultOptions, in)) {
		m := marksOf([]analysis.Event{e.Event}, annotations.BreathingTypes[e.Kind], e.Sensor)[0]
		if e.Fall.Depth > 0 {
			m = WithFall(m, e.Fall)
		}
		found.Marks = append(found.Marks, m)
	}
	return found, nil
}

// Saturation returns the SpO2 from the input's oximeters.
func (in Input) Saturation(ctx context.Context) (breathing.Saturation, error) {
	o, _, err := in.oximetry(ctx)
	return o.Saturation, err
}
