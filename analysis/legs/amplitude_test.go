package legs

import (
	"math"
	"slices"
	"testing"

	"huso/analysis"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// marked returns the candidates in two minutes of rest at 1 µV, with a 40 Hz burst from some second on.
func marked(t *testing.T, method Method, at, peak, seconds float64) []recording.Span {
	t.Helper()
	const rate = 200
	x := waveform.Add(waveform.Noise(1, 1, 240, rate), waveform.Sine(37, peak, seconds, rate), at, rate)
	leg, _, err := Find(t.Context(), Channels{EMG: recording.FromSamples("leg", recording.Leg, rate, x)}, method, nil, DefaultOptions())
	if err != nil {
		t.Fatal(err)
	}
	var spans []recording.Span
	for _, c := range leg.Candidates {
		if c.Overlaps(recording.Span{Start: recording.Seconds(at), End: recording.Seconds(at + seconds)}) {
			spans = append(spans, c.Span)
		}
	}
	return spans
}

func TestAMovementStartsAtEightMicrovoltsOfRectifiedEMG(t *testing.T) {
	for peak, want := range map[float64]int{5.5: 0, 9: 1} {
		if spans := marked(t, ByThreshold, 100, peak, 2); len(spans) != want {
			t.Errorf("%g µV: %v", peak, spans)
		}
	}
}

func TestAMovementLastsHalfASecondOrMore(t *testing.T) {
	for seconds, want := range map[float64]int{0.3: 0, 0.6: 1, 5: 1, 35: 1} {
		spans := marked(t, ByThreshold, 100, 30, seconds)
		if len(spans) != want || want == 1 && math.Abs(spans[0].Length().Seconds()-seconds) > 0.1 {
			t.Errorf("%g s: %v", seconds, spans)
		}
	}
}

func TestShannonFindsABurstWholeWhereverItLies(t *testing.T) {
	for _, at := range []float64{100, 117, 118.5, 119.5, 120.2} {
		spans := marked(t, ByShannon, at, 30, 3)
		// The envelope's smoothing trails the burst by about 2 s.
		if len(spans) != 1 || math.Abs(spans[0].Start.Seconds()-at) > 0.2 || math.Abs(spans[0].Length().Seconds()-5) > 0.5 {
			t.Errorf("at %g s: %v", at, spans)
		}
	}
}

func TestTheLevelsFollowTheRuleAndRiseOnANoisyChannel(t *testing.T) {
	l := Levels{rest: []float64{1, 10}, stride: 40, options: DefaultOptions()}
	if got := []float64{l.Start(39), l.End(39), l.Start(40), l.End(40)}; !slices.Equal(got, []float64{9, 3, 24, 17}) {
		t.Error(got)
	}
}

// burstsIn applies the rule at 200 Hz to stretches of some samples at some µV, over a rest of 1 µV. The envelope is the signal itself.
func burstsIn(stretches ...[2]float64) []burst {
	x := slices.Repeat([]float64{1}, 200)
	for _, s := range append(stretches, [2]float64{200, 1}) {
		x = append(x, slices.Repeat(s[1:], int(s[0]))...)
	}
	l := Levels{Envelope: x, rest: []float64{1}, stride: len(x), options: DefaultOptions()}
	return l.bursts(analysis.Block{X: x, Rate: 200}, weakStrength)
}

func TestTheAmplitudeRuleSampleBySample(t *testing.T) {
	type s = [2]float64
	for what, c := range map[string]struct{ got, want []burst }{
		"half a second, and the blur": {burstsIn(s{105, 17}), []burst{{200, 300, 2}}},
		"a sample less":               {burstsIn(s{104, 17}), nil},
		"weak":                        {burstsIn(s{205, 8}), []burst{{200, 400, 0.875}}},
		"too weak":                    {burstsIn(s{205, 7.5}), nil},
		"a slow rise":                 {burstsIn(s{50, 7.3}, s{20, 7.5}, s{135, 17}), []burst{{250, 400, 2}}},
		"a weak one's slow rise":      {burstsIn(s{50, 6.5}, s{20, 6.7}, s{135, 8}), []burst{{250, 400, 0.875}}},
		"a tail over 2 µV":            {burstsIn(s{105, 17}, s{100, 3.1}, s{100, 3}), []burst{{200, 400, 2}}},
		"a pause under 0.5 s":         {burstsIn(s{105, 17}, s{89, 1}, s{105, 17}), []burst{{200, 494, 2}}},
		"a pause of 0.5 s":            {burstsIn(s{105, 17}, s{90, 1}, s{105, 17}), []burst{{200, 300, 2}, {395, 495, 2}}},
		"a twitch after it":           {burstsIn(s{105, 17}, s{20, 1}, s{49, 33}), []burst{{200, 300, 2}}},
		"more than a twitch":          {burstsIn(s{105, 17}, s{20, 1}, s{50, 33}), []burst{{200, 370, 4}}},
		"a minute":                    {burstsIn(s{12000, 17}), []burst{{200, 9200, 2}}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("%s: %v, want %v", what, c.got, c.want)
		}
	}
}

func TestTheRectifiedEMGMustBeSustainedOrPeakThreeTimes(t *testing.T) {
	l := Levels{rest: []float64{2}, stride: 1000, options: DefaultOptions()}
	block := func(value float64, from, to, every int) analysis.Block {
		x := make([]float64, 400)
		for i := from; i < to; i += every {
			x[i] = value
		}
		return analysis.Block{X: x, Rate: 200}
	}
	whole := burst{from: 20, to: 400}
	for what, c := range map[string]struct{ got, want bool }{
		"51 of 100 at the level":  {l.sustained(block(-3.5, 20, 71, 1), whole), true},
		"50 of 100":               {l.sustained(block(3.5, 20, 70, 1), whole), false},
		"every second one":        {l.sustained(block(3.5, 20, 400, 2), whole), false},
		"under the level":         {l.sustained(block(3.4, 20, 400, 1), whole), false},
		"three tenths reach it":   {l.rectifiedReaches(block(-10, 20, 61, 20), whole), true},
		"two tenths":              {l.rectifiedReaches(block(10, 20, 60, 1), whole), false},
		"three that do not reach": {l.rectifiedReaches(block(9.9, 20, 61, 20), whole), false},
	} {
		if c.got != c.want {
			t.Errorf("%s: %v", what, c.got)
		}
	}
}

func TestTheRestIsTheQuietLevelNearbyAndNotADeadStretchs(t *testing.T) {
	x := slices.Concat(waveform.Sine(40, 2*math.Sqrt2, 80, 200), make([]float64, 40*200), waveform.Sine(40, 6*math.Sqrt2, 80, 200))
	l := new(work).levels(analysis.Block{X: x, Rate: 200, Dead: []recording.Span{seconds(80, 120)}}, DefaultOptions())
	for second, want := range map[int]float64{10: 2, 100: 2, 122: 2, 140: 6} {
		if got := l.Rest(200 * second); !near(got, want, 0.15) {
			t.Errorf("at %d s: %g, want %g", second, got, want)
		}
	}
}
