package waves

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
)

// wave is a negative phase and the positive one after it, in samples.
type wave struct{ start, trough, crossing, peak, end int }

// Teager energy in µV² at 100 Hz. A wave of 75 µV peak to peak at 1.5 Hz has 12.
const (
	teagerFloor   = 10
	teagerCeiling = 40_000
	trainMean     = 14
	lone          = 8 // times its piece's mean, which no wave of a train reaches
	piece         = 2 * Rate
)

// candidates returns the slow band, and a wave for each 2 s piece whose Teager energy stands out, outside trains of delta.
func candidates(b analysis.Block, o Options) (slow []float64, found []wave) {
	slow = o.slowBand(b)
	first := int((piece - b.First%piece) % piece)
	var peaks, means []float64
	energy := make([]float64, piece)
	for at := first; at+piece < len(slow); at += piece {
		for k := range energy {
			i := max(1, at+k)
			energy[k] = slow[i]*slow[i] - slow[i-1]*slow[i+1]
		}
		peaks = append(peaks, floats.Max(energy))
		means = append(means, series.Mean(energy))
	}
	for from, to := range series.Runs(len(means), func(k int) bool { return means[k] > trainMean && (o.Narrow || peaks[k] < lone*means[k]) }) {
		if to-from >= 4 {
			clear(peaks[from:to])
		}
	}
	for k, peak := range peaks {
		at := first + k*piece
		if peak < teagerFloor || peak > o.limit(teagerCeiling/10, teagerCeiling) {
			continue
		}
		if w, ok := outline(slow, at+floats.MinIdx(slow[at:at+piece])); ok && (len(found) == 0 || found[len(found)-1].trough != w.trough) {
			found = append(found, w)
		}
	}
	return slow, found
}

func outline(x []float64, trough int) (wave, bool) {
	if trough < 3*Rate || trough > len(x)-4*Rate || x[trough] >= 0 || x[trough] > min(x[trough-1], x[trough+1]) {
		return wave{}, false
	}
	w := wave{start: trough, trough: trough, crossing: trough}
	for x[w.start] < 0 && trough-w.start < Rate && (x[w.start-1] > x[w.start] || x[w.start] < x[trough]/3) {
		w.start--
	}
	for x[w.crossing] < 0 && w.crossing-trough < Rate {
		w.crossing++
	}
	w.peak = w.crossing + floats.MaxIdx(x[w.crossing:w.crossing+Rate/2])
	for w.end = w.peak + 1; x[w.end] > x[w.peak]/10 && w.end-w.peak < Rate && (x[w.end+1] < x[w.end] || x[w.end] > x[w.peak]/2); {
		w.end++
	}
	return w, x[w.peak] > 0 && w.start < trough
}

// standsOut returns a stretch's range over that of the 1.5 s before and after.
func standsOut(x []float64, from, to int) float64 {
	const reach = 3 * Rate / 2
	return 2 * series.PeakToPeak(x[from:to]) / (series.PeakToPeak(x[from-reach:from]) + series.PeakToPeak(x[to:to+reach]) + 1e-9)
}

const mostMuscle = 0.03 // root mean square above 17 Hz, over a K-complex's height

// KComplexes is a Finder. The trapezoids are not published; these follow the clinical definition.
func KComplexes(b analysis.Block, o Options) []analysis.Event {
	x, found := candidates(b, o)
	fast := b.Copy()
	filter.HighPass(4, 17, Rate).ZeroPhase(fast)
	var events []analysis.Event
	for _, w := range found {
		whole, height := x[w.start:w.end], x[w.peak]-x[w.trough]
		mean, sd := series.MeanSD(whole)
		turns := 0.0
		for i := 1; i < len(whole)-1; i++ {
			if (whole[i]-whole[i-1])*(whole[i+1]-whole[i]) < 0 {
				turns++
			}
		}
		size := trapezoid(height, 65, 90, o.limit(400, 900), o.limit(600, beyondBrain))
		contrast := trapezoid(standsOut(x, w.start, w.end), 1.6, 2.3, 1e3, 2e3)
		certainty := overall(size, contrast,
			trapezoid(seconds(w.peak-w.trough), 0.08, 0.15, 0.55, 0.8),
			trapezoid(float64(w.peak-w.trough)/float64(len(whole)), 0.1, 0.2, 0.6, 0.8),
			trapezoid(-x[w.trough]/x[w.peak], 0.4, 0.8, 3, 5),
			trapezoid(seconds(w.crossing-w.start), 0.12, 0.2, 0.6, 0.9),
			trapezoid(turns, 0, 2, 4, 7),
			trapezoid(math.Abs(mean)/height, -1, 0, 0.15, 0.3),
			trapezoid(sd, 14, 22, o.limit(130, 350), o.limit(200, 400)),
			trapezoid(floats.Sum(x[w.crossing:w.end])/Rate, 2, 7, o.limit(90, 250), o.limit(150, 300)))
		// The formula forgives one failed feature, but a K-complex is by definition large and stands out.
		if length := seconds(len(whole)); certainty < o.KCertainty || length < 0.5 || length > 1.5 || min(size, contrast) < 0.15 {
			continue
		}
		// Movements and blinks have the same outline, but come with the fast activity of wake.
		if _, muscle := series.MeanSD(fast[w.start-Rate : w.end+Rate]); muscle > mostMuscle*height {
			continue
		}
		e := analysis.Event{Span: b.Span(w.start, w.end), Confidence: certainty, Amplitude: height}
		if last := len(events) - 1; last < 0 || e.Start-events[last].Start >= 2*time.Second {
			events = append(events, e)
		} else if certainty > events[last].Confidence {
			events[last] = e
		}
	}
	return events
}

// VertexWaves is a Finder: the same candidates, sharp and under 0.5 s.
func VertexWaves(b analysis.Block, o Options) []analysis.Event {
	x, found := candidates(b, o)
	var events []analysis.Event
	for _, w := range found {
		height := series.PeakToPeak(x[w.start:w.end])
		contrast := standsOut(x, w.start, w.end)
		if seconds(w.end-w.start) < 0.5 && height >= o.VertexRange && -x[w.trough] >= 0.6*o.VertexRange && contrast > 1.3 {
			events = append(
				events,
				analysis.Event{Span: b.Span(w.start, w.end), Confidence: trapezoid(contrast, 0.3, 2.5, 1e3, 2e3), Amplitude: height},
			)
		}
	}
	return events
}

// SlowWaveBand returns a block's 0.25 to 3.5 Hz, in which slow waves are judged.
func SlowWaveBand(b analysis.Block) []float64 { return Options{}.slowWaveBand(b) }

func (o Options) slowWaveBand(b analysis.Block) []float64 {
	x := b.Copy()
	slices.Concat(filter.HighPass(2, 0.25, Rate), filter.LowPass(4, 3.5, Rate)).ZeroPhase(x)
	return o.steadied(x)
}

// SlowWaves is a Finder: from one downward zero crossing to the next, at 0.5 to 2 Hz.
func SlowWaves(b analysis.Block, o Options) []analysis.Event {
	x := o.slowWaveBand(b)
	var events []analysis.Event
	last := -1
	for start := range series.Runs(len(x), func(i int) bool { return x[i] < 0 }) {
		if length := seconds(start - last); last > 0 && length >= 0.5 && length <= 2 {
			if height := series.PeakToPeak(x[last:start]); height > o.SlowRange && height < o.limit(700, beyondBrain) {
				events = append(events, analysis.Event{Span: b.Span(last, start), Frequency: 1 / length, Amplitude: height})
			}
		}
		last = start
	}
	return events
}
