// Package pursuit approximates a short signal by a few Morlet atoms.
package pursuit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
)

// The dictionary's grid: 9 frequencies, 20 dampings and 21 shifts, 3,780 atoms.
const (
	frequencies = 9
	dampings    = 20
	maxShift    = 10 // samples
	shifts      = 2*maxShift + 1
	shapes      = frequencies * dampings
)

// Atom is Amplitude·exp(−(β·τ)²)·cos(2π·f·τ), with τ the time from its centre.
type Atom struct {
	Frequency float64 // Hz
	Beta      float64 // 1/s
	Shift     int     // samples from the signal's largest absolute value
	Amplitude float64 // zero to peak, signed
}

// Options say when to stop, and how.
type Options struct {
	Error      float64 // ‖residual‖ / ‖signal‖
	MaxAtoms   int
	Orthogonal bool
	KeepSteps  bool // record the fit after every atom
}

// Fit is the result of a pursuit.
type Fit struct {
	Atoms  []Atom
	Errors []float64   // after each atom
	First  []float64   // the first atom alone
	Full   []float64   // all of them
	Steps  [][]float64 // after each atom, if asked for
}

// Pursuer holds the dictionary of one signal at a time. Its zero value is ready to use.
//
// Atoms that differ only in shift are windows on one waveform, so 180 waveforms
// are stored, and the inner products of each are one short correlation.
type Pursuer struct {
	waves, narrow, products []float32
	scales                  []float32 // 1 / norm of each atom; 0 once it is struck out
	envelope, energy        []float64
	carriers                [frequencies][]float32
	length, stride          int
}

func damping(k int) float64 { return 0.3 + 0.5*float64(k) }

func (p *Pursuer) build(length, centre int, frequency, rate float64) {
	p.length, p.stride = length, length+lags
	p.waves = series.Resize(p.waves, shapes*p.stride)
	p.scales = series.Resize(p.scales, shapes*lags)
	p.products = series.Resize(p.products, shapes*lags)
	p.energy = series.Resize(p.energy, p.stride+1)
	p.envelope = series.Resize(p.envelope, p.stride)
	clear(p.scales)
	for f := range p.carriers {
		p.carriers[f] = series.Resize(p.carriers[f], p.stride)
		for j := range p.carriers[f] {
			p.carriers[f][j] = float32(
				math.Cos(2 * math.Pi * (frequency + 0.5*float64(f-frequencies/2)) * float64(j-maxShift-centre) / rate),
			)
		}
	}
	for k := range dampings {
		for j := range p.envelope {
			// Far tails are zero: as denormal numbers they would slow every product.
			p.envelope[j] = 0
			if math.Abs(damping(k)*float64(j-maxShift-centre)/rate) < 5 {
				p.envelope[j] = math.Exp(-math.Pow(damping(k)*float64(j-maxShift-centre)/rate, 2))
			}
		}
		for f, carrier := range p.carriers {
			shape, sum := f*dampings+k, 0.0
			wave := p.waves[shape*p.stride:][:p.stride]
			for j, c := range carrier {
				wave[j] = c * float32(p.envelope[j])
				sum += float64(wave[j] * wave[j])
				p.energy[j+1] = sum
			}
			for lag := range shifts {
				p.scales[shape*lags+lag] = float32(1 / math.Sqrt(p.energy[lag+length]-p.energy[lag]+1e-12))
			}
		}
	}
}

// best strikes out the atom with the largest absolute inner product, and returns its index, or −1.
func (p *Pursuer) best(residual []float64) int {
	p.narrow = series.Resize(p.narrow, len(residual))
	for i, v := range residual {
		p.narrow[i] = float32(v)
	}
	for shape := range shapes {
		correlate((*[lags]float32)(p.products[shape*lags:]), p.narrow, p.waves[shape*p.stride:][:p.stride])
	}
	best, most := -1, float32(0)
	for i, scale := range p.scales {
		if v := p.products[i] * scale; v*v > most {
			best, most = i, v*v
		}
	}
	if best >= 0 {
		p.scales[best] = 0
	}
	return best
}

// An atom with less than this share of its norm outside the span of those already
// taken is skipped by orthogonal pursuit: it would need huge, cancelling weights.
const leastNovelty = 0.2

// Fit approximates x by atoms within 2 Hz of frequency.
func (p *Pursuer) Fit(x []float64, frequency, rate float64, o Options) Fit {
	fit := Fit{First: make([]float64, len(x)), Full: make([]float64, len(x))}
	total := floats.Norm(x, 2)
	if total == 0 {
		return fit
	}
	p.build(len(x), Centre(x), frequency, rate)
	residual, unit := slices.Clone(x), make([]float64, len(x))
	var basis, triangle [][]float64
	var weights, peaks []float64
	for tries := 0; len(fit.Atoms) < o.MaxAtoms && tries < 2*o.MaxAtoms+50; tries++ {
		i := p.best(residual)
		if i < 0 {
			break
		}
		for n, v := range p.waves[i/lags*p.stride+i%lags:][:len(x)] {
			unit[n] = float64(v)
		}
		peak := 1 / floats.Norm(unit, 2)
		floats.Scale(peak, unit)
		if o.Orthogonal { // Gram–Schmidt, keeping the triangle that gives the weights back
			column := make([]float64, len(basis)+1)
			for k, q := range basis {
				column[k] = floats.Dot(q, unit)
				floats.AddScaled(unit, -column[k], q)
			}
			column[len(basis)] = floats.Norm(unit, 2)
			if column[len(basis)] < leastNovelty {
				continue
			}
			floats.Scale(1/column[len(basis)], unit)
			basis = append(basis, slices.Clone(unit))
			triangle = append(triangle, column)
		}
		weight := floats.Dot(residual, unit)
		floats.AddScaled(residual, -weight, unit)
		weights = append(weights, weight)
		peaks = append(peaks, peak)
		fit.Atoms = append(fit.Atoms, Atom{
			Frequency: frequency + 0.5*float64(i/lags/dampings-frequencies/2), Beta: damping(i / lags % dampings), Shift: maxShift - i%lags,
		})
		if len(fit.Atoms) == 1 {
			floats.SubTo(fit.First, x, residual)
		}
		if o.KeepSteps {
			fit.Steps = append(fit.Steps, floats.SubTo(make([]float64, len(x)), x, residual))
		}
		fit.Errors = append(fit.Errors, floats.Norm(residual, 2)/total)
		if fit.Errors[len(fit.Errors)-1] < o.Error {
			break
		}
	}
	floats.SubTo(fit.Full, x, residual)
	first := 0.0
	if len(weights) > 0 {
		first = weights[0]
	}
	for k := len(triangle) - 1; k >= 0; k-- {
		weights[k] /= triangle[k][k]
		floats.AddScaled(weights[:k], -weights[k], triangle[k][:k])
	}
	for k := range fit.Atoms {
		// The first atom keeps the weight that it has alone, which is what First shows.
		fit.Atoms[k].Amplitude = weights[k] * peaks[k]
		if k == 0 {
			fit.Atoms[k].Amplitude = first * peaks[k]
		}
	}
	return fit
}
