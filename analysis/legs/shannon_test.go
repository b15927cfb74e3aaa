package legs

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"huso/analysis"
	"huso/analysis/dsp/spectrum"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func seconds(from, to float64) recording.Span {
	return recording.Span{Start: recording.Seconds(from), End: recording.Seconds(to)}
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }

func TestABurstNearAnEpochsEdgeIsJudgedInAWindowAcrossIt(t *testing.T) {
	for burst, want := range map[recording.Span]recording.Span{
		seconds(0.2, 1): seconds(0, 30), seconds(40, 42): seconds(30, 60), seconds(57, 59): seconds(30, 60),
		seconds(57, 59.1): seconds(45, 75), seconds(61, 63): seconds(45, 75), seconds(61.1, 63): seconds(60, 90),
	} {
		if got := windowAround(burst); got != want {
			t.Errorf("%v: %v, want %v", burst, got, want)
		}
	}
}

func TestShannonEnergyFollowsItsFormula(t *testing.T) {
	x := waveform.Add(waveform.Noise(1, 1, 60, 200), waveform.Sine(37, 30, 2, 200), 40, 200)
	x[6001], x[6002] = 0, -80
	got := new(work).shannon(analysis.Block{X: x, Rate: 200}, seconds(30, 60), DefaultOptions())

	energy := make([]float64, 6000)
	for i, v := range x[6000:] {
		if squared := v * v / (80 * 80); v != 0 {
			energy[i] = squared * math.Log(1/squared)
		}
	}
	mean, sd := stat.PopMeanStdDev(energy, nil)
	floats.AddConst(-mean, energy)
	floats.Scale(1/sd, energy)
	envelope := new(spectrum.Hilbert).Envelope(nil, energy)
	const factor = 20.0 / 6001
	last := stat.Mean(envelope, nil)
	for i, v := range envelope {
		last = factor*v + (1-factor)*last
		envelope[i] = last
	}
	mean, sd = stat.PopMeanStdDev(envelope, nil)
	if got.First != 6000 || !floats.EqualApprox(got.Energy, energy, 1e-9) || !floats.EqualApprox(got.Envelope, envelope, 1e-9) ||
		!near(got.Threshold, mean+sd, 1e-9) {
		t.Errorf("threshold %g, want %g", got.Threshold, mean+sd)
	}

	first := slices.IndexFunc(envelope, func(v float64) bool { return v > mean+sd })
	end := first + slices.IndexFunc(envelope[first:], func(v float64) bool { return v < mean+sd })
	if len(got.Candidates) != 1 || !near(got.Candidates[0].Start.Seconds(), 30+float64(first)/200-0.06, 0.07) ||
		!near(got.Candidates[0].End.Seconds(), 30+float64(end)/200+0.06, 0.07) {
		t.Errorf("%v, where the envelope is over from sample %d to %d", got.Candidates, first, end)
	}
	flat := new(work).shannon(analysis.Block{X: make([]float64, 6000), Rate: 200}, seconds(0, 30), DefaultOptions())
	if flat.Candidates != nil {
		t.Error(flat.Candidates)
	}
}
