package spindle

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"huso/internal/simd"
)

// morletKernel is a complex Morlet wavelet, scaled so that a tone at its frequency has the power of the tone.
type morletKernel struct{ cosine, sine []float64 }

func newMorletKernel(hz, cycles, rate float64) morletKernel {
	sd := cycles / (2 * math.Pi * hz) * rate // of the envelope, in samples
	reach := int(3.5 * sd)
	gain := 1 / (sd * math.Sqrt(math.Pi))
	var k morletKernel
	for i := -reach; i <= reach; i++ {
		u := float64(i) / sd
		envelope := gain * math.Exp(-u*u/2)
		sin, cos := math.Sincos(2 * math.Pi * hz * float64(i) / rate)
		k.cosine = append(k.cosine, envelope*cos)
		k.sine = append(k.sine, envelope*sin)
	}
	// The cut leaves the cosine a little offset, which a large baseline would multiply.
	floats.AddConst(-floats.Sum(k.cosine)/float64(len(k.cosine)), k.cosine)
	return k
}

// power returns the squared size of the coefficient at a sample; 0 where the wavelet would overhang x.
func (k morletKernel) power(x []float64, at int) float64 {
	from := at - len(k.sine)/2
	if from < 0 || from+len(k.sine) > len(x) {
		return 0
	}
	under := x[from : from+len(k.sine)]
	re := simd.Dot(under, k.cosine)
	im := simd.Dot(under, k.sine)
	return re*re + im*im
}

// meanPower averages power from one sample up to another.
func (k morletKernel) meanPower(x []float64, from, to int) float64 {
	step := max(1, len(k.sine)/8) // about the envelope's SD, within which it changes little
	sum, count := 0.0, 0.0
	for at := from + step/2; at < to; at += step {
		sum += k.power(x, at)
		count++
	}
	return sum / max(1, count)
}
