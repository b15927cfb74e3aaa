// Package rules derives series and indices from marks and stages, as pure functions.
// It follows published rule sets; it is not certified against any.
package rules

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strings"
	"time"

	"huso/annotations"
	"huso/recording"
)

const (
	half            = 500 * time.Millisecond
	longestMovement = 10 * time.Second
	// LongestInterval is the most time between two onsets of a series.
	LongestInterval = 90 * time.Second
	// ShortestSeries is the fewest movements that make a series.
	ShortestSeries = 4
)

// Movement is one movement of one leg or of both, made of one mark or more.
type Movement struct {
	recording.Span
	Marks       []int64 // by ID
	Stage       annotations.Stage
	Bilateral   bool
	Candidate   bool // of a length and make-up that can be periodic
	Respiratory bool
	Arousal     bool
	// Counted is false for a candidate that the rule set leaves out before building series.
	Counted  bool
	Interval time.Duration // from the last counted onset; 0 for the first
	Run      int           // how many movements its run has; 0 if it was skipped
	// PeriodicWithoutRespiratory is its status when the series are built without respiratory candidates.
	PeriodicWithoutRespiratory bool

	parts int
	leg   string
}

// Periodic reports whether the movement is in a series.
func (m Movement) Periodic() bool { return m.Run >= ShortestSeries }

// Series is a run of periodic movements.
type Series struct {
	recording.Span
	Count int
}

// PLM is a night's movements and series under one rule set.
type PLM struct {
	Rules     PLMRules
	Movements []Movement
	Series    []Series
}

// FindPLM builds movements and series from marks that are sorted by onset. Each channel is a leg.
func FindPLM(marks []annotations.Mark, stages annotations.Hypnogram, chosen PLMRules) PLM {
	r := chosen.set()
	p := PLM{Rules: chosen, Movements: r.joinLegs(r.oneLeg(marks))}
	var breathing, arousals []recording.Span
	for i := range marks {
		m := &marks[i]
		if m.Type == annotations.Arousal {
			arousals = append(arousals, m.Span().Widen(half))
		} else if m.Type.IsRespiratory() && r.respiratory != nil {
			breathing = append(breathing, r.respiratory(m.Span()))
		}
	}
	nearBreathing := overlapTest(breathing)
	nearArousal := overlapTest(arousals)
	for i := range p.Movements {
		m := &p.Movements[i]
		m.Stage = stages.At(m.Start)
		m.Respiratory = m.Candidate && nearBreathing(m.Span)
		m.Arousal = nearArousal(m.Span)
		m.Counted = m.Candidate && (!r.sleepOnly || m.Stage.Asleep() && !m.Respiratory)
	}
	without := slices.Clone(p.Movements)
	for i := range without {
		without[i].Counted = without[i].Counted && !without[i].Respiratory
	}
	p.Series = r.buildSeries(p.Movements)
	r.buildSeries(without)
	for i, m := range without {
		p.Movements[i].PeriodicWithoutRespiratory = m.Periodic()
	}
	return p
}

// overlapTest returns whether a span overlaps any of these.
func overlapTest(spans []recording.Span) func(recording.Span) bool {
	slices.SortFunc(spans, func(a, b recording.Span) int { return cmp.Compare(a.Start, b.Start) })
	for i := 1; i < len(spans); i++ {
		spans[i].End = max(spans[i].End, spans[i-1].End)
	}
	return func(s recording.Span) bool {
		i := sort.Search(len(spans), func(i int) bool { return spans[i].End > s.Start })
		return i < len(spans) && spans[i].Start < s.End
	}
}

func (r legRules) oneLeg(marks []annotations.Mark) []Movement {
	legs := map[string][]Movement{}
	for i := range marks {
		m := &marks[i]
		if m.Type != annotations.LegMovement {
			continue
		}
		name := strings.ToLower(m.Channel)
		leg := legs[name]
		if last := len(leg) - 1; last >= 0 && m.Onset-leg[last].End < r.joinsUnder {
			leg[last].End = max(leg[last].End, m.End())
			leg[last].Marks = append(leg[last].Marks, m.ID)
		} else {
			legs[name] = append(leg, Movement{Span: m.Span(), Marks: []int64{m.ID}, parts: 1, leg: name})
		}
	}
	movements := make([]Movement, 0, len(marks)/2)
	for _, name := range slices.Sorted(maps.Keys(legs)) {
		for _, m := range legs[name] {
			m.Candidate = m.Length() <= longestMovement
			if m.Length() >= half && (m.Candidate || r.keepsLong) {
				movements = append(movements, m)
			}
		}
	}
	slices.SortStableFunc(movements, func(a, b Movement) int { return cmp.Compare(a.Start, b.Start) })
	return movements
}

func (r legRules) joinLegs(parts []Movement) []Movement {
	joined := make([]Movement, 0, len(parts))
	for _, next := range parts {
		if len(joined) == 0 {
			joined = append(joined, next)
			continue
		}
		m := &joined[len(joined)-1]
		if !r.bothLegs(m.Span, next.Span) || next.leg == m.leg && !m.Bilateral {
			joined = append(joined, next)
			continue
		}
		m.End = max(m.End, next.End)
		m.Marks = append(m.Marks, next.Marks...)
		m.parts++
		m.Bilateral = true
		if r.mostParts > 0 {
			m.Candidate = m.Candidate && next.Candidate && m.parts <= r.mostParts && m.Length() <= r.longestBilateral
		}
	}
	return joined
}

// buildSeries sets each movement's Interval and Run.
func (r legRules) buildSeries(movements []Movement) []Series {
	var series []Series
	var run []*Movement
	end := func() {
		for _, m := range run {
			m.Run = len(run)
		}
		if len(run) >= ShortestSeries {
			series = append(series, Series{recording.Span{Start: run[0].Start, End: run[len(run)-1].End}, len(run)})
		}
		run = nil
	}
	var last *Movement
	for i := range movements {
		m := &movements[i]
		if !m.Candidate {
			end()
		}
		if !m.Counted {
			continue
		}
		if last != nil {
			m.Interval = m.Start - last.Start
			if tooSoon := m.Interval < r.shortestInterval; tooSoon && !r.soonEndsSeries {
				continue
			} else if tooSoon || m.Interval > LongestInterval {
				end()
			}
		}
		run, last = append(run, m), m
	}
	end()
	return series
}
