package pursuit

// lags is the shifts rounded up to whole vector registers.
const lags = 24

// correlatePortable sets out[lag] = Σ x[n]·wave[n + lag]. wave holds len(x) + lags values.
func correlatePortable(out *[lags]float32, x, wave []float32) {
	for lag := 0; lag < lags; lag += 4 {
		var a, b, c, d float32
		for n, v := range x {
			w := wave[n+lag : n+lag+4]
			a, b, c, d = a+v*w[0], b+v*w[1], c+v*w[2], d+v*w[3]
		}
		out[lag], out[lag+1], out[lag+2], out[lag+3] = a, b, c, d
	}
}
