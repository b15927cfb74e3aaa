package spindle

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/mjibson/go-dsp/spectral"
	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/recording"
)

// OwnBand moves the sigma band onto a sleeper's own peak, between 10.5 and 15 Hz. Without a peak it stays as it is.
func OwnBand(ctx context.Context, s recording.Signal, o SigmaOptions) (SigmaOptions, error) {
	const lowest, highest, step, rate = 9.0, 17.0, 0.5, 64
	const length = int(rate / step)
	plan := analysis.Plan{Length: 10 * time.Minute, Rate: rate}
	blocks, _, err := analysis.Blocks(ctx, s, plan, func(_ *struct{}, b analysis.Block) []float64 {
		if len(b.X) < 4*length {
			return nil
		}
		power, _ := spectral.Pwelch(slices.Clone(b.X), rate, &spectral.PwelchOptions{NFFT: length})
		return power[int(lowest/step) : int(highest/step)+1]
	})
	level := make([]float64, int((highest-lowest)/step)+1)
	blocks = slices.DeleteFunc(blocks, func(power []float64) bool { return len(power) == 0 || floats.Min(power) <= 0 })
	for _, power := range blocks {
		for k, p := range power {
			level[k] += math.Log(p) / float64(len(blocks))
		}
	}
	best := 0.3 // in log power, over the line between the levels 1.5 Hz to either side
	const side = 3
	half := (o.High - o.Low) / 2
	for k := side; k+side < len(level) && lowest+step*float64(k) <= 15; k++ {
		if rise := level[k] - (level[k-side]+level[k+side])/2; rise > best {
			best, o.Low, o.High = rise, lowest+step*float64(k)-half, lowest+step*float64(k)+half
		}
	}
	return o, err
}
