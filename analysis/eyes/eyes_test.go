package eyes

import (
	"math"
	"testing"

	"huso/internal/testkit/waveform"
	"huso/recording"
)

func TestOnlyQuickAndOppositeDeflectionsAreFound(t *testing.T) {
	eye := func(seed uint64, height, rise float64) recording.Signal {
		x := waveform.Noise(seed, 3, 60, 100)
		for i := range 500 {
			since := float64(i) / 100
			x[3000+i] += height * min(1, since/rise) * math.Exp(-max(0, since-rise))
		}
		return recording.FromSamples("E", recording.EOG, 100, x)
	}
	for what, c := range map[string]struct {
		left, right, rise float64
		want              int
	}{"opposite": {70, -70, 0.15, 1}, "alike": {140, 50, 0.15, 0}, "slow": {70, -70, 1.5, 0}, "small": {15, -15, 0.15, 0}} {
		right := eye(2, c.right, c.rise)
		events, _, err := Find(t.Context(), eye(1, c.left, c.rise), &right, DefaultOptions())
		if len(events) != c.want || err != nil {
			t.Errorf("%s: %v, %v", what, events, err)
		}
	}
}
