package wavelet

import "slices"

// Packets returns the 2^levels packets of x, in order of frequency. Its length must be a multiple of their number.
func (w Wavelet) Packets(x []float64, levels int) [][]float64 {
	if levels == 0 {
		return [][]float64{x}
	}
	slow, fast := w.Split(x)
	upper := w.Packets(fast, levels-1)
	slices.Reverse(upper) // halving the rate mirrors the fast half's spectrum
	return append(w.Packets(slow, levels-1), upper...)
}

// Rebuild returns x made from its packets between low and high alone, as shares of the Nyquist frequency.
func (w Wavelet) Rebuild(x []float64, levels int, low, high float64) []float64 {
	if low <= 0 && high >= 1 || levels == 0 && low <= 0.5 && high > 0.5 {
		return x
	}
	rebuilt := make([]float64, len(x))
	if high <= 0 || low >= 1 || levels == 0 {
		return rebuilt
	}
	slow, fast := w.Split(x)
	slow = w.Rebuild(slow, levels-1, 2*low, 2*high)
	fast = w.Rebuild(fast, levels-1, 2-2*high, 2-2*low)
	for i := range slow {
		for k := range w.low {
			at := 2*i + k
			if at >= len(x) {
				at %= len(x)
			}
			rebuilt[at] += w.low[k]*slow[i] + w.high[k]*fast[i]
		}
	}
	return rebuilt
}
