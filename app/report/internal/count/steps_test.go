package count

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"huso/analysis/breathing"
)

// byMinute returns an SpO2 of some levels in turn, each for some minutes: level, minutes, level...
func byMinute(runs ...float64) (x breathing.Saturation) {
	for run := range slices.Chunk(runs, 2) {
		x = append(x, slices.Repeat(run[:1], int(60*run[1]))...)
	}
	return x
}

func TestAStepRunsFromItsFirstLowMinuteToItsLast(t *testing.T) {
	none := math.NaN()
	for what, c := range map[string]struct {
		x    breathing.Saturation
		want string
	}{
		"after one minute":        {byMinute(96, 1, 90, 10, 96, 10), "1-11 90"},
		"two steps":               {byMinute(96, 10, 90, 10, 96, 10, 88, 12, 96, 10), "10-20 90 30-42 88"},
		"edges a point higher":    {byMinute(96, 10, 92, 1, 90, 9, 92, 1, 96, 10), "10-21 90"},
		"edges higher still":      {byMinute(96, 10, 92.5, 1, 90, 9, 92.5, 1, 96, 10), "11-20 90"},
		"a peak halfway back":     {byMinute(96, 10, 90, 5.75, 93.5, 0.25, 90, 4, 96, 10), "10-20 90"},
		"a higher peak":           {byMinute(96, 10, 90, 5.75, 94, 0.25, 90, 4, 96, 10), ""},
		"half of it with a value": {byMinute(96, 10, 90, 3, none, 5, 90, 2, 96, 10), "10-20 90"},
		"less of it":              {byMinute(96, 10, 90, 2, none, 6, 90, 2, 96, 10), ""},
		"to the recording's end":  {byMinute(96, 10, 90, 12), ""},
		"a slow way down":         {byMinute(96, 10, 93, 2, 90, 12, 96, 10), ""},
		"a slow way up":           {byMinute(96, 10, 90, 12, 93, 2, 96, 10), ""},
		"five points, as stored":  {byMinute(96, 10, 91.03, 10, 96, 10), "10-20 91"},
	} {
		var found []string
		for _, s := range findSteps(c.x) {
			found = append(found, fmt.Sprintf("%g-%g %.0f", s.Start.Minutes(), s.End.Minutes(), s.level))
		}
		if got := strings.Join(found, " "); got != c.want {
			t.Errorf("%s: %q, want %q", what, got, c.want)
		}
	}
}
