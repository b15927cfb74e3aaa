package simd

import "math"

// A product is made in tiles of this many rows and columns.
const (
	TileRows    = 3
	TileColumns = 32
)

// Layer is a linear map in single precision, laid out for Apply.
type Layer struct {
	Ins, Outs int
	// panels has, for each TileColumns outputs, their biases and then their weights for each input.
	panels []float32
}

// NewLayer returns a map that gives 0. Its outputs are rounded up to whole tiles.
func NewLayer(ins, outs int) *Layer {
	outs = (outs + TileColumns - 1) / TileColumns * TileColumns
	return &Layer{Ins: ins, Outs: outs, panels: make([]float32, outs*(ins+1))}
}

// Weight returns where an input's weight in an output is kept. Input −1 is the bias.
func (l *Layer) Weight(in, out int) *float32 {
	return &l.panels[(out/TileColumns*(l.Ins+1)+in+1)*TileColumns+out%TileColumns]
}

// Apply maps each of some rows of x, which lie stride apart, to a row of Outs values in dst. rows is a multiple of TileRows.
func (l *Layer) Apply(dst, x []float32, rows, stride int) {
	dst, x = dst[:rows*l.Outs:len(dst)], x[:(rows-1)*stride+l.Ins:len(x)]
	if rows%TileRows != 0 || l.Ins == 0 {
		panic("simd: a product needs whole tiles")
	}
	size := TileColumns * (l.Ins + 1)
	for out := 0; out < l.Outs; out += TileColumns {
		panel := l.panels[out/TileColumns*size:][:size]
		if vectors {
			panelAVX2(&dst[out], &x[0], &panel[0], rows, l.Ins, 4*stride, 4*l.Outs)
			continue
		}
		for row := range rows {
			sums := [TileColumns]float32(panel)
			for in, v := range x[row*stride:][:l.Ins] {
				for k, weight := range (*[TileColumns]float32)(panel[(in+1)*TileColumns:]) {
					sums[k] += v * weight
				}
			}
			copy(dst[row*l.Outs+out:], sums[:])
		}
	}
}

// tanhTerms are the limit at which the Padé approximant of degree 9 over 8 is cut, its numerator's and its
// denominator's coefficients of the square from the highest down, and a half. It is within 1e-5 of tanh.
var tanhTerms = func() (terms [12][8]float32) {
	for i, v := range [...]float32{6.3, -6.3, 990, 135135, 4729725, 34459425, 45, 13860, 945945, 16216200, 34459425, 0.5} {
		for lane := range terms[i] {
			terms[i][lane] = v
		}
	}
	return terms
}()

func tanh(x float32) float32 { return float32(math.Tanh(float64(x))) }

func sigmoid(x float32) float32 { return 0.5 + 0.5*tanh(x/2) }

// Tanh replaces each value by its hyperbolic tangent. Their number is a multiple of 8.
func Tanh(x []float32) {
	if vectors {
		tanhAVX2(x[:len(x)&^7], &tanhTerms)
		return
	}
	for i, v := range x {
		x[i] = tanh(v)
	}
}

// Gate takes a gated recurrent unit one step on. The state's length is a multiple of 8. The input's and the
// state's products each have three times as many values: for the reset gate, the update gate and the new state.
func Gate(state, ofInput, ofState []float32) {
	n := len(state)
	ofInput, ofState = ofInput[:3*n:len(ofInput)], ofState[:3*n:len(ofState)]
	if vectors && n%8 == 0 {
		gateAVX2(state, &ofInput[0], &ofState[0], &tanhTerms)
		return
	}
	for i := range state {
		reset := sigmoid(ofInput[i] + ofState[i])
		update := sigmoid(ofInput[n+i] + ofState[n+i])
		fresh := tanh(ofInput[2*n+i] + reset*ofState[2*n+i])
		state[i] = fresh + update*(state[i]-fresh)
	}
}
