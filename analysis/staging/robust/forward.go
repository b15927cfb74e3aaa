package robust

import (
	"math"
	"slices"

	"huso/analysis/learn"
	"huso/internal/simd"
)

// rows is the number of a window's frames. They lie frame by frame, so that one step of a GRU serves every epoch.
const rows = frames * Window

// buffer is reused memory.
type buffer []float32

func (b *buffer) sized(size int) []float32 {
	*b = slices.Grow((*b)[:0], size)[:size]
	return *b
}

func (b *buffer) zeroed(size int) []float32 {
	clear(b.sized(size))
	return *b
}

func (b *buffer) product(l *simd.Layer, x []float32, rows, stride int) []float32 {
	l.Apply(b.sized(rows*l.Outs), x, rows, stride)
	return *b
}

// pass is one worker's memory.
type pass struct {
	filtered, contexts, scores, mixed, encoded, reduced buffer
	ofInput, ofState, state                             buffer
	sequence                                            [2]buffer
	shares                                              []float64
}

// classify adds the probabilities of a window's epochs to sums. spectra has rows of bins for one channel after another.
func (p *pass) classify(n *Network, spectra []float32, sums *[Window][stages]float64) {
	channels := len(spectra) / (rows * bins)
	x, encoder := p.filtered.product(n.filter, spectra, channels*rows, bins), n.oneChannel
	if channels > 1 {
		x, encoder = p.mixChannels(n, x, channels), n.encoder
	}
	x = p.recur(&p.encoded, encoder, x, frames, Window)
	x = p.mixFrames(n, p.reduced.product(n.reduction, x, rows, 2*hidden))
	// A product takes three rows, so each epoch is followed by two that mean nothing.
	const padded = Window * simd.TileRows
	for i, layer := range n.sequence {
		residual := p.contexts.product(layer.residual, x, padded, len(x)/padded)
		x = p.recur(&p.sequence[i], layer.gru, x, Window, simd.TileRows)
		for k, v := range residual {
			x[k] = (x[k] + v) / 2
		}
	}
	scores := p.scores.product(n.classifier, x, Window, simd.TileRows*2*hidden)
	for epoch := range sums {
		for stage, share := range p.softmax(scores[epoch*simd.TileColumns:], stages, 1) {
			sums[epoch][stage] += share
		}
	}
}

func (p *pass) softmax(scores []float32, count, stride int) []float64 {
	p.shares = p.shares[:0]
	for i := range count {
		p.shares = append(p.shares, float64(scores[i*stride]))
	}
	learn.Softmax(p.shares)
	return p.shares
}

func (p *pass) score(a attention, x []float32, rows int) []float32 {
	contexts := p.contexts.product(a.context, x, rows, len(x)/rows)
	simd.Tanh(contexts)
	return p.scores.product(a.score, contexts, rows, a.context.Outs)
}

func addScaled(sum []float32, share float64, x []float32) {
	weight, x := float32(share), x[:len(sum)]
	for i := range sum {
		sum[i] += weight * x[i]
	}
}

// mixChannels returns, for each frame, each head's mixture of the channels.
func (p *pass) mixChannels(n *Network, x []float32, channels int) []float32 {
	scores, mixed := p.score(n.channels, x, channels*rows), p.mixed.zeroed(rows*heads*filters)
	for row := range rows {
		for head := range heads {
			for channel, share := range p.softmax(scores[row*simd.TileColumns+head:], channels, rows*simd.TileColumns) {
				addScaled(mixed[(row*heads+head)*filters:][:filters], share, x[(channel*rows+row)*filters:])
			}
		}
	}
	return mixed
}

// mixFrames returns each epoch's mixture of its frames, in every third row.
func (p *pass) mixFrames(n *Network, x []float32) []float32 {
	width := n.reduction.Outs
	scores, mixed := p.score(n.frames, x, rows), p.mixed.zeroed(Window*simd.TileRows*width)
	for epoch := range Window {
		for frame, share := range p.softmax(scores[epoch*simd.TileColumns:], frames, Window*simd.TileColumns) {
			addScaled(mixed[epoch*simd.TileRows*width:][:reduced], share, x[(frame*Window+epoch)*width:])
		}
	}
	return mixed
}

// recur runs a GRU both ways over some steps, each of a batch of rows. It returns both states for each row.
func (p *pass) recur(dst *buffer, g gru, x []float32, steps, batch int) []float32 {
	out, stride := dst.sized(steps*batch*2*hidden), len(x)/(steps*batch)
	for direction := range g.ofInput {
		state := p.state.zeroed(batch * hidden)
		for k := range steps {
			first := batch * [2]int{k, steps - 1 - k}[direction]
			ofInput := p.ofInput.product(g.ofInput[direction], x[first*stride:], batch, stride)
			ofState := p.ofState.product(g.ofState[direction], state, batch, hidden)
			for row := range batch {
				own := state[row*hidden:][:hidden]
				simd.Gate(own, ofInput[row*3*hidden:], ofState[row*3*hidden:])
				copy(out[(2*(first+row)+direction)*hidden:], own)
			}
		}
	}
	return out
}

// standardise appends a window's spectra, given epoch by epoch, frame by frame with each bin scaled by its mean and spread.
func standardise(dst, spectra []float32) []float32 {
	var means, squares [bins]float64
	for frame := range slices.Chunk(spectra, bins) {
		for k, v := range frame {
			means[k] += float64(v) / rows
			squares[k] += float64(v) * float64(v)
		}
	}
	var gains [bins]float64
	for k, mean := range means {
		const leastSpread = 1e-4
		gains[k] = 1 / max(leastSpread, math.Sqrt(max(0, squares[k]-rows*mean*mean)/(rows-1)))
	}
	for frame := range frames {
		for epoch := range Window {
			for k, v := range spectra[(epoch*frames+frame)*bins:][:bins] {
				dst = append(dst, float32((float64(v)-means[k])*gains[k]))
			}
		}
	}
	return dst
}
