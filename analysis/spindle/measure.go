package spindle

import (
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// Measure returns the frequency in Hz and the peak-to-peak amplitude of the sigma activity in a span.
func Measure(s recording.Signal, span recording.Span) (frequency, amplitude float64, err error) {
	if err := analysis.NeedRate(s, leastRate, i18n.Later("the sigma band")); err != nil {
		return 0, 0, err
	}
	b, err := new(analysis.Reader).Read(s, span, 2*time.Second, 100)
	if err != nil {
		return 0, 0, err
	}
	sigma := slices.Clone(b.X)
	measuringBand(b.Rate).ZeroPhase(sigma)
	frequency, amplitude = measure(sigma[b.Index(span.Start):b.Index(span.End)], b.Rate)
	return frequency, amplitude, nil
}

// measuringBand is wider than sigma, so that a spindle at 11 or 16 Hz keeps its amplitude.
func measuringBand(rate float64) filter.Cascade { return filter.NarrowBand(4, 9.5, 17.5, rate) }

// measure weights each cycle's frequency by its power, so that the quiet ends count for little.
func measure(sigma []float64, rate float64) (frequency, amplitude float64) {
	var total float64
	var room [32]Cycle // enough for most spindles
	for _, c := range appendCycles(room[:0], sigma, rate) {
		weight := c.Amplitude * c.Amplitude
		frequency = frequency + weight*c.Frequency
		total = total + weight
	}
	if total > 0 {
		frequency /= total
	}
	return frequency, series.PeakToPeak(sigma)
}
