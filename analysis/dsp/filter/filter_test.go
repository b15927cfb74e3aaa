package filter

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/waveform"
)

func TestGainsAtTheEdges(t *testing.T) {
	const rate, halfPower = 200, math.Sqrt2 / 2
	for name, c := range map[string]struct {
		filter Cascade
		gains  map[float64]float64
	}{
		"low-pass":  {LowPass(4, 35, rate), map[float64]float64{0: 1, 35: halfPower, 95: 0}},
		"high-pass": {HighPass(2, 0.3, rate), map[float64]float64{0: 0, 0.3: halfPower, 20: 1}},
		"narrow":    {NarrowBand(4, 11, 16, rate), map[float64]float64{3: 0, 11: halfPower, 13.3: 1, 16: halfPower}},
		"notch":     {Notch(50, rate), map[float64]float64{10: 1, 50: 0}},
		"too high":  {LowPass(4, 100, rate), map[float64]float64{90: 1}},
	} {
		for hz, want := range c.gains {
			if got := c.filter.Gain(hz, rate); math.Abs(got-want) > 1e-3 {
				t.Errorf("%s at %g Hz: %g, want %g", name, hz, got, want)
			}
		}
	}
}

func TestZeroPhaseRemovesAnOffsetAndShiftsNothing(t *testing.T) {
	want := waveform.Sine(5, 10, 20, 100)
	x := waveform.Sine(5, 10, 20, 100)
	for i := range x {
		x[i] += 5000
	}
	append(BandPass(2, 0.3, 35, 100), Notch(45, 100)...).ZeroPhase(x)
	if middle, edge := waveform.Distance(x, want, 500), waveform.Distance(x, want, 0); middle > 0.01 || edge > 1.5 {
		t.Fatal(middle, edge)
	}
}

func TestBlocksOfEightFilterAsSingleSamplesDo(t *testing.T) {
	const rate = 512
	for _, c := range []Cascade{HighPass(4, 0.03, rate), NarrowBand(4, 11, 15, rate), Notch(50, rate)} {
		for _, backward := range []bool{false, true} {
			for _, p := range c.steady(100) {
				got, twin := waveform.Noise(1, 50, 5003, 1), p
				want := slices.Clone(got)
				p.run(backward, got)
				twin.sampleBySample(want, backward)
				if !floats.EqualApprox(got, want, 1e-7) || !floats.EqualApprox(p.delays[:], twin.delays[:], 1e-7) {
					t.Errorf("%+v, backward %v: off by %g", p, backward, waveform.Distance(got, want, 0))
				}
			}
		}
	}
}
