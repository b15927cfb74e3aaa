package waves

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// findIn lays a wave over a quiet EEG at 30 s.
func findIn(t *testing.T, find Finder, wave []float64) []analysis.Event {
	t.Helper()
	x := waveform.Background(60, Rate)
	floats.Scale(0.5, x)
	events, _, err := Find(
		t.Context(),
		recording.FromSamples("F4", recording.EEG, Rate, waveform.Add(x, wave, 30, Rate)),
		find,
		DefaultOptions(),
	)
	if err != nil {
		t.Fatal(err)
	}
	return events
}

func biphasic(negative, positive, seconds float64) []float64 {
	return slices.Concat(
		waveform.Sine(1.25/seconds, -negative, 0.4*seconds, Rate),
		waveform.Sine(1/1.2/seconds, positive, 0.6*seconds, Rate),
	)
}

func TestEachFinderFindsItsWaveAndNoOther(t *testing.T) {
	tense := waveform.Add(biphasic(100, 80, 3), waveform.Noise(1, 25, 3, Rate), 0, Rate)
	for what, c := range map[string]struct {
		find Finder
		wave []float64
		want int
	}{
		"a K-complex":               {Biphasic, biphasic(100, 60, 1), 1},
		"a larger positive phase":   {Biphasic, biphasic(50, 130, 1), 1},
		"too small for a K-complex": {Biphasic, biphasic(20, 20, 1), 0},
		"too brief for one":         {Biphasic, biphasic(100, 60, 0.25), 0},
		"a movement":                {Biphasic, tense, 0},
		"a fuzzy K-complex":         {KComplexes, biphasic(110, 70, 0.9), 1},
		"a vertex wave":             {VertexWaves, biphasic(110, 40, 0.3), 1},
		"too long for one":          {VertexWaves, biphasic(110, 70, 1), 0},
		"five slow waves":           {SlowWaves, waveform.Sine(1, -70, 5, Rate), 5},
		"too small for them":        {SlowWaves, waveform.Sine(1, -15, 5, Rate), 0},
		"too fast for them":         {SlowWaves, waveform.Sine(3, -70, 5, Rate), 0},
		"a fuzzy spindle":           {Spindles, waveform.Burst(13, 25, 1.2, Rate), 1},
		"alpha":                     {Spindles, waveform.Burst(9, 25, 1.2, Rate), 0},
	} {
		if events := findIn(t, c.find, c.wave); len(events) != c.want {
			t.Errorf("%s: %v", what, events)
		}
	}
}
