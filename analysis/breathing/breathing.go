// Package breathing finds apneas, hypopneas and desaturations by rule.
package breathing

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// Options are the rules' thresholds.
type Options struct {
	ApneaDrop, HypopneaDrop float64 // per cent of the baseline flow
	Desaturation            float64 // points: 3, with arousals counting too, or 4
}

// DefaultOptions returns the usual rules.
func DefaultOptions() Options { return Options{ApneaDrop: 90, HypopneaDrop: 30, Desaturation: 3} }

// Settings lists the parameters that a user can change.
func (o *Options) Settings() []analysis.Setting {
	return []analysis.Setting{
		{Key: "apnea-drop", Label: "Flow falls in an apnea by (%)", Value: &o.ApneaDrop, Min: 70, Max: 98},
		{Key: "hypopnea-drop", Label: "Flow falls in a hypopnea by (%)", Value: &o.HypopneaDrop, Min: 20, Max: 65},
		{Key: "desaturation", Label: "Desaturation (points; at 4, arousals do not count)", Value: &o.Desaturation, Min: 3, Max: 4},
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
)

// Event is one breathing event.
type Event struct {
	analysis.Event
	Kind Kind
}

const (
	rate     = 4 // Hz, of an excursion
	breath   = 5 * rate
	shortest = 10 * time.Second
	longest  = 2 * time.Minute // more is a lost sensor
	lookBack = 120 * rate
)

// excursion is a signal's peak-to-peak swing over one breath around each instant; NaN in a gap or where the signal is dead.
type excursion []float64

func measure(ctx context.Context, s recording.Signal) (excursion, analysis.Quality, error) {
	e := excursion(slices.Repeat([]float64{math.NaN()}, int(recording.Index(s.Duration, rate))))
	_, quality, err := analysis.Blocks(ctx, s, analysis.Plan{Length: 10 * time.Minute, Margin: time.Minute}, func(_ *struct{}, b analysis.Block) bool {
		filter.BandPass(2, 0.1, 1, b.Rate).ZeroPhase(b.X)
		// A quantised sensor reads flat in a true apnea too, so only a longer flat stretch is dead.
		dead := slices.DeleteFunc(b.Dead, func(d recording.Span) bool { return d.Length() < time.Minute })
		for i := recording.Index(b.Core.Start, rate); i < recording.Index(b.Core.End, rate); i++ {
			if around := (recording.Span{Start: recording.Time(i-breath/2, rate), End: recording.Time(i+breath/2, rate)}); !analysis.Touches(dead, around) {
				e[i] = series.PeakToPeak(b.Slice(around))
			}
		}
		return true
	})
	return e, quality, err
}

// baseline is the stable breathing of the two minutes before, or else their three largest breaths.
func (e excursion) baseline(i int) float64 {
	past := slices.DeleteFunc(slices.Clone(e[max(0, i-lookBack):i]), math.IsNaN)
	if len(past) < lookBack/6 {
		return math.NaN()
	}
	if median := series.QuantileInPlace(past, 0.5); series.QuantileInPlace(past, 0.2) > 0.6*median {
		return median
	}
	return series.QuantileInPlace(past, 1-1.5*breath/float64(max(len(past), 3*breath)))
}

func spanOf(from, to int) recording.Span { // the swing's window makes an event look a breath shorter than it is
	return recording.Span{Start: recording.Time(int64(from-breath/2), rate), End: recording.Time(int64(to+breath/2), rate)}
}

// Find returns apneas, and the hypopneas that a desaturation or an arousal bears out. Both lists are sorted and disjoint.
func Find(ctx context.Context, flow recording.Signal, efforts []recording.Signal, desaturations, arousals []recording.Span, o Options) ([]Event, []string, error) {
	if err := analysis.NeedRate(flow, 2, i18n.Later("breathing")); err != nil {
		return nil, nil, err
	}
	air, quality, err := measure(ctx, flow)
	if err == nil {
		_, err = quality.Check(flow, 0)
	}
	var belts []excursion
	for i := 0; i < len(efforts) && err == nil; i++ {
		belts = append(belts, nil)
		belts[i], _, err = measure(analysis.WithProgress(ctx, func(float64) {}), efforts[i])
	}
	if err != nil {
		return nil, nil, err
	}
	usual := series.Quantile(slices.DeleteFunc(slices.Clone(air), math.IsNaN), 0.75)
	var events []Event
	var lost []recording.Span
	for from, to := range series.Runs(len(air), func(i int) bool { return !(air[i] > 0.1*usual) }) {
		if span := spanOf(from, to); span.Length() > longest && analysis.Shared(flow.Runs, span) > longest {
			lost = append(lost, span.Widen(shortest))
		}
	}
	for i, level := 0, 0.0; i < len(air); i++ {
		if i%rate == 0 {
			level = air.baseline(i)
		}
		from := i
		for i < len(air) && air[i] < (1-o.HypopneaDrop/100)*level {
			i++
		}
		span := spanOf(from, i)
		if i >= len(air) || math.IsNaN(air[i]) || span.Length() < shortest || analysis.Touches(lost, span) {
			continue
		}
		apneas := air.apneas(from, i, (1-o.ApneaDrop/100)*level, belts)
		after := recording.Span{Start: span.Start + shortest, End: span.End + 30*time.Second}
		borneOut := slices.ContainsFunc(desaturations, func(d recording.Span) bool { return after.Contains(d.Start) }) ||
			o.Desaturation < 4 && analysis.Touches(arousals, recording.Span{Start: span.Middle(), End: span.End + 5*time.Second})
		if events = append(events, apneas...); len(apneas) == 0 && borneOut && span.Length() <= longest {
			events = append(events, Event{analysis.Event{Span: span, Confidence: 1 - series.Mean(air[from:i])/level}, Hypopnea})
		}
	}
	var warnings []string
	if len(lost) > 0 {
		warnings = append(warnings, fmt.Sprintf("channel %q shows no breathing for over two minutes, first near %.0f s: the sensor is probably lost, and that time is left unjudged",
			flow.Name, max(0, lost[0].Start).Seconds()))
	}
	return events, warnings, nil
}

// apneas returns the stretches of a dip that stay under a ceiling for 10 s, each out to where the flow is twice that.
func (e excursion) apneas(from, to int, ceiling float64, belts []excursion) (events []Event) {
	for start, end := range series.Runs(to-from, func(k int) bool { return e[from+k] < 2*ceiling }) {
		start, end = start+from, end+from
		still := 0
		for a, b := range series.Runs(end-start, func(k int) bool { return e[start+k] < ceiling }) {
			still = max(still, b-a)
		}
		if span := spanOf(start, end); spanOf(0, still).Length() >= shortest && span.Length() <= longest {
			events = append(events, Event{analysis.Event{Span: span, Confidence: 1 - series.Median(e[start:end])/(4*ceiling)}, kindOf(start, end, belts)})
		}
	}
	return events
}

// kindOf looks at whether any belt keeps moving, in the event's first third and in its last.
func kindOf(from, to int, belts []excursion) Kind {
	var known, early, late bool
	third := max(1, (to-from)/3)
	for _, belt := range belts {
		if level := belt.baseline(from); level > 0 && !math.IsNaN(belt[from]) {
			known, early, late = true, early || series.Median(belt[from:from+third]) > 0.15*level, late || series.Median(belt[to-third:to]) > 0.15*level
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
