package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"huso/analysis/dsp/series"
	"huso/internal/problem"
	"huso/recording"
)

// Quality says how much of a signal could be judged.
type Quality struct {
	Recorded time.Duration
	Dead     []recording.Span // flat, clipped or missing
	Spread   float64          // the median over blocks of the standard deviation
}

// Survey reads a whole signal for its quality alone, and reports no progress.
func Survey(ctx context.Context, s recording.Signal) (Quality, error) {
	_, quality, err := Blocks(
		WithProgress(ctx, func(float64) {}),
		s,
		Plan{Length: time.Minute},
		func(*struct{}, Block) bool { return true },
	)
	return quality, err
}

// deadStretches finds where a signal repeats one value or has none: a second
// of that anywhere, or a tenth at the block's extremes, where an amplifier clips.
func deadStretches(b Block) []recording.Span {
	var dead []recording.Span
	x := b.X
	flat := max(16, int(b.Rate))
	clipped := max(8, int(b.Rate/10))
	lo, hi := math.NaN(), math.NaN()
	// Any stretch that is long enough holds one of these samples and the next.
	for probe := 0; probe+1 < len(x); probe += clipped - 1 {
		v := x[probe]
		same := func(i int) bool { return x[i] == v || math.IsNaN(v) && math.IsNaN(x[i]) }
		if !same(probe + 1) {
			continue
		}
		start, end := probe, probe+2
		for start > 0 && same(start-1) {
			start--
		}
		for end < len(x) && same(end) {
			end++
		}
		probe = end - 1
		if end-start < clipped {
			continue
		}
		if math.IsNaN(lo) {
			lo, hi = series.Range(x)
		}
		if end-start >= flat || v == lo || v == hi || math.IsNaN(v) {
			dead = append(dead, b.Span(start, end))
		}
	}
	return dead
}

func qualityOf(b Block) Quality {
	q := Quality{Recorded: b.Core.Length()}
	for _, dead := range b.Dead {
		if slices.Contains(b.Absent, dead) { // whoever left it out has said why
			q.Recorded -= dead.Intersect(b.Core).Length()
		} else if dead.Overlaps(b.Core) {
			q.Dead = append(q.Dead, dead.Intersect(b.Core))
		}
	}
	if q.Recorded > b.Core.Length()/2 {
		_, q.Spread = series.MeanSD(b.Slice(b.Core))
	}
	return q
}

func mergeQualities(parts []Quality) Quality {
	var q Quality
	var spreads []float64
	for _, part := range parts {
		q.Recorded += part.Recorded
		q.Dead = append(q.Dead, part.Dead...)
		if Total(part.Dead) < part.Recorded/2 && part.Spread > 0 {
			spreads = append(spreads, part.Spread)
		}
	}
	q.Dead, q.Spread = Union(q.Dead, 0), series.Median(spreads)
	return q
}

// Check returns an error if nothing of the signal can be judged, and otherwise
// warnings about what could not be. typical is the usual standard deviation of
// such a signal in µV, or 0 if amplitudes do not matter.
func (q Quality) Check(s recording.Signal, typical float64) ([]string, error) {
	return q.Warnings(context.Background(), s, typical)
}

// Warnings is Check within a run, which also learns the remedies.
func (q Quality) Warnings(ctx context.Context, s recording.Signal, typical float64) ([]string, error) {
	dead := Total(q.Dead)
	if q.Recorded > 0 && float64(dead) > 0.98*float64(q.Recorded) {
		return nil, fmt.Errorf("channel %q is flat or clipped throughout: choose another channel", s.Name)
	}
	var warnings []string
	if dead >= 2*time.Second {
		warnings = append(warnings, fmt.Sprintf("channel %q is flat or clipped for %s, first at %.0f s; nothing is detected there",
			s.Name, dead.Round(time.Second), q.Dead[0].Start.Seconds()))
	}
	switch {
	case typical == 0:
	case !s.Calibrated:
		warnings = append(
			warnings,
			problem.Warn(ctx, problem.GiveUnit.Newf("channel %q has no voltage unit, so its amplitudes are estimates", s.Name)),
		)
	case q.Misscaled(typical):
		misscaled := problem.CorrectUnit.Newf(
			"channel %q varies by about %.2g µV, where %g µV is usual: its unit is probably wrong, so its amplitudes are estimates",
			s.Name, q.Spread, typical)
		warnings = append(warnings, problem.Warn(ctx, misscaled))
	}
	return warnings, nil
}

// Misscaled reports whether the amplitudes are nearer a thousand times off than right.
func (q Quality) Misscaled(typical float64) bool {
	return q.Spread > 0 && math.Abs(math.Log10(q.Spread/typical)) > 1.5
}

// Gain returns the factor that brings a signal to plausible µV: 1 for a sound
// one, a power of 1000 for a wrong unit, and whatever gives the typical spread for no unit.
func (q Quality) Gain(s recording.Signal, typical float64) float64 {
	switch {
	case q.Spread > 0 && !s.Calibrated:
		return typical / q.Spread
	case q.Misscaled(typical):
		return math.Pow(1000, math.Round(math.Log10(typical/q.Spread)/3))
	}
	return 1
}

// NeedRate returns an error if the signal is sampled too slowly for the purpose, which is translatable.
func NeedRate(s recording.Signal, least float64, purpose string) error {
	if s.Rate < least {
		return fmt.Errorf("channel %q is sampled at %g Hz, a rate too low for %v: at least %g Hz is needed", s.Name, s.Rate, purpose, least)
	}
	return nil
}
