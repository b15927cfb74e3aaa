package breathing

import (
	"math"
	"testing"
)

func TestALevelKeepsANumberAndItsOrder(t *testing.T) {
	var levels []level
	for v := 1e-9; v < 1e9; v *= 1.37 {
		if got := levelOf(v).value(); math.Abs(got/v-1) > 0.002 {
			t.Errorf("%g is kept as %g", v, got)
		}
		levels = append(levels, 0, levelOf(v))
	}
	if got, want := quantileOfLevels(levels, 0.25), levels[2*(len(levels)/8)+1]; got != want {
		t.Errorf("the first quartile is %g, want %g", got.value(), want.value())
	}
	if quantileOfLevels(make([]level, 3), 0.5) != 0 {
		t.Error("no signal has a level")
	}
}
