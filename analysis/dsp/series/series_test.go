package series

import (
	"math"
	"slices"
	"testing"

	"huso/internal/testkit/property"

	"pgregory.net/rapid"
)

func TestQuantileAndMovingMeanAgreeWithTheirDefinitions(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(rapid.Float64Range(-9, 9), 1, 40).Draw(t, "x")
		k := rapid.IntRange(0, len(x)-1).Draw(t, "k")
		half := rapid.IntRange(0, 50).Draw(t, "half")
		if got, want := Quantile(x, float64(k)/float64(max(1, len(x)-1))), slices.Sorted(slices.Values(x))[k]; math.Abs(got-want) > 1e-9 {
			t.Fatal("quantile", got, want)
		}
		window := x[max(0, k-half):min(len(x), k+half+1)]
		if got := MovingMean(nil, x, half)[k]; math.Abs(got-Mean(window)) > 1e-9 {
			t.Fatal("mean", got, Mean(window))
		}
		if got := MovingQuantile(x, half, 1, 0.5)[k]; got != Median(window) {
			t.Fatal("median", got, Median(window))
		}
	})
}
