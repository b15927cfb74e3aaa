package series

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQuantilesAgreeWithSortingAmongTiesAndInfinities(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 3000 {
		x := make([]float64, 1+random.IntN(40))
		kinds := 1 + random.IntN(30)
		for i := range x {
			x[i] = float64(random.IntN(kinds))
			if random.IntN(9) == 0 {
				x[i] = math.Inf(random.IntN(2) - 1)
			}
		}
		k := random.IntN(len(x))
		sorted := slices.Sorted(slices.Values(x))
		selectNth(x, k)
		if x[k] != sorted[k] || slices.Max(x[:k+1]) != x[k] || slices.Min(x[k:]) != x[k] {
			t.Fatalf("place %d of %v", k, x)
		}
	}
}

func TestAQuantileAmongMissingValuesEnds(t *testing.T) {
	if got := Median(slices.Repeat([]float64{math.NaN()}, 9)); !math.IsNaN(got) {
		t.Error(got)
	}
}
