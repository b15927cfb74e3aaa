package spindle

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// WaveletOptions are the parameters of the wavelet method that Luna's manual describes.
type WaveletOptions struct {
	Frequency   float64 // Hz
	Cycles      float64
	Core, Flank float64 // times the night's mean power
}

// DefaultWaveletOptions returns the published parameters.
func DefaultWaveletOptions() WaveletOptions {
	return WaveletOptions{Frequency: 13.5, Cycles: 7, Core: 4.5, Flank: 2}
}

// Settings lists the parameters that a user can change.
func (o *WaveletOptions) Settings() []analysis.Setting {
	return []analysis.Setting{
		{Key: "frequency", Label: "Centre frequency (Hz)", Value: &o.Frequency, Min: 9, Max: 17},
		{Key: "cycles", Label: "Cycles of the wavelet", Value: &o.Cycles, Min: 4, Max: 16},
		{Key: "core", Label: "A spindle's core exceeds this many times the mean power", Value: &o.Core, Min: 1, Max: 20},
		{Key: "flank", Label: "Its flanks exceed this many times the mean power", Value: &o.Flank, Min: 1, Max: 20},
	}
}

const (
	shortestCore    = 300 * time.Millisecond
	shortestWavelet = 500 * time.Millisecond
	longestWavelet  = 3 * time.Second
	waveletJoin     = 500 * time.Millisecond
)

type waveletWork struct{ power, smooth, sigma []float64 }

// findPower smooths the wavelet's power over 0.1 s.
func (w *waveletWork) findPower(b analysis.Block, kernel morletKernel) {
	w.power = series.Resize(w.power, len(b.X))
	for i := range w.power {
		w.power[i] = kernel.power(b.X, i)
	}
	w.smooth = series.MovingMean(w.smooth, w.power, int(0.05*b.Rate))
}

// ByWavelet finds spindles as stretches of high Morlet wavelet power. Time in skip, which is sorted
// and disjoint, is left out of the night's mean and holds no spindle.
func ByWavelet(ctx context.Context, s recording.Signal, skip []recording.Span, o WaveletOptions) ([]analysis.Event, []string, error) {
	if err := analysis.NeedRate(s, 50, i18n.Later("the sigma band")); err != nil {
		return nil, nil, err
	}
	kernel := newMorletKernel(o.Frequency, o.Cycles, sigmaRate)
	plan := analysis.Plan{Length: 5 * time.Minute, Margin: 2 * longestWavelet, Rate: sigmaRate}

	type total struct {
		power, samples float64
		sparse         []float64
	}
	totals, quality, err := analysis.Blocks(analysis.Part(ctx, 0, 2), s, plan, func(w *waveletWork, b analysis.Block) (t total) {
		w.findPower(b, kernel)
		for _, span := range analysis.Without([]recording.Span{b.Core}, analysis.Union(slices.Concat(b.Dead, skip), 0)) {
			sound := w.power[b.Index(span.Start):b.Index(span.End)]
			t.power += floats.Sum(sound)
			t.samples += float64(len(sound))
			for i := 0; i < len(sound); i += sigmaRate {
				t.sparse = append(t.sparse, sound[i])
			}
		}
		return t
	})
	if err != nil {
		return nil, nil, err
	}
	var night total
	for _, t := range totals {
		night.power += t.power
		night.samples += t.samples
		night.sparse = append(night.sparse, t.sparse...)
	}
	warnings, err := quality.Warnings(ctx, s, TypicalEEG)
	if err != nil || night.power == 0 {
		return nil, warnings, err
	}

	gain := quality.Gain(s, TypicalEEG)
	found, _, err := analysis.Blocks(analysis.Part(ctx, 1, 2), s, plan, func(w *waveletWork, b analysis.Block) []analysis.Event {
		w.findPower(b, kernel)
		events := w.spindles(b, night.power/night.samples, gain, o)
		return slices.DeleteFunc(events, func(e analysis.Event) bool { return !b.Owns(e.Span) || analysis.Touches(skip, e.Span) })
	})
	// Noise has a mean power of 3.5 times its lower quartile.
	const crowded = 8 * 3.5
	if night.power/night.samples > crowded*series.QuantileInPlace(night.sparse, 0.25) {
		warnings = append(
			warnings,
			fmt.Sprintf("bursts on %q are so many or so large that they set the night's mean, so spindles may be missed", s.Name),
		)
	}
	return slices.Concat(found...), warnings, err
}

func (w *waveletWork) spindles(b analysis.Block, mean, gain float64, o WaveletOptions) (events []analysis.Event) {
	w.sigma = append(w.sigma[:0], b.X...)
	measuringBand(b.Rate).ZeroPhase(w.sigma)
	for _, span := range w.bursts(b, mean, o) {
		from, to := b.Index(span.Start), b.Index(span.End)
		peak := floats.Max(w.smooth[from:to])
		e := analysis.Event{Span: span, Confidence: peak / (peak + o.Core*mean)} // a rank: ½ at the threshold
		e.Frequency, e.Amplitude = measure(w.sigma[from:to], b.Rate)
		e.Amplitude *= gain
		events = append(events, e)
	}
	return events
}

// bursts returns the stretches over the flank threshold that have a spindle's length and hold a core. Near ones are joined.
func (w *waveletWork) bursts(b analysis.Block, mean float64, o WaveletOptions) (bursts []recording.Span) {
	over := func(x []float64, times float64) iter.Seq2[int, int] {
		return series.Runs(len(x), func(i int) bool { return x[i] > times*mean })
	}
	for from, to := range over(w.smooth, min(o.Flank, o.Core)) {
		longestCore := time.Duration(0)
		for coreFrom, coreTo := range over(w.smooth[from:to], o.Core) {
			longestCore = max(longestCore, b.Span(coreFrom, coreTo).Length())
		}
		burst, last := b.Span(from, to), len(bursts)-1
		if burst.Length() < shortestWavelet || burst.Length() > longestWavelet || longestCore < shortestCore {
			continue
		}
		if last >= 0 && burst.Start-bursts[last].End < waveletJoin && burst.End-bursts[last].Start <= longestWavelet {
			bursts[last].End = burst.End
		} else {
			bursts = append(bursts, burst)
		}
	}
	return bursts
}
