package robust

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// Channel is an EEG, an EOG or a chin EMG, with the time in which it is of no use, sorted and disjoint.
type Channel struct {
	recording.Signal
	Lost []recording.Span
}

// serves reports whether a channel is sound in nine tenths of a span.
func (c Channel) serves(span recording.Span) bool {
	return 10*analysis.Shared(c.Lost, span) <= span.Length()
}

// windowStarts returns the first epoch of each window, in runs that share a reading of the signals.
// No window crosses a gap, or an epoch in which every channel is lost.
func windowStarts(channels []Channel, epochs []recording.Span) (runs [][]int) {
	const step, perReading = 7, 16
	runOf := func(i int) recording.Span {
		run, _ := channels[0].RunAt(epochs[i].Middle())
		return run
	}
	usable := func(i int) bool {
		partly := func(c Channel) bool { return 2*analysis.Shared(c.Lost, epochs[i]) < Epoch }
		return runOf(i).Widen(Epoch/100).Intersect(epochs[i]) == epochs[i] && slices.ContainsFunc(channels, partly)
	}
	for from, to := range series.Runs(len(epochs), usable) {
		for from < to {
			end := from + 1
			for end < to && runOf(end) == runOf(from) {
				end++
			}
			var starts []int
			for start := from; start < end-Window; start += step {
				starts = append(starts, start)
			}
			if end-from >= Window {
				runs = slices.AppendSeq(runs, slices.Chunk(append(starts, end-Window), perReading))
			}
			from = end
		}
	}
	return runs
}

type worker struct {
	front
	pass
	logs   [][]float32 // for each channel
	window []float32
}

// Stage returns, for each of some consecutive epochs of 30 s, the mean probabilities of W, N1, N2, N3 and R over its
// windows and the networks. They are nil for an epoch that no window covers.
func Stage(ctx context.Context, networks []*Network, channels []Channel, epochs []recording.Span) ([][]float64, error) {
	runs := windowStarts(channels, epochs)
	scales, err := analysis.Each(
		analysis.WithProgress(ctx, func(float64) {}),
		len(channels),
		func(ctx context.Context, k int) (scale, error) {
			return scaleOf(ctx, channels[k].Signal, slices.DeleteFunc(slices.Clone(epochs), func(epoch recording.Span) bool {
				return analysis.Shared(channels[k].Runs, epoch) < Epoch || !channels[k].serves(epoch)
			}))
		},
	)
	if err != nil {
		return nil, err
	}
	sums, err := analysis.Map(ctx, len(runs), func(ctx context.Context, w *worker, i int) (_ [][Window][stages]float64, err error) {
		starts := runs[i]
		span := recording.Span{Start: epochs[starts[0]].Start, End: epochs[starts[len(starts)-1]+Window-1].End}
		w.logs = series.Resize(w.logs, len(channels))
		for k, c := range channels {
			if w.logs[k], err = w.spectra(w.logs[k], c.Signal, scales[k], span); err != nil {
				return nil, err
			}
		}
		sums := make([][Window][stages]float64, len(starts))
		for at := 0; at < len(starts) && ctx.Err() == nil; at++ {
			own := recording.Span{Start: epochs[starts[at]].Start, End: epochs[starts[at]+Window-1].End}
			w.run(networks, channels, own, starts[at]-starts[0], &sums[at])
		}
		return sums, ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return meanOver(slices.Concat(runs...), slices.Concat(sums...), len(epochs)), nil
}

// run classifies the window that starts some epochs into the worker's spectra.
func (w *worker) run(networks []*Network, channels []Channel, span recording.Span, first int, sums *[Window][stages]float64) {
	w.window = w.window[:0]
	for k, c := range channels {
		if c.serves(span) {
			w.window = standardise(w.window, w.logs[k][first*frames*bins:][:rows*bins])
		}
	}
	for i := 0; i < len(networks) && len(w.window) > 0; i++ {
		w.classify(networks[i], w.window, sums)
	}
}

func meanOver(starts []int, windows [][Window][stages]float64, epochs int) [][]float64 {
	sums := make([][stages]float64, epochs)
	for i, start := range starts {
		for k := range windows[i] {
			floats.Add(sums[start+k][:], windows[i][k][:])
		}
	}
	probabilities := make([][]float64, epochs)
	for i := range sums {
		if total := floats.Sum(sums[i][:]); total > 0 {
			probabilities[i] = floats.ScaleTo(sums[i][:], 1/total, sums[i][:])
		}
	}
	return probabilities
}
