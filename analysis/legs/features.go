package legs

import (
	"math"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/resample"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
	"huso/analysis/dsp/wavelet"
	"huso/recording"
)

const featureRate = 200

// The signals that features are taken from. With empirical modes, the six bands are three modes and their Hilbert amplitudes.
var (
	FeatureSignals = []string{"emg", "band1", "band2", "band3", "band4", "band5", "band6", "wide", "sensor"}
	measures       = []string{"energy", "peak", "peak_hz", "maxima", "mean", "median", "sd", "variance", "rms", "p5", "p25", "p75", "p95"}
)

// Features names the 96 features, as signal_measure.
var Features = func() (names []string) {
	for i, signal := range FeatureSignals {
		for _, measure := range measures[:[]int{13, 13, 13, 13, 13, 13, 13, 2, 3}[i]] {
			names = append(names, signal+"_"+measure)
		}
	}
	return names
}()

var db4 = sync.OnceValue(func() wavelet.Wavelet { return wavelet.Daubechies(4) })

// features describes the EMG around an instant. Without a sensor, its three are 0.
func (w *work) features(b analysis.Block, centre time.Duration, sensor *recording.Signal, o Options) ([]float64, error) {
	if w.converter == nil {
		w.converter = resample.New(b.Rate, featureRate)
	}
	wide := make([]float64, 20*featureRate)
	w.converter.Convert(wide, b.X, (centre-10*time.Second).Seconds()*b.Rate-float64(b.First))
	near := wide[7*featureRate : 13*featureRate]
	features := w.describe(make([]float64, 0, len(Features)), near, featureRate)
	if o.Modes > 0 {
		modes, _ := w.emd.Decompose(near, 3)
		for _, mode := range modes {
			features = w.describe(w.describe(features, mode, featureRate), w.hilbert.Envelope(nil, mode), featureRate)
		}
	} else {
		for level, band := range db4().Bands(near, 5) {
			features = w.describe(features, band, featureRate/math.Pow(2, float64(min(level+1, 5))))
		}
	}
	features = w.spectral(features, wide, featureRate)[:len(Features)-3]
	if sensor == nil {
		return append(features, 0, 0, 0), nil
	}
	moved, err := w.reader.Read(*sensor, recording.Span{Start: centre, End: centre}, 3*time.Second, 0)
	floats.AddConst(-series.Mean(moved.X), moved.X)
	return w.spectral(features, moved.X, moved.Rate), err
}

// spectral appends the energy, and the peak of the Welch spectrum with its frequency.
func (w *work) spectral(features, x []float64, rate float64) []float64 {
	if w.estimators == nil {
		w.estimators = map[float64]*spectrum.Estimator{}
	}
	if length := max(4, int(0.16*rate)); w.estimators[rate] == nil {
		w.estimators[rate] = spectrum.NewEstimator(length, length, rate)
	}
	density := w.estimators[rate].Welch(nil, x)
	return append(features, floats.Dot(x, x), floats.Max(density), float64(floats.MaxIdx(density))*w.estimators[rate].Step())
}

func (w *work) describe(features, x []float64, rate float64) []float64 {
	maxima := 0.0
	for i := 1; i < len(x)-1; i++ {
		if x[i] > 10 && x[i] > x[i-1] && x[i] >= x[i+1] {
			maxima++
		}
	}
	mean, sd := series.MeanSD(x)
	sorted := slices.Clone(x)
	q := func(p float64) float64 { return series.QuantileInPlace(sorted, p) }
	return append(w.spectral(features, x, rate), maxima, mean, q(0.5), sd, sd*sd, math.Hypot(mean, sd), q(0.05), q(0.25), q(0.75), q(0.95))
}
