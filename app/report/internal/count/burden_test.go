package count

import (
	"math"
	"slices"
	"testing"

	"huso/analysis/breathing"
	"huso/recording"
)

// dips is a saturation of 96 that falls by a point a second for 5 s after each of some times, and recovers as fast.
func dips(length int, starts ...int) breathing.Saturation {
	x := slices.Repeat([]float64{96}, length)
	for _, start := range starts {
		for i := 0; i <= 10 && start+i < length; i++ {
			x[start+i] -= float64(min(i, 10-i))
		}
	}
	return x
}

func endingAt(ends ...float64) (events []recording.Span) {
	for _, end := range ends {
		events = append(events, recording.Span{Start: recording.Seconds(end - 10), End: recording.Seconds(end)})
	}
	return events
}

func TestTheDipsWindowRunsFromPeakToPeakOfTheAverage(t *testing.T) {
	for _, delay := range []int{-15, 0, 20, 44} { // which puts the nadir from 10 s before the event's end to 49 s after
		x := dips(900, 200+delay, 600+delay)
		if before, after, _ := dipWindow(x, endingAt(200, 600)); before != delay || after != delay+10 {
			t.Errorf("a dip %d s after the events has a window from %d to %d", delay, before, after)
		}
	}
	for bump, want := range map[float64]int{0.05: 10, 0.2: 7} {
		x := dips(400, 200)
		x[208] = x[207] - bump
		if _, after, _ := dipWindow(x, endingAt(200)); after != want {
			t.Errorf("with a relapse of %g the window ends at %d", bump, after)
		}
	}
	x := dips(900, 200, 600)
	x[603], x[604], x[605], x[606] = math.NaN(), math.NaN(), math.NaN(), math.NaN()
	if before, after, _ := dipWindow(x, endingAt(200, 600)); before != 0 || after != 10 {
		t.Errorf("with one dip partly lost: %d to %d", before, after)
	}
}

func TestTheHypoxicAreaIsMeasuredFromEachEventsOwnBaseline(t *testing.T) {
	const oneDip = 25 // 1 + 2 + 3 + 4 + 5 + 4 + 3 + 2 + 1 %·s
	raised := func(at int) breathing.Saturation {
		x := dips(400, 200)
		x[at] = 97
		x[150] = 95 // keeps the window from reaching back to it
		return x
	}
	for what, c := range map[string]struct {
		x      breathing.Saturation
		events []recording.Span
		want   float64
	}{
		"two dips":                            {dips(900, 200, 600), endingAt(200, 600), 2 * oneDip},
		"a dip without an event":              {dips(900, 200, 600), endingAt(200), oneDip},
		"two events with one dip":             {raised(100), endingAt(200, 200), oneDip + 11},
		"a higher value 100 s before the end": {raised(100), endingAt(200), oneDip + 11},
		"one 101 s before":                    {raised(99), endingAt(200), oneDip},
		"one as the event ends":               {raised(200), endingAt(200), oneDip + 10},
		"a dip as the recording starts":       {dips(400, 0), endingAt(0), oneDip},
		"one that its end cuts":               {dips(606, 200, 600), endingAt(200, 600), oneDip + 15},
		"an event past its end":               {dips(400, 200), endingAt(200, 900), oneDip},
		"no event":                            {dips(400, 200), nil, 0},
	} {
		area, _ := hypoxicArea(c.x, c.events)
		if got := 60 * area; !(math.Abs(got-c.want) < 1e-9) {
			t.Errorf("%s: %g %%·s, want %g", what, got, c.want)
		}
	}
}

func TestADipTooSlightToSetTheWindowLeavesTheUsualOne(t *testing.T) {
	for depth, own := range map[float64]bool{0.5: true, 0.3: false} {
		x := dips(900, 230, 630) // 30 s after the events, so that the window's ends differ from their mirror images
		for i := range x {
			x[i] = 96 - (96-x[i])*depth/5
		}
		for i := range 40 {
			x[140+i], x[540+i] = 90, 90
		}
		want := map[bool][2]int{true: {30, 40}, false: {-5, 45}}[own]
		if before, after, dips := dipWindow(x, endingAt(200, 600)); dips != own || [2]int{before, after} != want {
			t.Errorf("a dip of %g points has a window from %d to %d", depth, before, after)
		}
	}
}

func TestTheAverageDipIsOfTheEventsThatHaveAValue(t *testing.T) {
	x := dips(900, 200, 600)
	for i := 606; i < 700; i++ {
		x[i] = math.NaN()
	}
	if before, after, _ := dipWindow(x, endingAt(200, 600)); before != 0 || after != 10 {
		t.Errorf("from %d to %d", before, after)
	}
	rising := make([]float64, 201)
	for i := range rising {
		rising[i] = 90 + math.Abs(float64(i-100))/20
	}
	if before, after, _ := dipWindow(rising, endingAt(100)); before != -100 || after != 100 {
		t.Errorf("a dip that fills the reach: from %d to %d", before, after)
	}
}
