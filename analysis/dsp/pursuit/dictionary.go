package pursuit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Centre returns the sample of the largest absolute value, from which atoms' shifts count.
func Centre(x []float64) int {
	if lowest := floats.MinIdx(x); -x[lowest] > floats.Max(x) {
		return lowest
	}
	return floats.MaxIdx(x)
}

// Map is a dictionary's likeness to a residual: for each damping and frequency, the absolute correlation at the best shift.
type Map struct {
	Correlations          [][]float64 // by damping, then frequency
	Dampings, Frequencies []float64
}

// Map compares the dictionary of a signal with what some of its atoms leave of it. The frequency is Fit's.
func (p *Pursuer) Map(x, residual []float64, frequency, rate float64) (m Map) {
	p.build(len(x), Centre(x), frequency, rate)
	scales := slices.Clone(p.scales)
	p.best(residual)
	norm := floats.Norm(residual, 2) + 1e-300
	for k := range dampings {
		row := make([]float64, frequencies)
		for f := range row {
			for lag := range shifts {
				i := (f*dampings+k)*lags + lag
				row[f] = max(row[f], math.Abs(float64(p.products[i]*scales[i]))/norm)
			}
		}
		m.Correlations = append(m.Correlations, row)
		m.Dampings = append(m.Dampings, damping(k))
	}
	for f := range frequencies {
		m.Frequencies = append(m.Frequencies, frequency+0.5*float64(f-frequencies/2))
	}
	return m
}

// Wave returns exp(−(β·τ)²)·cos(2π·f·τ) and its envelope, with τ counted from a sample that need not be whole.
func Wave(length int, centre, frequency, beta, rate float64) (wave, envelope []float64) {
	wave = make([]float64, length)
	envelope = make([]float64, length)
	for i := range wave {
		tau := (float64(i) - centre) / rate
		envelope[i] = math.Exp(-beta * beta * tau * tau)
		wave[i] = envelope[i] * math.Cos(2*math.Pi*frequency*tau)
	}
	return wave, envelope
}
