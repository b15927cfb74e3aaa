package tfmap

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/waveform"
)

func TestEveryMapFollowsAChangeOfTone(t *testing.T) {
	x := waveform.Add(append(waveform.Sine(10, 20, 10, 100), waveform.Sine(25, 20, 10, 100)...), waveform.Noise(1, 1, 20, 100), 0, 100)
	for _, kind := range Kinds {
		m := Compute(kind, x, Shape{Rows: 100, Columns: 20, Window: 63})
		for column, want := range map[int]float64{4: 10, 15: 25} {
			var power []float64
			for _, row := range m {
				power = append(power, row[column])
			}
			if got := float64(floats.MaxIdx(power)) / 2; math.Abs(got-want) > 0.5 {
				t.Errorf("%s: %g Hz, want %g", kind, got, want)
			}
		}
	}
}

func TestTheAutoregressionMapFollowsTheUnit(t *testing.T) {
	shape := Shape{Rows: 64, Columns: 8, Window: 63}
	x := waveform.Background(10, 100)
	microvolts := slices.Concat(Compute(Autoregression, x, shape)...)
	floats.Scale(1e-6, x)
	volts := slices.Concat(Compute(Autoregression, x, shape)...)
	floats.Scale(1e12, volts)
	if !floats.EqualApprox(volts, microvolts, 1e-6) {
		t.Error("the map in volts is not the map in microvolts, scaled")
	}
}
