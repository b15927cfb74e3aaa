package breathing

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// Rate is that of a Track, in Hz.
const Rate = 5

// usualHalfWindow is half of 3 s, in samples, which hold the whole swing of a breath down to ten a minute.
const usualHalfWindow = 7

// Track is a flow or effort signal made ready for scoring.
type Track struct {
	Name   string
	Sensor recording.FlowSensor
	X      []float64 // smoothed, at Rate from the first sample; NaN where there is no signal
	// Lost is the time without a signal, or without breathing for over two minutes.
	Lost []recording.Span
	// Clipped is the time in which the breaths rest on the ends of the range, so that a hypopnea may not show.
	Clipped []recording.Span

	period   float64 // s, of a sleeper who breathes fast; else 0
	falls    []Fall  // that may bear a long event out
	runs     []recording.Span
	swing    []float64 // peak to peak over the window around each sample; over days it is not kept
	breaths  []breath
	standsIn bool   // it is the belts' sum
	whole    *Track // of which this is a copy that has lost its clipped time; else nil
}

// breath runs from one trough to the next, in samples.
type breath struct {
	from, peak, to int
	size           float64
}

func indexOf(t time.Duration) int { return int(recording.Index(t, Rate)) }

func spanOf(from, to int) recording.Span {
	return recording.Span{Start: recording.Time(int64(from), Rate), End: recording.Time(int64(to), Rate)}
}

const cell = 10 * Rate // samples in which a sensor is judged

// A quantised sensor reads flat in a true apnea too, so only a longer flat stretch is dead.
const longestFlat = 90 * time.Second

// Measure reads a signal once, for any number of scorings.
func Measure(ctx context.Context, s recording.Signal) (*Track, error) {
	if err := analysis.NeedRate(s, 2, i18n.Later("breathing")); err != nil {
		return nil, err
	}
	t := &Track{Name: s.Name, Sensor: s.Sensor, runs: s.Runs, X: slices.Repeat([]float64{math.NaN()}, indexOf(s.Duration))}
	rest := make([]float32, len(t.X)) // what the smoothing takes away
	plan := analysis.Plan{Length: 10 * time.Minute, Margin: time.Minute, Rate: Rate}
	type faults struct{ flat, absent, clipped []recording.Span }
	found, _, err := analysis.Blocks(ctx, s, plan, func(stored *[]float64, b analysis.Block) faults {
		smooth := b.Copy()
		filter.LowPass(4, 1, Rate).ZeroPhase(smooth)
		for i := b.Index(b.Core.Start); i < b.Index(b.Core.End); i++ {
			t.X[int(b.First)+i] = smooth[i]
			rest[int(b.First)+i] = float32(b.X[i] - smooth[i])
		}
		flat := slices.DeleteFunc(b.Dead, func(d recording.Span) bool { return d.Length() < longestFlat })
		return faults{flat, slices.Clone(b.Absent), clippedIn(s, b.Core, stored)}
	})
	if err != nil {
		return nil, err
	}
	var dead, absent []recording.Span
	for _, f := range found {
		dead = slices.Concat(dead, f.flat, f.absent)
		absent = append(absent, f.absent...)
		t.Clipped = append(t.Clipped, f.clipped...)
	}
	t.Clipped = analysis.Union(t.Clipped, time.Minute)
	t.followFastBreaths(rest)
	for _, span := range analysis.Union(dead, 0) {
		if span.Length() <= longestBorneOut && !slices.ContainsFunc(absent, span.Overlaps) {
			t.Lost = append(t.Lost, span) // its samples are kept, since the SpO2 may yet bear it out
			continue
		}
		for i := max(0, indexOf(span.Start)); i < min(len(t.X), indexOf(span.End)); i++ {
			t.X[i] = math.NaN()
		}
	}
	t.findBreaths()
	t.findLost(rest)
	if s.Duration > analysis.Days {
		t.swing = nil
	}
	return t, nil
}

