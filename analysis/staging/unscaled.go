package staging

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/dsp/series"
	"huso/analysis/learn"
)

// A nap, an excerpt or a sleepless night need not hold every stage, so its own median and range are no
// yardstick. The unscaled model reads the spectrum's shape as it is, and how steady that is.

const unscaledCount = excerptCount + 3*3*len(Bands)

// unscaledFeatures adds to an excerpt's how much each value changes between epochs, and where it lies in the recording's range.
func unscaledFeatures(powers Powers) [][]float64 {
	rows := excerptFeatures(powers)
	epochs, shapes := shapesOf(powers)
	for j := range 3 * len(Bands) {
		column := learn.Column(shapes, j)
		low, high := series.Quantile(column, 0.1), series.Quantile(column, 0.9)
		changes := make([]float64, len(column))
		for n := range changes {
			changes[n] = math.Abs(column[max(1, n)%len(column)] - column[max(0, n-1)])
		}
		restless := series.MovingMean(nil, changes, 10)
		for n, i := range epochs {
			rows[i] = append(rows[i], restless[n], column[n]-low, column[n]-high)
		}
	}
	return rows
}

// cutsOf returns lists of a night's epochs: its pieces, runs of one stage, and some sleep within much wake.
func cutsOf(stages []int, random *rand.Rand) (cuts [][]int) {
	var scored []int
	var inStage [Classes][]int
	for i, stage := range stages {
		if stage != Unknown {
			scored = append(scored, i)
			inStage[stage] = append(inStage[stage], i)
		}
	}
	some := func(epochs []int, count int) []int {
		from := random.IntN(max(1, len(epochs)-count))
		return epochs[from:min(len(epochs), from+count)]
	}
	lengths := []int{30, 60, 120, 45, 240}
	for rest, k := scored, 0; len(rest) > 0; k++ {
		count := min(len(rest), lengths[k%len(lengths)])
		cuts, rest = append(cuts, rest[:count]), rest[count:]
	}
	const shortest, run = 15, 50
	for stage, times := range [Classes]int{2, 0, 1, 6, 1} {
		for i := 0; i < times && len(inStage[stage]) >= shortest; i++ {
			cuts = append(cuts, some(inStage[stage], run))
		}
	}
	return append(cuts, slices.Concat(some(inStage[0], 2*run), some(scored, 2*run), some(inStage[0], 2*run)))
}

// onAnotherLead returns some epochs as another derivation and amplifier might give them: between the night's own, with other gains by band.
func (n Night) onAnotherLead(epochs []int, random *rand.Rand) Powers {
	// Against a mastoid there is less delta and more alpha than on the training data's midline leads.
	towardsMastoid := [len(Bands)]float64{-0.4, 0, 0.4, 0.2, 0.2}
	front, tilt, towards := float64(random.IntN(3))/2, 0.15*random.NormFloat64(), random.Float64()
	var gains [len(Bands)]float64
	for k := range gains {
		gains[k] = 0.3*random.NormFloat64() + tilt*float64(k-2) + towards*towardsMastoid[k]
	}
	powers := make(Powers, len(epochs))
	for at, i := range epochs {
		if first, last := n.EEG[0][i], n.EEG[len(n.EEG)-1][i]; first != nil && last != nil {
			powers[at] = slices.Clone(gains[:])
			floats.AddScaled(powers[at], front, first)
			floats.AddScaled(powers[at], 1-front, last)
		}
	}
	return powers
}

func fitUnscaled(ctx context.Context, nights []Night) (Ensemble, error) {
	random := rand.New(rand.NewPCG(1, 2))
	var d learn.Data
	for _, n := range nights {
		for _, epochs := range cutsOf(n.Stages, random) {
			for at, row := range unscaledFeatures(n.onAnotherLead(epochs, random)) {
				if row != nil {
					d.Add(row, n.Stages[epochs[at]])
				}
			}
		}
	}
	return fitEnsemble(ctx, d)
}

// unscaled judges a short stretch of sleep again by itself, since hours of wake around it shift its median and range.
func (m Model) unscaled(n Night) [][]float64 {
	const margin = 10 // epochs
	probabilities := m.Unscaled.byEachEEG(n, unscaledFeatures)
	share := series.MovingMean(nil, sleepIn(probabilities), margin/2)
	from, to := len(share), 0
	for first, end := range series.Runs(len(share), func(i int) bool { return share[i] > 0.7 }) {
		from, to = min(from, max(0, first-margin)), min(len(share), end+margin)
	}
	if stretch := to - from; stretch <= 0 || stretch > longestNight/2 || len(share)-stretch < lead {
		return probabilities
	}
	var stretch Night
	for _, eeg := range n.EEG {
		stretch.EEG = append(stretch.EEG, eeg[from:to])
	}
	copy(probabilities[from:], m.Unscaled.byEachEEG(stretch, unscaledFeatures))
	return probabilities
}

// byEachEEG returns the mean of a classifier's probabilities over the EEG channels.
func (e Ensemble) byEachEEG(n Night, features func(Powers) [][]float64) [][]float64 {
	probabilities := make([][]float64, len(n.EEG[0]))
	for _, eeg := range n.EEG {
		for i, p := range e.ofEach(features(eeg)) {
			if probabilities[i] == nil {
				probabilities[i] = p
			} else if p != nil {
				floats.Add(probabilities[i], p)
			}
		}
	}
	for _, p := range probabilities {
		floats.Scale(1/floats.Sum(p), p)
	}
	return probabilities
}

// blend moves each epoch's probabilities towards another model's, by that one's share of the say.
func blend(probabilities, other [][]float64, share float64) {
	for i, p := range probabilities {
		if p != nil && other[i] != nil {
			floats.Scale(1-share, p)
			floats.AddScaled(p, share, other[i])
		}
	}
}

// unscaledShare is the unscaled model's say: most in a short recording, or where it finds under 2 h of sleep; none from 4 h of sleep in 6.
func unscaledShare(unscaled [][]float64) float64 {
	const little, enough = 240, 480 // epochs
	asleep := floats.Count(func(p float64) bool { return p > 0.5 }, sleepIn(unscaled))
	return max(mostSay*max(0, min(1, float64(enough-asleep)/(enough-little))), excerptWeight(soundEpochs(unscaled)))
}

func sleepIn(probabilities [][]float64) []float64 {
	asleep := make([]float64, len(probabilities))
	for i, p := range probabilities {
		if p != nil {
			asleep[i] = 1 - p[0]
		}
	}
	return asleep
}
