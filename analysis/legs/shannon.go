package legs

import (
	"fmt"
	"math"
	"slices"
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

// windowAround returns the epoch that holds a span, or else the window that straddles two epochs.
func windowAround(span recording.Span) recording.Span {
	start := span.Middle().Truncate(shannonWindow)
	if edge := span.Middle().Round(shannonWindow); edge > 0 && span.Widen(nearEdge).Contains(edge) {
		start = edge - shannonWindow/2
	}
	return recording.Span{Start: start, End: start + shannonWindow}
}

// nearEdge is how close to a window's edge a burst may have been cut by it.
const nearEdge = time.Second

// shannonBursts works epoch by epoch, as the source does. What lies across an edge comes from a window centred on that edge.
func (w *work) shannonBursts(b analysis.Block, o Options) (bursts []recording.Span) {
	for start := b.Core.Start.Truncate(shannonWindow) - shannonWindow; start < b.Core.End+shannonWindow/2; start += shannonWindow / 2 {
		window := recording.Span{Start: start, End: start + shannonWindow}
		if start < 0 {
			continue
		}
		for _, span := range w.shannon(b, window, o).Candidates {
			if windowAround(span) == window {
				bursts = append(bursts, span)
			}
		}
	}
	return analysis.Union(bursts, 0)
}

func (w *work) shannon(b analysis.Block, window recording.Span, o Options) Shannon {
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
	factor := min(1, o.Smoothing/float64(1+len(x)))
	level := series.Mean(s.Envelope)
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

// Doubt says where the Shannon method's movements, which are sorted, differ by over a tenth from those of the amplitude rule.
func (leg Leg) Doubt(marked []recording.Span) []string {
	without := func(spans, others []recording.Span) int {
		others = analysis.Union(slices.Clone(others), 0)
		return len(slices.DeleteFunc(slices.Clone(spans), func(s recording.Span) bool { return analysis.Touches(others, s) }))
	}
	missed, faint := without(leg.byRule, marked), without(marked, leg.byRule)
	if leg.Method != ByShannon || 10*missed <= len(leg.byRule) && 10*faint <= len(marked) {
		return nil
	}
	return []string{fmt.Sprintf(
		"on %q Shannon energy and the rule of 8 µV disagree: %d marks do not meet the rule, and %d bursts that do are not marked",
		leg.EMG.Name, faint, missed,
	)}
}
