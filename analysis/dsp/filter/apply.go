package filter

import (
	"slices"
	"sync"

	"huso/analysis/dsp/series"
	"huso/internal/simd"
)

// pair is two sections with their delays, in transposed direct form II. They are run together:
// each is bound by the latency of its own feedback, so the second comes almost free.
type pair struct {
	first, second Section
	delays        [4]float64
}

var edgeBuffers = sync.Pool{New: func() any { return new([]float64) }}

// ZeroPhase filters x in place, forward and then backward, so that no wave is
// shifted and the gain is squared. Each pass is run in on a mirror image of the
// signal, so an offset leaves no transient at the ends.
func (c Cascade) ZeroPhase(x []float64) {
	if len(c) == 0 || len(x) < 2 {
		return
	}
	pad := min(c.Settling(), len(x)-1, 4096)
	edges := edgeBuffers.Get().(*[]float64)
	defer edgeBuffers.Put(edges)
	*edges = series.Resize(*edges, 2*pad)
	head, tail := (*edges)[:pad], (*edges)[pad:]
	for i := range pad {
		head[i], tail[i] = x[pad-i], x[len(x)-2-i]
	}
	for _, p := range c.steady(series.Mean(head)) {
		p.run(false, head, x, tail)
	}
	for _, p := range c.steady(series.Mean(tail)) {
		p.run(true, tail, x)
	}
}

// Forward filters x in place, causally, as if x[0] had always been the input.
func (c Cascade) Forward(x []float64) {
	if len(x) == 0 {
		return
	}
	for _, p := range c.steady(x[0]) {
		p.run(false, x)
	}
}

// steady returns the sections as they stand after a constant input.
func (c Cascade) steady(input float64) (pairs []pair) {
	for sections := range slices.Chunk(c, 2) {
		p := pair{first: sections[0], second: Section{B0: 1}}
		if len(sections) == 2 {
			p.second = sections[1]
		}
		for k, s := range sections {
			output := input * (s.B0 + s.B1 + s.B2) / (1 + s.A1 + s.A2)
			p.delays[2*k], p.delays[2*k+1] = output-s.B0*input, s.B2*input-s.A2*output
			input = output
		}
		pairs = append(pairs, p)
	}
	return pairs
}

// run filters the pieces of one signal in turn.
func (p *pair) run(backward bool, pieces ...[]float64) {
	const shortest = 128 // samples that repay setting up the vector loop
	var blocks simd.Recurrence
	ready := false
	for _, x := range pieces {
		if len(x) < shortest || !simd.Available() {
			p.sampleBySample(x, backward)
			continue
		}
		if !ready {
			blocks, ready = p.recurrence(backward), true
		}
		odd := len(x) % 8
		whole, rest := x[:len(x)-odd], x[len(x)-odd:]
		if backward {
			whole, rest = x[odd:], x[:odd]
		}
		blocks.Run(&p.delays, whole, backward)
		p.sampleBySample(rest, backward)
	}
}

func (p *pair) sampleBySample(x []float64, backward bool) {
	i, step := 0, 1
	if backward {
		i, step = len(x)-1, -1
	}
	f, g := p.first, p.second
	f1 := p.delays[0]
	f2 := p.delays[1]
	g1 := p.delays[2]
	g2 := p.delays[3]
	for ; uint(i) < uint(len(x)); i += step {
		in := x[i]
		mid := f.B0*in + f1
		f1, f2 = f.B1*in+f2-f.A1*mid, f.B2*in-f.A2*mid
		out := g.B0*mid + g1
		g1, g2 = g.B1*mid+g2-g.A1*out, g.B2*mid-g.A2*out
		x[i] = out
	}
	p.delays = [4]float64{f1, f2, g1, g2}
}

// recurrence finds what each sample and delay does to a block, by running it through alone.
func (p pair) recurrence(backward bool) (r simd.Recurrence) {
	for j := range r {
		r[j][j] = 1
		p.delays = [4]float64(r[j][8:])
		p.sampleBySample(r[j][:8], backward)
		copy(r[j][8:], p.delays[:])
	}
	return r
}
