// Package simulate lays made-up leg movements over real resting EMG and ECG.
// What is fitted or measured on it says nothing of agreement with experts.
package simulate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"path/filepath"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// Night is one simulated leg, in µV.
type Night struct {
	EMG, ECG  []float64
	Movements []recording.Span
}

// Stretches of the public recordings in which the legs are at rest.
var restingStretches = []struct {
	file, channel string
	from, to      float64
}{
	{"Female57yrs_APSG.edf", "EMG RAT", 5, 140},
	{"SN5_sample.edf", "EMG LAT", 20, 145},
	{"Female57yrs_APSG.edf", "EMG LAT", 5, 140},
	{"SN5_sample.edf", "EMG RAT", 20, 145},
}

// New simulates a night. folder holds the public polysomnograms. The seed picks the
// resting stretch, the heartbeat artefact (0 to 25 µV), the drift and the movements.
func New(folder string, seed uint64, rate, seconds float64) (Night, error) {
	stretch := restingStretches[seed%uint64(len(restingStretches))]
	r, err := recording.Open(filepath.Join(folder, stretch.file), recording.Options{})
	if err != nil {
		return Night{}, err
	}
	defer r.Close()
	read := func(name string) ([]float64, error) {
		s, err := r.Signal(name)
		if err != nil {
			return nil, err
		}
		resting := recording.Span{Start: recording.Seconds(stretch.from), End: recording.Seconds(stretch.to)}
		b, err := new(analysis.Reader).Read(s, resting, 0, rate)
		filter.HighPass(2, 1, rate).ZeroPhase(b.X)
		return b.X, err
	}
	rest, restErr := read(stretch.channel)
	heart, heartErr := read("ECG")
	if err := cmp.Or(restErr, heartErr); err != nil {
		return Night{}, err
	}
	random := rand.New(rand.NewPCG(seed, 2))
	between := func(lo, hi float64) float64 { return lo + (hi-lo)*random.Float64() }
	lo, hi := series.Range(heart)
	leak := 5 * float64(seed%6) / max(hi, -lo)
	period := between(600, 2400)
	n := Night{EMG: make([]float64, int(seconds*rate)), ECG: make([]float64, int(seconds*rate))}
	for i := range n.EMG {
		drift := math.Sin(2 * math.Pi * float64(i) / rate / period)
		n.ECG[i] = heart[i%len(heart)]
		n.EMG[i] = rest[i%len(rest)]*(1.3+0.5*drift) + (1+drift)*random.NormFloat64() + 60*drift + leak*n.ECG[i]
	}
	for t := between(10, 30); t < seconds-20; t += between(14, 50) {
		length := between(0.7, 4)
		size := math.Exp(between(math.Log(14), math.Log(80)))
		switch kind := random.Float64(); {
		case kind < 0.15:
			length = between(5, 10)
		case kind < 0.35:
			size = between(12, 16)
		case kind < 0.5: // a twitch, which is no movement
			addBurst(n.EMG, random, t, between(0.04, 0.2), size, rate)
			continue
		}
		addBurst(n.EMG, random, t, length, size, rate)
		n.Movements = append(n.Movements, recording.Span{Start: recording.Seconds(t), End: recording.Seconds(t + length)})
	}
	return n, nil
}

// addBurst adds band-limited noise of a root mean square, with a quick rise and a slower fall.
func addBurst(x []float64, random *rand.Rand, at, length, size, rate float64) {
	noise := make([]float64, int(length*rate))
	for i := range noise {
		noise[i] = random.NormFloat64()
	}
	filter.BandPass(2, 15, min(100, 0.42*rate), rate).ZeroPhase(noise)
	size *= math.Sqrt(float64(len(noise))) / floats.Norm(noise, 2)
	wobble := 0.5 + 1.5*random.Float64()
	for i, v := range noise {
		t := float64(i) / rate
		x[int(at*rate)+i] += size * v * min(1, t/0.05, (length-t)/min(0.2, length/2)) * (1 + 0.25*math.Sin(2*math.Pi*wobble*t))
	}
}
