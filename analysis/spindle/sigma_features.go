package spindle

import (
	"cmp"
	"math"
	"slices"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/internal/simd"
	"huso/recording"
)

// SigmaFeatures names the default method's features. All are ratios, times or
// frequencies, so a channel's gain and unit do not matter.
var SigmaFeatures = []string{
	"sigma_over_night", "sigma_over_30s", "log_duration", "sigma_over_alpha", "sigma_over_theta", "sigma_over_beta",
	"sigma_over_delta", "frequency_offset", "frequency_offset_squared",
	"sigma_over_flanks", "wavelet_over_night", "wakefulness", "from_own_frequency",
}

// Places in SigmaFeatures.
const (
	overNightAt   = 0
	durationAt    = 2
	overAlphaAt   = 3
	offsetAt      = 7
	firstFeatures = 9 // all that a model of release 0.1.0 reads
	ownAt         = 12
	// After the features comes a term that is added to the log odds. No model weighs it:
	// too few experts' marks lie in wake to learn it from.
	priorAt = 13
)

var sigmaWavelet = newMorletKernel(13.5, 7, sigmaRate)

// features returns SigmaFeatures and the prior. The last two need the whole night: until
// then their places hold nothing, and the log of the surrounding beta level.
func (w *sigmaWork) features(x []float64, from, to int, median, local float64) []float64 {
	level := rootMeanSquare(w.sigma[from:to])
	over := func(other float64) float64 { return math.Log(level / (other + 1e-4*level)) }

	features := make([]float64, 0, priorAt+1)
	features = append(features, over(median), over(local), math.Log(float64(to-from)/sigmaRate))
	for _, rival := range w.rivals {
		features = append(features, over(rootMeanSquare(rival[from:to])))
	}
	offset := toneOf(w.sigma[from:to]) - 13
	wavelet := math.Sqrt(sigmaWavelet.meanPower(x, from, to))
	alpha, theta, beta, delta := w.surroundings((from + to) / 2)
	wakefulness := alpha + beta - theta - delta
	return append(features, offset, offset*offset, over(w.flanks(from, to)), math.Log(wavelet/median+1e-4), wakefulness, 0, beta)
}

func rootMeanSquare(x []float64) float64 {
	return math.Sqrt(simd.Dot(x, x) / float64(len(x)))
}

// toneOf returns a burst's frequency in Hz. For a tone, x[n−1] + x[n+1] = 2·cos ω·x[n].
func toneOf(x []float64) float64 {
	inner := x[1 : len(x)-1]
	neighbours := simd.Dot(inner, x[2:]) + simd.Dot(inner, x[:len(inner)])
	cosine := neighbours / (2*simd.Dot(inner, inner) + 1e-300)
	return math.Acos(max(-1, min(1, cosine))) * sigmaRate / (2 * math.Pi)
}

// flanks returns the sigma level in the second on either side of a burst. A spindle waxes and wanes.
func (w *sigmaWork) flanks(from, to int) float64 {
	const near, far = sigmaRate / 10, sigmaRate
	before := w.sigma[max(0, from-far):max(0, from-near)]
	after := w.sigma[min(len(w.sigma), to+near):min(len(w.sigma), to+far)]
	energy := simd.Dot(before, before) + simd.Dot(after, after)
	return math.Sqrt(energy / float64(max(1, len(before)+len(after))))
}

// surroundings returns the log of each rival band's level in the 30 s around a sample.
func (w *sigmaWork) surroundings(at int) (alpha, theta, beta, delta float64) {
	const reach = 15 * sigmaRate / coarse
	var level [len(rivalBands)]float64
	for k, sums := range w.rivalEnergy {
		from := max(0, at/coarse-reach)
		to := min(len(sums)-1, at/coarse+reach)
		level[k] = math.Log((sums[to]-sums[from])/float64(to-from)+1e-300) / 2
	}
	return level[0], level[1], level[2], level[3]
}

// runningEnergy returns the sum of x² before each coarse step.
func runningEnergy(dst, x []float64) []float64 {
	dst = append(dst[:0], 0)
	for step := range slices.Chunk(x, coarse) {
		dst = append(dst, dst[len(dst)-1]+simd.Dot(step, step))
	}
	return dst
}

// addOwnFrequency gives each candidate its distance in Hz from the sleeper's own spindle
// frequency, which is the median of the clearest candidates'.
func addOwnFrequency(candidates []Candidate) {
	clarity := make([]float64, len(candidates))
	for i, c := range candidates {
		clarity[i] = c.Features[overNightAt] + c.Features[overAlphaAt] + c.Features[durationAt]/2
	}
	least := series.Quantile(clarity, 0.85)
	var offsets []float64
	for i, c := range candidates {
		if clarity[i] >= least {
			offsets = append(offsets, c.Features[offsetAt])
		}
	}
	own := series.QuantileInPlace(offsets, 0.5)
	for _, c := range candidates {
		c.Features[ownAt] = math.Abs(c.Features[offsetAt] - own)
	}
}

// addWakePrior lowers the odds of the candidates where beta is well above the night's quiet level, as it is in wake.
func addWakePrior(candidates []Candidate, odds float64) {
	const quietShare, raised = 0.3, 1.4
	betas := make([]float64, len(candidates))
	for i, c := range candidates {
		betas[i] = c.Features[priorAt]
	}
	highest := series.Quantile(betas, quietShare) + math.Log(raised)
	for i, c := range candidates {
		c.Features[priorAt] = 0
		if betas[i] > highest {
			c.Features[priorAt] = math.Log(cmp.Or(odds, 1))
		}
	}
}

// DoubtAwake gives the odds of wake to the SigmaCandidates in time that is known to be wake, which is sorted and disjoint.
func DoubtAwake(candidates []Candidate, awake []recording.Span, o SigmaOptions) {
	for _, c := range candidates {
		if analysis.Touches(awake, recording.Span{Start: c.Start, End: c.Start + 1}) {
			c.Features[priorAt] = math.Log(cmp.Or(o.AwakeOdds, 1))
		}
	}
}

func priorOf(features []float64) float64 {
	if len(features) <= priorAt {
		return 0
	}
	return features[priorAt]
}
