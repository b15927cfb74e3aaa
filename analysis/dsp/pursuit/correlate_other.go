//go:build !amd64

package pursuit

func correlate(out *[lags]float32, x, wave []float32) { correlatePortable(out, x, wave) }
