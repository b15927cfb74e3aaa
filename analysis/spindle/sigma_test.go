package spindle

import (
	"cmp"
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func everyCandidate(n Night) (events []analysis.Event) {
	for _, c := range n.Candidates {
		events = append(events, c.Event)
	}
	return events
}

// tones is a minute with one steady tone in each band, of these amplitudes, and sigma at 13.5 Hz.
func tones(sigma, alpha, theta, beta, delta float64) []float64 {
	x := waveform.Sine(13.5, sigma, 60, sigmaRate)
	for hz, amplitude := range map[float64]float64{9: alpha, 5.5: theta, 20: beta, 1.7: delta} {
		floats.Add(x, waveform.Sine(hz, amplitude, 60, sigmaRate))
	}
	return x
}

func withBursts(x []float64, amplitude, length float64, onsets ...float64) []float64 {
	for _, at := range onsets {
		waveform.Add(x, waveform.Sine(13.5, amplitude, length, sigmaRate), at, sigmaRate)
	}
	return x
}

func sigmaNight(t *testing.T, x []float64, skip ...recording.Span) Night {
	t.Helper()
	n, _, err := SigmaCandidates(t.Context(), eeg(sigmaRate, x), skip, DefaultSigmaOptions())
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestSigmaFindsThePlantedSpindlesWhateverTheUnit(t *testing.T) {
	for _, scale := range []float64{1, 1e-3} {
		x := plantedNight(200)
		floats.Scale(scale, x)
		n, _, err := SigmaCandidates(t.Context(), eeg(200, x), nil, DefaultSigmaOptions())
		if err != nil {
			t.Fatal(err)
		}
		checkPlanted(t, slices.DeleteFunc(everyCandidate(n), func(e analysis.Event) bool { return e.Amplitude < 25 }))
	}
	if _, _, err := SigmaCandidates(t.Context(), eeg(40, plantedNight(100)), nil, DefaultSigmaOptions()); err == nil {
		t.Error("40 Hz is searched")
	}
}

func TestSigmaFeaturesAreTheLogRatiosOfTheBands(t *testing.T) {
	n := sigmaNight(t, withBursts(tones(2, 10, 20, 4, 40), 18, 19/13.5, 30))
	if len(n.Candidates) != 1 || n.Candidates[0].IoU(seconds(30, 31.4)) < 0.88 {
		t.Fatal(everyCandidate(n))
	}
	named := map[string]float64{"prior": n.Candidates[0].Features[priorAt]}
	for i, name := range SigmaFeatures {
		named[name] = n.Candidates[0].Features[i]
	}
	const level = 18.5 // 20, less the burst's two ends
	expectFeatures(t, named, map[string][2]float64{
		"sigma_over_night": {
			math.Log(level / 2),
			0.08,
		},
		"sigma_over_30s":           {math.Log(level / 2), 0.08},
		"log_duration":             {math.Log(1.55), 0.06},
		"sigma_over_alpha":         {math.Log(level / 10), 0.08},
		"sigma_over_theta":         {math.Log(level / 20), 0.08},
		"sigma_over_beta":          {math.Log(level / 4), 0.08},
		"sigma_over_delta":         {math.Log(level / 40), 0.08},
		"frequency_offset":         {0.5, 0.03},
		"frequency_offset_squared": {0.25, 0.03},
		"sigma_over_flanks":        {math.Log(level / 2), 0.1},
		"wavelet_over_night": {
			math.Log(level / 2),
			0.08,
		},
		"wakefulness":        {math.Log(10.0 * 4 / (20 * 40)), 0.08},
		"from_own_frequency": {0, 0},
		"prior":              {0, 0},
	})
}

func TestFlanksAndSurroundingsReachAsFarAsTheySay(t *testing.T) {
	w := sigmaWork{sigma: make([]float64, 10*sigmaRate)}
	for i := range w.sigma {
		w.sigma[i] = float64(i)
	}
	want := rootMeanSquare(slices.Concat(w.sigma[300:390], w.sigma[510:600]))
	if got := w.flanks(400, 500); !near(got, want, 1e-9) {
		t.Errorf("the flanks are %g, want %g", got, want)
	}
	ramp := floats.Span(make([]float64, 60*sigmaRate), 0, 100)
	for k := range w.rivalEnergy {
		w.rivalEnergy[k] = runningEnergy(nil, ramp)
	}
	for at, around := range map[int][]float64{2000: ramp[500:3500], 1000: ramp[:2500], 5000: ramp[3500:]} {
		if alpha, _, _, _ := w.surroundings(at); !near(alpha, math.Log(rootMeanSquare(around)*math.Sqrt(coarse)), 1e-9) {
			t.Errorf("around %d: %g", at, alpha)
		}
	}
}

func TestABurstMustStandOutLastAndLieInSoundTime(t *testing.T) {
	quiet := func() []float64 { return tones(4, 5, 10, 2, 20) }
	flat := withBursts(quiet(), 20, 1, 30)
	clear(flat[3140:3400])
	for what, c := range map[string]struct {
		night Night
		count int
	}{
		"1.6 times the night":            {sigmaNight(t, withBursts(quiet(), 2.4, 2, 30)), 1},
		"1.4 times the night":            {sigmaNight(t, withBursts(quiet(), 1.6, 2, 30)), 0},
		"two, a second apart":            {sigmaNight(t, withBursts(quiet(), 20, 1, 30, 32)), 2},
		"on an artifact":                 {sigmaNight(t, withBursts(quiet(), 20, 1, 30), seconds(30.9, 35)), 0},
		"beside a flat signal":           {sigmaNight(t, flat), 0},
		"the level leaves out artifacts": {sigmaNight(t, withBursts(withBursts(quiet(), 40, 40, 0), 8, 1, 50), seconds(0, 42)), 1},
	} {
		if len(c.night.Candidates) != c.count {
			t.Errorf("%s: %v", what, everyCandidate(c.night))
		}
	}
}

func TestABurstEndsAtHalfItsPeakOrAfterThreeSeconds(t *testing.T) {
	for length, want := range map[float64]float64{2: 2 * 0.84, 6: 3} { // where √sin is over ½, or the limit
		x := waveform.Add(tones(0.2, 5, 10, 2, 20), waveform.Burst(13.5, 30, length, sigmaRate), 30, sigmaRate)
		all := everyCandidate(sigmaNight(t, x))
		highest := slices.MaxFunc(all, func(a, b analysis.Event) int { return cmp.Compare(a.Amplitude, b.Amplitude) })
		if !near(highest.Length().Seconds(), want, 0.06) || !near(highest.Middle().Seconds(), 30+length/2, 0.2) {
			t.Errorf("a burst of %g s: %v", length, all)
		}
		for i, next := range all[1:] {
			if gap := next.Start - all[i].End; gap < 200*time.Millisecond {
				t.Errorf("two candidates lie %v apart", gap)
			}
		}
	}
}

func TestRaisedBetaAndScoredWakeLowerTheOdds(t *testing.T) {
	x := withBursts(slices.Concat(tones(2, 5, 10, 2, 20), tones(2, 5, 10, 2.7, 20), tones(2, 5, 10, 2.9, 20)), 18, 1, 20, 30, 40, 90, 150)
	n := sigmaNight(t, x)
	DoubtAwake(n.Candidates, []recording.Span{seconds(25, 35)}, DefaultSigmaOptions())
	var odds []float64
	for _, c := range n.Candidates {
		odds = append(odds, math.Exp(priorOf(c.Features)))
	}
	if want := []float64{1, 0.1, 1, 1, 0.1}; !floats.EqualApprox(odds, want, 1e-9) {
		t.Errorf("%v, want %v", odds, want)
	}
}

func TestTheSleepersOwnFrequencyIsThatOfTheClearestCandidates(t *testing.T) {
	candidate := func(overNight, overAlpha, duration, offset float64) Candidate {
		features := make([]float64, priorAt+1)
		features[overNightAt], features[overAlphaAt], features[durationAt], features[offsetAt] = overNight, overAlpha, duration, offset
		return Candidate{Features: features}
	}
	all := []Candidate{
		candidate(1, 1, 1, 1),
		candidate(2.4, 0, 0, -1),
		candidate(0, 2.4, 0, -2),
		candidate(0, 0, 4.8, 2),
		candidate(0, 0, 0, 0),
	}
	addOwnFrequency(all)
	for i, want := range []float64{0, 2, 3, 1, 1} {
		if got := all[i].Features[ownAt]; got != want {
			t.Errorf("candidate %d is %g Hz off, want %g", i, got, want)
		}
	}
}
