package series

import (
	"math"
	"slices"
)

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
	selectNth(x, k)
	if fraction := position - float64(k); fraction > 0 {
		next, _ := Range(x[k+1:])
		return x[k] + fraction*(next-x[k])
	}
	return x[k]
}

// selectNth puts at k the value that sorting would, with none greater before it and none less after.
func selectNth(x []float64, k int) {
	for len(x) > 1 {
		pivot := middleOf(x[len(x)/4], x[k], x[3*len(x)/4])
		below := gatherBelow(x, pivot)
		if k < below {
			x = x[:below]
			continue
		}
		if below == 0 { // the pivot is the least, so its equals are set aside
			below = max(1, gatherBelow(x, math.Nextafter(pivot, math.Inf(1))))
			if k < below || math.IsInf(pivot, 1) {
				return
			}
		}
		x, k = x[below:], k-below
	}
}

func middleOf(a, b, c float64) float64 {
	if a > b {
		a, b = b, a
	}
	if c < a {
		return a
	} else if c < b {
		return c
	}
	return b
}

// gatherBelow moves the values under a limit to the front, and counts them. It swaps every value,
// since a branch on noisy data is guessed wrong half of the time.
func gatherBelow(x []float64, limit float64) (count int) {
	for i, v := range x {
		x[i], x[count] = x[count], v
		under := 0
		if v < limit {
			under = 1
		}
		count += under
	}
	return count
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
