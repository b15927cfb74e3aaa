package pursuit

import "golang.org/x/sys/cpu"

//go:noescape
func correlateAVX2(out *[lags]float32, x, wave []float32)

func correlate(out *[lags]float32, x, wave []float32) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		correlateAVX2(out, x, wave[:len(x)+lags])
	} else {
		correlatePortable(out, x, wave)
	}
}