// sumOf adds two belts, each scaled by its usual breath, in the polarity in which they mostly move together.
func sumOf(a, b *Track) *Track {
	sum := &Track{Name: a.Name + " + " + b.Name, runs: a.runs, X: make([]float64, len(a.X)), standsIn: true, period: a.period}
	together := 0.0
	for i := 1; i < len(a.X); i++ {
		if product := (a.X[i] - a.X[i-1]) * (b.X[i] - b.X[i-1]); !math.IsNaN(product) {
			together += math.Copysign(1, product)
		}
	}
	aGain := 1 / a.usualBreath()
	bGain := math.Copysign(1/b.usualBreath(), together)
	for i := range sum.X {
		sum.X[i] = aGain*a.X[i] + bGain*b.X[i]
	}
	sum.falls = a.falls
	sum.findBreaths()
	sum.Lost = analysis.Union(slices.Concat(a.Lost, b.Lost), 0)
	return sum
}

func (t *Track) usualBreath() float64 {
	var sizes []float64
	for _, b := range t.breaths {
		if !analysis.Touches(t.Lost, spanOf(b.from, b.to)) {
			sizes = append(sizes, b.size)
		}
	}
	return cmp.Or(series.QuantileInPlace(sizes, 0.5), 1)
}

// swingsOf returns the peak-to-peak size of the window around each of some samples.
func (t *Track) swingsOf(from, to int) []float64 {
	if t.swing != nil {
		return slices.Clone(t.swing[from:to])
	}
	x, halfWindow := t.X, t.halfWindow()
	swings := make([]float64, to-from)
	for i := from; i < to; i++ {
		lo, hi := x[i], x[i]
		for _, v := range x[max(0, i-halfWindow):min(len(x), i+halfWindow+1)] {
			lo, hi = min(lo, v), max(hi, v) // NaN spreads
		}
		swings[i-from] = hi - lo
	}
	return swings
}

// findBreaths turns at each peak and trough from which the signal comes back by a third of the swing nearby.
func (t *Track) findBreaths() {
	x := t.X
	t.swing = t.swingsOf(0, len(x))
	for from, to := range series.Runs(len(x), func(i int) bool { return !math.IsNaN(t.swing[i]) }) {
		trough, peak, extreme, rising := from, from, from, true
		for i := from + 1; i < to; i++ {
			turned := math.Abs(x[i]-x[extreme]) > max(t.swing[i], t.swing[extreme])/3
			switch {
			case x[i] > x[extreme] == rising && x[i] != x[extreme]:
				extreme = i
			case turned && rising:
				peak, extreme, rising = extreme, i, false
			case turned:
				t.breaths = append(t.breaths, breath{trough, peak, extreme, x[peak] - (x[trough]+x[extreme])/2})
				trough, extreme, rising = extreme, i, true
			}
		}
	}
}

// findLost looks in each cell for a swing that is not faint, and that is smooth as breathing is and noise is not.
func (t *Track) findLost(rest []float32) {
	cells := (len(t.X) + cell - 1) / cell
	swings := make([]float64, cells)
	smooth := make([]float64, cells)
	rough := make([]float64, cells)
	for i, v := range t.X {
		if k := i / cell; i > 0 && !math.IsNaN(v+t.X[i-1]+t.swing[i]) {
			swings[k] = max(swings[k], t.swing[i])
			smooth[k] += (t.swing[i] * t.swing[i]) / 8 // the power of a sine of that swing
			rough[k] += float64(rest[i] * rest[i])
		}
	}
	smooth = series.MovingMean(nil, smooth, 1)
	rough = series.MovingMean(nil, rough, 1)
	const leastSmoothness = 3 // white noise has about 1
	var sound []float64
	for k := range swings {
		if smooth[k] <= leastSmoothness*rough[k] {
			swings[k] = 0
		} else if swings[k] > 0 {
			sound = append(sound, swings[k])
		}
	}
	const faintest = 0.03 // of a usual swing
	faint := faintest * series.QuantileInPlace(sound, 0.75)
	for from, to := range series.Runs(cells, func(k int) bool { return swings[k] <= faint }) {
		if span := spanOf(from*cell, to*cell); analysis.Shared(t.runs, span) >= longest || to-from == cells {
			t.Lost = append(t.Lost, span.Widen(shortest).Intersect(spanOf(0, len(t.X))))
		}
	}
	for from, to := range series.Runs(len(t.X), func(i int) bool { return math.IsNaN(t.X[i]) }) {
		t.Lost = append(t.Lost, spanOf(from, to))
	}
	t.Lost = analysis.Union(t.Lost, 0)
}

