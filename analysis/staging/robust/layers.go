package robust

import (
	"fmt"

	"huso/internal/simd"
)

// The network's sizes.
const (
	bins     = 65
	frames   = 28 // of an epoch
	filters  = 32
	heads    = 4
	hidden   = 64 // a GRU's state; one of 50 is padded to it
	reduced  = 50
	stages   = 5
	contexts = 32 // an attention's; padded from 30 or 25
)

// Window is the number of epochs that the network reads at once, and the fewest that it can stage.
const Window = 21

// Network is one checkpoint, ready to run on any goroutine.
type Network struct {
	filter     *simd.Layer
	channels   attention
	encoder    gru
	oneChannel gru // the encoder, for the four heads' all giving the same
	reduction  *simd.Layer
	frames     attention
	sequence   [2]residualGRU
	classifier *simd.Layer
}

// attention has a score for each head.
type attention struct{ context, score *simd.Layer }

// gru has a layer for each direction, forward first.
type gru struct{ ofInput, ofState [2]*simd.Layer }

type residualGRU struct {
	gru
	residual *simd.Layer
}

// placing says where each of some values lies in a padded row.
type placing struct {
	count int
	at    func(i int) int
}

func plain(count int) placing { return placing{count, func(i int) int { return i }} }

// inBlocks pads each of some equal blocks to the width of a GRU's state.
func inBlocks(blocks, size int) placing {
	return placing{blocks * size, func(i int) int { return i/size*hidden + i%size }}
}

func (p placing) width() (width int) {
	for i := range p.count {
		width = max(width, p.at(i)+1)
	}
	return width
}

// fill adds a matrix, and its bias if one is named, to a layer.
func (w *weights) fill(l *simd.Layer, matrix, bias string, ins, outs placing) *simd.Layer {
	for i, v := range w.get(matrix, outs.count, ins.count) {
		*l.Weight(ins.at(i%ins.count), outs.at(i/ins.count)) += v
	}
	if bias != "" {
		for out, v := range w.get(bias, outs.count)[:outs.count] {
			*l.Weight(-1, outs.at(out)) = v
		}
	}
	return l
}

func (w *weights) linear(name string, ins, outs placing) *simd.Layer {
	return w.fill(simd.NewLayer(ins.width(), outs.width()), name+".weight", name+".bias", ins, outs)
}

func (w *weights) attention(ins, size int, names ...string) attention {
	a := attention{simd.NewLayer(ins, len(names)*contexts), simd.NewLayer(len(names)*contexts, len(names))}
	for head, name := range names {
		own := placing{size, func(i int) int { return head*contexts + i }}
		w.fill(a.context, name+".context_matrix.weight", name+".context_matrix.bias", plain(ins), own)
		w.fill(a.score, name+".context_vector.weight", "", own, placing{1, func(int) int { return head }})
	}
	return a
}

func (w *weights) gru(name string, ins placing, size int) (g gru) {
	for direction, suffix := range []string{"_l0", "_l0_reverse"} {
		layer := func(kind string, ins placing) *simd.Layer {
			matrix, bias := name+".weight_"+kind+suffix, name+".bias_"+kind+suffix
			return w.fill(simd.NewLayer(ins.width(), 3*hidden), matrix, bias, ins, inBlocks(3, size))
		}
		g.ofInput[direction], g.ofState[direction] = layer("ih", ins), layer("hh", plain(size))
	}
	return g
}

func (w *weights) network() *Network {
	const encoder, channelContexts, frameContexts = "encoder_eeg.encoder.", 30, 25
	var overChannels []string
	for head := range heads {
		overChannels = append(overChannels, fmt.Sprintf("%schannel_attention.attention_%d", encoder, head))
	}
	bothWays := inBlocks(2, reduced)
	n := &Network{
		filter:     w.linear(encoder+"filter_reduction", plain(bins), plain(filters)),
		channels:   w.attention(filters, channelContexts, overChannels...),
		encoder:    w.gru(encoder+"gru", plain(heads*filters), hidden),
		oneChannel: w.gru(encoder+"gru", placing{heads * filters, func(i int) int { return i % filters }}, hidden),
		reduction:  w.linear("reducer_eeg.reduction", plain(2*hidden), plain(reduced)),
		frames:     w.attention(reduced, frameContexts, "reducer_eeg.attention"),
		classifier: w.linear("classifier", bothWays, plain(stages)),
	}
	for i, ins := range []placing{plain(reduced), bothWays} {
		name := fmt.Sprintf("sequence_encoder.encoder.%d.", i)
		n.sequence[i] = residualGRU{w.gru(name+"gru", ins, reduced), w.linear(name+"residual_connection", ins, bothWays)}
	}
	return n
}
