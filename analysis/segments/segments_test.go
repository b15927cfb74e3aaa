package segments

import (
	"math/rand/v2"
	"slices"
	"testing"

	"huso/analysis/learn"
	"huso/analysis/learn/metrics"
	"huso/analysis/learn/reduce"
	"huso/internal/testkit/waveform"
)

const size = 32

// noiseMaps returns maps of pure noise in two classes. In class 1, mark is called for every point.
func noiseMaps(count int, mark func(row, column int) float64) (d learn.Data) {
	for i := range count {
		m := waveform.Noise(uint64(i), 1, size*size, 1)
		for j := 0; j < len(m) && i%2 == 1; j++ {
			m[j] += mark(j/size, j%size)
		}
		d.Add(m, i%2)
	}
	return d
}

func accuracy(t *testing.T, d learn.Data, o Options) float64 {
	folds, err := CrossValidate(t.Context(), d, 5, o)
	if err != nil {
		t.Fatal(err)
	}
	all := metrics.NewConfusion(2)
	for _, c := range folds {
		all.Add(c)
	}
	return all.Accuracy()
}

// Selecting or projecting with the test fold in view would tell these labels apart.
func TestLabelsThatMeanNothingScoreChance(t *testing.T) {
	d := noiseMaps(120, func(int, int) float64 { return 0 })
	for _, reduction := range Reductions {
		o := Options{Size: size, Relevance: reduce.Correlation, Keep: 0.1, Reduction: reduction, Components: 3}
		if got := accuracy(t, d, o); got > 0.63 {
			t.Errorf("%s: %.2f", reduction, got)
		}
	}
}

func TestTheBandOrInstantThatDiffersIsKeptAndTellsTheClassesApart(t *testing.T) {
	inBand := func(row, _ int) float64 { return 4 * float64(learn.Class(row == 5)) }
	atInstant := func(_, column int) float64 { return 4 * float64(learn.Class(column == 7)) }
	for _, reduction := range Reductions {
		d := noiseMaps(40, inBand)
		o := Options{Size: size, Relevance: reduce.Uncertainty, Keep: 1.0 / size, Reduction: reduction}
		if kept := Fit(d, o).Kept; kept[0] != 5*size || kept[len(kept)-1] != 6*size-1 || accuracy(t, d, o) < 0.95 {
			t.Errorf("%s keeps %v, with accuracy %g", reduction, kept, accuracy(t, d, o))
		}
	}
	o := Options{Size: size, Relevance: reduce.Correlation, Keep: 1.0 / size, Reduction: PLS, AlongTime: true, Neighbours: 7}
	m := Fit(noiseMaps(40, atInstant), o)
	if slices.ContainsFunc(m.Kept, func(point int) bool { return point%size != 7 }) || m.Neighbours.K != 7 {
		t.Errorf("along time it keeps %v, with %d neighbours", m.Kept, m.Neighbours.K)
	}
}

func TestTwoSidedPCAKeepsNineTenthsOfTheVarianceAndAtLeastTenBandAxes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for levelSpread, tenByTwo := range map[float64]bool{0: false, 100: true} {
		var maps learn.Data
		for i := range 30 {
			level := levelSpread * random.NormFloat64()
			m := make([]float64, size*size)
			for k := range m {
				m[k] = level + random.NormFloat64()
			}
			maps.X = append(maps.X, m)
			maps.Y = append(maps.Y, i%2)
		}
		got := fitTwoSided(maps, Options{Size: size, Reduction: PCA2D})
		if len(got.Left) < 10 || (len(got.Left) == 10 && len(got.Right) == 2) != tenByTwo {
			t.Errorf("levels that spread by %g: %d × %d axes", levelSpread, len(got.Left), len(got.Right))
		}
	}
}
