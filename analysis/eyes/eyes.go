// Package eyes finds rapid eye movements.
package eyes

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// Options are the rule's thresholds.
type Options struct{ Least, Longest float64 }

// DefaultOptions returns the usual thresholds.
func DefaultOptions() Options { return Options{Least: 50, Longest: 0.5} }

// Settings lists the parameters that a user can change.
func (o *Options) Settings() []analysis.Setting {
	return []analysis.Setting{
		{Key: "eye-range", Label: "Least deflection, left less right (µV)", Value: &o.Least, Min: 15, Max: 300},
		{Key: "eye-rise", Label: "The first deflection lasts under (s)", Value: &o.Longest, Min: 0.2, Max: 1},
	}
}

// Rate is the working rate, in Hz.
const Rate = 50

const typicalEOG = 20 // µV

// Smooth filters an eye's signal at Rate, in place, as the detector does.
func Smooth(x []float64) {
	slices.Concat(filter.HighPass(2, 0.1, Rate), filter.LowPass(4, 6, Rate)).ZeroPhase(x)
}

// Find returns the deflections that are quick, and opposite in the two eyes. With right nil, left is one eye against the other.
func Find(ctx context.Context, left recording.Signal, right *recording.Signal, o Options) ([]analysis.Event, []string, error) {
	if err := analysis.NeedRate(left, 25, i18n.Later("eye movements")); err != nil {
		return nil, nil, err
	}
	type outcome struct {
		events []analysis.Event
		noisy  []recording.Span
		err    error
	}
	plan := analysis.Plan{Length: 5 * time.Minute, Margin: 10 * time.Second, Rate: Rate}
	outcomes, quality, err := analysis.Blocks(ctx, left, plan, func(reader *analysis.Reader, b analysis.Block) outcome {
		var other []float64
		if right != nil {
			second, err := reader.Read(*right, b.Core, plan.Margin, Rate)
			if err != nil {
				return outcome{err: err}
			}
			other = second.X
			b.Dead = analysis.Union(slices.Concat(b.Dead, second.Dead), 0)
			Smooth(other)
		}
		noisy := smoothAndFindNoise(b)
		b.Dead = analysis.Union(slices.Concat(b.Dead, noisy), 0)
		_, spread := series.MeanSD(b.X)
		gain := analysis.Quality{Spread: spread}.Gain(left, typicalEOG)
		return outcome{events: deflections(b, other, gain, o), noisy: analysis.Common(noisy, []recording.Span{b.Core})}
	})
	var events []analysis.Event
	var noisy time.Duration
	for _, out := range outcomes {
		noisy += analysis.Total(out.noisy)
		events = append(events, out.events...)
		err = cmp.Or(err, out.err)
	}
	if err != nil {
		return nil, nil, err
	}
	warnings, err := quality.Check(left, typicalEOG)
	if noisy > 0 {
		warnings = append(
			warnings,
			fmt.Sprintf("channel %q holds only noise for %s; nothing is detected there", left.Name, noisy.Round(time.Second)),
		)
	}
	return events, warnings, err
}

// smoothAndFindNoise returns the half minutes that lose most of their power to Smooth, as an eye's signal never does.
func smoothAndFindNoise(b analysis.Block) (noisy []recording.Span) {
	const piece, harmless = 30 * Rate, 10 // samples; µV
	// Neighbouring samples of white noise differ by √2 times its spread.
	var roughness []float64
	for part := range slices.Chunk(b.X, piece) {
		roughness = append(roughness, floats.Distance(part[1:], part[:len(part)-1], 2)/math.Sqrt(2*float64(len(part))))
	}
	Smooth(b.X)
	for k, rough := range roughness {
		from, to := k*piece, min(len(b.X), (k+1)*piece)
		if _, smooth := series.MeanSD(b.X[from:to]); rough > 1.5*smooth && rough > harmless {
			noisy = append(noisy, b.Span(from, to))
		}
	}
	return noisy
}

func deflections(b analysis.Block, right []float64, gain float64, o Options) (events []analysis.Event) {
	left := b.X
	across := b.Copy()
	if right != nil {
		floats.Sub(across, right)
	}
	floats.Scale(gain, across)
	// A deflection lasts while it moves at half the speed of the slowest one allowed, and must reach three times that speed.
	slowest := o.Least / o.Longest / Rate
	for _, direction := range []float64{1, -1} {
		step := func(i int) float64 { return direction * (across[i+1] - across[i]) }
		for from, to := range series.Runs(len(across)-1, func(i int) bool { return step(i) > slowest/2 }) {
			height, fastest := direction*(across[to]-across[from]), 0.0
			for i := from; i < to; i++ {
				fastest = max(fastest, step(i))
			}
			span := b.Span(from, to)
			const beyondEyes = 1200 // µV
			if height < o.Least || height > beyondEyes || fastest < 3*slowest || span.Length().Seconds() >= o.Longest {
				continue
			}
			balance := 1.0 // the lesser eye's part over the greater's; under 0 if they move alike
			if right != nil {
				l := direction * (left[to] - left[from])
				r := -direction * (right[to] - right[from])
				balance = min(l, r) / max(l, r)
				if height < LeastOverShared*gain*Shared(left, right, from) {
					continue
				}
			}
			const leastBalance = 0.25
			span.End += span.Length()
			if balance >= leastBalance && b.Owns(span) && !analysis.Touches(b.Dead, span.Widen(time.Second)) {
				confidence := 0.5 + 0.25*balance + 0.24*min(1, height/o.Least-1)
				events = append(events, analysis.Event{Span: span, Confidence: confidence, Amplitude: height})
			}
		}
	}
	slices.SortFunc(events, func(a, b analysis.Event) int { return cmp.Compare(a.Start, b.Start) })
	// The way back of a deflection is part of it.
	var kept []analysis.Event
	for _, e := range events {
		if len(kept) == 0 || e.Start >= kept[len(kept)-1].End+time.Second/5 {
			kept = append(kept, e)
		}
	}
	return kept
}

// LeastOverShared is how many times Shared a deflection must be. Under that, slow waves that reach the eyes unequally explain it.
const LeastOverShared = 2.5

// Shared returns the spread of what both eyes have alike, which is the brain's, in the 5 s on either side of a sample.
func Shared(left, right []float64, at int) float64 {
	from, to := max(0, at-5*Rate), min(len(left), at+5*Rate)
	_, spread := series.MeanSD(floats.AddTo(make([]float64, to-from), left[from:to], right[from:to]))
	return spread
}
