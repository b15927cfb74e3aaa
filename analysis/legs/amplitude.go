package legs

import (
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/internal/simd"
	"huso/recording"
)

// Options are the parameters of the three methods.
type Options struct {
	Onset, Offset float64 // µV above rest
	Baseline      float64 // s on either side that the resting level is taken from
	NoisiestRest  float64 // µV; above it nothing is judged
	Smoothing     float64 // S in the Shannon method's factor S / (1 + N)
	Modes         float64 // 1 for empirical modes in place of wavelet bands
}

// DefaultOptions returns the clinical and published parameters.
func DefaultOptions() Options {
	return Options{Onset: 8, Offset: 2, Baseline: 30, NoisiestRest: 16, Smoothing: 20}
}

// Settings lists the parameters that a user can change.
func (o *Options) Settings() []analysis.Setting {
	return []analysis.Setting{
		{Key: "onset", Label: "A movement starts this far above rest (µV)", Value: &o.Onset, Min: 3, Max: 50},
		{Key: "offset", Label: "It ends within this of rest (µV)", Value: &o.Offset, Min: 0.5, Max: 10},
		{Key: "baseline", Label: "Rest is measured over, each side (s)", Value: &o.Baseline, Min: 10, Max: 45},
		{Key: "noisiest-rest", Label: "Nothing is judged over a rest of (µV)", Value: &o.NoisiestRest, Min: 4, Max: 100},
		{Key: "smoothing", Label: "Shannon envelope smoothing, S", Value: &o.Smoothing, Min: 5, Max: 500},
		{Key: "modes", Label: "Empirical modes for wavelet bands (0 or 1; needs a model fitted so)", Value: &o.Modes, Min: 0, Max: 1},
	}
}

// Levels is a block's amplitude, in µV.
type Levels struct {
	Envelope []float64 // root mean square over 0.1 s
	rest     []float64 // every stride samples
	stride   int
	options  Options
}

// Rest returns the resting level at a sample.
func (l Levels) Rest(i int) float64 { return l.rest[i/l.stride] }

// Start returns the level that starts a movement.
func (l Levels) Start(i int) float64 { return max(l.Rest(i)+l.options.Onset, 2.4*l.Rest(i)) }

// End returns the level under which a movement has ended. On a noisy channel
// it is higher than the rule's, which the noise alone would keep crossing.
func (l Levels) End(i int) float64 { return l.Rest(i) + max(l.options.Offset, 0.7*l.Rest(i)) }

func (w *work) levels(b analysis.Block, o Options) Levels {
	w.squares = series.Resize(w.squares, len(b.X))
	for i, v := range b.X {
		w.squares[i] = v * v
	}
	w.envelope = series.MovingMean(w.envelope, w.squares, int(b.Rate/20))
	l := Levels{Envelope: w.envelope, stride: int(b.Rate / 5), options: o}
	var sparse []float64
	simd.RootOfSize(l.Envelope)
	for i := 0; i < len(b.X); i += l.stride {
		// A dead stretch is no rest: it would pull the level down beside it.
		sparse = append(sparse, l.Envelope[i])
		if len(b.Dead) > 0 && analysis.Touches(b.Dead, b.Span(i, i+1)) {
			sparse[len(sparse)-1] = math.NaN()
		}
	}
	if len(b.Dead) > 0 {
		usual := series.Quantile(slices.DeleteFunc(slices.Clone(sparse), math.IsNaN), 0.35)
		for i, v := range sparse {
			if math.IsNaN(v) {
				sparse[i] = usual
			}
		}
	}
	l.rest = series.MovingQuantile(sparse, int(5*o.Baseline), 10, 0.35)
	// Where movements fill most of the time, that is their level, and the rest is what lies between them.
	const quietest, beyondRest = 0.1, 4
	if len(sparse) > 0 && slices.Max(l.rest) > beyondRest*series.Quantile(sparse, quietest) {
		reach := int(5 * o.Baseline)
		low := series.MovingQuantile(sparse, reach/2, 10, quietest)
		for k := range low {
			// Beside a change of the resting level, only one side is quiet.
			between := max(low[max(0, k-reach/2)], low[min(len(low)-1, k+reach/2)])
			if l.rest[k] > beyondRest*between {
				l.rest[k] = between
			}
		}
	}
	return l
}

