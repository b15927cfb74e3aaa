// Package emd splits a signal into intrinsic modes by empirical mode decomposition.
package emd

import "huso/analysis/dsp/series"

const (
	maxSifts = 10
	// Sifting stops once the mean envelope holds under this share of the mode's energy.
	settled = 0.02
)

// Decomposer holds the work space of a decomposition. Its zero value is ready to use.
type Decomposer struct {
	modes          [][]float64
	residue, mean  []float64
	maxima, minima spline
}

// Decompose returns count modes, fastest first, and what is left of x. The modes
// and the residue add up to x, and are valid until the next call. Once the
// residue no longer oscillates, the remaining modes are zero.
func (d *Decomposer) Decompose(x []float64, count int) (modes [][]float64, residue []float64) {
	d.residue = append(d.residue[:0], x...)
	d.mean = series.Resize(d.mean, len(x))
	for len(d.modes) < count {
		d.modes = append(d.modes, nil)
	}
	for k := range count {
		mode := append(d.modes[k][:0], d.residue...)
		if !d.sift(mode) {
			clear(mode)
		}
		for i, v := range mode {
			d.residue[i] -= v
		}
		d.modes[k] = mode
	}
	return d.modes[:count], d.residue
}

// sift subtracts the mean of the upper and lower envelopes until little of it is left.
func (d *Decomposer) sift(mode []float64) bool {
	for pass := range maxSifts {
		if !d.findExtrema(mode) {
			return pass > 0
		}
		clear(d.mean)
		d.maxima.addHalf(d.mean)
		d.minima.addHalf(d.mean)
		var removed, energy float64
		for i, m := range d.mean[:len(mode)] {
			removed, energy = removed+m*m, energy+mode[i]*mode[i]
			mode[i] -= m
		}
		if removed < settled*energy {
			break
		}
	}
	return true
}

// findExtrema sets the knots of both envelopes. The first and last extreme are
// mirrored past the ends, so that the splines are never extrapolated.
func (d *Decomposer) findExtrema(x []float64) bool {
	up, down := &d.maxima, &d.minima
	up.reset(len(x))
	down.reset(len(x))
	if len(x) < 3 {
		return false
	}
	ups, downs := 1, 1
	rising := bit(x[1] > x[0])
	// Written without branches: the turns of an EEG are too irregular to predict.
	for i := 1; i < len(x)-1; i++ {
		next := bit(x[i+1] > x[i]) | rising&bit(x[i+1] == x[i])
		up.at[ups], down.at[downs] = i, i
		ups, downs = ups+rising&^next, downs+next&^rising
		rising = next
	}
	if ups < 3 || downs < 3 {
		return false
	}
	up.close(x, ups)
	down.close(x, downs)
	return true
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
