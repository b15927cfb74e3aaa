package emd

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"pgregory.net/rapid"

	"huso/internal/testkit/property"
	"huso/internal/testkit/waveform"
)

func TestTwoTonesComeApart(t *testing.T) {
	fast := waveform.Sine(13, 10, 6, 200)
	slow := waveform.Sine(2, 20, 6, 200)
	modes, _ := new(Decomposer).Decompose(floats.AddTo(make([]float64, len(fast)), fast, slow), 2)
	if a, b := waveform.Distance(modes[0], fast, 200), waveform.Distance(modes[1], slow, 400); a > 1 || b > 1 {
		t.Fatal(a, b)
	}
}

func TestModesAndResidueAddUpToTheSignal(t *testing.T) {
	var d Decomposer
	property.Check(t, func(t *rapid.T) {
		var x []float64
		for _, v := range rapid.SliceOfN(rapid.IntRange(-3, 3), 0, 200).Draw(t, "x") {
			x = append(x, float64(v))
		}
		modes, sum := d.Decompose(x, 3)
		for _, mode := range modes {
			floats.Add(sum, mode)
		}
		if !floats.EqualApprox(sum, x, 1e-9) {
			t.Fatal(sum)
		}
	})
}

func TestSplineAgreesWithGonum(t *testing.T) {
	s := spline{at: []int{-3, 3, 4, 11, 17, 21}, value: []float64{1, 1, -2, 5, 0, 0}}
	var reference interp.NaturalCubic
	if err := reference.Fit([]float64{-3, 3, 4, 11, 17, 21}, s.value); err != nil {
		t.Fatal(err)
	}
	got, want := make([]float64, 20), make([]float64, 20)
	s.addHalf(got)
	for i := range want {
		want[i] = reference.Predict(float64(i)) / 2
	}
	if !floats.EqualApprox(got, want, 1e-9) {
		t.Fatal(got, want)
	}
}
