package detectors

import (
	"cmp"
	"context"
	"slices"
	"time"

	"huso/analysis/cardiac"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

var beats = Detector{
	Name: "beats", Title: i18n.Later("Heartbeats"), Types: []annotations.Type{annotations.Heartbeat}, OnRequest: true, PerChannel: true,
	Roles: []recording.Role{recording.ECG}, channels: firstOf(recording.ECG, "ECG"),
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Peaks of the QRS band, checked against the rhythm"),
		engine: rule(func(ctx context.Context, in Input) (found Findings, err error) {
			var times []time.Duration
			times, found.Warnings, err = cardiac.Beats(ctx, in.Signals[0])
			for _, t := range times {
				found.Marks = append(
					found.Marks,
					annotations.Mark{Onset: t.Round(time.Millisecond), Type: annotations.Heartbeat, Channel: in.Signals[0].Name},
				)
			}
			return found, err
		}),
	}},
}

// Rhythm returns an ECG's RR intervals.
func Rhythm(ctx context.Context, s recording.Signal) (cardiac.Rhythm, []string, error) {
	times, warnings, err := s.Beats, []string(nil), error(nil)
	if times == nil {
		times, warnings, err = cardiac.Beats(ctx, s)
	}
	return cardiac.NewRhythm(times, s.Duration), warnings, err
}

// rhythm is Rhythm of the input's ECG, from the night's beats where they are the same.
func (in Input) rhythm(ctx context.Context) (cardiac.Rhythm, []string, error) {
	ecg := in.Signals[0]
	if in.night == nil || in.spliced != nil || ecg.Beats != nil {
		return Rhythm(ctx, ecg)
	}
	found, err := in.night.beatsOf(ctx, ecg)
	return cardiac.NewRhythm(found.times, ecg.Duration), slices.Clone(found.warnings), cmp.Or(err, found.failure)
}
