// Package series has the small operations on runs of samples that detectors share.
package series

import (
	"iter"
	"math"
	"slices"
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
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, v := range x {
		if v < lo {
			lo = v
		}
		if v > hi {
			hi = v
		}
	}
	if lo > hi {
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
	sum := 0.0
	for _, v := range x {
		sum += v
	}
	return sum / float64(max(len(x), 1))
}

// MeanSD returns the mean and the standard deviation about it (divisor n), or zeros for no values.
func MeanSD(x []float64) (mean, sd float64) {
	mean = Mean(x)
	for _, v := range x {
		sd += (v - mean) * (v - mean)
	}
	return mean, math.Sqrt(sd / float64(max(len(x), 1)))
}

// Median returns the middle value, or 0 for no values. x is left as it is.
func Median(x []float64) float64 { return Quantile(x, 0.5) }

// Quantile returns the p-quantile, interpolating between order statistics. x is left as it is.
func Quantile(x []float64, p float64) float64 { return QuantileInPlace(slices.Clone(x), p) }

// QuantileInPlace is Quantile in linear time and no memory; it reorders x.
func QuantileInPlace(x []float64, p float64) float64 {
	if len(x) == 0 {
		return 0
	}
	position := p * float64(len(x)-1)
	k := int(position)
	for lo, hi := 0, len(x)-1; lo < hi; { // Hoare's selection
		pivot, i, j := x[k], lo, hi
		for i <= j {
			for x[i] < pivot {
				i++
			}
			for x[j] > pivot {
				j--
			}
			if i <= j {
				x[i], x[j] = x[j], x[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			lo = i
		}
		if k < i {
			hi = j
		}
	}
	if fraction := position - float64(k); fraction > 0 {
		return x[k] + fraction*(slices.Min(x[k+1:])-x[k])
	}
	return x[k]
}

// MovingMean writes the mean of x over half samples on either side. The window
// shrinks at the ends. dst must not be x; nil allocates.
func MovingMean(dst, x []float64, half int) []float64 {
	dst = Resize(dst, len(x))
	sum, count := 0.0, 0
	for _, v := range x[:min(half, len(x))] {
		sum, count = sum+v, count+1
	}
	scale := 0.0
	for i := range x {
		enters, leaves := i+half < len(x), i > half
		if enters && leaves {
			sum += x[i+half] - x[i-half-1]
		} else {
			if enters {
				sum, count = sum+x[i+half], count+1
			} else if leaves {
				sum, count = sum-x[i-half-1], count-1
			}
			scale = 1 / float64(count)
		}
		dst[i] = sum * scale
	}
	return dst
}

// MovingQuantile returns the p-quantile of x over half samples on either side.
// It is computed every step samples and interpolated between.
func MovingQuantile(x []float64, half, step int, p float64) []float64 {
	out := make([]float64, len(x))
	var window []float64
	for last, i := 0, 0; i < len(x); last, i = i, max(i+1, min(i+step, len(x)-1)) {
		window = append(window[:0], x[max(0, i-half):min(len(x), i+half+1)]...)
		out[i] = QuantileInPlace(window, p)
		for k := last + 1; k < i; k++ {
			out[k] = out[last] + (out[i]-out[last])*float64(k-last)/float64(i-last)
		}
	}
	return out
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
