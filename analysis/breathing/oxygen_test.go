package breathing

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"huso/recording"
)

// levels joins runs of seconds at a value: value, seconds, value, seconds…
func levels(pairs ...float64) (x Saturation) {
	for pair := range slices.Chunk(pairs, 2) {
		x = append(x, slices.Repeat(pair[:1], int(pair[1]))...)
	}
	return x
}

func TestADesaturationRunsFromItsPeakToItsNadir(t *testing.T) {
	for what, c := range map[string]struct {
		x    Saturation
		want []Fall
	}{
		"3 points":              {levels(96, 30, 95, 5, 93, 5, 96, 30), []Fall{{seconds(29, 40), 3, 93}}},
		"2 points":              {levels(96, 30, 94, 10, 96, 30), nil},
		"a rebound of 1 is one": {levels(96, 30, 92, 5, 93, 5, 90, 5, 96, 30), []Fall{{seconds(29, 45), 6, 90}}},
		"a rebound of 2 is two": {levels(96, 30, 92, 5, 94, 5, 90, 5, 96, 30), []Fall{{seconds(29, 35), 4, 92}, {seconds(39, 45), 4, 90}}},
		"a slow drift":          {levels(96, 70, 95, 70, 94, 70, 93, 70, 96, 10), nil},
		"no recovery":           {levels(96, 30, 92, 100), []Fall{{seconds(29, 50), 4, 92}}},
		"a glitch":              {levels(96, 30, 92, 1, 96, 30), nil},
		"into an artefact":      {levels(96, 30, 90, 5, math.NaN(), 20, 96, 30), nil},
		"turned before one":     {levels(96, 30, 90, 5, 91, 2, math.NaN(), 20), []Fall{{seconds(29, 35), 6, 90}}},
	} {
		if got := c.x.Falls(3); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", what, got, c.want)
		}
	}
}

func TestLowValuesAndJumpsAreArtefact(t *testing.T) {
	for what, c := range map[string]struct {
		x    Saturation
		lost []recording.Span
	}{
		"50 is a value":          {levels(56, 10, 50, 10), nil},
		"a smooth fall under 50": {levels(55, 10, 47, 10, 40, 10, 48, 10, 55, 10), nil},
		"a jump into it":         {levels(60, 10, 49, 10, 55, 10), []recording.Span{seconds(10, 20)}},
		"a jump out of it":       {levels(55, 10, 49, 10, 96, 10), []recording.Span{seconds(10, 21)}},
		"a slide to nothing":     {levels(55, 5, 45, 1, 35, 1, 25, 1, 15, 1, 5, 1, 0, 10), []recording.Span{seconds(5, 20)}},
		"127 is none":            {levels(100, 10, 127, 10), []recording.Span{seconds(10, 20)}},
		"a jump of 10":           {levels(96, 10, 86, 10), nil},
		"a jump over 10":         {levels(96, 10, 85, 10), []recording.Span{seconds(10, 11)}},
	} {
		x, err := ReadSaturation(t.Context(), recording.FromSamples("SpO2", recording.SpO2, 1, c.x))
		if !slices.Equal(x.Lost(), c.lost) || err != nil {
			t.Errorf("%s: %v, %v", what, x.Lost(), err)
		}
	}
}

func TestALostOximeterIsNamed(t *testing.T) {
	for lost, want := range map[float64]string{20: "", 120: "left unjudged", 600: "never reads"} {
		s := recording.FromSamples("SpO2", recording.SpO2, 1, levels(0, lost, 96, 600-lost))
		_, said, err := Desaturations(t.Context(), s, DefaultOptions())
		if got := strings.Trim(fmt.Sprint(said, err), "[] <nil>"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%g s: %q", lost, got)
		}
	}
}

