package detectors

import (
	"context"

	"huso/analysis/spindle"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

var spindles = Detector{
	Name: "spindles", Title: i18n.Later("Spindles"), Types: []annotations.Type{annotations.Spindle},
	Roles: []recording.Role{recording.EEG}, channels: eegOver(recording.Central, recording.Frontal),
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Runs of sigma cycles in an empirical mode"),
		Settings: settingsOf(spindle.DefaultMorletOptions), engine: rule(predetectSpindles),
	}},
}

func predetectSpindles(ctx context.Context, in Input) (Findings, error) {
	eeg := in.Signals[0]
	gain, warnings, err := spindle.Survey(ctx, eeg)
	if err != nil {
		return Findings{}, err
	}
	events, err := spindle.Predetect(ctx, eeg, gain, optionsFrom(spindle.DefaultMorletOptions, in))
	return Findings{Marks: marksOf(events, annotations.Spindle, eeg.Name), Warnings: warnings}, err
}
