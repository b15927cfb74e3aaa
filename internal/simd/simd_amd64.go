package simd

import "golang.org/x/sys/cpu"

var vectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func recurAVX2(r *Recurrence, state *[4]float64, x *float64, blocks, stride int)

//go:noescape
func interpolateAVX2(dst, x, kernels []float64, taps int, position, step int64)

//go:noescape
func mixAVX2(out *[2]Row, weights [][2]float64, rows []Row, stride int)

//go:noescape
func int16sAVX2(dst []float64, raw []byte, gain, zero float64)

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func momentsAVX2(x []float64, centre float64) (sum, squares float64)

//go:noescape
func orderAVX2(low, high []float64)

//go:noescape
func rootAVX2(x []float64)

//go:noescape
func panelAVX2(dst, x, panel *float32, rows, ins, xStride, dstStride int)

//go:noescape
func tanhAVX2(x []float32, terms *[12][8]float32)

//go:noescape
func gateAVX2(state []float32, ofInput, ofState *float32, terms *[12][8]float32)

//go:noescape
func extremesAVX2(x []float64, lo, hi *[4]float64)
