package legs

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// Tone is the class of one second of chin EMG in Ferri's REM atonia index.
type Tone uint8

// The classes.
const (
	NoTone Tone = iota // there is no signal
	Atonic             // at most 1 µV
	Between
	Active // over 2 µV
)

// ToneOf classes a second's mean rectified amplitude, in µV, after the noise has been taken off.
func ToneOf(microvolts float64) Tone {
	switch {
	case math.IsNaN(microvolts):
		return NoTone
	case microvolts <= 1:
		return Atonic
	case microvolts <= 2:
		return Between
	}
	return Active
}

// ChinTones classes each second of a chin EMG in µV. The noise is the smallest mean within 30 s on either side.
func ChinTones(ctx context.Context, chin recording.Signal) ([]Tone, error) {
	const reach = 30
	means := slices.Repeat([]float64{math.NaN()}, int(chin.Duration/time.Second))
	plan := analysis.Plan{Length: 10 * time.Minute, Margin: 3 * time.Second, Rate: chin.Rate}
	_, _, err := analysis.Blocks(ctx, chin, plan, func(x *[]float64, b analysis.Block) bool {
		*x = append((*x)[:0], b.X...)
		slices.Concat(filter.BandPass(2, 10, 100, b.Rate), filter.Notch(50, b.Rate), filter.Notch(60, b.Rate)).ZeroPhase(*x)
		for i := int((b.Core.Start + time.Second - 1) / time.Second); i < len(means) && time.Duration(i)*time.Second < b.Core.End; i++ {
			second := recording.Span{Start: time.Duration(i) * time.Second, End: time.Duration(i+1) * time.Second}
			if part := (*x)[b.Index(second.Start):b.Index(second.End)]; len(part) > 0 && !slices.ContainsFunc(b.Dead, second.Overlaps) {
				means[i] = floats.Norm(part, 1) / float64(len(part))
			}
		}
		return true
	})
	tones := make([]Tone, len(means))
	for i, mean := range means {
		noise, _ := series.Range(means[max(0, i-reach):min(len(means), i+reach+1)])
		tones[i] = ToneOf(mean - noise)
	}
	return tones, err
}
