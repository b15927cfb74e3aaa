package arousal

import (
	"fmt"
	"slices"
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

// shiftsAt returns evidence that is strong between pairs of seconds, and absent elsewhere.
func shiftsAt(bounds ...float64) Night {
	x := make([]float64, 200*time.Second/Step)
	for pair := range slices.Chunk(bounds, 2) {
		for i := recording.Seconds(pair[0]) / Step; i < recording.Seconds(pair[1])/Step; i++ {
			x[i] = 2
		}
	}
	return Night{Shift: x, Evidence: x, sharp: x}
}

func TestAnArousalFollowsTenSecondsOfSleep(t *testing.T) {
	for what, c := range map[string]struct {
		evidence Night
		asleep   float64 // from this second on
		want     string
	}{
		"10 s after the last":       {shiftsAt(50, 55, 65, 70), 0, "[50-55 65-70]"},
		"9 s after the last":        {shiftsAt(50, 55, 64, 70), 0, "[50-55]"},
		"3 s after the last":        {shiftsAt(50, 55, 58, 64), 0, "[50-55]"},
		"2 s after it, it goes on":  {shiftsAt(50, 55, 57, 64), 0, "[50-64]"},
		"10 s after falling asleep": {shiftsAt(50, 55), 40, "[50-55]"},
		"9 s after falling asleep":  {shiftsAt(50, 55), 41, "[]"},
		"3 s long, and 2 s long":    {shiftsAt(50, 53, 90, 92), 0, "[50-53]"},
		"it ends after 30 s":        {shiftsAt(50, 100), 0, "[50-80]"},
	} {
		stateAt := func(at time.Duration) State {
			if at.Seconds() < c.asleep {
				return Awake
			}
			return NREM
		}
		var got []string
		for _, e := range c.evidence.Find(stateAt, DefaultOptions()) {
			got = append(got, fmt.Sprint(e.Start.Seconds(), "-", e.End.Seconds()))
		}
		if fmt.Sprint(got) != c.want {
			t.Errorf("%s: %v", what, got)
		}
	}
}
