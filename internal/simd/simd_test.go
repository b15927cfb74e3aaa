package simd

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func noise(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

// Each loop makes its inputs from random, at a size n, and returns all that it writes.
var loops = map[string]func(random *rand.Rand, n int) []float64{
	"recurrence": func(random *rand.Rand, n int) []float64 {
		var r Recurrence
		for j := range r {
			floats.ScaleTo(r[j][:], 0.2, noise(random, 12))
		}
		state := [4]float64(noise(random, 4))
		x := noise(random, 8*n)
		r.Run(&state, x, n%2 == 1)
		return append(x, state[:]...)
	},
	"interpolate": func(random *rand.Rand, n int) []float64 {
		dst, taps := make([]float64, n), 4*(1+n%9)
		Interpolate(dst, noise(random, 3*n+taps+1), noise(random, taps*(Phases+1)), random.Int64N(One), random.Int64N(3*One))
		return dst
	},
	"mix": func(random *rand.Rand, n int) []float64 {
		weights := make([][2]float64, n+1)
		rows := make([]Row, 3*n+1)
		for j := range weights {
			weights[j] = [2]float64(noise(random, 2))
		}
		for j := range rows {
			rows[j] = Row(noise(random, Lanes))
		}
		out := [2]Row{rows[0], rows[0]}
		Mix(&out, weights, rows, n%4)
		return append(out[0][:], out[1][:]...)
	},
	"integers": func(random *rand.Rand, n int) []float64 {
		dst, raw := make([]float64, n), make([]byte, 2*n)
		for i := range raw {
			raw[i] = byte(random.Uint32())
		}
		Int16s(dst, raw, 0.013, -7)
		return dst
	},
	"sums": func(random *rand.Rand, n int) []float64 {
		sum, squares := Moments(noise(random, n), 3)
		return []float64{sum, squares, Dot(noise(random, n), noise(random, n+1))}
	},
	"order": func(random *rand.Rand, n int) []float64 {
		x := noise(random, 2*n)
		Order(x[:n], x[n:])
		return x
	},
	"root": func(random *rand.Rand, n int) []float64 {
		x := noise(random, n+1)
		RootOfSize(x[:n])
		return x
	},
}

func TestTheVectorLoopsAgreeWithThePortableOnes(t *testing.T) {
	if !vectors {
		t.Skip("this processor has only the portable loops")
	}
	defer func() { vectors = true }()
	for name, loop := range loops {
		for n := range 70 {
			var results [2][]float64
			for path := range results {
				vectors = path == 1
				results[path] = loop(rand.New(rand.NewPCG(1, uint64(n))), n)
			}
			if !floats.EqualApprox(results[0], results[1], 1e-12) {
				t.Fatalf("%s of %d:\nportable %v\nvector   %v", name, n, results[0], results[1])
			}
		}
	}
}

func TestInterpolatingPastTheSamplesPanicsAndReadsNothing(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	Interpolate(make([]float64, 8), make([]float64, 10, 100), make([]float64, 4*(Phases+1)), 0, One)
}

func TestExtremesPassOverNaNWhereverItLies(t *testing.T) {
	for n := 3; n < 14; n++ {
		for at := range n {
			x := make([]float64, n)
			x[at], x[(at+1)%n], x[(at+2)%n] = -1, 2, math.NaN()
			x[(at+4)%n] += map[bool]float64{true: math.NaN()}[n > 4] // in the same lane as the least
			if lo, hi := Extremes(x); lo != -1 || hi != 2 {
				t.Errorf("%v has %g and %g", x, lo, hi)
			}
		}
	}
}
