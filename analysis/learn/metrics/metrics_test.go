package metrics

import (
	"math"
	"slices"
	"testing"

	"huso/recording"
)

// spans takes pairs of seconds.
func spans(bounds ...float64) (all []recording.Span) {
	for pair := range slices.Chunk(bounds, 2) {
		all = append(all, recording.Span{Start: recording.Seconds(pair[0]), End: recording.Seconds(pair[1])})
	}
	return all
}

func TestAMatchIsOneToOneAndTheClosestFirst(t *testing.T) {
	for what, c := range map[string]struct {
		reference, found []recording.Span
		partners         []int
		counts           Counts
	}{
		"one detection over two references": {spans(0, 1, 1, 3), spans(0, 3), []int{-1, 0}, Counts{TP: 1, FN: 1}},
		"two detections in one reference":   {spans(0, 3), spans(0, 1, 1, 3), []int{1}, Counts{TP: 1, FP: 1}},
		"at the least overlap":              {spans(0, 5), spans(0, 1), []int{0}, Counts{TP: 1}},
		"just under it":                     {spans(0, 5), spans(0, 0.99), []int{-1}, Counts{FP: 1, FN: 1}},
		"only touching":                     {spans(0, 1), spans(1, 2), []int{-1}, Counts{FP: 1, FN: 1}},
		"out of order, and long":            {spans(9, 12, 20, 21), spans(20, 21, 2, 12), []int{1, 0}, Counts{TP: 2}},
	} {
		if partners, counts := Match(c.reference, c.found, 0.2); !slices.Equal(partners, c.partners) || counts != c.counts {
			t.Errorf("%s: %v, %+v", what, partners, counts)
		}
	}
}

func TestTheRatesOfSomeCounts(t *testing.T) {
	c := Counts{TP: 6, FP: 2, FN: 4}
	if c.Precision() != 0.75 || c.Recall() != 0.6 || math.Abs(c.F1()-2.0/3) > 1e-12 {
		t.Error(c.Precision(), c.Recall(), c.F1())
	}
	if kappa := (Confusion{{20, 5}, {10, 15}}).Kappa(); math.Abs(kappa-0.4) > 1e-12 {
		t.Error(kappa)
	}
}
