package detectors

import (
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
	Name: "breathing", Title: i18n.Later("Breathing"), Roles: []recording.Role{recording.Flow}, PerChannel: true,
	Types: []annotations.Type{annotations.ObstructiveApnea, annotations.Apnea, annotations.CentralApnea, annotations.MixedApnea, annotations.Hypopnea},
	channels: func(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
		groups, err := firstOf(recording.Flow, i18n.Later("airflow"))(r, named)
		for i := range groups {
			groups[i] = append(groups[i], r.WithRole(recording.Effort, recording.SpO2)...)
		}
		return groups, err
	},
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Falls in airflow; the belts give an apnea's kind"),
		Settings: settingsOf(breathing.DefaultOptions), engine: rule(findBreathing),
	}},
}

var desaturations = Detector{
	Name: "desaturations", Title: i18n.Later("Desaturations"), Types: []annotations.Type{annotations.Desaturation}, PerChannel: true,
	Roles: []recording.Role{recording.SpO2}, channels: firstOf(recording.SpO2, "SpO2"),
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Falls under the median of the two minutes before"),
		Settings: only(settingsOf(breathing.DefaultOptions), "desaturation"),
		engine: rule(func(ctx context.Context, in Input) (Findings, error) {
			events, warnings, err := breathing.Desaturations(ctx, in.Signals[0], optionsFrom(breathing.DefaultOptions, in))
			return Findings{marksOf(events, annotations.Desaturation, in.Signals[0].Name), warnings}, err
		}),
	}},
}

func findBreathing(ctx context.Context, in Input) (found Findings, _ error) {
	options, flow := optionsFrom(breathing.DefaultOptions, in), in.Signals[0]
	efforts := slices.DeleteFunc(slices.Clone(in.Signals[1:]), func(s recording.Signal) bool { return s.Role != recording.Effort })
	var falls []recording.Span
	if i := slices.IndexFunc(in.Signals, func(s recording.Signal) bool { return s.Role == recording.SpO2 }); i > 0 {
		events, _, err := breathing.Desaturations(ctx, in.Signals[i], options)
		if err != nil {
			found.Warnings = append(found.Warnings, fmt.Sprintf("hypopneas need an arousal here: %v", err))
		}
		for _, e := range events {
			falls = append(falls, e.Span)
		}
	}
	arousals := analysis.Union(spansOf(in.Marks, "", notRejected, annotations.Arousal), 0)
	events, warnings, err := breathing.Find(ctx, flow, efforts, falls, arousals, options)
	for _, e := range events {
		found.Marks = append(found.Marks, marksOf([]analysis.Event{e.Event}, annotations.RespiratoryTypes[e.Kind], flow.Name)...)
	}
	found.Warnings = append(found.Warnings, warnings...)
	return found, err
}
