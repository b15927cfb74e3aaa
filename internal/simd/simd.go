// Package simd holds the inner loops that run on AVX2 where the processor has it.
// Each has a portable twin, which defines it. The two agree to rounding.
package simd

import "math"

// Recurrence advances a linear filter of four states by eight samples at once. Row j is what input j adds to
// the eight outputs and then the four new states. The inputs are the eight samples and then the four states.
type Recurrence [12][12]float64

// Run filters x in place, in blocks of eight, from the last block to the first if backward.
// len(x) is a multiple of eight.
func (r *Recurrence) Run(state *[4]float64, x []float64, backward bool) {
	blocks, first, stride := len(x)/8, 0, 8
	if backward {
		first, stride = len(x)-8, -8
	}
	if vectors && blocks > 0 {
		recurAVX2(r, state, &x[first], blocks, stride)
		return
	}
	for block := range blocks {
		samples := x[first+block*stride:][:8]
		var in, out [12]float64
		copy(in[:8], samples)
		copy(in[8:], state[:])
		for j, v := range in {
			for k := range out {
				out[k] += v * r[j][k]
			}
		}
		copy(samples, out[:8])
		copy(state[:], out[8:])
	}
}

// Available reports whether vector instructions are in use. Without them a Recurrence is slower than its filter.
func Available() bool { return vectors }

// Phases is the number of fractional positions in a table of kernels. The table has one more, for the next whole position.
const Phases = 256

// One is a position of one sample, in the fixed point of Interpolate.
const One = 1 << 32

// Phase returns the kernel that is nearest to a position's fraction.
func Phase(position int64) int { return int((position&(One-1) + One/Phases/2) / (One / Phases)) }

// Interpolate sets dst[i] to the product of a kernel with the samples of x from position + i·step on.
// The kernels lie one after another, and their length is a multiple of four. step is not negative.
func Interpolate(dst, x, kernels []float64, position, step int64) {
	if len(dst) == 0 {
		return
	}
	taps := len(kernels) / (Phases + 1)
	last := position + int64(len(dst)-1)*step
	_ = x[position>>32 : last>>32+int64(taps) : len(x)] // the vector loop checks no bounds
	if vectors {
		interpolateAVX2(dst, x, kernels, taps, position, step)
		return
	}
	for i := range dst {
		dst[i] = dot(kernels[Phase(position)*taps:][:taps], x[position>>32:])
		position += step
	}
}

// Lanes is how many signals Mix works on at once.
const Lanes = 16

// Row is one value of each of Lanes signals.
type Row [Lanes]float64

// Mix sets out[c] to the sum over j of weights[j][c] · rows[j·stride].
func Mix(out *[2]Row, weights [][2]float64, rows []Row, stride int) {
	_ = rows[(len(weights)-1)*stride]
	if vectors {
		mixAVX2(out, weights, rows, stride)
		return
	}
	*out = [2]Row{}
	for j, w := range weights {
		for lane, v := range &rows[j*stride] {
			out[0][lane] += w[0] * v
			out[1][lane] += w[1] * v
		}
	}
}

// whole returns how many of n values the vector loops take, at some width. The portable loops take the rest.
func whole(n, width int) int {
	if !vectors {
		return 0
	}
	return n - n%width
}

// Int16s decodes little-endian integers, times gain plus zero. Both paths give the same bits.
func Int16s(dst []float64, raw []byte, gain, zero float64) {
	raw = raw[:2*len(dst)]
	n := whole(len(dst), 8)
	if n > 0 {
		int16sAVX2(dst[:n], raw, gain, zero)
	}
	for i := n; i < len(dst); i++ {
		dst[i] = float64(float64(int16(raw[2*i])|int16(raw[2*i+1])<<8)*gain) + zero
	}
}

// Dot returns the sum of x[i]·y[i].
func Dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	n := whole(len(x), 16)
	if n > 0 {
		sum = dotAVX2(x[:n], y)
	}
	return sum + dot(x[n:], y[n:])
}

func dot(x, y []float64) (sum float64) {
	for i, v := range y[:len(x)] {
		sum += x[i] * v
	}
	return sum
}

// Moments returns the sums of x − centre and of its square.
func Moments(x []float64, centre float64) (sum, squares float64) {
	n := whole(len(x), 16)
	if n > 0 {
		sum, squares = momentsAVX2(x[:n], centre)
	}
	for _, v := range x[n:] {
		sum += v - centre
		squares += (v - centre) * (v - centre)
	}
	return sum, squares
}

// Order swaps values so that low[i] ≤ high[i]. Neither may hold NaN.
func Order(low, high []float64) {
	high = high[:len(low)]
	n := whole(len(low), 4)
	if n > 0 {
		orderAVX2(low[:n], high)
	}
	for i := n; i < len(low); i++ {
		low[i], high[i] = min(low[i], high[i]), max(low[i], high[i])
	}
}

// RootOfSize replaces each value by the square root of its absolute value.
func RootOfSize(x []float64) {
	n := whole(len(x), 4)
	if n > 0 {
		rootAVX2(x[:n])
	}
	for i := n; i < len(x); i++ {
		x[i] = math.Sqrt(math.Abs(x[i]))
	}
}

// Extremes returns the least and the greatest value, ignoring NaN. Of none they are +∞ and −∞.
func Extremes(x []float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	n := whole(len(x), 4)
	if n > 0 {
		los, his := [4]float64{lo, lo, lo, lo}, [4]float64{hi, hi, hi, hi}
		extremesAVX2(x[:n], &los, &his)
		lo, hi = min(los[0], los[1], los[2], los[3]), max(his[0], his[1], his[2], his[3])
	}
	for _, v := range x[n:] {
		if v < lo {
			lo = v
		}
		if v > hi {
			hi = v
		}
	}
	return lo, hi
}
