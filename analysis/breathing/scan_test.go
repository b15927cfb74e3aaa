package breathing

import (
	"testing"

	"gonum.org/v1/gonum/floats"
)

// sized returns a track that has only breaths, of these sizes and a length in samples.
func sized(length int, sizes ...float64) *Track {
	t := &Track{}
	for k, size := range sizes {
		t.breaths = append(t.breaths, breath{k * length, k*length + length/2, (k + 1) * length, size})
	}
	return t
}

func TestTheBaselineIsTheUpperQuartileOfStableBreathsOrElseTheThreeLargest(t *testing.T) {
	baseline := func(track *Track, inEvent ...int) float64 {
		flags := make([]bool, len(track.breaths))
		for _, k := range inEvent {
			flags[k] = true
		}
		return track.baselineBefore(len(flags), flags, nil, DefaultOptions())
	}
	for what, c := range map[string]struct{ got, want float64 }{
		"stable":                     {baseline(sized(20, 10, 11, 12, 13, 14, 15, 16, 29)), 16},
		"one in five at 70%":         {baseline(sized(20, 1, 70, 100, 110, 150)), 120},
		"one in five just over":      {baseline(sized(20, 1, 71, 100, 110, 150)), 110},
		"after an event":             {baseline(sized(20, 10, 11, 12, 16, 99), 4), 13},
		"three breaths":              {baseline(sized(20, 10, 11, 12)), 12},
		"two breaths":                {baseline(sized(20, 10, 11)), 0},
		"two minutes, to the sample": {baseline(sized(200, 99, 12, 11, 10)), 12},
	} {
		if c.got != c.want {
			t.Errorf("%s: %g, want %g", what, c.got, c.want)
		}
	}
}

func TestAnEventStartsAndEndsWhereTheNeighbouringSwingsRunOut(t *testing.T) {
	// The quiet windows are centred on samples 20 to 39, so they cover 13 to 46. A step counts from over 1.
	q := quiet{start: 20, end: 40, ceiling: 20}
	steps := func(at map[int]float64) *Track {
		x := make([]float64, 60)
		for i := 1; i < len(x); i++ {
			x[i] = x[i-1] + at[i]
		}
		floats.AddConst(500, x)
		return &Track{X: x}
	}
	falling, rising := map[int]float64{}, map[int]float64{}
	for i := range 60 {
		falling[i], rising[i] = -2, 2
	}
	for what, c := range map[string]struct {
		track    *Track
		from, to int
	}{
		"flat":                    {steps(nil), 13, 46},
		"swings that run on":      {steps(map[int]float64{13: -5, 14: -3, 15: -2, 16: -1, 44: 1, 45: 2, 46: 3, 47: 5}), 15, 44},
		"swings that turn":        {steps(map[int]float64{13: -5, 14: 3, 46: -3, 47: 5}), 13, 46},
		"steps after a flat part": {steps(map[int]float64{14: 3, 46: 3}), 13, 46},
		"a fall throughout":       {steps(falling), 20, 40},
		"a rise throughout":       {steps(rising), 20, 40},
	} {
		if got := c.track.betweenBreaths(q); got != spanOf(c.from, c.to) {
			t.Errorf("%s: %v, want %v", what, got, spanOf(c.from, c.to))
		}
	}
	if got := steps(nil).betweenBreaths(quiet{start: 2, end: 58, ceiling: 20}); got != spanOf(1, 58) {
		t.Errorf("at the track's ends: %v", got)
	}
}

// scanned gives a track of swings a breath every 4 s, each of the swing at its peak.
func scanned(dips ...dip) scan {
	track := swinging(dips...)
	for from := 0; from+20 <= len(track.X); from += 20 {
		track.breaths = append(track.breaths, breath{from, from + 10, from + 20, track.swing[from+10]})
	}
	return track.scan(DefaultOptions())
}

func TestTheScanAtEachLimit(t *testing.T) {
	// A run of quiet windows is 2.6 s shorter than its event.
	for what, c := range map[string]struct {
		scan               scan
		reductions, apneas int
	}{
		"a fall of 30%":                       {scanned(dip{100, 20, 0.7}), 0, 0},
		"a fall of 31%":                       {scanned(dip{100, 20, 0.69}), 1, 0},
		"10 s":                                {scanned(dip{100, 7.4, 0.05}), 1, 1},
		"9.8 s":                               {scanned(dip{100, 7.2, 0.05}), 0, 0},
		"two minutes":                         {scanned(dip{100, 117.4, 0.05}), 1, 1},
		"a little longer":                     {scanned(dip{100, 117.6, 0.05}), 0, 0},
		"a still core of 10 s":                {scanned(dip{100, 7.2, 0.05}, dip{107.2, 10, 0.15}), 1, 1},
		"a still core of 9.8 s":               {scanned(dip{100, 7, 0.05}, dip{107, 10, 0.15}), 1, 0},
		"a recovery to over a quarter":        {scanned(dip{100, 12, 0.15}, dip{112, 4, 0.26}, dip{116, 12, 0.15}), 2, 0},
		"a recovery to a quarter":             {scanned(dip{100, 12, 0.15}, dip{112, 4, 0.25}, dip{116, 12, 0.15}), 1, 0},
		"a recovery with no fall after":       {scanned(dip{100, 12, 0.15}, dip{112, 16, 0.5}), 1, 0},
		"a recovery with no fall before":      {scanned(dip{100, 12, 0.5}, dip{112, 4, 0.6}, dip{116, 12, 0.15}), 1, 0},
		"a fall that runs to the track's end": {scanned(dip{280, 20, 0.05}), 0, 0},
	} {
		if len(c.scan.reductions) != c.reductions || len(c.scan.apneas) != c.apneas {
			t.Errorf("%s: %+v", what, c.scan)
		}
	}
}

func TestAnEventsBreathsStayOutOfTheNextBaselineButANewLevelEntersIt(t *testing.T) {
	after := scanned(dip{0, 8, 1.3}, dip{16, 100, 0.5}, dip{120, 20, 0.6}).reductions
	if len(after) != 2 || after[1].Baseline != 120 {
		t.Errorf("after a long event: %+v", after)
	}
	newLevel := scanned(dip{20, 280, 0.5}, dip{270, 20, 0.5}).reductions
	if len(newLevel) != 1 || newLevel[0].Baseline != 50 {
		t.Errorf("at a new level: %+v", newLevel)
	}
}
