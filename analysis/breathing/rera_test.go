package breathing

import (
	"math"
	"slices"
	"testing"

	"huso/internal/waveform"
)

func TestFlattenedBreathsThatEndInAnArousalAreARERA(t *testing.T) {
	for what, c := range map[string]struct {
		sensor        string
		length, onset float64
		found         bool
	}{
		"20 s":            {"Nasal Pressure", 20, 220, true},
		"4 s":             {"Nasal Pressure", 4, 204, false},
		"a later arousal": {"Nasal Pressure", 20, 240, false},
		"on a thermistor": {"Thermistor", 20, 220, false},
	} {
		x := waveform.Sine(0.25, 100, 600, madeRate)
		for i := 2000; i < 2000+int(c.length*madeRate); i++ {
			x[i] = min(x[i], 50)
		}
		night := NewNight([]*Track{measured(t, c.sensor, x)}, nil)
		night.Arousals = []Arousal{{seconds(c.onset, c.onset+5), 1}}
		events := night.Score(DefaultOptions())
		if slices.Equal(kindsOf(events), []Kind{RERA}) != c.found ||
			c.found && (!near(events[0].Start.Seconds(), 199, 1.5) || !near(events[0].Confidence, 0.7, 0.01)) {
			t.Errorf("%s: %+v", what, events)
		}
	}
}

func TestRisingEffortThatEndsInAnArousalIsARERA(t *testing.T) {
	for gain, want := range map[float64]int{1.15: 1, 1.05: 0} {
		var dips []dip
		for k := range 5 {
			dips = append(dips, dip{199 + 4*float64(k), 4, math.Pow(gain, float64(k+1))})
		}
		night := NewNight([]*Track{breaths(t, "Thermistor")}, []*Track{breaths(t, "Chest", dips...)})
		night.Arousals = []Arousal{{seconds(219, 225), 1}}
		if events := night.Score(DefaultOptions()); len(events) != want {
			t.Errorf("each breath %g of the last: %+v", gain, events)
		}
	}
}
