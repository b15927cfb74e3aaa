package spindle

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func TestTheWaveletGivesATonesPowerAndFallsOffAsAGaussian(t *testing.T) {
	kernel := newMorletKernel(14, 7, 100)
	for hz, want := range map[float64]float64{14: 50, 16: 50 / math.E, 12: 50 / math.E, 4: 0} {
		x := waveform.Sine(hz, 10, 4, 100)
		floats.AddConst(5000, x)
		if got := kernel.meanPower(x, 100, 300); !near(got, want, 0.2) {
			t.Errorf("%g Hz: %g, want %g", hz, got, want)
		}
	}
	x := waveform.Sine(14, 10, 4, 100)
	reach := len(kernel.sine) / 2
	for at, inside := range map[int]bool{reach - 1: false, reach: true, len(x) - reach - 1: true, len(x) - reach: false} {
		if (kernel.power(x, at) > 0) != inside {
			t.Errorf("at sample %d: %g", at, kernel.power(x, at))
		}
	}
}

func TestTheWaveletMethodFindsThePlantedSpindles(t *testing.T) {
	x := plantedNight(100)
	floats.Scale(1e-3, x)
	events, warnings, err := ByWavelet(t.Context(), eeg(100, x), nil, DefaultWaveletOptions())
	checkPlanted(t, events)
	if err != nil || len(warnings) != 1 {
		t.Error(warnings, err)
	}
	if _, _, err := ByWavelet(t.Context(), eeg(40, x), nil, DefaultWaveletOptions()); err == nil {
		t.Error("40 Hz is searched")
	}
}

func TestAWaveletSpindleHasACoreFlanksAndALimit(t *testing.T) {
	// The first 20 s are an artifact, and must not enter the mean. The rest has a power of 1.
	quiet := func() []float64 {
		x := slices.Concat(tones(1, 0, 0, 0, 20), tones(1, 0, 0, 0, 20), tones(1, 0, 0, 0, 20))
		return withBursts(x, 50, 18, 0)
	}
	for what, c := range map[string]struct {
		x    []float64
		want []recording.Span
	}{
		"5.8 times the power":     {withBursts(quiet(), 1.4, 1, 30), []recording.Span{seconds(30, 31)}},
		"4 times the power":       {withBursts(quiet(), 1, 1, 30), nil},
		"no core":                 {withBursts(withBursts(quiet(), 0.7, 1.6, 30), 1, 0.15, 30+8/13.5), nil},
		"over 3 s":                {withBursts(quiet(), 2, 3.2, 30), nil},
		"near ones join":          {withBursts(quiet(), 2, 0.7, 30, 30+16/13.5), []recording.Span{seconds(30, 31.9)}},
		"unless that is too long": {withBursts(quiet(), 2, 1.5, 30, 32), []recording.Span{seconds(30, 31.5), seconds(32, 33.5)}},
		"far ones do not":         {withBursts(quiet(), 2, 0.7, 30, 32), []recording.Span{seconds(30, 30.7), seconds(32, 32.7)}},
	} {
		events, _, err := ByWavelet(t.Context(), eeg(100, c.x), []recording.Span{seconds(0, 20)}, DefaultWaveletOptions())
		if err != nil || !slices.EqualFunc(events, c.want, func(e analysis.Event, want recording.Span) bool { return e.IoU(want) > 0.8 }) {
			t.Errorf("%s: %v, %v", what, events, err)
		} else if what == "5.8 times the power" && !near(events[0].Confidence, 5.76/(5.76+4.5*1.03), 0.01) {
			t.Errorf("its confidence is %g", events[0].Confidence)
		}
	}
}

func TestTheWaveletMethodsLimitsAreInclusive(t *testing.T) {
	type plateau struct{ from, to int } // samples at 100 Hz
	for what, c := range map[string]struct {
		flanks, cores []plateau
		bursts        int
	}{
		"the shortest, with the shortest core": {[]plateau{{100, 150}}, []plateau{{110, 140}}, 1},
		"a sample shorter":                     {[]plateau{{100, 149}}, []plateau{{110, 140}}, 0},
		"a core that is a sample shorter":      {[]plateau{{100, 150}}, []plateau{{110, 139}}, 0},
		"the longest":                          {nil, []plateau{{100, 400}}, 1},
		"a sample longer":                      {nil, []plateau{{100, 401}}, 0},
		"two that make the longest":            {nil, []plateau{{100, 200}, {220, 400}}, 1},
		"two, half a second apart":             {nil, []plateau{{100, 160}, {210, 270}}, 2},
		"two, a sample nearer":                 {nil, []plateau{{100, 160}, {209, 270}}, 1},
	} {
		o := DefaultWaveletOptions()
		work := waveletWork{smooth: make([]float64, 500)}
		raise := func(plateaus []plateau, to float64) {
			for _, p := range plateaus {
				copy(work.smooth[p.from:], slices.Repeat([]float64{to}, p.to-p.from))
			}
		}
		raise(c.flanks, o.Core) // a core must be over its threshold, not on it
		raise(c.cores, o.Core+1)
		if got := work.bursts(analysis.Block{X: work.smooth, Rate: 100}, 1, o); len(got) != c.bursts {
			t.Errorf("%s: %v", what, got)
		}
	}
}
