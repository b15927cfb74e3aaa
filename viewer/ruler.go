package viewer

import (
	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
	"huso/internal/i18n"
	"huso/recording"
)

// Reading is what the ruler finds in a stretch of a displayed trace.
type Reading struct {
	Seconds, PeakToPeak float64
	Frequency           float64 // Hz, of the highest spectral peak; 0 if there is none
	Unit                string
}

// Measure reads the ruler over a span.
func (l Lane) Measure(span recording.Span) (Reading, error) {
	x, _, _, err := l.Filtered(nil, span)
	series.Bridge(x)
	seconds := span.Length().Seconds()
	return Reading{
		Seconds: seconds, PeakToPeak: series.PeakToPeak(x), Unit: l.Source.Unit,
		Frequency: rhythmOf(x, l.Source.Rate),
	}, err
}

func (r Reading) String() string {
	text := i18n.Tf("%.2f s · %.4g %s peak to peak", r.Seconds, r.PeakToPeak, r.Unit)
	if r.Frequency > 0 {
		text += i18n.Tf(" · %.3g Hz", r.Frequency)
	}
	return text
}

// rhythmOf returns the frequency that the eye sees. Power falls with frequency in any EEG, so each
// is weighed by its frequency: otherwise the drift under an alpha burst would win.
func rhythmOf(x []float64, rate float64) float64 {
	if len(x) < 8 {
		return 0
	}
	estimator := spectrum.NewEstimator(len(x), spectrum.FastLength(2*len(x)), rate)
	power := estimator.Periodogram(nil, x)
	const fullWeight = 10 // Hz; faster activity must win by its size
	for k := range power {
		power[k] *= min(float64(k)*estimator.Step(), fullWeight)
	}
	const slowest = 2 // bins, which is one cycle in the span
	hz := float64(slowest+floats.MaxIdx(power[slowest:])) * estimator.Step()
	return spectrum.Dominant(x, rate, max(0.8*rate/float64(len(x)), 0.75*hz), min(rate/2, 1.25*hz))
}
