// Package breathing finds apneas, hypopneas, effort-related arousals and desaturations by rule.
package breathing

import (
	"cmp"
	"context"
	"slices"
	"sort"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// Options are the rules' thresholds.
type Options struct {
	ApneaDrop, HypopneaDrop float64 // per cent of the baseline flow
	Desaturation            float64 // points: 3, with arousals counting too, or 4

	Children float64 // 1 for their rules

	pause  time.Duration // if it is not 0, the shortest event
	tuning *tuning       // nil for the usual
}

// DefaultOptions returns the usual rules.
func DefaultOptions() Options { return Options{ApneaDrop: 90, HypopneaDrop: 30, Desaturation: 3} }

func (o Options) tuned() tuning { return *cmp.Or(o.tuning, &usualTuning) }

// Settings lists the parameters that a user can change.
func (o *Options) Settings() []analysis.Setting {
	return []analysis.Setting{
		{Key: "apnea-drop", Label: "Flow falls in an apnea by (%)", Value: &o.ApneaDrop, Min: 70, Max: 98},
		{Key: "hypopnea-drop", Label: "Flow falls in a hypopnea by (%)", Value: &o.HypopneaDrop, Min: 20, Max: 65},
		{Key: "desaturation", Label: "Desaturation (points; at 4, arousals do not count)", Value: &o.Desaturation, Min: 3, Max: 4},
		{Key: ChildrenKey, Label: "Children's rules (0 or 1; the study's age sets it)", Value: &o.Children, Min: 0, Max: 1},
	}
}

// Kind is what a breathing event is.
type Kind int

// The kinds. Apnea is one whose kind cannot be told, for want of an effort signal.
const (
	Apnea Kind = iota
	Obstructive
	Central
	Mixed
	Hypopnea
	RERA
)

// Event is one breathing event.
type Event struct {
	analysis.Event
	Kind     Kind
	Sensor   string  // the signal that it was scored on
	Baseline float64 // a breath's size before it, in the sensor's unit
	Drop     float64 // of the flow, as a share of the baseline
	Fall     Fall    // the desaturation that is tied to it; of depth 0 if there is none
	Aroused  bool
}

const (
	shortest = 10 * time.Second
	longest  = 2 * time.Minute // more is a lost sensor, or a new level of breathing
	// longestBorneOut is how long an event may be if a desaturation bears it out.
	longestBorneOut = 5 * time.Minute
)

// Arousal is one that may bear a hypopnea out.
type Arousal struct {
	recording.Span
	Confidence float64 // 1 once a person has confirmed it
}

// Night is all that breathing is scored by.
type Night struct {
	// The sensors for each kind of event, the best first. Where one is lost the next stands in.
	ForApneas, ForHypopneas []*Track
	Belts                   []*Track
	Falls                   []Fall
	Arousals                []Arousal // sorted by onset
	// Oxygen may be nil. It tells a steady SpO2 from a missing one.
	Oxygen Saturation
}

// Score returns the apneas, the hypopneas that a desaturation or an arousal bears out, and the RERAs, sorted and disjoint.
func (n Night) Score(o Options) []Event {
	events, _ := n.ScoreAndDoubt(o)
	return events
}

// ScoreAndDoubt is Score, with warnings of where the signals disagree.
func (n Night) ScoreAndDoubt(o Options) ([]Event, []string) {
	scans := map[*Track]scan{}
	for _, t := range slices.Concat(n.ForApneas, n.ForHypopneas) {
		if _, done := scans[t]; !done {
			scans[t] = t.scan(o)
		}
	}
	events := n.apneas(scans)
	apneas := spansOf(events)
	for i, t := range n.ForHypopneas {
		for _, e := range scans[t].reductions {
			if isBest(n.ForHypopneas, i, e.Span) && !analysis.Touches(apneas, e.Span) {
				events = append(events, e)
			}
		}
	}
	events, warnings := n.withoutMouthBreathing(disjoint(events))
	tieFalls(events, n.Falls, o)
	for i := range events {
		n.weigh(&events[i], o)
	}
	warnings = append(warnings, n.unpaired(events, o)...)
	events = slices.DeleteFunc(events, func(e Event) bool {
		briefCentral := o.Children > 0 && e.Kind == Central && e.Length() < longCentral && !e.Aroused && e.Fall.Depth == 0
		return briefCentral || e.Kind == Hypopnea && !n.bearsOut(e, o)
	})
	return disjoint(append(events, n.reras(spansOf(events), o)...)), warnings
}

// bearsOut needs an arousal or a desaturation. Just after a body movement, a shallow one is more likely the movement's.
func (n Night) bearsOut(e Event, o Options) bool {
	const beyondDoubt = 5 // points
	if e.Aroused || e.Fall.Depth == 0 || e.Fall.Depth >= beyondDoubt-rounding || o.tuned().restless == 0 {
		return e.Aroused || e.Fall.Depth > 0
	}
	lately := recording.Span{Start: e.Start - o.tuned().restless, End: e.End}
	return !slices.ContainsFunc(n.Belts, func(belt *Track) bool { return belt.jolted(lately) })
}

func (n Night) apneas(scans map[*Track]scan) (events []Event) {
	for i, t := range n.ForApneas {
		for _, e := range scans[t].apneas {
			if !isBest(n.ForApneas, i, e.Span) {
				continue
			}
			// A sensor that falls silent while another shows normal breathing has slipped.
			if other := Best(
				n.ForHypopneas,
				e.Span,
			); other != nil && other != t && other.whole != t && !other.standsIn &&
				other.Share(e.Span) > 0.8 {
				continue
			}
			e.Kind = n.kindOf(e.Span)
			events = append(events, e)
		}
	}
	return disjoint(events)
}

// Best returns the first of some sensors that is sound throughout a span, or nil.
func Best(sensors []*Track, span recording.Span) *Track {
	for _, t := range sensors {
		if !analysis.Touches(t.Lost, span) {
			return t
		}
	}
	return nil
}

func isBest(sensors []*Track, i int, span recording.Span) bool {
	return Best(sensors, span) == sensors[i]
}

func spansOf(events []Event) []recording.Span {
	spans := make([]recording.Span, len(events))
	for i, e := range events {
		spans[i] = e.Span
	}
	return spans
}

// disjoint sorts events and drops any that overlaps the one before, as where one sensor takes over from another.
func disjoint(events []Event) []Event {
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Start, b.Start) })
	kept := events[:0]
	for _, e := range events {
		if len(kept) == 0 || e.Start >= kept[len(kept)-1].End {
			kept = append(kept, e)
		}
	}
	return kept
}

