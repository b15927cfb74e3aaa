package spindle

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// adultLevel is the median level, in µV, of the six adults that the embedded model is fitted on.
const adultLevel = 7.1

const (
	levelStep = 2 * time.Second
	// LevelReach is the time on either side that a level is taken over.
	LevelReach = 5 * time.Minute
)

// Sizes says how many times an adult's the EEG is, at each levelStep. Nil stands for 1 throughout.
type Sizes []float64

// At returns the size around an instant.
func (s Sizes) At(t time.Duration) float64 {
	if len(s) == 0 {
		return 1
	}
	return s[max(0, min(len(s)-1, int(t/levelStep)))]
}

// MeasureSizes takes the EEG's level as the moving median of its root mean square from 4 to 25 Hz, which neither spindles nor slow waves move much.
// The signal is multiplied by gain first.
func MeasureSizes(ctx context.Context, s recording.Signal, gain float64, o MorletOptions) (Sizes, error) {
	if o.Microvolts > 0 {
		return nil, nil
	}
	levels := slices.Repeat([]float64{math.NaN()}, int(s.Duration/levelStep)+1)
	plan := analysis.Plan{Length: 5 * time.Minute, Margin: levelStep, Rate: sigmaRate}
	type level struct {
		step int
		rms  float64
	}
	found, _, err := analysis.Blocks(ctx, s, plan, func(_ *struct{}, b analysis.Block) (found []level) {
		filter.NarrowBand(2, 4, 25, b.Rate).ZeroPhase(b.X)
		for at := b.Core.Start; at+levelStep <= b.Core.End; at += levelStep {
			if step := (recording.Span{Start: at, End: at + levelStep}); !analysis.Touches(b.Dead, step) {
				_, rms := series.MeanSD(b.Slice(step))
				found = append(found, level{int(at / levelStep), gain * rms})
			}
		}
		return found
	})
	for _, l := range slices.Concat(found...) {
		levels[l.step] = l.rms
	}
	sizes := make(Sizes, len(levels))
	const reach, stride = int(LevelReach / levelStep), 5
	for i := range sizes {
		if i%stride > 0 {
			sizes[i] = sizes[i-1]
			continue
		}
		near := slices.DeleteFunc(slices.Clone(levels[max(0, i-reach):min(len(levels), i+reach)]), math.IsNaN)
		sizes[i] = cmp.Or(series.QuantileInPlace(near, 0.5)/adultLevel, 1)
	}
	return sizes, err
}

// ForModel returns a description's features as a model reads them. Amplitudes are those of an adult's EEG. They and the
// lengths are held at a plain spindle's, since the SVM knows nothing of what lies beyond its examples.
func (d Description) ForModel(sizes Sizes) []float64 {
	const mean, spread, atoms, joined, logDuration = 3, 4, 7, 10, 11 // places among the features
	const plainAmplitude, plainLength, plainAtoms = 30, 1.5, 3       // µV, s
	features := d.AllFeatures()
	if features == nil || sizes == nil {
		return features
	}
	divisor := max(sizes.At(d.Span.Middle()), features[mean]/plainAmplitude)
	features[mean] /= divisor
	features[spread] /= divisor
	if over := features[joined] / plainLength; over > 1 {
		features[atoms] = min(features[atoms], plainAtoms)
		features[joined] = plainLength
		features[logDuration] -= math.Log(over)
	}
	return features
}
