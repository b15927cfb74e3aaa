// Package cardiac finds heartbeats, and screens for apnea from the heart rate alone.
package cardiac

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/internal/simd"
	"huso/recording"
)

const fastestRate = 200

type beatWork struct{ band, squares, envelope []float64 }

// Beats returns the time of each heartbeat. Where the lead is off or too noisy there are none. Polarity does not matter.
func Beats(ctx context.Context, s recording.Signal) ([]time.Duration, []string, error) {
	if err := analysis.NeedRate(s, 50, i18n.Later("heartbeats")); err != nil {
		return nil, nil, err
	}
	type outcome struct {
		beats []time.Duration
		noisy []recording.Span
	}
	plan := analysis.Plan{Length: 5 * time.Minute, Margin: 12 * time.Second, Rate: min(s.Rate, fastestRate)}
	outcomes, quality, err := analysis.Blocks(ctx, s, plan, func(w *beatWork, b analysis.Block) (out outcome) {
		peaks := w.peaks(b)
		out.noisy = w.noisy(b, peaks)
		for _, i := range peaks {
			t := b.Time(float64(i) + series.Vertex(w.envelope[i-1], w.envelope[i], w.envelope[i+1]))
			if at := (recording.Span{Start: t, End: t + 1}); b.Core.Contains(t) && !analysis.Touches(out.noisy, at) && !inFlat(b, at) {
				out.beats = append(out.beats, t)
			}
		}
		return out
	})
	if err != nil {
		return nil, nil, err
	}
	var beats []time.Duration
	var noisy []recording.Span
	for _, out := range outcomes {
		beats = append(beats, out.beats...)
		noisy = append(noisy, out.noisy...)
	}
	warnings, err := quality.Check(s, 0)
	noisy = analysis.Union(noisy, 0)
	if err == nil && len(beats) < 2 {
		err = fmt.Errorf("channel %q shows no heartbeats: it is too noisy, or no ECG", s.Name)
	} else if len(noisy) > 0 {
		warnings = append(
			warnings,
			fmt.Sprintf("channel %q is too noisy for heartbeats for %s, first at %.0f s; that time is left unjudged",
				s.Name, analysis.Total(noisy).Round(time.Second), noisy[0].Start.Seconds()),
		)
	}
	return beats, warnings, err
}

// ShowsHeartbeat reports whether a signal that is no ECG has sharp peaks at a heart's steady pace, in two of three looks.
func ShowsHeartbeat(s recording.Signal) bool {
	const looks, length, leastHeight = 3, time.Minute, 2.5
	var w beatWork
	var reader analysis.Reader
	steady := 0
	for i := range time.Duration(looks) {
		middle := s.Duration * (i + 1) / (looks + 1)
		b, err := reader.Read(s, recording.Span{Start: middle, End: middle}, length/2, min(s.Rate, fastestRate))
		if err != nil || s.Rate < 50 || len(b.X) < int(20*b.Rate) || len(b.Dead) > 0 {
			continue
		}
		var intervals, heights []float64
		peaks := w.peaks(b)
		for k := 1; k < len(peaks); k++ {
			intervals = append(intervals, float64(peaks[k]-peaks[k-1])/b.Rate)
			heights = append(heights, w.envelope[peaks[k]])
		}
		usual := series.Median(intervals)
		regular := series.Quantile(intervals, 0.85)-series.Quantile(intervals, 0.15) < 0.25*usual
		if usual > 0.45 && usual < 1.6 && regular && series.Median(heights) > leastHeight*series.Median(w.envelope) {
			steady++
		}
	}
	return steady >= 2
}

func inFlat(b analysis.Block, at recording.Span) bool {
	return slices.ContainsFunc(b.Dead, func(dead recording.Span) bool {
		return dead.Length() >= time.Second && dead.Overlaps(at.Widen(time.Second/5))
	})
}

