package detectors

import (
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

// oximetry is the SpO2 from the first oximeter that has a value, second by second.
type oximetry struct {
	breathing.Saturation
	names     []string
	takenFrom []uint8 // for each second: its place among the names, from 1, or 0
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
			o.takenFrom = make([]uint8, len(own))
		}
		o.names = append(o.names, s.Name)
		marked, taken := in.marked(s.Name), 0
		for i, v := range own {
			second := recording.Span{Start: time.Duration(i) * time.Second, End: time.Duration(i+1) * time.Second}
			if math.IsNaN(o.Saturation[i]) && !math.IsNaN(v) && !analysis.Touches(marked, second) {
				o.Saturation[i], o.takenFrom[i] = v, uint8(len(o.names))
				taken++
			}
		}
		if k > 0 && taken >= 60 {
			warnings = append(
				warnings,
				fmt.Sprintf("%q stands in for %q for %s", s.Name, oximeters[0].Name, time.Duration(taken)*time.Second),
			)
		}
	}
	for i := len(o.takenFrom) - 1; i > 0; i-- { // two oximeters differ by a few points, which is no fall
		if o.takenFrom[i] != o.takenFrom[i-1] && o.takenFrom[i-1] != 0 {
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
		m := marksOf([]analysis.Event{{Span: f.Span, Confidence: confidence}}, annotations.Desaturation, o.names[max(1, o.takenFrom[f.Start/time.Second])-1])[0]
		m.Origin.LeastFall = beyondTheUsual(least)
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

// Saturation returns the SpO2 from the input's oximeters.
func (in Input) Saturation(ctx context.Context) (breathing.Saturation, error) {
	o, _, err := in.oximetry(ctx)
	return o.Saturation, err
}
