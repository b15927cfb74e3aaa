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

// SlowBand returns a block's 0.3 to 5 Hz, in which K-complexes and vertex waves are judged.
func SlowBand(b analysis.Block) []float64 { return Options{}.slowBand(b) }

func (o Options) slowBand(b analysis.Block) []float64 {
	slow := b.Copy()
	slices.Concat(filter.HighPass(2, 0.3, Rate), filter.LowPass(4, 5, Rate)).ZeroPhase(slow)
	return o.steadied(slow)
}

// A K-complex is at least this high, in µV, and this many times its background.
const (
	LeastKComplex = 75.0
	LeastContrast = 2.4
)

// The most activity over 17 Hz: beside the wave as a share of its height, and for 5 s around as a share of the background.
const (
	mostFastBeside = 0.025
	mostFastAround = 0.07
	quietEEG       = 2.0 // µV over 17 Hz, which is no sign of wake however flat the background
)

// Background returns the median of the peak-to-peak heights of the seconds around a sample, ten on either side.
func Background(slow []float64, at int) float64 {
	var heights []float64
	for part := range slices.Chunk(slow[max(0, at-10*Rate):min(len(slow), at+10*Rate)], Rate) {
		heights = append(heights, series.PeakToPeak(part))
	}
	return series.QuantileInPlace(heights, 0.4)
}

// Biphasic is a Finder of K-complexes: a negative wave and then a positive one, of which either may be the
// larger, lasting 0.5 s or more and standing out from the background.
func Biphasic(b analysis.Block, o Options) (events []analysis.Event) {
	x := SlowBand(b)
	var fast []float64
	for crossing := 2 * Rate; crossing < len(x)-3*Rate; crossing++ {
		if !(x[crossing-1] < 0 && x[crossing] >= 0) {
			continue
		}
		w := waveAround(x, crossing)
		height := x[w.peak] - x[w.trough]
		length := seconds(w.end - w.start)
		const leastPhase = 0.15
		if height < LeastKComplex || height > beyondBrain || length < 0.5 || length > 2.2 ||
			min(x[w.peak], -x[w.trough]) < leastPhase*height {
			continue
		}
		background := Background(x, crossing)
		contrast := height / (background + 1e-9)
		certainty := 1 - 0.3*math.Exp(LeastContrast-contrast) // 0.7 where it only just stands out
		if certainty < o.KCertainty {
			continue
		}
		if fast == nil {
			fast = b.Copy()
			filter.HighPass(4, 17, Rate).ZeroPhase(fast)
		}
		// Movements and blinks have the same outline, but come with the fast activity of wake.
		_, beside := series.MeanSD(fast[w.start-Rate : w.end+Rate])
		_, around := series.MeanSD(fast[max(0, crossing-5*Rate):min(len(x), crossing+5*Rate)])
		if beside > mostFastBeside*height || around > mostFastAround*background && around > quietEEG {
			continue
		}
		e := analysis.Event{Span: b.Span(w.start, w.end), Confidence: certainty, Amplitude: height}
		if last := len(events) - 1; last < 0 || e.Start >= events[last].End-time.Second/10 {
			events = append(events, e)
		} else if height > events[last].Amplitude {
			events[last] = e
		}
	}
	return events
}

// waveAround outlines the negative phase before an upward crossing and the positive one after it, each out to a tenth of its height.
func waveAround(x []float64, crossing int) wave {
	const reach = 7 * Rate / 10
	w := wave{crossing: crossing, start: crossing - 1, end: crossing}
	for w.start > crossing-reach && x[w.start-1] < 0 {
		w.start--
	}
	for w.end < crossing+reach && x[w.end+1] >= 0 {
		w.end++
	}
	w.trough = w.start + floats.MinIdx(x[w.start:crossing])
	w.peak = crossing + floats.MaxIdx(x[crossing:w.end+1])
	for w.start = w.trough; w.start > crossing-Rate && x[w.start] < x[w.trough]/10; {
		w.start--
	}
	for w.end = w.peak; w.end < crossing+13*Rate/10 && x[w.end] > x[w.peak]/10; {
		w.end++
	}
	return w
}
