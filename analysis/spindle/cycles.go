// Package spindle detects sleep spindles and explains them as sums of Morlet atoms.
package spindle

import "huso/analysis/dsp/series"

// Cycle runs from one trough to the next through a peak.
type Cycle struct {
	From, To  float64 // the troughs, in samples
	Frequency float64 // Hz: 1 / (trough-to-trough time)
	Amplitude float64 // the smaller of the two peak-to-trough heights
}

// appendCycles finds the cycles of a mode. Troughs are placed between samples:
// at 200 Hz, whole samples would step the frequency by nearly 1 Hz.
func appendCycles(cycles []Cycle, mode []float64, rate float64) []Cycle {
	from, depth, peak := -1.0, 0.0, 0.0
	for i := 1; i < len(mode)-1; i++ {
		v := mode[i]
		if v > peak {
			peak = v
		}
		if v >= mode[i-1] || v > mode[i+1] {
			continue
		}
		to := float64(i) + series.Vertex(mode[i-1], v, mode[i+1])
		if from >= 0 && to > from {
			cycles = append(cycles, Cycle{from, to, rate / (to - from), peak - max(depth, v)})
		}
		from, depth, peak = to, v, v
	}
	return cycles
}

func medianOf(cycles []Cycle, of func(Cycle) float64) float64 {
	values := make([]float64, len(cycles))
	for i, c := range cycles {
		values[i] = of(c)
	}
	return series.QuantileInPlace(values, 0.5)
}

func frequencyOf(c Cycle) float64 { return c.Frequency }

func amplitudeOf(c Cycle) float64 { return c.Amplitude }
