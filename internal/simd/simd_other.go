//go:build !amd64

package simd

var vectors = false

const noVectors = "simd: a vector loop was called on a processor without them"

func recurAVX2(r *Recurrence, state *[4]float64, x *float64, blocks, stride int) {
	panic(noVectors)
}

func interpolateAVX2(dst, x, kernels []float64, taps int, position, step int64) {
	panic(noVectors)
}

func mixAVX2(out *[2]Row, weights [][2]float64, rows []Row, stride int) {
	panic(noVectors)
}

func int16sAVX2(dst []float64, raw []byte, gain, zero float64) {
	panic(noVectors)
}

func dotAVX2(x, y []float64) float64 {
	panic(noVectors)
}

func momentsAVX2(x []float64, centre float64) (sum, squares float64) {
	panic(noVectors)
}

func orderAVX2(low, high []float64) {
	panic(noVectors)
}

func rootAVX2(x []float64) {
	panic(noVectors)
}

func panelAVX2(dst, x, panel *float32, rows, ins, xStride, dstStride int) {
	panic(noVectors)
}

func tanhAVX2(x []float32, terms *[12][8]float32) {
	panic(noVectors)
}

func gateAVX2(state []float32, ofInput, ofState *float32, terms *[12][8]float32) {
	panic(noVectors)
}

func extremesAVX2([]float64, *[4]float64, *[4]float64) {}
