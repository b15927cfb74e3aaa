package legs

import (
	"math"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

const shannonWindow = 30 * time.Second

// Shannon is one 30 s window as the Shannon method sees it.
type Shannon struct {
	First            int       // the block's sample at which it starts
	Energy, Envelope []float64 // z-scores
	Threshold        float64
	Candidates       []recording.Span
}

// shannon works on the window that holds t.
func (w *work) shannon(b analysis.Block, t time.Duration, o Options) Shannon {
	window := recording.Span{Start: t.Truncate(shannonWindow), End: t.Truncate(shannonWindow) + shannonWindow}
	x := b.Slice(window)
	s := Shannon{First: b.Index(window.Start), Energy: make([]float64, len(x))}
	lo, hi := series.Range(x)
	if lo == hi {
		return s
	}
	for i, v := range x {
		if a := v / max(hi, -lo); a*a > 0 {
			s.Energy[i] = -a * a * math.Log(a*a)
		}
	}
	mean, sd := series.MeanSD(s.Energy)
	for i := range s.Energy {
		s.Energy[i] = (s.Energy[i] - mean) / (sd + 1e-300)
	}
	s.Envelope = w.hilbert.Envelope(nil, s.Energy)
	factor, level := min(1, o.Smoothing/float64(1+len(x))), series.Mean(s.Envelope)
	for i, v := range s.Envelope {
		level += factor * (v - level)
		s.Envelope[i] = level
	}
	mean, sd = series.MeanSD(s.Envelope)
	s.Threshold = mean + sd
	at := func(step int) int { return int(float64(step) * b.Rate / 8) } // windows of 0.25 s, every 0.125 s
	for from, to := range series.Runs(int(float64(len(x))*8/b.Rate)-1, func(k int) bool { return series.Mean(s.Envelope[at(k):at(k+2)]) > s.Threshold }) {
		if span := b.Span(s.First+at(from), s.First+at(to+1)); span.Length() >= shortest && span.Length() <= 10*time.Second {
			s.Candidates = append(s.Candidates, span)
		}
	}
	return s
}
