// Package quality judges an electrical channel over time, and makes the best signal of several.
package quality

import (
	"cmp"
	"context"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// Fault is what is wrong with a stretch. Its names are stored in scoring files.
type Fault string

// The faults.
const (
	Flat        Fault = "flat"
	Clipped     Fault = "clipped"
	Mains       Fault = "mains"
	Noise       Fault = "noise"
	Pop         Fault = "pop"
	Movement    Fault = "movement"
	NoBreathing Fault = "no_breathing"
	NoValue     Fault = "no_value"
)

// Flaw is a stretch with a fault.
type Flaw struct {
	recording.Span
	Fault Fault
	// Smooth is true of a movement that may as well be a very large brain wave.
	Smooth bool
}

// Passing reports whether the fault is over in seconds, so that no other channel need take over.
func (f Flaw) Passing() bool {
	const briefest = 10 * time.Second
	return f.Fault == Pop || f.Fault == Movement || f.Length() < briefest
}

// Lead is a channel that has been judged.
type Lead struct {
	// Signal has the heartbeat taken out, if it had one and the beats were given.
	recording.Signal
	Flaws []Flaw // by onset
	// Poor is time that looks like noise, though not surely: another lead is preferred there.
	Poor []recording.Span
	// Heartbeat is the usual height of the beat that was taken out, in the signal's unit; 0 if none was.
	Heartbeat float64
}

const (
	typicalEEG = 20 // µV
	cellLength = 5 * time.Second
)

type blockVerdict struct {
	flaws    []Flaw
	cells    []cell
	template template
}

// JudgeEach reads channels of one recording in one pass. Only an EEG is judged by its spectrum and its jumps; beats may be nil.
func JudgeEach(ctx context.Context, signals []recording.Signal, beats []time.Duration) ([]Lead, error) {
	const leastRate = 50
	plan := analysis.Plan{Length: 5 * time.Minute, Margin: 4 * time.Second}
	ownRates := make([]float64, len(signals))
	walks, err := analysis.BlocksOfEach(ctx, signals, plan, ownRates, func(w *work, k int, b analysis.Block) blockVerdict {
		v, s := blockVerdict{flaws: deadFlaws(b)}, signals[k]
		if s.Role == recording.EEG && s.Rate >= leastRate {
			_, spread := series.MeanSD(b.X)
			gain := analysis.Quality{Spread: spread}.Gain(s, typicalEEG)
			v.flaws = slices.Concat(v.flaws, jumps(b, gain))
			v.cells = w.cells(b)
			v.template = heartbeatIn(b, beats, gain)
		}
		return v
	})
	leads := make([]Lead, len(signals))
	for k, walk := range walks {
		leads[k] = leadOf(signals[k], walk.Results, beats)
	}
	return leads, err
}

func leadOf(s recording.Signal, verdicts []blockVerdict, beats []time.Duration) Lead {
	lead := Lead{Signal: s}
	var cells []cell
	var templates []template
	for _, v := range verdicts {
		lead.Flaws = append(lead.Flaws, v.flaws...)
		cells = append(cells, v.cells...)
		if v.template.shape != nil {
			templates = append(templates, v.template)
		}
	}
	lead.judgeSpectra(cells)
	lead.Flaws = joined(lead.Flaws)
	lead.subtract(templates, beats)
	return lead
}

func deadFlaws(b analysis.Block) (flaws []Flaw) {
	if len(b.Dead) == 0 {
		return nil
	}
	lo, hi := series.Range(b.X)
	for _, dead := range b.Dead {
		f := Flaw{Span: dead.Intersect(b.Core), Fault: Flat}
		if slices.Contains(b.Absent, dead) {
			f.Fault = NoValue
		} else if v := b.X[min(len(b.X)-1, b.Index(dead.Middle()))]; lo < hi && (v == lo || v == hi) {
			f.Fault = Clipped
		}
		if f.Length() > 0 {
			flaws = append(flaws, f)
		}
	}
	return flaws
}

// joined makes one flaw of near ones with the same fault, and drops the passing ones within a lasting one.
func joined(flaws []Flaw) (all []Flaw) {
	const near = 2 * time.Second
	var rough []recording.Span
	byFault := map[Fault][]recording.Span{}
	for _, f := range flaws {
		byFault[f.Fault] = append(byFault[f.Fault], f.Span)
		if f.Fault == Movement && !f.Smooth {
			rough = append(rough, f.Span)
		}
	}
	var taken []recording.Span
	rough = analysis.Union(rough, 0)
	for _, fault := range []Fault{NoValue, Flat, Mains, Noise, Clipped, Movement, Pop} {
		spans := analysis.Without(analysis.Union(byFault[fault], near), taken)
		for _, span := range spans {
			all = append(all, Flaw{Span: span, Fault: fault, Smooth: fault == Movement && !analysis.Touches(rough, span)})
		}
		taken = analysis.Union(append(taken, spans...), 0)
	}
	slices.SortFunc(all, func(a, b Flaw) int { return cmp.Compare(a.Start, b.Start) })
	return all
}

// Spans returns the time of the flaws that pass a test, sorted and disjoint.
func (l Lead) Spans(wanted func(Flaw) bool) []recording.Span {
	var spans []recording.Span
	for _, f := range l.Flaws {
		if wanted(f) {
			spans = append(spans, f.Span)
		}
	}
	return analysis.Union(spans, 0)
}

// Lost returns the time in which the lead is of no use.
func (l Lead) Lost() []recording.Span { return l.Spans(func(f Flaw) bool { return !f.Passing() }) }
