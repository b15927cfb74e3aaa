package viewer

import (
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
		Frequency: spectrum.Dominant(x, l.Source.Rate, 0.8/max(seconds, 1e-3), l.Source.Rate/2),
	}, err
}

func (r Reading) String() string {
	text := i18n.Tf("%.2f s · %.4g %s peak to peak", r.Seconds, r.PeakToPeak, r.Unit)
	if r.Frequency > 0 {
		text += i18n.Tf(" · %.3g Hz", r.Frequency)
	}
	return text
}
