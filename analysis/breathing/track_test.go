package breathing

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/waveform"
	"huso/recording"
)

// swinging returns a track of five minutes that has only swings: 100, but in the dips.
func swinging(dips ...dip) *Track {
	t := &Track{X: make([]float64, 300*Rate), swing: slices.Repeat([]float64{100}, 300*Rate)}
	for _, d := range dips {
		floats.Scale(d.share, t.swing[int(d.from*Rate):int((d.from+d.length)*Rate)])
	}
	return t
}

func TestABreathRunsFromTroughToTroughAndARippleIsNone(t *testing.T) {
	// The dip of 3 at the top is a third of the swing, and no more.
	x := slices.Concat([]float64{0, 4, 9, 6, 9, 5, 2, 6, 11, 7, 4, 8, 12}, slices.Repeat([]float64{12}, 20))
	track := &Track{X: x}
	track.findBreaths()
	if want := []breath{{0, 2, 6, 8}, {6, 8, 10, 8}}; !slices.Equal(track.breaths, want) {
		t.Errorf("%v, want %v", track.breaths, want)
	}
	for i, want := range map[int]float64{0: 9, 1: 11, 7: 12, 8: 10, 13: 10, 14: 8, 19: 0} {
		if track.swing[i] != want {
			t.Errorf("the swing at %d is %g, want %g", i, track.swing[i], want)
		}
	}
}

func TestASensorIsLostWhenFlatFaintOrRoughForLong(t *testing.T) {
	spoilt := func(from, length float64, with func(x []float64)) *Track {
		x := waveform.Sine(0.25, 100, 600, madeRate)
		with(x[int(from*madeRate):int((from+length)*madeRate)])
		return measured(t, "Flow", x)
	}
	scaled := func(share float64) func([]float64) { return func(x []float64) { floats.Scale(share, x) } }
	noisy := func(sd float64) func([]float64) {
		return func(x []float64) { floats.Add(x, waveform.Noise(1, sd, float64(len(x)), 1)) }
	}
	for what, c := range map[string]struct {
		track *Track
		lost  []recording.Span
	}{
		"flat for 89 s":           {spoilt(200.1, 89, scaled(0)), nil},
		"flat for 90 s":           {spoilt(201, 90, scaled(0)), []recording.Span{seconds(201, 291)}},
		"2% for two minutes":      {spoilt(196, 128, scaled(0.02)), []recording.Span{seconds(190, 330)}},
		"2% for a little less":    {spoilt(196, 120, scaled(0.02)), nil},
		"4% for three minutes":    {spoilt(196, 180, scaled(0.04)), nil},
		"some noise":              {spoilt(200, 200, noisy(50)), nil},
		"noise from start to end": {spoilt(0, 600, noisy(5000)), []recording.Span{seconds(0, 600)}},
	} {
		if !slices.Equal(c.track.Lost, c.lost) {
			t.Errorf("%s: %v, want %v", what, c.track.Lost, c.lost)
		}
	}
}

func TestTwoBeltsAreAddedAtOneSizeInTheirCommonPolarity(t *testing.T) {
	chest := breaths(t, "Chest")
	abdomen := measured(t, "Abdomen", waveform.Sine(0.25, -5, 600, madeRate))
	for _, sum := range []*Track{sumOf(chest, abdomen), sumOf(chest, chest)} {
		if got := sum.usualBreath(); !near(got, 2, 0.01) || sum.X[5] < 0.9 {
			t.Errorf("%s has breaths of %g, and %g at the first peak", sum.Name, got, sum.X[5])
		}
	}
}

func TestTheUsualSwingIsTheUpperQuartileOfTheTwoMinutesBefore(t *testing.T) {
	track := swinging(dip{0, 80, 3}, dip{80, 85, 0.1}, dip{200, 1.5, 2}, dip{201.5, 2.5, 0.3}, dip{204, 1.5, 2})
	span := seconds(200, 205.5)
	if usual, least, share := track.Usual(span.Start), track.Least(span), track.Share(span); usual != 100 || least != 30 || share != 0.3 {
		t.Error(usual, least, share)
	}
	for share, want := range map[float64]bool{7: false, 7.1: true} {
		if swinging(dip{100, 1, share}).jolted(seconds(90, 110)) != want {
			t.Errorf("%g times a breath", share)
		}
	}
	if first, last := track.swingsIn(seconds(-9, -5)), track.swingsIn(seconds(400, 410)); len(first) != 1 || len(last) != 1 {
		t.Errorf("outside the track: %v, %v", first, last)
	}
}

func TestEffortIsJudgedInTheEventsEarlyAndLateParts(t *testing.T) {
	// The event is 150 to 180 s. Its early part is 155 to 165 s, and its late one 168.5 to 178.5 s.
	still := func(from, to float64) dip { return dip{from, to - from, 0.12} }
	for what, c := range map[string]struct {
		belt *Track
		want Kind
	}{
		"still throughout":         {swinging(still(150, 180)), Central},
		"just over the line":       {swinging(dip{150, 30, 0.125}), Obstructive},
		"moving until 159 s":       {swinging(still(159, 180)), Central},
		"moving until 161 s":       {swinging(still(161, 180)), Obstructive},
		"moving again from 173 s":  {swinging(still(150, 173)), Mixed},
		"moving again from 174 s":  {swinging(still(150, 174)), Central},
		"moving from 168 to 174 s": {swinging(still(150, 168), still(174, 180)), Mixed},
		"no breathing before":      {swinging(dip{0, 300, 0}), Apnea},
	} {
		if got := (Night{Belts: []*Track{c.belt}}).kindOf(seconds(150, 180)); got != c.want {
			t.Errorf("%s: kind %d, want %d", what, got, c.want)
		}
	}
}
