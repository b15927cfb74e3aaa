package arousal

import (
	"testing"
	"time"

	"huso/analysis"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

const rate = 100

func found(t *testing.T, burst, chinBurst []float64, state State) []analysis.Event {
	t.Helper()
	eeg := recording.FromSamples("C4", recording.EEG, rate, waveform.Add(waveform.Background(240, rate), burst, 120, rate))
	chin := recording.FromSamples("Chin", recording.Chin, rate, waveform.Add(waveform.Noise(1, 3, 240, rate), chinBurst, 120, rate))
	night, err := Measure(t.Context(), []recording.Signal{eeg}, &chin, nil)
	if err != nil {
		t.Fatal(err)
	}
	return night.Find(func(time.Duration) State { return state }, DefaultOptions())
}

func TestAnArousalIsAShiftOfThreeSecondsInSleep(t *testing.T) {
	shift := func(seconds float64) []float64 {
		return waveform.Add(waveform.Sine(10, 20, seconds, rate), waveform.Sine(21, 5, seconds, rate), 0, rate)
	}
	for what, c := range map[string]struct {
		eeg, chin []float64
		state     State
		want      int
	}{
		"6 s":                {shift(6), nil, NREM, 1},
		"1 s":                {shift(1), nil, NREM, 0},
		"a spindle":          {waveform.Burst(13.5, 30, 3, rate), nil, NREM, 0},
		"awake":              {shift(6), nil, Awake, 0},
		"in R, a still chin": {shift(6), nil, REM, 0},
		"in R, a tense chin": {shift(6), waveform.Noise(2, 15, 2, rate), REM, 1},
	} {
		events := found(t, c.eeg, c.chin, c.state)
		if len(events) != c.want || c.want == 1 && events[0].IoU(recording.Span{Start: 120 * time.Second, End: 126 * time.Second}) < 0.6 {
			t.Errorf("%s: %v", what, events)
		}
	}
}
