package staging

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func epochsOf(count int) (epochs []recording.Span) {
	for i := range time.Duration(count) {
		epochs = append(epochs, recording.Span{Start: i * 30 * time.Second, End: (i + 1) * 30 * time.Second})
	}
	return epochs
}

func TestEachBandHoldsItsTonesPowerAndABriefArtefactMovesNone(t *testing.T) {
	x := make([]float64, 90*128)
	amplitudes := []float64{40, 20, 10, 6, 4}
	for k, hz := range []float64{2, 6, 10, 14, 22} {
		floats.Add(x, waveform.Sine(hz, amplitudes[k], 90, 128))
	}
	waveform.Add(x, waveform.Burst(10, 500, 2, 128), 40, 128)
	clear(x[70*128 : 80*128])
	powers, warnings, err := MeasurePowers(t.Context(), recording.FromSamples("C4", recording.EEG, 128, x), epochsOf(4))
	if err != nil || powers[2] != nil || powers[3] != nil || len(warnings) != 1 ||
		!strings.Contains(warnings[0], "in 1 epochs, first at 60 s") {
		t.Fatal(powers, warnings, err)
	}
	for _, logs := range powers[:2] {
		for k, amplitude := range amplitudes {
			if got, want := math.Exp(logs[k]), amplitude*amplitude/2; math.Abs(got/want-1) > 0.02 {
				t.Errorf("band %d has %g µV², want %g", k, got, want)
			}
		}
	}
}

func TestTheMedianOfSpectraIsTakenBinByBin(t *testing.T) {
	for count := 1; count <= 16; count++ {
		var spectra [][]float64
		for i := range count {
			spectra = append(spectra, waveform.Noise(uint64(i), 1, 7, 1))
		}
		var want []float64
		for bin := range 7 {
			want = append(want, series.Median(learn.Column(spectra, bin)))
		}
		if got := medianOf(spectra); !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("of %d: %v, want %v", count, got, want)
		}
	}
}

// madeNight has runs of five epochs, in which the stage's own band stands out, at some gain.
func madeNight(seed uint64, gain float64) Night {
	n := Night{EEG: make([]Powers, 1)}
	random := rand.New(rand.NewPCG(seed, 0))
	for range 30 {
		stage := random.IntN(Classes)
		for range 5 {
			logs := waveform.Noise(random.Uint64(), 0.2, Classes, 1)
			logs[stage] += 2
			floats.AddConst(2*math.Log(gain), logs)
			n.EEG[0] = append(n.EEG[0], logs)
			n.Stages = append(n.Stages, stage)
		}
	}
	return n
}

func TestAModelStagesANewNightAtAnotherGainAndSkipsWhatItCannotJudge(t *testing.T) {
	m, err := Fit(t.Context(), []Night{madeNight(1, 1), madeNight(2, 1)})
	if err != nil || !m.Valid() {
		t.Fatal(err)
	}
	night, right := madeNight(3, 1000), 0
	night.EEG[0][7] = nil
	for i, p := range m.Probabilities(night) {
		if (p == nil) != (i == 7) || p != nil && math.Abs(floats.Sum(p)-1) > 1e-9 {
			t.Fatalf("epoch %d: %v", i, p)
		}
		if p != nil && floats.MaxIdx(p) == night.Stages[i] {
			right++
		}
	}
	if right < 145 {
		t.Errorf("%d of 149 are right", right)
	}
}

func TestTheSleepPeriodLeavesOutADistantNapAndKeepsHalfAnHourOfWake(t *testing.T) {
	asleep := make([]float64, 2880)
	copy(asleep[100:], slices.Repeat([]float64{1}, 60))
	copy(asleep[1500:], slices.Repeat([]float64{1}, 900))
	keepMainSleep(asleep)
	if got := around(asleep, window{}); got != (window{1500 + 4 - lead, 2400 - 4 + lead}) {
		t.Error(got)
	}
	if got := around(make([]float64, 500), window{1, 2}); got != (window{1, 2}) {
		t.Error("without sleep:", got)
	}
}

func TestABiasLeansTowardsTheScorerAndIgnoresUnscoredEpochs(t *testing.T) {
	torn := slices.Repeat([][]float64{{0.05, 0.35, 0.5, 0.05, 0.05}}, 40)
	if got := (Bias{}).Learn(torn, slices.Repeat([]int{Unknown}, 40)); got != (Bias{}) {
		t.Error(got)
	}
	for scored, want := range map[int]int{2: 2, 40: 1} {
		bias := Bias{}.Learn(torn[:scored], slices.Repeat([]int{1}, scored))
		if p := bias.Apply(torn)[0]; floats.MaxIdx(p) != want || p[1] <= 0.35 {
			t.Errorf("after %d epochs of N1: %v", scored, p)
		}
	}
}

func TestAFifthOfSlowWavesMakesN3OfN2Alone(t *testing.T) {
	n2, wake := []float64{0.1, 0, 0.8, 0.1, 0}, []float64{0.6, 0, 0.3, 0.1, 0}
	probabilities := [][]float64{slices.Clone(n2), slices.Clone(n2), slices.Clone(wake), nil}
	Night{SlowShare: []float64{0.19, 0.2, 0.5, 0.5}}.followSlowWaves(probabilities)
	if !slices.Equal(probabilities[0], n2) || probabilities[1][3] <= probabilities[1][2] || !slices.Equal(probabilities[2], wake) {
		t.Error(probabilities)
	}
}
