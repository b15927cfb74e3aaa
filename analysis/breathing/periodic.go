package breathing

import (
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// runsOf yields the longest runs of three or more spans in which each follows the last.
func runsOf(spans []recording.Span, follows func(last, next recording.Span) bool) (runs [][]recording.Span) {
	for from, to := range series.Runs(len(spans)-1, func(i int) bool { return follows(spans[i], spans[i+1]) }) {
		if to-from >= 2 {
			runs = append(runs, spans[from:to+1])
		}
	}
	return runs
}

func hullOf(run []recording.Span) recording.Span {
	return recording.Span{Start: run[0].Start, End: run[len(run)-1].End}
}

// Periodic returns a child's episodes: three or more central pauses of over 3 s, at most 20 s apart.
func (n Night) Periodic(o Options) (episodes []analysis.Event) {
	o.pause = 3*time.Second + 1
	scans := map[*Track]scan{}
	for _, t := range n.ForApneas {
		scans[t] = t.scan(o)
	}
	pauses := spansOf(slices.DeleteFunc(n.apneas(scans), func(e Event) bool { return e.Kind != Central }))
	for _, run := range runsOf(pauses, func(last, next recording.Span) bool { return next.Start-last.End <= 20*time.Second }) {
		episodes = append(episodes, analysis.Event{Span: hullOf(run)})
	}
	return episodes
}

// CheyneStokes returns the runs of three or more central events, which are sorted, in cycles of 40 s or more with breathing
// that waxes and wanes between them. There are none unless some 2 h hold five such events an hour.
func (n Night) CheyneStokes(central []recording.Span) (episodes []analysis.Event) {
	const shortestCycle, longestCycle = 40 * time.Second, 3 * time.Minute
	var events []recording.Span
	for _, run := range runsOf(central, func(last, next recording.Span) bool {
		cycle := next.Start - last.Start
		return cycle >= shortestCycle && cycle <= longestCycle && n.waxesAndWanes(recording.Span{Start: last.End, End: next.Start})
	}) {
		events = append(events, run...)
		episodes = append(episodes, analysis.Event{Span: hullOf(run)})
	}
	const fewest, within = 10, 2 * time.Hour
	for i := fewest - 1; i < len(events); i++ {
		if events[i].Start-events[i-fewest+1].Start <= within {
			return episodes
		}
	}
	return nil
}

// waxesAndWanes tells a spindle of breaths from the abrupt start that follows other apneas.
func (n Night) waxesAndWanes(between recording.Span) bool {
	const shortest, mostAtTheEnds = 15 * time.Second, 0.8
	t := Best(n.ForHypopneas, between)
	if t == nil || between.Length() < shortest {
		return false
	}
	fifth := between.Length() / 5
	size := func(from, to time.Duration) float64 {
		return series.Mean(t.swingsIn(recording.Span{Start: between.Start + from*fifth, End: between.Start + to*fifth}))
	}
	return max(size(0, 1), size(4, 5)) < mostAtTheEnds*max(size(1, 2), size(2, 3), size(3, 4))
}