func (t *Track) swingsIn(span recording.Span) []float64 {
	from := max(0, min(len(t.X)-1, indexOf(span.Start)))
	to := max(from+1, min(len(t.X), indexOf(span.End)))
	return slices.DeleteFunc(t.swingsOf(from, to), math.IsNaN)
}

// Swing returns the peak-to-peak size of the breathing around each sample of X.
func (t *Track) Swing() []float64 {
	if t.swing == nil {
		return t.swingsOf(0, len(t.X))
	}
	return t.swing
}

// Usual returns the size of the breathing in the two minutes before an instant. It is the upper
// quartile, which stays with the breaths when apneas fill most of the time.
func (t *Track) Usual(at time.Duration) float64 {
	return series.QuantileInPlace(t.swingsIn(recording.Span{Start: at - longest, End: at}), 0.75)
}

// Share returns the median swing within a span, over the usual one before it.
func (t *Track) Share(span recording.Span) float64 {
	return t.Least(span) / t.Usual(span.Start)
}

// jolted reports whether a belt shows a body movement: a swing far beyond any breath's.
func (t *Track) jolted(span recording.Span) bool {
	const beyondBreathing = 7
	_, highest := series.Range(t.swingsIn(span))
	return highest > beyondBreathing*series.Median(t.swingsIn(span.Widen(time.Minute)))
}

// Least returns the median swing in the middle of a span, clear of the breaths on either side.
func (t *Track) Least(span recording.Span) float64 {
	return series.Median(t.swingsIn(span.Widen(-t.window() / 2)))
}

// clippedIn returns the minutes in which a flow signal spends a quarter of its time at its highest and lowest values, again and again.
func clippedIn(s recording.Signal, span recording.Span, buffer *[]float64) (clipped []recording.Span) {
	const leastShare, fewestBreaths = 0.25, 5
	if s.Role != recording.Flow {
		return nil
	}
	x, first, _ := s.Samples(*buffer, span) // it has just been read
	*buffer = x
	lowest, highest := series.Range(x)
	for from := 0; from < len(x) && highest > lowest; from += int(60 * s.Rate) {
		minute := x[from:min(len(x), from+int(60*s.Rate))]
		resting, times := 0, 0
		for start, end := range series.Runs(len(minute), func(i int) bool { return minute[i] == lowest || minute[i] == highest }) {
			if end-start > 2 && minute[start] == minute[end-1] {
				resting += end - start
				times++
			}
		}
		if times >= fewestBreaths && float64(resting) >= leastShare*float64(len(minute)) {
			at := first + int64(from)
			clipped = append(clipped, recording.Span{Start: recording.Time(at, s.Rate), End: recording.Time(at+int64(len(minute)), s.Rate)})
		}
	}
	return clipped
}

// BearOut lets some desaturations, which are sorted, vouch for events of over two minutes. Such time is no longer lost.
func (t *Track) BearOut(falls []Fall) {
	t.falls = falls
	t.Lost = slices.DeleteFunc(t.Lost, func(lost recording.Span) bool {
		return !floats.HasNaN(t.X[indexOf(lost.Start):min(len(t.X), indexOf(lost.End))]) && t.borneOut(lost.Widen(-shortest))
	})
}

// borneOut reports whether the SpO2 falls far through most of a span, and turns soon after.
func (t *Track) borneOut(span recording.Span) bool {
	const leastDepth = 6 // points
	turn := recording.Span{Start: span.End - 2*shortest, End: span.End + 8*shortest}
	i := sort.Search(len(t.falls), func(i int) bool { return t.falls[i].End >= turn.Start })
	return span.Length() <= longestBorneOut && i < len(t.falls) && turn.Contains(t.falls[i].End) &&
		t.falls[i].Start < span.Middle() && t.falls[i].Depth >= leastDepth
}

func (t *Track) tooLong(span recording.Span) bool {
	return span.Length() > longest && !t.borneOut(span)
}