func TestADrawnDesaturationIsMeasuredFromThePeakJustBeforeIt(t *testing.T) {
	x := levels(98, 20, 96, 10, 94, 5, 90, 5, 95, 10, math.NaN(), 10)
	if got, measured := x.Within(seconds(32, 42)); !measured || got.Depth != 6 || got.Nadir != 90 {
		t.Error(got)
	}
	if _, measured := x.Within(seconds(52, 58)); measured {
		t.Error("a span without values was measured")
	}
}

func TestOneDesaturationBearsOutOneEvent(t *testing.T) {
	hypopnea := func(from, to float64) Cause { return Cause{seconds(from, to), false} }
	apnea := func(from, to float64) Cause { return Cause{seconds(from, to), true} }
	for what, c := range map[string]struct {
		events []Cause
		falls  []recording.Span
		want   []int
	}{
		"the nearer to the usual delay": {[]Cause{hypopnea(0, 15), hypopnea(20, 35)}, []recording.Span{seconds(30, 55)}, []int{-1, 0}},
		"an apnea first":                {[]Cause{apnea(0, 20), hypopnea(22, 33)}, []recording.Span{seconds(25, 48)}, []int{0, -1}},
		"each its own":                  {[]Cause{apnea(0, 20), apnea(30, 50)}, []recording.Span{seconds(20, 40), seconds(50, 70)}, []int{0, 1}},
		"a nadir 45 s after":            {[]Cause{apnea(0, 20)}, []recording.Span{seconds(50, 65)}, []int{0}},
		"a nadir 46 s after":            {[]Cause{apnea(0, 20)}, []recording.Span{seconds(50, 66)}, []int{-1}},
		"a long one that starts soon":   {[]Cause{apnea(0, 20)}, []recording.Span{seconds(25, 80)}, []int{0}},
		"one that starts 31 s after":    {[]Cause{apnea(0, 20)}, []recording.Span{seconds(51, 60)}, []int{-1}},
		"a nadir in the first half":     {[]Cause{apnea(20, 40)}, []recording.Span{seconds(10, 30)}, []int{-1}},
	} {
		if got := Tie(c.events, c.falls); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v", what, got)
		}
	}
}

func TestADriftMovesThePeakOnAndAFallMayEndTheRecording(t *testing.T) {
	for what, c := range map[string]struct {
		x    Saturation
		want []Fall
	}{
		"a peak 61 s before the fall's last step": {levels(96, 1, 95, 60, 93, 5, 96, 5), nil},
		"a peak 60 s before it":                   {levels(96, 1, 95, 59, 93, 5, 96, 5), []Fall{{seconds(0, 65), 3, 93}}},
		"a fall from the highest of the drift":    {levels(97, 1, 95, 30, 96, 1, 95, 35, 93, 5, 96, 5), []Fall{{seconds(31, 72), 3, 93}}},
		"turned by one at the end":                {levels(96, 5, 93, 5, 94, 2), []Fall{{seconds(4, 10), 3, 93}}},
		"too shallow at the end":                  {levels(96, 5, 94, 5, 95, 2), nil},
		"a rounded 3 at the end":                  {levels(96, 5, 93.03125, 5, 94, 2), []Fall{{seconds(4, 10), 2.96875, 93.03125}}},
		"3 s":                                     {levels(96, 5, 92, 2, 96, 2), []Fall{{seconds(4, 7), 4, 92}}},
	} {
		if got := c.x.Falls(3); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", what, got, c.want)
		}
	}
}

func TestADrawnDesaturationTakesItsLastLowestValueUpToItsEnd(t *testing.T) {
	for what, c := range map[string]struct {
		x     Saturation
		depth float64
	}{
		"the second after its end counts": {Saturation{96, 95, 94, 93, 80}, 3},
		"the last of two nadirs":          {Saturation{94, 90, 97, 90}, 7},
		"a nadir at its first second":     {Saturation{90, 95, 95, 95}, 0},
	} {
		if got, found := c.x.Within(seconds(0, 3)); !found || got.Depth != c.depth {
			t.Errorf("%s: %+v, %v", what, got, found)
		}
	}
}
