package quality

import (
	"math"
	"slices"
	"sort"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

const (
	beatReach   = 0.12 // s on either side of a beat
	binsASecond = 400
	bins        = int(2*beatReach*binsASecond) + 1
)

// template is the mean EEG around the beats of a block: what the heart adds to it.
type template struct {
	recording.Span
	shape []float64 // nil if the heart adds nothing to speak of
}

// aroundBeat returns the samples that lie within reach of a beat, and the fractional bin of the first.
func aroundBeat(beat time.Duration, rate float64) (first, end int64, bin float64) {
	start := beat.Seconds() - beatReach
	first = int64(math.Ceil(start * rate))
	return first, int64(math.Floor((start+2*beatReach)*rate)) + 1, (float64(first)/rate - start) * binsASecond
}

// heartbeatIn averages the samples by their distance from the beat, so that no interpolation blunts the spike.
func heartbeatIn(b analysis.Block, beats []time.Duration, gain float64) template {
	var sums, counts [bins + 1]float64
	squares, total := 0.0, 0.0
	from, _ := slices.BinarySearch(beats, b.Core.Start)
	for _, beat := range beats[from:] {
		if beat >= b.Core.End {
			break
		}
		first, end, bin := aroundBeat(beat, b.Rate)
		if first < b.First || end > b.First+int64(len(b.X)) {
			continue
		}
		x := b.X[first-b.First : end-b.First]
		const beyondHeart = 500 // µV
		if gain*series.PeakToPeak(x) > beyondHeart {
			continue
		}
		slope := (x[len(x)-1] - x[0]) / float64(len(x)-1) // the slow EEG under the beat
		for i, v := range x {
			v -= x[0] + slope*float64(i)
			k := int(bin + float64(i)*binsASecond/b.Rate + 0.5)
			sums[k] = sums[k] + v
			counts[k] = counts[k] + 1
			squares = squares + v*v
			total = total + 1
		}
	}
	shape := make([]float64, bins)
	for k := 1; k < bins; k++ {
		shape[k] = (sums[k-1] + 2*sums[k] + sums[k+1]) / max(1, counts[k-1]+2*counts[k]+counts[k+1])
	}
	const leastHeight, leastClearness = 8, 9 // µV; standard errors
	standardError := math.Sqrt(squares/max(1, total)) / math.Sqrt(2*max(1, total)/float64(bins))
	if height := series.PeakToPeak(shape); gain*height < leastHeight || height < leastClearness*standardError {
		return template{}
	}
	return template{b.Core, shape}
}

// subtract makes the lead read without its heartbeat.
func (l *Lead) subtract(templates []template, beats []time.Duration) {
	if len(templates) == 0 {
		return
	}
	var heights []float64
	for _, t := range templates {
		heights = append(heights, series.PeakToPeak(t.shape))
	}
	l.Heartbeat = series.Median(heights)
	read, rate := l.Read, l.Rate
	flat := l.Spans(func(f Flaw) bool { return f.Fault == Flat || f.Fault == Clipped })
	l.Read = func(dst []float64, first int64) error {
		err := read(dst, first)
		span := recording.Span{Start: recording.Time(first, rate), End: recording.Time(first+int64(len(dst)), rate)}.Widen(time.Second)
		from, _ := slices.BinarySearch(beats, span.Start)
		for _, beat := range beats[from:] {
			k := sort.Search(len(templates), func(k int) bool { return templates[k].End > beat })
			if beat >= span.End || k == len(templates) {
				break
			}
			if !templates[k].Contains(beat) || analysis.Touches(flat, recording.Span{Start: beat, End: beat}.Widen(time.Second/4)) {
				continue
			}
			start, end, bin := aroundBeat(beat, rate)
			for i := max(start, first); i < min(end, first+int64(len(dst))); i++ {
				dst[i-first] -= templates[k].shape[min(bins-1, int(bin+float64(i-start)*binsASecond/rate+0.5))]
			}
		}
		return err
	}
}
