package breathing

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// baselineBefore is the size of the breaths in the two minutes before breath last, if they are stable, and else
// that of the three largest. Breaths within events are left out. It is 0 if there are too few.
func (t *Track) baselineBefore(last int, inEvent []bool, sizes []float64, o Options) float64 {
	const largest, lookBack = 3, 120 * Rate
	eventless := true
	for k := last - 1; k >= 0 && t.breaths[last-1].to-t.breaths[k].from <= lookBack; k-- {
		if inEvent[k] {
			eventless = false
		} else {
			sizes = append(sizes, t.breaths[k].size)
		}
	}
	if len(sizes) < largest {
		return 0
	}
	slices.Sort(sizes)
	const steady = 0.7 // of the median breath, which four in five must reach
	if eventless && sizes[len(sizes)/5] > steady*sizes[len(sizes)/2] {
		return sizes[int(o.tuned().stableQuantile*float64(len(sizes)))]
	}
	return series.Mean(sizes[len(sizes)-largest:])
}

// scan is what one sensor shows: where flow falls enough for a hypopnea, and where for an apnea.
type scan struct{ reductions, apneas []Event }

// quiet is a run of samples whose swing is under a ceiling.
type quiet struct {
	start, end        int
	ceiling, baseline float64
	shortest          time.Duration // that an event here may be
}

// scan goes through the night breath by breath. The baseline stands still during a fall, and the fall's breaths never enter it.
func (t *Track) scan(o Options) (s scan) {
	t = new(*t) // the track is shared
	t.swing = t.Swing()
	inEvent := make([]bool, len(t.breaths))
	scratch := make([]float64, 0, 256)
	baseline, done := 0.0, 0 // breaths that have ended
	for i := 0; i < len(t.X); i++ {
		before := done
		for done < len(t.breaths) && t.breaths[done].to <= i {
			done++
		}
		if done > before {
			baseline = cmp.Or(t.baselineBefore(done, inEvent, scratch, o), baseline)
		}
		q := quiet{start: i, ceiling: (1 - o.HypopneaDrop/100) * baseline, baseline: baseline}
		q.end = t.endOf(q)
		i = q.end
		if i == q.start || i == len(t.X) || math.IsNaN(t.swing[i]) {
			continue
		}
		span := t.betweenBreaths(q)
		q.shortest = t.shortestBefore(done, inEvent, o)
		if span.Length() < q.shortest || analysis.Touches(t.Lost, span) {
			continue
		}
		s.apneas = append(s.apneas, t.apneasWithin(q, o)...)
		s.reductions = append(s.reductions, t.split(q)...)
		for k := max(0, done-1); !t.tooLong(span) && k < len(t.breaths) && t.breaths[k].peak < indexOf(span.End); k++ {
			inEvent[k] = inEvent[k] || t.breaths[k].peak >= indexOf(span.Start) && t.breaths[k].size < q.ceiling
		}
	}
	return s
}

// under yields the runs of some samples that stay under a lower ceiling.
func (t *Track) under(q quiet, ceiling float64) iter.Seq[quiet] {
	return func(yield func(quiet) bool) {
		for from, to := range series.Runs(q.end-q.start, func(k int) bool { return t.swing[q.start+k] < ceiling }) {
			if !yield(quiet{q.start + from, q.start + to, ceiling, q.baseline, q.shortest}) {
				return
			}
		}
	}
}

// split parts a reduction at breaths within it that are a recovery themselves: the flow falls by 30% on both sides of them.
func (t *Track) split(q quiet) []Event {
	const margin, fall, leastRecovery = 8 * Rate, 0.7, 0.25
	span := t.betweenBreaths(q)
	if span.Length() < q.shortest {
		return nil
	}
	if q.end-q.start > 2*margin {
		top := q.start + margin + floats.MaxIdx(t.swing[q.start+margin:q.end-margin])
		var sides [2][]Event
		for side, half := range []quiet{{q.start, top, 0, q.baseline, q.shortest}, {top, q.end, 0, q.baseline, q.shortest}} {
			for part := range t.under(half, fall*t.swing[top]) {
				sides[side] = append(sides[side], t.split(part)...)
			}
		}
		recovered := len(sides[0]) > 0 && len(sides[1]) > 0 && t.swing[top] > leastRecovery*q.baseline
		if recovered || t.tooLong(span) {
			return slices.Concat(sides[:]...)
		}
	}
	return []Event{t.event(q, Hypopnea)}
}

func (t *Track) event(q quiet, kind Kind) Event {
	return Event{
		Event: analysis.Event{Span: t.betweenBreaths(q)}, Kind: kind, Sensor: t.Name,
		Baseline: q.baseline, Drop: 1 - series.Median(t.swing[q.start:q.end])/q.baseline,
	}
}

// ApneaCeiling returns the share of the baseline that this sensor's swing stays under in an apnea.
func (t *Track) ApneaCeiling(o Options) float64 {
	if t.Sensor == recording.NasalPressure {
		return (1 - o.ApneaDrop/100) * o.tuned().pressureShare
	}
	return 1 - o.ApneaDrop/100
}

// apneasWithin returns the parts of a reduction that stay under the apnea's ceiling for 10 s, each out to where the flow is twice that.
func (t *Track) apneasWithin(q quiet, o Options) (events []Event) {
	ceiling := t.ApneaCeiling(o) * q.baseline
	for part := range t.under(q, 2*ceiling) {
		still := false
		for core := range t.under(part, ceiling) {
			still = still || spanOf(core.start-t.halfWindow(), core.end+t.halfWindow()).Length() >= q.shortest
		}
		if e := t.event(part, Apnea); still && e.Length() >= q.shortest && !t.tooLong(e.Span) {
			events = append(events, e)
		}
	}
	return events
}

// betweenBreaths turns a run of quiet windows into the time from the end of the last full swing to the start of the next.
func (t *Track) betweenBreaths(q quiet) recording.Span {
	x, halfWindow := t.X, t.halfWindow()
	from := max(1, q.start-halfWindow)
	to := min(len(x)-2, q.end-1+halfWindow)
	least := q.ceiling / 20 // a swing that moves less in a sample is over
	goesOn := func(step, before float64) bool { return step*before > 0 && math.Abs(step) > least }
	for before := x[from] - x[from-1]; from < q.start && goesOn(x[from+1]-x[from], before); {
		from++
	}
	for after := x[to+1] - x[to]; to > q.end && goesOn(x[to]-x[to-1], after); {
		to--
	}
	return spanOf(from, to)
}

// BaselineOf returns the baseline that a span is scored against: that of the fall in flow which it lies in, if there is one.
func (t *Track) BaselineOf(span recording.Span, o Options) float64 {
	s := t.scan(o)
	for _, e := range slices.Concat(s.apneas, s.reductions) {
		if e.Overlaps(span) {
			return e.Baseline
		}
	}
	return t.Usual(span.Start)
}

// endOf returns where the swing is back over the ceiling. After two minutes it gives up, unless a desaturation bears the fall out.
func (t *Track) endOf(q quiet) int {
	end := q.start
	for end < len(t.X) && t.swing[end] < q.ceiling && end-q.start <= indexOf(longestBorneOut) {
		end++
	}
	if giveUp := q.start + indexOf(longest) + 1; end > giveUp && !t.borneOut(spanOf(q.start, end)) {
		return giveUp
	}
	return end
}
