// Package series has the small operations on runs of samples that detectors share.
package series

import (
	"iter"
	"math"
	"slices"

	"huso/internal/simd"
)

// Resize returns a slice of n values, reusing x if it is large enough. The content is undefined.
func Resize[T any](x []T, n int) []T {
	if cap(x) < n {
		return make([]T, n)
	}
	return x[:max(n, 0)]
}

// Bridge replaces each NaN by the value before it, or at the start by the first value there is.
func Bridge(x []float64) {
	if !math.IsNaN(Mean(x)) {
		return
	}
	last := 0.0
	if i := slices.IndexFunc(x, func(v float64) bool { return !math.IsNaN(v) }); i >= 0 {
		last = x[i]
	}
	for i, v := range x {
		if math.IsNaN(v) {
			x[i] = last
		} else {
			last = v
		}
	}
}

// Range returns the least and greatest value, ignoring NaN; both are 0 if there is none.
func Range(x []float64) (lo, hi float64) {
	if lo, hi = simd.Extremes(x); lo > hi {
		return 0, 0
	}
	return lo, hi
}

// PeakToPeak returns the greatest value less the least.
func PeakToPeak(x []float64) float64 {
	lo, hi := Range(x)
	return hi - lo
}

// Mean returns the mean, or 0 for no values.
func Mean(x []float64) float64 {
	sum, _ := simd.Moments(x, 0)
	return sum / float64(max(len(x), 1))
}

// MeanSD returns the mean and the standard deviation about it (divisor n), or zeros for no values.
func MeanSD(x []float64) (mean, sd float64) {
	mean = Mean(x)
	_, squares := simd.Moments(x, mean)
	return mean, math.Sqrt(squares / float64(max(len(x), 1)))
}

// MovingMean writes the mean of x over half samples on either side. The window
// shrinks at the ends. dst must not be x; nil allocates.
func MovingMean(dst, x []float64, half int) []float64 {
	dst = Resize(dst, len(x))
	sum, count := 0.0, 0
	for _, v := range x[:min(half, len(x))] {
		sum, count = sum+v, count+1
	}
	for i := 0; i < len(x); i++ {
		enters, leaves := i+half < len(x), i > half
		switch {
		case enters && leaves:
			sum = slide(dst[i:len(x)-half], x[i+half:], x[i-half-1:], sum, 1/float64(count))
			i = len(x) - half - 1
			continue
		case enters:
			sum, count = sum+x[i+half], count+1
		case leaves:
			sum, count = sum-x[i-half-1], count-1
		}
		dst[i] = sum * (1 / float64(count))
	}
	return dst
}

// slide is MovingMean where the window is whole.
func slide(dst, entering, leaving []float64, sum, scale float64) float64 {
	entering, leaving = entering[:len(dst)], leaving[:len(dst)]
	for i := range dst {
		sum += entering[i] - leaving[i]
		dst[i] = sum * scale
	}
	return sum
}

// Runs yields the bounds, end excluded, of each run of indexes below n for which holds is true.
func Runs(n int, holds func(i int) bool) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for i := 0; i < n; i++ {
			if !holds(i) {
				continue
			}
			from := i
			for i < n && holds(i) {
				i++
			}
			if !yield(from, i) {
				return
			}
		}
	}
}

// Vertex returns the offset, from −0.5 to 0.5, of the extreme of the parabola through three samples.
func Vertex(before, at, after float64) float64 {
	if curve := before - 2*at + after; curve != 0 {
		return max(-0.5, min(0.5, (before-after)/(2*curve)))
	}
	return 0
}