// noisy returns where the rest is too high to judge, as when an electrode comes off.
func (l Levels) noisy(b analysis.Block) []recording.Span {
	var spans []recording.Span
	for from, to := range series.Runs(len(l.rest), func(k int) bool { return l.rest[k] > l.options.NoisiestRest }) {
		spans = append(spans, b.Span(from*l.stride, to*l.stride).Widen(recording.Seconds(l.options.Baseline/2)))
	}
	return analysis.Union(spans, 0)
}

// burst is a stretch of raised EMG, in samples.
type burst struct {
	from, to int
	strength float64 // its peak, where 0 is rest and 1 starts a movement
}

const (
	shortest = 500 * time.Millisecond
	// longest is where a mark is cut off. One so long is no candidate for a series, but it ends one.
	longest = 45 * time.Second
)

// bursts applies the amplitude rule, but keeps weaker bursts too, for the caller to judge.
func (l Levels) bursts(b analysis.Block, leastStrength float64) []burst {
	quiet := int(b.Rate / 2)
	spike := int(b.Rate / 4)
	blur := int(b.Rate / 20)
	var groups [][][2]int
	end, until := 0.0, 0
	isRaised := func(i int) bool {
		if i >= until { // the level holds for a stride
			end, until = l.End(i), i-i%l.stride+l.stride
		}
		return l.Envelope[i] > end
	}
	for from, to := range series.Runs(len(b.X), isRaised) {
		if last := len(groups) - 1; last >= 0 && from-groups[last][len(groups[last])-1][1]+blur < quiet {
			groups[last] = append(groups[last], [2]int{from, to})
		} else {
			groups = append(groups, [][2]int{{from, to}})
		}
	}
	var bursts []burst
	for _, runs := range groups {
		// A heartbeat or a twitch just before or after is not part of the movement.
		runs = slices.DeleteFunc(runs, func(r [2]int) bool { return r[1]-r[0] < spike })
		if len(runs) == 0 {
			continue
		}
		m := burst{from: runs[0][0], to: runs[len(runs)-1][1] - blur/2}
		for i := m.from; i < m.to; i++ {
			m.strength = max(m.strength, (l.Envelope[i]-l.Rest(i))/(l.Start(i)-l.Rest(i)))
		}
		if m.strength < 1 && l.rectifiedReaches(b, m) {
			m.strength = 1
		}
		for m.from < m.to && math.Abs(b.X[m.from]) < l.Rest(m.from)+min(1, m.strength)*0.8*(l.Start(m.from)-l.Rest(m.from)) {
			m.from++
		}
		if length := b.Span(m.from, m.to).Length(); m.strength >= leastStrength && length >= shortest && l.sustained(b, m) {
			m.to = min(m.to, m.from+int(longest.Seconds()*b.Rate))
			bursts = append(bursts, m)
		}
	}
	return bursts
}

// sustained reports whether some 0.5 s has a median rectified EMG of Offset above rest.
func (l Levels) sustained(b analysis.Block, m burst) bool {
	const medianPerRMS = 0.75
	window := int(b.Rate / 2)
	above := 0
	level := medianPerRMS*l.Rest(m.from) + l.options.Offset
	for i := m.from; i < m.to; i++ {
		if math.Abs(b.X[i]) >= level {
			above++
		}
		if i-window >= m.from && math.Abs(b.X[i-window]) >= level {
			above--
		}
		if 2*above > window {
			return true
		}
	}
	return false
}

// rectifiedReaches reports whether the rectified EMG itself rises by Onset, in three separate tenths of a second:
// one spike beside some raised tone is no movement. On a noisy channel the level is one that noise alone does not reach.
func (l Levels) rectifiedReaches(b analysis.Block, m burst) bool {
	const leastTimes, noisePeaks = 3, 5
	level := max(l.Rest(m.from)+l.options.Onset, noisePeaks*l.Rest(m.from))
	times := 0
	for tenth := range slices.Chunk(b.X[m.from:m.to], int(b.Rate/10)) {
		if lo, hi := series.Range(tenth); max(hi, -lo) >= level {
			times++
		}
	}
	return times >= leastTimes
}

// movements returns the block's own bursts that meet the rule.
func (l Levels) movements(b analysis.Block) (spans []recording.Span) {
	for _, m := range l.bursts(b, 1) {
		if span := b.Span(m.from, m.to); b.Core.Contains(span.Start) {
			spans = append(spans, span)
		}
	}
	return spans
}
