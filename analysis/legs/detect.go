package legs

import (
	"context"
	"fmt"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/emd"
	"huso/analysis/dsp/resample"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
	"huso/recording"
)

// Method is a way of finding candidates.
type Method int

// The methods.
const (
	// Combined takes the amplitude rule's bursts, and slightly weaker ones that Shannon energy also finds.
	Combined Method = iota
	ByShannon
	ByThreshold
)

// Candidate is a possible movement.
type Candidate struct {
	analysis.Event
	Features []float64 // nil for ByThreshold
	Weak     bool      // it does not reach the amplitude rule
}

// Leg is one leg's candidates.
type Leg struct {
	Channels
	Method     Method
	Options    Options
	Candidates []Candidate

	gain float64
	// byRule are the bursts that the amplitude rule finds, where the method is ByShannon.
	byRule []recording.Span
}

// work is one worker's scratch space.
type work struct {
	reader            analysis.Reader
	squares, envelope []float64
	hilbert           spectrum.Hilbert
	emd               emd.Decomposer
	converter         *resample.Converter
	estimators        map[float64]*spectrum.Estimator
}

const margin = 50 * time.Second

// Find returns a leg's candidates. None lies in skip, which is sorted and disjoint.
func Find(ctx context.Context, c Channels, method Method, skip []recording.Span, o Options) (Leg, []string, error) {
	if c.EMG.Rate < leastEMGRate {
		found, warnings, err := bySensor(ctx, c.EMG, skip)
		return Leg{Channels: c, Method: ByThreshold, Options: o, Candidates: found}, warnings, err
	}
	if method != Combined {
		c.ECG = nil
	}
	gain, warnings, err := c.survey(ctx)
	if err != nil {
		return Leg{}, nil, err
	}
	leg := Leg{Channels: c, Method: method, Options: o, gain: gain}
	type outcome struct {
		found         []Candidate
		noisy, byRule []recording.Span
		err           error
	}
	plan := analysis.Plan{Length: 10 * time.Minute, Margin: margin, Rate: c.workingRate()}
	outcomes, quality, err := analysis.Blocks(ctx, c.EMG, plan, func(w *work, b analysis.Block) (out outcome) {
		if out.err = w.clean(b, c.ECG, gain); out.err == nil {
			marked := b // artifacts, like dead stretches, are no rest
			marked.Dead = analysis.Union(slices.Concat(b.Dead, skip), 0)
			levels := w.levels(marked, o)
			out.noisy = levels.noisy(b)
			if method == ByShannon {
				out.byRule = levels.movements(b)
			}
			out.found, out.err = leg.candidates(w, b, levels, analysis.Union(slices.Concat(out.noisy, skip), 0))
		}
		return out
	})
	var noisy []recording.Span
	for _, out := range outcomes {
		leg.Candidates = append(leg.Candidates, out.found...)
		noisy = append(noisy, out.noisy...)
		leg.byRule = append(leg.byRule, out.byRule...)
		if err == nil {
			err = out.err
		}
	}
	if err != nil {
		return leg, nil, err
	}
	noisy = analysis.Union(noisy, 0)
	if len(noisy) > 0 {
		warnings = append(
			warnings,
			fmt.Sprintf(
				"channel %q rests above %g µV for about %s, first near %.0f s: an electrode may be off; nothing is detected there",
				c.EMG.Name,
				o.NoisiestRest,
				min(analysis.Total(noisy), quality.Recorded).Round(time.Second),
				max(0, noisy[0].Start).Seconds(),
			),
		)
	}
	dead, err := quality.Check(c.EMG, 0)
	return leg, append(warnings, dead...), err
}

const weakStrength = 0.85

func (leg Leg) candidates(w *work, b analysis.Block, levels Levels, skip []recording.Span) (found []Candidate, err error) {
	add := func(span recording.Span, weak bool) {
		// The edge of a flat stretch is a step, which rings like a burst. Clipping within a movement is no such thing.
		flat := slices.ContainsFunc(b.Dead, func(dead recording.Span) bool {
			return dead.Length() >= time.Second && dead.Overlaps(span.Widen(time.Second))
		})
		if b.Core.Contains(span.Start) && !flat && !analysis.Touches(skip, span) {
			found = append(found, Candidate{Event: analysis.Event{Span: span, Amplitude: series.PeakToPeak(b.Slice(span))}, Weak: weak})
		}
	}
	if leg.Method == ByShannon {
		for _, span := range w.shannonBursts(b, leg.Options) {
			add(span, false)
		}
	} else {
		for _, m := range levels.bursts(b, weakStrength) {
			span := b.Span(m.from, m.to)
			if m.strength >= 1 ||
				leg.Method == Combined && analysis.Touches(w.shannon(b, windowAround(span), leg.Options).Candidates, span) {
				add(span, m.strength < 1)
			}
		}
	}
	for i := 0; i < len(found) && leg.Method != ByThreshold && err == nil; i++ {
		found[i].Features, err = w.features(b, found[i].Middle(), leg.Sensor, leg.Options)
	}
	return found, err
}

// featuresAt describes the EMG around each instant that has signal.
func (leg Leg) featuresAt(ctx context.Context, centres []time.Duration) ([][]float64, error) {
	type space struct {
		work
		emg analysis.Reader
	}
	rows, err := analysis.Map(ctx, len(centres), func(_ context.Context, w *space, i int) ([]float64, error) {
		b, err := w.emg.Read(leg.EMG, recording.Span{Start: centres[i], End: centres[i]}, 20*time.Second, leg.workingRate())
		if err != nil || len(b.X) == 0 {
			return nil, err
		}
		if err := w.clean(b, leg.ECG, leg.gain); err != nil {
			return nil, err
		}
		return w.features(b, centres[i], leg.Sensor, leg.Options)
	})
	return slices.DeleteFunc(rows, func(row []float64) bool { return row == nil }), err
}

// View is a stretch of one leg as the methods see it.
type View struct {
	Block analysis.Block // the cleaned EMG
	Levels
	Shannon Shannon
}

// Look returns the view of the time around a span.
func Look(ctx context.Context, c Channels, span recording.Span, o Options) (View, error) {
	gain, _, err := c.survey(ctx)
	if err != nil {
		return View{}, err
	}
	var w work
	b, err := new(analysis.Reader).Read(c.EMG, span, margin, c.workingRate())
	if err == nil && len(b.X) == 0 {
		err = fmt.Errorf("there is no signal at %.1f s", span.Middle().Seconds())
	}
	if err == nil {
		err = w.clean(b, c.ECG, gain)
	}
	if err != nil {
		return View{}, err
	}
	return View{b, w.levels(b, o), w.shannon(b, windowAround(span), o)}, nil
}
