package spindle

import (
	"cmp"
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/internal/simd"
	"huso/recording"
)

// SigmaOptions are the parameters of the default method.
type SigmaOptions struct {
	Low, High float64 // Hz
	Window    float64 // s, of the root mean square
	Edge      float64 // the share of its peak at which a burst ends
	Threshold float64 // 0 for the model's own
	AwakeOdds float64 // what a candidate's odds are multiplied by in wake; 0 for 1
	OwnPeak   float64 // 1 moves the band by OwnBand
}

// DefaultSigmaOptions returns the parameters that the embedded model was fitted with.
func DefaultSigmaOptions() SigmaOptions {
	return SigmaOptions{Low: 10.5, High: 15.5, Window: 0.4, Edge: 0.5, AwakeOdds: 0.1}
}

// Settings lists the parameters that a user can change.
func (o *SigmaOptions) Settings() []analysis.Setting {
	return []analysis.Setting{
		{Key: "threshold", Label: "Least confidence (0 for the model's own)", Value: &o.Threshold, Min: 0, Max: 1},
		{Key: "sigma-low", Label: "Sigma band from (Hz)", Value: &o.Low, Min: 7, Max: 13},
		{Key: "sigma-high", Label: "Sigma band to (Hz)", Value: &o.High, Min: 13.5, Max: 20},
		{Key: "children", Label: "Seek at a child's own peak (0 or 1; the study's age sets it)", Value: &o.OwnPeak, Min: 0, Max: 1},
		{Key: "window", Label: "Envelope window (s)", Value: &o.Window, Min: 0.1, Max: 1},
		{Key: "edge", Label: "A burst ends at this share of its peak", Value: &o.Edge, Min: 0.2, Max: 0.9},
		{Key: "awake-odds", Label: "Odds of a spindle in wake, against sleep", Value: &o.AwakeOdds, Min: 0.001, Max: 1},
	}
}

const (
	sigmaRate  = 100
	coarse     = 20  // samples between the envelope values that medians are taken over
	leastPeak  = 1.5 // times the night's median envelope
	leastEdge  = 1.2
	farthest   = 150 // samples from a peak to its burst's edge
	separation = 20  // samples kept clear around a burst
)

// Alpha, theta, beta and delta, in Hz.
var rivalBands = [...][2]float64{{8, 10.5}, {4, 8}, {17, 24}, {0.7, 4}}

type sigmaWork struct {
	sigma, power, envelope []float64
	rivals                 [len(rivalBands)][]float64
	rivalEnergy            [len(rivalBands)][]float64 // running sums, at every coarse step
}

func (w *sigmaWork) findEnvelope(b analysis.Block, o SigmaOptions) {
	w.sigma = append(w.sigma[:0], b.X...)
	filter.NarrowBand(4, o.Low, o.High, b.Rate).ZeroPhase(w.sigma)
	w.power = floats.MulTo(series.Resize(w.power, len(b.X)), w.sigma, w.sigma)
	w.envelope = series.MovingMean(w.envelope, w.power, int(o.Window*b.Rate/2))
	simd.RootOfSize(w.envelope)
}

// SigmaCandidates finds the bursts of sigma activity. Time in skip, which is
// sorted and disjoint, is left out of the night's level and holds no candidate.
func SigmaCandidates(ctx context.Context, s recording.Signal, skip []recording.Span, o SigmaOptions) (Night, []string, error) {
	if err := analysis.NeedRate(s, 50, i18n.Later("the sigma band and the band above it")); err != nil {
		return Night{}, nil, err
	}
	plan := analysis.Plan{Length: 5 * time.Minute, Margin: 16 * time.Second, Rate: sigmaRate}
	levels, quality, err := analysis.Blocks(analysis.Part(ctx, 0, 2), s, plan, func(w *sigmaWork, b analysis.Block) (level []float64) {
		w.findEnvelope(b, o)
		from, to := b.Index(b.Core.Start), b.Index(b.Core.End)
		allSound := len(b.Dead) == 0 && !analysis.Touches(skip, b.Core)
		level = make([]float64, 0, (to-from)/coarse+1)
		for i := from; i < to; i += coarse {
			if allSound || !analysis.Touches(b.Dead, b.Span(i, i+1)) && !analysis.Touches(skip, b.Span(i, i+1)) {
				level = append(level, w.envelope[i])
			}
		}
		return level
	})
	if err != nil {
		return Night{}, nil, err
	}
	warnings, err := quality.Warnings(ctx, s, TypicalEEG)
	n := Night{Signal: s, Gain: quality.Gain(s, TypicalEEG)}
	median := series.QuantileInPlace(slices.Concat(levels...), 0.5)
	if err != nil || median == 0 {
		return n, warnings, err
	}
	found, _, err := analysis.Blocks(analysis.Part(ctx, 1, 2), s, plan, func(w *sigmaWork, b analysis.Block) []Candidate {
		return slices.DeleteFunc(w.candidates(b, median, n.Gain, o), func(c Candidate) bool { return analysis.Touches(skip, c.Span) })
	})
	n.Candidates = slices.Concat(found...)
	addOwnFrequency(n.Candidates)
	addWakePrior(n.Candidates, o.AwakeOdds)
	return n, warnings, err
}

func (w *sigmaWork) candidates(b analysis.Block, median, gain float64, o SigmaOptions) []Candidate {
	w.findEnvelope(b, o)
	for k, band := range rivalBands {
		w.rivals[k] = append(w.rivals[k][:0], b.X...)
		filter.NarrowBand(2, band[0], band[1], b.Rate).ZeroPhase(w.rivals[k])
		w.rivalEnergy[k] = runningEnergy(w.rivalEnergy[k], w.rivals[k])
	}
	e := w.envelope
	var peaks []int
	sparse := make([]float64, 0, len(e)/coarse+1)
	for i := 0; i < len(e); i += coarse {
		sparse = append(sparse, e[i])
	}
	for i := 1; i < len(e)-1; i++ {
		if e[i] >= leastPeak*median && e[i] > e[i-1] && e[i] >= e[i+1] {
			peaks = append(peaks, i)
		}
	}
	local := series.MovingQuantile(sparse, 15*sigmaRate/coarse, 10, 0.5)
	slices.SortFunc(peaks, func(i, j int) int { return cmp.Or(cmp.Compare(e[j], e[i]), i-j) })
	used, wide := make([]bool, len(e)), measuringBand(b.Rate)
	w.power = append(w.power[:0], b.X...) // free by now, so it holds the band that marks are measured in
	wide.ZeroPhase(w.power)
	var found []Candidate
	for _, peak := range peaks {
		if used[peak] {
			continue
		}
		edge := max(o.Edge*e[peak], leastEdge*median)
		from := peak
		to := peak + 1
		for from > 0 && e[from-1] > edge && !used[from-1] && peak-from < farthest {
			from--
		}
		for to < len(e) && e[to] > edge && !used[to] && to-peak < farthest {
			to++
		}
		for i := max(0, from-separation); i < min(len(e), to+separation); i++ {
			used[i] = true
		}
		span := b.Span(from, to)
		if span.Length() <= shortestSpindle || !b.Owns(span) || analysis.Touches(b.Dead, span.Widen(time.Second/2)) {
			continue
		}
		c := Candidate{analysis.Event{Span: span}, w.features(b.X, from, to, median, local[peak/coarse])}
		c.Frequency, c.Amplitude = measure(w.power[from:to], b.Rate)
		c.Amplitude *= gain
		found = append(found, c)
	}
	slices.SortFunc(found, func(a, b Candidate) int { return cmp.Compare(a.Start, b.Start) })
	return found
}