// peaks returns the maxima of the QRS-band envelope that are beats.
func (w *beatWork) peaks(b analysis.Block) []int {
	w.band = append(w.band[:0], b.X...)
	filter.BandPass(2, 9, min(30, 0.4*b.Rate), b.Rate).ZeroPhase(w.band)
	w.squares = floats.MulTo(series.Resize(w.squares, len(b.X)), w.band, w.band)
	// Twice over, for a rounded top: a box alone would leave a plateau with no sharp time.
	w.envelope = series.MovingMean(w.envelope, w.squares, int(0.04*b.Rate))
	w.squares = series.MovingMean(w.squares, w.envelope, int(0.025*b.Rate))
	e, cell := w.envelope, int(1.5*b.Rate)
	copy(e, w.squares)
	simd.RootOfSize(e)
	var tops []float64
	for part := range slices.Chunk(e, cell) {
		tops = append(tops, floats.Max(part))
	}
	level := series.MovingQuantile(tops, 3, 1, 0.5)
	height := func(i int) float64 { return e[i] / (level[i/cell] + 1e-300) }
	var maxima []int
	for i := 1; i < len(e)-1; i++ {
		if e[i] > e[i-1] && e[i] >= e[i+1] && height(i) > 0.15 {
			maxima = append(maxima, i)
		}
	}
	var beats []int
	for _, i := range maxima {
		if height(i) < 0.4 {
			continue
		}
		last, gap := len(beats)-1, math.Inf(1)
		if last >= 0 {
			gap = float64(i-beats[last]) / b.Rate
		}
		// Two peaks are one beat if they are very close, or fairly close and unlike: a P or T wave.
		if gap > 0.36 || gap > 0.24 && min(e[i], e[beats[last]]) > 0.7*max(e[i], e[beats[last]]) {
			beats = append(beats, i)
		} else if e[i] > e[beats[last]] {
			beats[last] = i
		}
	}
	return withEctopic(byRhythm(beats, maxima, e, b.Rate), maxima, b.X, e, b.Rate)
}

// byRhythm drops a peak that only splits an ordinary interval, and looks again where a beat seems to be missing.
func byRhythm(beats, maxima []int, e []float64, rate float64) []int {
	if len(beats) < 4 {
		return beats
	}
	intervals := make([]float64, len(beats)-1)
	for k := range intervals {
		intervals[k] = float64(beats[k+1] - beats[k])
	}
	usual := series.MovingQuantile(intervals, 8, 1, 0.6)
	kept := beats[:1:1]
	for k := 1; k < len(beats); k++ {
		last, rr := kept[len(kept)-1], usual[k-1]
		if k+1 < len(beats) && float64(beats[k+1]-last) < 1.2*rr {
			continue
		}
		if float64(beats[k]-last) > 1.6*rr {
			from, _ := slices.BinarySearch(maxima, last+int(max(0.4*rate, 0.5*rr)))
			to, _ := slices.BinarySearch(maxima, beats[k]-int(max(0.3*rate, 0.5*rr)))
			if from < to {
				best := slices.MaxFunc(maxima[from:to], func(i, j int) int { return cmp.Compare(e[i], e[j]) })
				if e[best] > 0.22*min(e[last], e[beats[k]]) {
					kept = append(kept, best)
				}
			}
		}
		kept = append(kept, beats[k])
	}
	return kept
}

// noisy returns the 10 s stretches whose peaks hardly rise above the rest of the envelope.
func (w *beatWork) noisy(b analysis.Block, peaks []int) (spans []recording.Span) {
	for _, core := range analysis.Cores([]recording.Span{b.Core}, 10*time.Second) {
		from := b.Index(core.Start - 2*time.Second)
		to := b.Index(core.End + 2*time.Second)
		var heights, floor []float64
		first, _ := slices.BinarySearch(peaks, from)
		for k := first; k < len(peaks) && peaks[k] < to; k++ {
			heights = append(heights, w.envelope[peaks[k]])
		}
		for i := from; i < to; i += 8 {
			floor = append(floor, w.envelope[i])
		}
		if len(heights) > 0 && series.QuantileInPlace(heights, 0.5) < 2.6*series.QuantileInPlace(floor, 0.3) &&
			!analysis.Touches(b.Dead, core) {
			spans = append(spans, core)
		}
	}
	return spans
}
