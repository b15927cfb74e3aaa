package emd

import "huso/analysis/dsp/series"

// spline is a natural cubic spline with knots on samples. gonum's solves a
// dense system and searches for each point, which is far too slow for sifting.
type spline struct {
	at                    []int
	value, curve, scratch []float64
}

func (s *spline) reset(samples int) { s.at = series.Resize(s.at, samples/2+3) }

// close takes at[1:n] as the extrema of x and adds a mirrored knot at each end.
func (s *spline) close(x []float64, n int) {
	s.at, s.value = s.at[:n+1], series.Resize(s.value, n+1)
	for k := 1; k < n; k++ {
		s.value[k] = x[s.at[k]]
	}
	s.at[0], s.value[0] = -s.at[1], s.value[1]
	s.at[n], s.value[n] = 2*(len(x)-1)-s.at[n-1], s.value[n-1]
}

// addHalf adds half the spline to dst.
func (s *spline) addHalf(dst []float64) {
	n := len(s.at)
	s.curve = series.Resize(s.curve, n)
	s.scratch = series.Resize(s.scratch, n)
	at := s.at
	y := s.value[:n]
	c := s.curve[:n]
	w := s.scratch[:n]
	// The Thomas algorithm, for c = y″/2 at the knots.
	c[0], w[0], c[n-1] = 0, 0, 0
	before := float64(at[1] - at[0])
	slopeBefore := (y[1] - y[0]) / before
	for k := 1; k < n-1; k++ {
		after := float64(at[k+1] - at[k])
		slope := (y[k+1] - y[k]) / after
		pivot := 1 / (2*(before+after) - before*w[k-1])
		w[k] = after * pivot
		c[k] = (3*(slope-slopeBefore) - before*c[k-1]) * pivot
		before, slopeBefore = after, slope
	}
	for k := n - 2; k >= 0; k-- {
		c[k] -= w[k] * c[k+1]
		h := float64(at[k+1] - at[k])
		inverse := 1 / h
		a0, a2, a3 := y[k]/2, c[k]/2, (c[k+1]-c[k])*inverse*(1.0/6)
		a1 := (y[k+1]-y[k])*inverse/2 - h*(2*c[k]+c[k+1])*(1.0/6)
		from := max(at[k], 0)
		t := float64(from - at[k])
		piece := dst[from:min(at[k+1], len(dst))]
		for i := range piece {
			piece[i] += a0 + t*(a1+t*(a2+t*a3))
			t++
		}
	}
}
