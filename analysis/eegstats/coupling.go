package eegstats

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/spectrum"
	"huso/analysis/waves"
	"huso/recording"
)

// Peak is where a spindle is strongest, against the slow activity under it.
type Peak struct {
	At time.Duration
	// Phase is in radians: 0 at a slow wave's positive peak, and π at its trough.
	Phase float64
	// InSlowWave says that a wave of 0.5 to 2 Hz and over 75 µV holds it.
	InSlowWave bool
}

// Peaks returns the peak of each spindle, or nil where there is no signal.
func Peaks(ctx context.Context, s recording.Signal, spindles []recording.Span) ([]*Peak, error) {
	type space struct {
		reader  analysis.Reader
		hilbert spectrum.Hilbert
	}
	const margin = 8 * time.Second // for the slow band to settle
	return analysis.Map(ctx, len(spindles), func(_ context.Context, w *space, i int) (*Peak, error) {
		b, err := w.reader.Read(s, spindles[i], margin, waves.Rate)
		from := b.Index(spindles[i].Start)
		to := b.Index(spindles[i].End)
		if err != nil || to <= from || len(b.X) < 4*waves.Rate {
			return nil, err
		}
		sigma, slow := b.Copy(), b.Copy()
		filter.NarrowBand(4, 10.5, 16, waves.Rate).ZeroPhase(sigma)
		slices.Concat(filter.HighPass(2, 0.3, waves.Rate), filter.LowPass(4, 2, waves.Rate)).ZeroPhase(slow)
		top, highest := from, 0.0
		for i := from; i < to; i++ {
			if z := w.hilbert.At(sigma, i); real(z)*real(z)+imag(z)*imag(z) > highest {
				top, highest = i, real(z)*real(z)+imag(z)*imag(z)
			}
		}
		peak := &Peak{At: b.Time(float64(top)), Phase: cmplx.Phase(w.hilbert.At(slow, top))}
		peak.InSlowWave = slices.ContainsFunc(
			waves.SlowWaves(b, waves.DefaultOptions()),
			func(e analysis.Event) bool { return e.Contains(peak.At) },
		)
		return peak, nil
	})
}

// MeanVector returns the mean direction of some phases, in degrees from 0 to 360, and the length of their mean vector.
func MeanVector(phases []float64) (degrees, length float64) {
	var sum complex128
	for _, phase := range phases {
		sum += cmplx.Rect(1, phase)
	}
	return math.Mod(360+cmplx.Phase(sum)*180/math.Pi, 360), cmplx.Abs(sum) / float64(len(phases))
}
