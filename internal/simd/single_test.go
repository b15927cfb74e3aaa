package simd

import (
	"math"
	"math/rand/v2"
	"testing"
)

func singles(random *rand.Rand, n int, spread float64) (x []float32) {
	for _, v := range noise(random, n) {
		x = append(x, float32(spread*v))
	}
	return x
}

func TestTheSinglePrecisionLoopsAgreeWithThePortableOnes(t *testing.T) {
	if !vectors {
		t.Skip("this processor has only the portable loops")
	}
	defer func() { vectors = true }()
	for name, loop := range map[string]func(*rand.Rand, int) []float32{
		"product": func(random *rand.Rand, n int) []float32 {
			l, rows := NewLayer(n, 3*n), TileRows*(1+n%5)
			copy(l.panels, singles(random, len(l.panels), 0.2))
			dst := make([]float32, rows*l.Outs)
			l.Apply(dst, singles(random, rows*(n+2), 1), rows, n+2)
			return dst
		},
		"tanh": func(random *rand.Rand, n int) []float32 {
			x := singles(random, 8*n, float64(n))
			Tanh(x)
			return x
		},
		"gate": func(random *rand.Rand, n int) []float32 {
			state := singles(random, 8*n, 0.3)
			Gate(state, singles(random, 24*n, 4), singles(random, 24*n, 2))
			return state
		},
	} {
		for n := 1; n < 70; n++ {
			vectors = false
			portable := loop(rand.New(rand.NewPCG(1, uint64(n))), n)
			vectors = true
			for i, v := range loop(rand.New(rand.NewPCG(1, uint64(n))), n) {
				if !(math.Abs(float64(v-portable[i])) < 5e-5) {
					t.Fatalf("%s of %d: value %d is %g, and portably %g", name, n, i, v, portable[i])
				}
			}
		}
	}
}