// EffortGoesOn is the share of its baseline above which a belt is taken to move.
const EffortGoesOn = 0.12

// kindOf looks at whether any belt keeps moving, in the event's first third and in its last.
func (n Night) kindOf(span recording.Span) Kind {
	third := span.Length() / 3
	var known, early, late bool
	for _, belt := range n.Belts {
		window := belt.window()
		if moving := EffortGoesOn * belt.Usual(span.Start); moving > 0 && !analysis.Touches(belt.Lost, span) {
			known = true
			early = early || series.Median(belt.swingsIn(recording.Span{Start: span.Start + third/2, End: span.Middle()})) > moving
			late = late ||
				series.Median(belt.swingsIn(recording.Span{Start: span.End - third - window/2, End: span.End - window/2})) > moving
		}
	}
	switch {
	case !known:
		return Apnea
	case early:
		return Obstructive
	case late:
		return Mixed
	}
	return Central
}

// ArousalWindow is where an arousal must start to belong to an event.
func ArousalWindow(event recording.Span) recording.Span {
	const reach = 5 * time.Second
	return recording.Span{Start: event.End - reach, End: event.End + reach + 1}
}

// weigh finds an event's arousal, and gives it a confidence from one half, where it only just meets the rule, to one.
func (n Night) weigh(e *Event, o Options) {
	ramp := func(value, least, ample float64) float64 { return max(0, min(1, (value-least)/(ample-least))) }
	support := 0.0
	if e.Fall.Depth > 0 {
		support = ramp(e.Fall.Depth, o.Desaturation-1, o.Desaturation+2)
	}
	near := ArousalWindow(e.Span)
	first := sort.Search(len(n.Arousals), func(i int) bool { return n.Arousals[i].Start >= near.Start })
	if first < len(n.Arousals) && near.Contains(n.Arousals[first].Start) && o.Desaturation < 4 {
		e.Aroused = true
		support = max(support, n.Arousals[first].Confidence*n.Arousals[first].Confidence)
	}
	depth := ramp(e.Drop, o.HypopneaDrop/100, o.HypopneaDrop/100+0.4)
	if e.Kind != Hypopnea {
		depth, support = 1, max(support, 0.3)
	}
	e.Confidence = 0.5 + 0.49*(depth+support+ramp(e.Length().Seconds(), 10, 20))/3
}

// Find returns apneas, and the hypopneas that a desaturation or an arousal bears out, from one flow sensor.
func Find(
	ctx context.Context,
	flow recording.Signal,
	efforts []recording.Signal,
	desaturations, arousals []recording.Span,
	o Options,
) ([]Event, []string, error) {
	var tracks []*Track
	for _, s := range append([]recording.Signal{flow}, efforts...) {
		t, err := Measure(ctx, s)
		if err != nil {
			return nil, nil, err
		}
		tracks = append(tracks, t)
	}
	n := Night{ForApneas: tracks[:1], ForHypopneas: tracks[:1], Belts: tracks[1:]}
	for _, span := range desaturations {
		n.Falls = append(n.Falls, Fall{Span: span, Depth: o.Desaturation})
	}
	for _, span := range arousals {
		n.Arousals = append(n.Arousals, Arousal{span, 1})
	}
	warnings, err := n.Account()
	return n.Score(o), warnings, err
}
