package spindle

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/recording"
)

// furtherFeatures returns FurtherFeatures of a description that has zones.
func furtherFeatures(d Description) []float64 {
	const joinGap = 250 * time.Millisecond
	var zones []recording.Span
	for _, z := range d.Zones {
		zones = append(zones, z.Span)
	}
	longest := slices.MaxFunc(analysis.Union(zones, joinGap), func(a, b recording.Span) int { return cmp.Compare(a.Length(), b.Length()) })
	// Disorder is how much the frequency jumps from one cycle to the next.
	disorder := 0.0
	for i := 1; i < len(d.Cycles); i++ {
		disorder += math.Abs(math.Log(d.Cycles[i].Frequency/d.Cycles[i-1].Frequency)) / float64(len(d.Cycles)-1)
	}
	from := d.Block.Index(d.Span.Start)
	to := d.Block.Index(d.Span.End)
	fast := slices.Clone(d.Block.X)
	filter.HighPass(2, 4, d.Block.Rate).ZeroPhase(fast)
	share := floats.Norm(d.Modes[d.Mode][from:to], 2) / (floats.Norm(fast[from:to], 2) + 1e-9)
	return []float64{
		analysis.Total(zones).
			Seconds() /
			d.Span.Length().
				Seconds(),
		disorder,
		longest.Length().Seconds(),
		math.Log(d.Span.Length().Seconds()),
		share,
	}
}

// AllFeatures returns the eight and then the further ones; nil if there is no zone.
func (d Description) AllFeatures() []float64 { return slices.Concat(d.Features, d.Further) }
