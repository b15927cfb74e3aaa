package breathing

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/recording"
)

// tieFalls gives each event the desaturation that it caused.
func tieFalls(events []Event, falls []Fall, o Options) {
	falls = slices.DeleteFunc(slices.Clone(falls), func(f Fall) bool { return f.Depth < o.Desaturation-rounding })
	causes := make([]Cause, len(events))
	spans := make([]recording.Span, len(falls))
	for i, e := range events {
		causes[i] = Cause{e.Span, e.Kind != Hypopnea}
	}
	for k, f := range falls {
		spans[k] = f.Span
	}
	for i, k := range tie(causes, spans, o.tuned().fallLead) {
		if k >= 0 {
			events[i].Fall = falls[k]
		}
	}
}

// Cause is an event that a desaturation may follow.
type Cause struct {
	recording.Span
	Apnea bool
}

// Tie returns, for each event, its desaturation or −1. One desaturation bears out one event. Both lists are sorted by onset.
// The nadir follows an event's end by a delay that is the sleeper's own, so the pairs nearest that delay are tied first.
func Tie(events []Cause, falls []recording.Span) []int {
	return tie(events, falls, shortest) // people start a desaturation's mark early
}

func tie(events []Cause, falls []recording.Span, lead time.Duration) []int {
	if late := lateness(events, falls); late > 0 {
		falls = slices.Clone(falls)
		for k := range falls {
			falls[k] = recording.Span{Start: falls[k].Start - late, End: falls[k].End - late}
		}
	}
	type pair struct {
		event, fall int
		delay       float64
	}
	const latestStart = 30 * time.Second
	const usualDelay, longestDelay, apneaLead = 20.0, 45.0, 10.0 // seconds
	var pairs []pair
	var delays []float64
	first := 0
	for i, e := range events {
		for first < len(falls) && falls[first].End <= e.Start {
			first++
		}
		for k := first; k < len(falls) && falls[k].Start <= e.End+latestStart; k++ {
			delay := (falls[k].End - e.End).Seconds()
			follows := falls[k].End > e.Middle() && (e.Apnea || falls[k].Start >= e.Start-lead)
			promptly := delay <= longestDelay || falls[k].Start < e.End+shortest && falls[k].Start > e.Start
			if follows && promptly {
				pairs = append(pairs, pair{i, k, delay})
				delays = append(delays, delay)
			}
		}
	}
	usual := series.Median(append(slices.DeleteFunc(delays, func(d float64) bool { return d < 0 }), usualDelay))
	cost := func(p pair) float64 {
		if events[p.event].Apnea {
			return math.Abs(p.delay-usual) - apneaLead
		}
		return math.Abs(p.delay - usual)
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(cost(a), cost(b)) })
	tied := slices.Repeat([]int{-1}, len(events))
	taken := make([]bool, len(falls))
	for _, p := range pairs {
		if tied[p.event] < 0 && !taken[p.fall] {
			tied[p.event], taken[p.fall] = p.fall, true
		}
	}
	return tied
}

// lateness returns how much later than usual a night's nadirs come, as with slow circulation or long averaging; mostly 0.
func lateness(events []Cause, falls []recording.Span) time.Duration {
	const usual, lastUsual, latest, spread, fewest = 20, 35, 100, 6, 5 // seconds, but for the last
	var atDelay [latest + spread + 1]float64
	first := 0
	for _, e := range events {
		for first < len(falls) && falls[first].End < e.End {
			first++
		}
		for k := first; k < len(falls) && falls[k].End-e.End <= (latest+spread)*time.Second; k++ {
			atDelay[max(0, (falls[k].End-e.End)/time.Second)]++
		}
	}
	var near [latest + 1]float64
	for delay := range near {
		near[delay] = floats.Sum(atDelay[max(0, delay-spread) : delay+spread+1])
	}
	late := lastUsual + 1 + floats.MaxIdx(near[lastUsual+1:])
	if near[late] < max(fewest, 2*floats.Max(near[:lastUsual-spread]), float64(min(len(events), len(falls)))/3) {
		return 0
	}
	return time.Duration(late+spread/2-usual) * time.Second
}
