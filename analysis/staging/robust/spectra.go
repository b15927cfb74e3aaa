package robust

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/resample"
	"huso/analysis/dsp/series"
	"huso/internal/simd"
	"huso/recording"
)

// Epoch is the length that the network was trained on.
const Epoch = 30 * time.Second

const (
	rate         = 60 // Hz
	epochSamples = 30 * rate
	frameSamples = 128
	frameStep    = 60
)

// fourier gives a frame's cosine and sine part in each bin, through a symmetric Hann window.
var fourier = sync.OnceValue(func() *simd.Layer {
	l := simd.NewLayer(frameSamples, 2*bins)
	for i := range frameSamples {
		window := 0.5 - 0.5*math.Cos(2*math.Pi*float64(i)/(frameSamples-1))
		for bin := range bins {
			sine, cosine := math.Sincos(2 * math.Pi * float64(i*bin) / frameSamples)
			*l.Weight(i, 2*bin), *l.Weight(i, 2*bin+1) = float32(window*cosine), float32(window*sine)
		}
	}
	return l
})

// scale is a channel's median and interquartile range.
type scale struct{ median, spread float64 }

// front turns a signal into what the network reads. Its zero value is ready to use.
type front struct {
	reader          analysis.Reader
	converters      map[float64]*resample.Converter // by the rate that they start from
	padded, samples []float64
	scaled          buffer
	parts           buffer
}

// read returns whole epochs of a signal, band-passed and at the network's rate. They are valid until the next call.
func (f *front) read(s recording.Signal, span recording.Span) ([]float64, error) {
	own := s.Rate
	if own <= rate {
		own = 100
	}
	b, err := f.reader.Read(s, span, Epoch, own)
	if err != nil {
		return nil, err
	}
	x, lead := f.bandPassed(b.X, own)
	if f.converters == nil {
		f.converters = map[float64]*resample.Converter{}
	}
	if f.converters[own] == nil {
		f.converters[own] = resample.NewKaiser(own, rate)
	}
	f.samples = series.Resize(f.samples, int(span.Length()/Epoch)*epochSamples)
	f.converters[own].Convert(f.samples, x, float64(lead)+max(0, span.Start.Seconds()*own-float64(b.First)))
	return f.samples, nil
}

// scaleOf looks at epochs spread over the night, since the scale only says where to clip.
func scaleOf(ctx context.Context, s recording.Signal, epochs []recording.Span) (scale, error) {
	const most = 90
	var f front
	var all []float64
	for i := 0; i < len(epochs) && ctx.Err() == nil; i += len(epochs)/most + 1 {
		x, err := f.read(s, epochs[i])
		if err != nil {
			return scale{}, err
		}
		all = append(all, x...)
	}
	spread := series.QuantileInPlace(all, 0.75) - series.QuantileInPlace(all, 0.25)
	return scale{series.QuantileInPlace(all, 0.5), cmp.Or(spread, 1)}, ctx.Err()
}

// spectra returns the log power in each bin of each frame of each epoch, reusing dst.
func (f *front) spectra(dst []float32, s recording.Signal, by scale, span recording.Span) ([]float32, error) {
	const clip, leastPower = 20, 1e-20
	const wholeTiles = 30 // frames; the two beyond an epoch's own are not used
	x, err := f.read(s, span)
	dst = dst[:0]
	scaled := f.scaled.zeroed(epochSamples + frameSamples)
	for epoch := range slices.Chunk(x, epochSamples) {
		for i, v := range epoch {
			scaled[i] = float32(max(-clip, min(clip, (v-by.median)/by.spread)))
		}
		parts := f.parts.product(fourier(), scaled, wholeTiles, frameStep)
		for frame := range frames {
			for pair := range slices.Chunk(parts[frame*fourier().Outs:][:2*bins], 2) {
				dst = append(dst, float32(math.Log10(max(leastPower, float64(pair[0]*pair[0]+pair[1]*pair[1])))))
			}
		}
	}
	return dst, err
}

// bandPassed returns x filtered, with some zeros on either side. Its ends are treated as in the
// authors' code, since the windows there are standardised by what the filter makes of them.
func (f *front) bandPassed(x []float64, rate float64) (padded []float64, zeros int) {
	const reflected = 15 // samples, turned about the end's value
	zeros = reflected + int(rate)
	f.padded = series.Resize(f.padded, len(x)+2*zeros)
	copy(f.padded[zeros:], x)
	last := len(x) - 1
	for i := 1; i <= reflected && last > 0; i++ {
		f.padded[zeros-i] = 2*x[0] - x[min(last, i)]
		f.padded[zeros+last+i] = 2*x[last] - x[max(0, last-i)]
	}
	extended := f.padded[zeros-reflected : zeros+len(x)+reflected]
	for range 2 {
		filter.NarrowBand(2, 0.2, 30, rate).Forward(extended)
		slices.Reverse(extended)
	}
	clear(f.padded[:zeros])
	clear(f.padded[zeros+len(x):])
	return f.padded, zeros
}
