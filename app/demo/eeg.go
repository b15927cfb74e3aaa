package demo

import (
	"math"
	"math/rand/v2"

	"huso/analysis/dsp/filter"
	"huso/annotations"
)

// rhythm is band-limited noise, with its root mean square in µV by stage and its weight by electrode.
type rhythm struct {
	low, high float64
	byStage   [6]float64 // unscored, W, N1, N2, N3, R
	spread    [3]float64 // frontal, central, occipital
}

var rhythms = []rhythm{
	{0.5, 1.8, [6]float64{0, 4, 6, 11, 42, 5.5}, [3]float64{1.15, 1, 0.6}},
	{1.6, 4, [6]float64{0, 3, 5, 7.5, 16, 5}, [3]float64{1.1, 1, 0.75}},
	{4, 7.5, [6]float64{0, 2.6, 5, 5.2, 7.2, 4.6}, [3]float64{1, 1, 0.9}},
	{9, 10.8, [6]float64{0, 8, 2.4, 2, 2.4, 1.7}, [3]float64{0.5, 0.85, 1.9}},
	{7, 17, [6]float64{0, 3, 2.2, 2.5, 2.4, 1.6}, [3]float64{1, 1, 0.9}},
	{16, 34, [6]float64{0, 4.2, 1.8, 1.3, 1, 1.3}, [3]float64{1.1, 1, 0.9}},
}

// bandNoise gives endless noise of unit power within a band.
type bandNoise struct {
	band   filter.Cascade
	gain   float64
	random *rand.Rand
	tail   []float64 // the last inputs, run again so that epochs join without a seam
	work   []float64
}

func newBandNoise(low, high float64, random *rand.Rand) *bandNoise {
	band := filter.NarrowBand(2, low, high, fastRate)
	return &bandNoise{
		band:   band,
		gain:   math.Sqrt(fastRate / 2 / (1.11 * (high - low))),
		random: random,
		tail:   make([]float64, band.Settling()),
	}
}

func (n *bandNoise) next(count int) []float64 {
	n.work = append(n.work[:0], n.tail...)
	for range count {
		n.work = append(n.work, n.gain*n.random.NormFloat64())
	}
	copy(n.tail, n.work[count:])
	n.work[0] = 0
	n.band.Forward(n.work)
	return n.work[len(n.tail):]
}

func (s *synthesiser) addBackground(epoch int, out [][]float64) {
	count := len(out[frontal])
	for k := range rhythms {
		r, shared := &rhythms[k], s.sources[k][3].next(count)
		for electrode, weight := range r.spread {
			for i, own := range s.sources[k][electrode].next(count) {
				out[electrode][i] += weight * s.level(&r.byStage, epoch, i) * (0.7*shared[i] + 0.7*own)
			}
		}
	}
	slowEyes := [6]float64{annotations.Wake: 10, annotations.N1: 26, annotations.N2: 3, annotations.REM: 8}
	for i, roll := range s.rolling.next(count) {
		roll *= s.level(&slowEyes, epoch, i)
		out[leftEye][i] = 0.5*out[frontal][i] + roll + 1.5*s.random.NormFloat64()
		out[rightEye][i] = 0.25*out[frontal][i] - roll + 1.5*s.random.NormFloat64()
		out[chin][i] = s.level(&chinTone, epoch, i) * s.random.NormFloat64()
		out[legLeft][i], out[legRight][i] = 1.3*s.random.NormFloat64(), 1.3*s.random.NormFloat64()
	}
}
