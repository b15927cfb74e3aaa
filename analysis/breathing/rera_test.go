package breathing

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/waveform"
	"huso/recording"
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

func TestFlatnessIsTheTimeInTheTopAndInTheBottomSixth(t *testing.T) {
	track := &Track{X: []float64{10, 10.9, 11, 13, 15, 15.1, 16, 15.5, 13, 10.5}, breaths: []breath{{0, 6, 10, 6}}}
	if got := track.usualFlatness(); !floats.EqualApprox(got[:], []float64{0.3, 0.3}, 1e-9) {
		t.Error(got)
	}
}

func TestFlattenedBreathsMustBeFlatterThanTheSleepersUsual(t *testing.T) {
	// Each breath of 4 s has half of its time at the top.
	track := sized(20, make([]float64, 50)...)
	track.X = slices.Repeat(slices.Concat([]float64{0, 1, 2, 3, 4}, slices.Repeat([]float64{6}, 10), []float64{4, 3, 2, 1, 1}), 50)
	for _, c := range []struct{ end, usual, want float64 }{{40, 0.42, 0}, {40, 0.44, 40}, {160, 0.3, 44}} {
		if got := track.flattenedSince(recording.Seconds(c.end), [2]float64{c.usual, 1}); got != recording.Seconds(c.want) {
			t.Errorf("%+v: since %v", c, got)
		}
	}
	for end, want := range map[float64]int{2.8: -1, 3: 0, 6.8: 0, 7: 1} {
		if got := track.lastBreathBy(recording.Seconds(end)); got != want {
			t.Errorf("by %g s: breath %d, want %d", end, got, want)
		}
	}
}

func TestEffortRisesOverThreeStepsAndByAHalf(t *testing.T) {
	for _, c := range []struct {
		sizes []float64
		since float64
	}{
		{[]float64{100, 100, 120, 130, 150}, 4},
		{[]float64{100, 100, 120, 130, 149}, 20},
		{[]float64{100, 100, 100, 130, 200}, 20},
		{[]float64{90, 100, 120, 130, 150}, 0},
		{[]float64{98, 100, 120, 130, 150}, 4},
	} {
		if got := sized(20, c.sizes...).risingSince(20 * time.Second); got != recording.Seconds(c.since) {
			t.Errorf("%v: since %v", c.sizes, got)
		}
	}
}
