package quality

import (
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
	"huso/recording"
)

// cell is the spectrum of the middle of a few seconds, in three numbers.
type cell struct {
	recording.Span
	slow, fast float64 // mean densities at 1–8 Hz and from 18 Hz
	eeg, mains float64 // powers
}

type work struct {
	estimator *spectrum.Estimator
	densities [][]float64
}

// folded returns the frequency at which a tone appears at a rate.
func folded(hz, rate float64) float64 { return math.Abs(hz - rate*math.Round(hz/rate)) }

func (w *work) cells(b analysis.Block) (cells []cell) {
	length := int(2 * b.Rate)
	if w.estimator == nil {
		w.estimator = spectrum.NewEstimator(length, spectrum.FastLength(length), b.Rate)
	}
	var pieces [][]float64
	for _, span := range analysis.Cores([]recording.Span{b.Core}, cellLength) {
		x := b.Slice(recording.Span{Start: span.Middle() - time.Second, End: span.End + time.Second})
		if len(x) >= length && !analysis.Touches(b.Dead, span) {
			cells = append(cells, cell{Span: span})
			pieces = append(pieces, x)
		}
	}
	w.densities = w.estimator.Periodograms(w.densities, pieces, w.estimator.Bins())
	top := min(30, 0.45*b.Rate)
	for i, density := range w.densities {
		power := func(low, high float64) float64 { return spectrum.Integrate(density, w.estimator.Step(), low, high) }
		c := &cells[i]
		c.slow, c.fast, c.eeg = power(1, 8)/7, power(18, top)/(top-18), power(1, top)
		for _, hz := range []float64{folded(50, b.Rate), folded(60, b.Rate)} {
			if hz > top {
				c.mains += power(hz-1.5, hz+1.5)
			}
		}
	}
	return cells
}

// judgeSpectra relies on an EEG having far more power at low frequencies than at high ones, which noise has not.
func (l *Lead) judgeSpectra(cells []cell) {
	const (
		whiteBelow   = 2.0 // slow over fast
		humOverWhite = 10  // mains over the rest, when that is white
		humOverAny   = 500
		faintest     = 1.0 // µV²
	)
	slopes := make([]float64, len(cells))
	powers := make([]float64, len(cells))
	for i, c := range cells {
		slopes[i], powers[i] = c.slow/(c.fast+1e-300), c.eeg
	}
	slopes = series.MovingQuantile(slopes, 2, 1, 0.5)
	powers = series.MovingQuantile(powers, 2, 1, 0.5)
	white := func(i int) bool { return slopes[i] < whiteBelow }
	where := func(least time.Duration, holds func(int) bool) (spans []recording.Span) {
		for from, to := range series.Runs(len(cells), holds) {
			if span := (recording.Span{Start: cells[from].Start, End: cells[to-1].End}); span.Length() >= least {
				spans = append(spans, span)
			}
		}
		return analysis.Common(spans, l.Runs)
	}
	var sound []float64
	for i := range cells {
		if !white(i) {
			sound = append(sound, powers[i])
		}
	}
	usual := series.QuantileInPlace(sound, 0.5)
	for _, span := range where(2*cellLength, func(i int) bool {
		return cells[i].mains > humOverWhite*powers[i] && (white(i) || powers[i] < usual/20) || cells[i].mains > humOverAny*powers[i]
	}) {
		l.Flaws = append(l.Flaws, Flaw{Span: span, Fault: Mains})
	}
	l.Poor = where(30*time.Second, func(i int) bool { return white(i) || l.Calibrated && powers[i] < faintest })
	if 10*len(sound) < len(cells) { // it never looks like an EEG, so there is nothing to compare with
		return
	}
	// A tense muscle looks white too, but seldom for minutes.
	lost := slices.Concat(
		where(3*time.Minute, white),
		where(30*time.Second, func(i int) bool { return powers[i] < usual/100 || white(i) && powers[i] < usual/4 }),
	)
	for _, span := range lost {
		l.Flaws = append(l.Flaws, Flaw{Span: span, Fault: Noise})
	}
}
