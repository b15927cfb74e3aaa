package spindle

import (
	"context"
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/emd"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

const (
	// MorletRate is the working rate of the Morlet method, in Hz.
	MorletRate = 200
	// TypicalEEG is the standard deviation of a sleep EEG, in µV.
	TypicalEEG = 20
	modeCount  = 3
	leastRate  = 40 // Hz
)

// MorletOptions are the parameters of the Morlet method.
type MorletOptions struct {
	SigmaLow, SigmaHigh        float64 // Hz
	MinAmplitude, MaxAmplitude float64 // µV
	MinSegment                 float64 // s
	JoinGap                    float64 // s
	JoinDifference             float64 // share of each median amplitude
	LowPass                    float64 // Hz, before decomposing; 0 for none
	MinZone                    float64 // s
	StopError                  float64 // ‖residual‖ / ‖zone‖
	Orthogonal                 float64 // 1 for orthogonal pursuit
	Threshold                  float64 // 0 for the model's own
	Published                  float64 // 1 to train on the eight published features alone
	Microvolts                 float64 // 1 to take amplitudes as they are, and not as on an adult's EEG
}

// DefaultMorletOptions returns the published parameters. The low-pass is an addition:
// without it, fast activity keeps pushing a spindle from one mode into another.
func DefaultMorletOptions() MorletOptions {
	return MorletOptions{
		SigmaLow: 10, SigmaHigh: 16, MinAmplitude: 14, MaxAmplitude: 240, MinSegment: 0.3, JoinGap: 1, JoinDifference: 0.2,
		LowPass: 25, MinZone: 0.3, StopError: 0.3,
	}
}

// Settings lists the parameters that a user can change.
func (o *MorletOptions) Settings() []analysis.Setting {
	return []analysis.Setting{
		{Key: "threshold", Label: "Least confidence (0 for the model's own)", Value: &o.Threshold, Min: 0, Max: 1},
		{Key: "published", Label: "Only the eight published features (0 or 1)", Value: &o.Published, Min: 0, Max: 1},
		{Key: "microvolts", Label: "Amplitudes as recorded, not scaled by the EEG's level (0 or 1)", Value: &o.Microvolts, Min: 0, Max: 1},
		{Key: "sigma-low", Label: "Sigma band from (Hz)", Value: &o.SigmaLow, Min: 7, Max: 13},
		{Key: "sigma-high", Label: "Sigma band to (Hz)", Value: &o.SigmaHigh, Min: 13.5, Max: 20},
		{Key: "min-amplitude", Label: "Least amplitude (µV)", Value: &o.MinAmplitude, Min: 0, Max: 100},
		{Key: "max-amplitude", Label: "Greatest amplitude (µV)", Value: &o.MaxAmplitude, Min: 20, Max: 2000},
		{Key: "min-segment", Label: "Shortest segment (s)", Value: &o.MinSegment, Min: 0.1, Max: 2},
		{Key: "join-gap", Label: "Join segments closer than (s)", Value: &o.JoinGap, Min: 0, Max: 2},
		{Key: "join-difference", Label: "Join amplitudes within (share)", Value: &o.JoinDifference, Min: 0, Max: 1},
		{Key: "low-pass", Label: "Low-pass before decomposing (Hz, 0 for none)", Value: &o.LowPass, Min: 0, Max: 90},
		{Key: "min-zone", Label: "Shortest zone (s)", Value: &o.MinZone, Min: 0.05, Max: 0.3},
		{Key: "stop-error", Label: "Stopping error", Value: &o.StopError, Min: 0.02, Max: 0.9},
		{Key: "omp", Label: "Orthogonal pursuit (0 or 1)", Value: &o.Orthogonal, Min: 0, Max: 1},
	}
}

func (o MorletOptions) inSigma(c Cycle) bool {
	return c.Frequency >= o.SigmaLow && c.Frequency <= o.SigmaHigh
}

// Survey checks that a signal can show spindles. It returns the gain that
// brings it to plausible µV, and warnings about what is wrong with it.
func Survey(ctx context.Context, s recording.Signal) (gain float64, warnings []string, err error) {
	if err := analysis.NeedRate(s, leastRate, i18n.Later("the sigma band")); err != nil {
		return 0, nil, err
	}
	quality, err := analysis.Survey(ctx, s)
	if err != nil {
		return 0, nil, err
	}
	warnings, err = quality.Warnings(ctx, s, TypicalEEG)
	return quality.Gain(s, TypicalEEG), warnings, err
}

type predetector struct {
	emd          emd.Decomposer
	cycles, best []Cycle
}

// Predetect returns the stretches whose cycles have a spindle's frequency and
// amplitude. The signal is multiplied by gain first, and its amplitudes are taken as they are. Confidence is left at 0.
func Predetect(ctx context.Context, s recording.Signal, gain float64, o MorletOptions) ([]analysis.Event, error) {
	return predetect(ctx, s, gain, nil, o)
}

func predetect(ctx context.Context, s recording.Signal, gain float64, sizes Sizes, o MorletOptions) ([]analysis.Event, error) {
	plan := analysis.Plan{Length: 30 * time.Second, Margin: 3 * time.Second, Rate: MorletRate}
	found, _, err := analysis.Blocks(ctx, s, plan, func(p *predetector, b analysis.Block) []analysis.Event {
		scaled := o
		scaled.MinAmplitude *= sizes.At(b.Core.Middle())
		scaled.MaxAmplitude *= max(1, sizes.At(b.Core.Middle()))
		return p.segments(b, gain, scaled)
	})
	return joinSegments(slices.Concat(found...), s, o), err
}

func (p *predetector) segments(b analysis.Block, gain float64, o MorletOptions) []analysis.Event {
	filter.LowPass(4, o.LowPass, b.Rate).ZeroPhase(b.X)
	modes, _ := p.emd.Decompose(b.X, modeCount)
	bestShare := -1.0
	for _, mode := range modes {
		p.cycles = appendCycles(p.cycles[:0], mode, b.Rate)
		inBand := 0
		for _, c := range p.cycles {
			if o.inSigma(c) {
				inBand++
			}
		}
		if share := float64(inBand) / float64(max(1, len(p.cycles))); share > bestShare {
			bestShare, p.best, p.cycles = share, p.cycles, p.best
		}
	}
	var segments []analysis.Event
	for from, to := range series.Runs(len(p.best), func(i int) bool {
		c := p.best[i]
		return o.inSigma(c) && c.Amplitude*gain >= o.MinAmplitude && c.Amplitude*gain <= o.MaxAmplitude
	}) {
		run := p.best[from:to]
		span := recording.Span{Start: b.Time(run[0].From), End: b.Time(run[len(run)-1].To)}
		if span.Length().Seconds() >= o.MinSegment && b.Owns(span) {
			segments = append(
				segments,
				analysis.Event{Span: span, Frequency: medianOf(run, frequencyOf), Amplitude: gain * medianOf(run, amplitudeOf)},
			)
		}
	}
	return segments
}

// joinSegments joins near segments of like amplitude, and those that two epochs both found.
func joinSegments(segments []analysis.Event, s recording.Signal, o MorletOptions) []analysis.Event {
	var joined []analysis.Event
	for i, next := range segments {
		if i == 0 {
			joined = append(joined, next)
			continue
		}
		last, before := &joined[len(joined)-1], segments[i-1]
		alike := math.Abs(next.Amplitude-before.Amplitude) < o.JoinDifference*min(next.Amplitude, before.Amplitude)
		if gap := next.Start - last.End; gap > 0 && (gap.Seconds() >= o.JoinGap || !alike || !sameRun(s, last.Start, next.Start)) {
			joined = append(joined, next)
			continue
		}
		weight := next.Length().Seconds() / (next.Length() + last.Length()).Seconds()
		last.Frequency += weight * (next.Frequency - last.Frequency)
		last.Amplitude += weight * (next.Amplitude - last.Amplitude)
		last.End = max(last.End, next.End)
	}
	return joined
}

func sameRun(s recording.Signal, a, b time.Duration) bool {
	run, _ := s.RunAt(a)
	return run.Contains(b)
}
