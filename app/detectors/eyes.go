package detectors

import (
	"context"
	"fmt"

	"huso/analysis/eyes"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

var eyeMovements = Detector{
	Name: "eye-movements", Title: i18n.Later("Eye movements"), Types: []annotations.Type{annotations.EyeMovement},
	Roles: []recording.Role{recording.EOG}, channels: eyeChannels, round: lastRound,
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Quick deflections that are opposite in the two eyes"),
		Settings: settingsOf(eyes.DefaultOptions), engine: rule(findEyeMovements),
	}},
}

// eyeChannels returns one run: the two eyes, or else one signal.
func eyeChannels(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
	if left, right, found := r.Eyes(); len(named) == 0 && found {
		named = []recording.Signal{left, right}
	} else if across, found := r.HorizontalEOG(); len(named) == 0 && found {
		named = []recording.Signal{across}
	}
	if len(named) == 0 {
		return nil, MissingChannel(i18n.Later("EOG"))
	}
	return [][]recording.Signal{named[:min(2, len(named))]}, nil
}

func findEyeMovements(ctx context.Context, in Input) (Findings, error) {
	var right *recording.Signal
	if len(in.Signals) > 1 {
		right = &in.Signals[1]
	}
	events, warnings, err := eyes.Find(ctx, in.Signals[0], right, optionsFrom(eyes.DefaultOptions, in))
	if right == nil {
		warnings = append(
			warnings,
			fmt.Sprintf(
				"%q is the only eye signal, so its movements cannot be checked for being opposite in the two eyes",
				in.Signals[0].Name,
			),
		)
	}
	return Findings{marksOf(events, annotations.EyeMovement, in.Signals[0].Name), warnings}, err
}
