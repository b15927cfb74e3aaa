package legs

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func featuresOf(t *testing.T, x []float64, sensor *recording.Signal, o Options) map[string]float64 {
	t.Helper()
	values, err := new(work).features(analysis.Block{X: x[1000:], Rate: 250, First: 1000}, 20*time.Second, sensor, o)
	if err != nil || len(values) != 96 || len(Features) != 96 {
		t.Fatalf("%d values, %d names, %v", len(values), len(Features), err)
	}
	named := map[string]float64{}
	for i, name := range Features {
		named[name] = values[i]
	}
	return named
}

func expectFeatures(t *testing.T, got, want map[string]float64) {
	t.Helper()
	for name, w := range want {
		if value, present := got[name]; !present || !near(value, w, 0.03*math.Abs(w)+0.1) {
			t.Errorf("%s is %g, want %g", name, value, w)
		}
	}
}

// A tone of 20 µV fills the 6 s around the centre, and one of 10 µV the other 14 s of the wide window.
func twoTones(hz float64) []float64 {
	x := waveform.Add(make([]float64, 40*250), waveform.Sine(hz, 10, 20, 250), 10, 250)
	return waveform.Add(x, waveform.Sine(hz, 10, 6, 250), 17, 250)
}

func TestFeaturesOfATone(t *testing.T) {
	x := twoTones(19)
	floats.AddConst(5, x)
	sway := waveform.Sine(12.5, 2, 40, 50)
	floats.AddConst(100, sway)
	sensor := recording.FromSamples("sensor", recording.Movement, 50, sway)
	expectFeatures(t, featuresOf(t, x, &sensor, DefaultOptions()), map[string]float64{
		"emg_energy":     1200 * 225,
		"emg_peak_hz":    18.75,
		"emg_maxima":     6 * 19,
		"emg_mean":       5,
		"emg_median":     5,
		"emg_sd":         14.14,
		"emg_variance":   200,
		"emg_rms":        15,
		"emg_p5":         5 - 19.75,
		"emg_p25":        5 - 14.14,
		"emg_p75":        5 + 14.14,
		"emg_p95":        5 + 19.75,
		"wide_energy":    1200*225 + 2800*75,
		"sensor_energy":  300 * 2,
		"sensor_peak_hz": 12.5,
		"band3_peak_hz":  6.25, // 19 Hz folded at that band's 25 Hz
	})
	expectFeatures(t, featuresOf(t, twoTones(19), nil, Options{Modes: 1}), map[string]float64{
		"band1_sd": 14.14, "band1_peak_hz": 18.75, "band2_mean": 20, "sensor_energy": 0,
	})
}

func TestAMaximumIsOverTenMicrovoltsAndCountedOnce(t *testing.T) {
	x := []float64{30, 0, 10, 0, 11, 0, 12, 12, 0, 13, 14, 15, 0, 11, 0}
	if got := new(work).describe(nil, x, 25)[slices.Index(measures, "maxima")]; got != 4 {
		t.Error(got)
	}
}
