// Package arousal finds abrupt shifts of the EEG to faster rhythms during sleep.
package arousal

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// Options are the detector's thresholds, in the natural log of a ratio of powers.
type Options struct{ Shift, Evidence float64 }

// DefaultOptions returns the usual thresholds.
func DefaultOptions() Options { return Options{Shift: 0.3, Evidence: 1.2} }

// Settings lists the parameters that a user can change.
func (o *Options) Settings() []analysis.Setting {
	return []analysis.Setting{
		{Key: "shift", Label: "Least shift of the EEG (log of power)", Value: &o.Shift, Min: 0.1, Max: 3},
		{Key: "evidence", Label: "Least shift with chin and heart added", Value: &o.Evidence, Min: 0.5, Max: 4},
	}
}

// State is what the stages say of an instant.
type State int

// The states.
const (
	Awake State = iota
	NREM
	REM
)

// Night is the evidence at each Step.
type Night struct {
	// Shift is the EEG's rise in alpha, theta or over 16 Hz against the time before, held for 3 s. Spindles are left out.
	Shift []float64
	// Chin is the rise in muscle tone; nil without a chin EMG.
	Chin []float64
	// Evidence is Shift with the rises of the chin and of the heart rate added.
	Evidence []float64

	sharp []float64 // Shift, held for 1 s only, which places the edges
}

const (
	shortest    = 3 * time.Second
	longest     = 30 * time.Second
	sleepBefore = 10 * time.Second
)

// Find returns the arousals. Each follows 10 s of sleep, and in R comes with a second of raised chin EMG.
func (n Night) Find(stateAt func(time.Duration) State, o Options) (events []analysis.Event) {
	const edge = 0.6 // of the threshold
	for from, to := range series.Runs(len(n.Shift), func(i int) bool { return n.Evidence[i] >= edge*o.Evidence && n.Shift[i] >= edge*o.Shift }) {
		peak := from + floats.MaxIdx(n.Evidence[from:to])
		if n.Evidence[peak] < o.Evidence || slices.Max(n.Shift[from:to]) < o.Shift {
			continue
		}
		span := n.bounds(from, to, peak, o)
		last := len(events) - 1
		if last >= 0 && span.Start-events[last].End < shortest { // it goes on
			events[last].End = min(span.End, events[last].Start+longest)
			continue
		}
		before := stateAt(span.Start - sleepBefore)
		if before == Awake && stateAt(span.Start) == Awake && stateAt(span.Start-longest) != Awake {
			before = stateAt(span.Start - longest) // the epoch in which a sleeper wakes is scored W, though it starts in sleep
		}
		tooSoon := last >= 0 && span.Start-events[last].End < sleepBefore
		if span.Length() < shortest || before == Awake || tooSoon || before == REM && !n.tensed(span) {
			continue
		}
		events = append(events, analysis.Event{Span: span, Confidence: 1 - 0.5*math.Exp(o.Evidence-n.Evidence[peak])})
	}
	return events
}

func (n Night) bounds(from, to, peak int, o Options) recording.Span {
	const reach = 3 // steps by which holding for 3 s may have moved an edge
	level := max(o.Shift, slices.Max(n.Shift[from:to])/2)
	start, end := from, to
	for start < min(peak, from+reach) && !(n.sharp[start] >= level) {
		start++
	}
	for start > max(0, from-reach) && n.sharp[start-1] >= level {
		start--
	}
	for end < min(len(n.sharp), to+reach) && n.sharp[end] >= level {
		end++
	}
	return recording.Span{Start: time.Duration(start) * Step, End: min(time.Duration(end)*Step, time.Duration(start)*Step+longest)}
}

// ChinRise is the rise in power, as a natural log, that counts as raised chin EMG.
const ChinRise = 0.7

// tensed is true without a chin EMG, since the rule cannot then be applied.
func (n Night) tensed(span recording.Span) bool {
	if n.Chin == nil {
		return true
	}
	chin := n.Chin[max(0, int(span.Start/Step)-2):min(len(n.Chin), int(span.End/Step))]
	for from, to := range series.Runs(len(chin), func(i int) bool { return !(chin[i] < ChinRise) }) {
		if time.Duration(to-from)*Step >= time.Second {
			return true
		}
	}
	return false
}
