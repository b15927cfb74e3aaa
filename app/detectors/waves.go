package detectors

import (
	"context"
	"fmt"

	"huso/analysis/waves"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

var (
	kComplexes = waveDetector(
		"k-complexes",
		i18n.Later("K-complexes"),
		annotations.KComplex,
		recording.Frontal,
		waveMethod(
			"default",
			i18n.Later("A negative wave and a positive one, over 75 µV, that stand out"),
			annotations.KComplex,
			waves.Biphasic,
			"k-certainty",
		),
		waveMethod("fuzzy", i18n.Later("Teager energy, then ten fuzzy features"), annotations.KComplex, waves.KComplexes, "k-certainty"),
	)
	vertexWaves = waveDetector(
		"vertex-waves",
		i18n.Later("Vertex waves"),
		annotations.VertexWave,
		recording.Central,
		waveMethod(
			"default",
			i18n.Later("Sharp waves under 0.5 s that stand out"),
			annotations.VertexWave,
			waves.VertexWaves,
			"vertex-range",
		),
	)
	slowWaves = waveDetector(
		"slow-waves",
		i18n.Later("Slow waves"),
		annotations.SlowWave,
		recording.Frontal,
		waveMethod(
			"default",
			i18n.Later("Waves of 0.5 to 2 Hz, over 75 µV peak to peak"),
			annotations.SlowWave,
			waves.SlowWaves,
			"slow-range",
		),
	)
)

func waveDetector(name, title string, t annotations.Type, region recording.Region, methods ...Method) Detector {
	round := lastRound
	if t == annotations.SlowWave {
		round = stagingRound
	}
	return Detector{
		round:      round,
		Name:       name,
		Title:      title,
		Types:      []annotations.Type{t},
		PerChannel: true,
		Roles:      []recording.Role{recording.EEG},
		channels: eegOver(
			region,
			recording.Central,
			recording.Frontal,
		),
		Methods:    methods,
		findsWaves: true,
		shared:     t == annotations.SlowWave,
	}
}

func waveMethod(name, summary string, t annotations.Type, finder waves.Finder, setting string) Method {
	return Method{
		Name: name, Summary: summary, Settings: only(settingsOf(waves.DefaultOptions), setting), threshold: setting,
		engine: rule(func(ctx context.Context, in Input) (Findings, error) {
			events, warnings, err := waves.Find(ctx, in.Signals[0], finder, optionsFrom(waves.DefaultOptions, in))
			warnings = append(warnings, doubtReference(in.Signals[0])...)
			return Findings{marksOf(events, t, in.Signals[0].Name), warnings}, err
		}),
	}
}

// doubtReference is for a rule in µV, which is meant for a lead against a mastoid, or for Fz-Cz or Fpz-Cz.
func doubtReference(s recording.Signal) []string {
	plus, minus := recording.Electrodes(s.Name)
	switch reference := recording.ReferenceOf(s.Name); {
	case reference == recording.UnknownReference || s.Unplaced:
		return []string{fmt.Sprintf("channel %q has no known reference, so the rules in µV may not fit it", s.Name)}
	case reference == recording.OnTheScalp && (minus != "cz" || plus != "fz" && plus != "fpz"):
		return []string{fmt.Sprintf("channel %q is against no mastoid, so its waves are smaller than the rules in µV expect", s.Name)}
	}
	return nil
}
