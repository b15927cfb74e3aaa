package breathing

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func TestFlowFallsByNinetyPercentForTenSecondsInAnApnea(t *testing.T) {
	for what, c := range map[string]struct {
		dip
		want []Kind
	}{
		"92% for 12 s":                   {dip{200, 12, 0.08}, []Kind{Apnea}},
		"88% for 12 s":                   {dip{200, 12, 0.12}, nil},
		"98% for 8 s":                    {dip{200, 8, 0.02}, nil},
		"98% for 110 s":                  {dip{200, 110, 0.02}, []Kind{Apnea}},
		"98% for 150 s is a lost sensor": {dip{200, 150, 0.02}, nil},
	} {
		expectKinds(t, what, NewNight([]*Track{breaths(t, "Thermistor", c.dip)}, nil).Score(DefaultOptions()), c.want...)
	}
}

func TestAnEventLastsFromBreathToBreath(t *testing.T) {
	for _, length := range []float64{12, 20, 44} {
		events := NewNight([]*Track{breaths(t, "Flow", dip{200, length, 0.04})}, nil).Score(DefaultOptions())
		if len(events) != 1 {
			t.Fatal(length, events)
		}
		e := events[0]
		if !near(e.Start.Seconds(), 200, 0.5) || !near(e.End.Seconds(), 200+length, 0.5) || !near(e.Baseline, 200, 5) ||
			!near(e.Drop, 0.96, 0.01) ||
			e.Sensor != "Flow" {
			t.Errorf("%g s: %+v", length, e)
		}
	}
}

func TestEffortGivesAnApneaItsKind(t *testing.T) {
	for want, effort := range map[Kind]dip{Obstructive: {200, 24, 0.16}, Central: {200, 24, 0.08}, Mixed: {200, 14, 0.02}} {
		night := NewNight([]*Track{breaths(t, "Flow", dip{200, 24, 0.02})}, []*Track{breaths(t, "Chest", effort)})
		expectKinds(t, fmt.Sprint(effort), night.Score(DefaultOptions()), want)
	}
	still := breaths(t, "Chest", dip{200, 24, 0.02})
	moving := breaths(t, "Abdomen")
	lost := breaths(t, "Chest", dip{150, 200, 0})
	flow := []*Track{breaths(t, "Flow", dip{200, 24, 0.02})}
	expectKinds(t, "one belt of two moves", NewNight(flow, []*Track{moving, still}).Score(DefaultOptions()), Obstructive)
	expectKinds(t, "the belt is lost", NewNight(flow, []*Track{lost}).Score(DefaultOptions()), Apnea)
}

func TestAHypopneaNeedsItsFallInFlowAndADesaturationOrAnArousal(t *testing.T) {
	arousalAt := func(t float64) []Arousal { return []Arousal{{seconds(t, t+5), 1}} }
	for what, c := range map[string]struct {
		share, points float64
		falls         []Fall
		arousals      []Arousal
		found         bool
	}{
		"35% with 3 points":         {0.65, 3, []Fall{fall(215, 240, 3)}, nil, true},
		"25% with 3 points":         {0.75, 3, []Fall{fall(215, 240, 3)}, nil, false},
		"alone":                     {0.5, 3, nil, nil, false},
		"3 points by the 4% rule":   {0.5, 4, []Fall{fall(215, 240, 3)}, nil, false},
		"4 points by the 4% rule":   {0.5, 4, []Fall{fall(215, 240, 4)}, nil, true},
		"a fall a minute later":     {0.5, 3, []Fall{fall(280, 300, 3)}, nil, false},
		"a fall that began earlier": {0.5, 3, []Fall{fall(190, 240, 3)}, nil, false},
		"an arousal 4 s after":      {0.5, 3, nil, arousalAt(224), true},
		"an arousal 4 s before":     {0.5, 3, nil, arousalAt(216), true},
		"an arousal 7 s after":      {0.5, 3, nil, arousalAt(227), false},
		"an arousal by the 4% rule": {0.5, 4, nil, arousalAt(221), false},
	} {
		night := NewNight([]*Track{breaths(t, "Flow", dip{200, 20, c.share})}, nil)
		o := DefaultOptions()
		night.Falls, night.Arousals, o.Desaturation = c.falls, c.arousals, c.points
		if events := night.Score(o); slices.Equal(kindsOf(events), []Kind{Hypopnea}) != c.found {
			t.Errorf("%s: %+v", what, events)
		}
	}
}

func TestAShallowFallAfterABodyMovementBearsNothingOut(t *testing.T) {
	for c, want := range map[[2]float64]int{{170, 3}: 0, {170, 5}: 1, {100, 3}: 1} {
		night := NewNight([]*Track{breaths(t, "Flow", dip{200, 20, 0.5})}, []*Track{breaths(t, "Chest", dip{c[0], 4, 12})})
		night.Falls = []Fall{fall(215, 240, c[1])}
		if events := night.Score(DefaultOptions()); len(events) != want {
			t.Errorf("a jolt at %g s and %g points: %+v", c[0], c[1], events)
		}
	}
}

func TestEventsInARowDoNotSinkTheBaseline(t *testing.T) {
	var dips []dip
	for i := range 8 {
		dips = append(dips, dip{100 + 56*float64(i), 44, 0.05})
	}
	events := NewNight([]*Track{breaths(t, "Flow", dips...)}, nil).Score(DefaultOptions())
	if len(events) != 8 || !near(events[7].Baseline, 200, 10) {
		t.Fatalf("%+v", events)
	}
}

func TestUnstableBreathingIsJudgedByItsThreeLargestBreaths(t *testing.T) {
	for share, want := range map[float64]float64{1: 200, 0.4: 300} {
		dips := []dip{{120, 16, 1.5}, {200, 20, 0.02}}
		for at := 84.0; at < 196; at += 12 {
			dips = append(dips, dip{at, 4, share})
		}
		track := breaths(t, "Flow", dips...)
		if got := track.BaselineOf(seconds(205, 215), DefaultOptions()); got < 0.8*want || got > 1.05*want {
			t.Errorf("every third breath at %g: a baseline of %g, want about %g", share, got, want)
		}
	}
}

func TestARecoveryPartsTwoHypopneas(t *testing.T) {
	night := NewNight([]*Track{breaths(t, "Flow", dip{200, 20, 0.3}, dip{220, 8, 0.6}, dip{228, 20, 0.3})}, nil)
	night.Falls = []Fall{fall(215, 238, 4), fall(245, 268, 4)}
	events := night.Score(DefaultOptions())
	expectKinds(t, "two", events, Hypopnea, Hypopnea)
	if len(events) == 2 && (!near(events[0].End.Seconds(), 220, 1) || !near(events[1].Start.Seconds(), 228, 1)) {
		t.Errorf("%+v", events)
	}
}

func TestConfidenceRisesWithDepthLengthAndSupport(t *testing.T) {
	for want, c := range map[float64]struct {
		dip
		points float64
	}{0.63: {dip{200, 12, 0.6}, 3}, 0.76: {dip{200, 20, 0.6}, 3}, 0.87: {dip{200, 20, 0.6}, 5}, 0.99: {dip{200, 20, 0.3}, 5}} {
		night := NewNight([]*Track{breaths(t, "Flow", c.dip)}, nil)
		night.Falls = []Fall{fall(210, 235, c.points)}
		if events := night.Score(DefaultOptions()); len(events) != 1 || !near(events[0].Confidence, want, 0.03) {
			t.Errorf("want %g: %+v", want, events)
		}
	}
}

func TestFindServesOneSensor(t *testing.T) {
	x := waveform.Sine(0.25, 100, 600, madeRate)
	floats.Scale(0.5, x[2000:2200])
	floats.Scale(0.5, x[4000:4200])
	flow := recording.FromSamples("Flow", recording.Flow, madeRate, x)
	events, _, err := Find(
		t.Context(),
		flow,
		nil,
		[]recording.Span{seconds(215, 240)},
		[]recording.Span{seconds(421, 426)},
		DefaultOptions(),
	)
	expectKinds(t, "one by each sign", events, Hypopnea, Hypopnea)
	if err != nil {
		t.Error(err)
	}
}

func TestAnArousalWithinFiveSecondsOfTheEndSupportsAnEventByItsConfidence(t *testing.T) {
	weighed := func(onset, confidence float64) Event {
		e := Event{Event: analysis.Event{Span: seconds(100, 110)}, Kind: Hypopnea, Drop: 0.3}
		Night{Arousals: []Arousal{{seconds(onset, onset+3), confidence}}}.weigh(&e, DefaultOptions())
		return e
	}
	for onset, want := range map[float64]bool{104.999: false, 105: true, 115: true, 115.001: false} {
		if weighed(onset, 1).Aroused != want {
			t.Errorf("an arousal at %g s", onset)
		}
	}
	if got := weighed(110, 0.6).Confidence; !near(got, 0.5+0.49*0.36/3, 1e-9) {
		t.Error(got)
	}
}

func TestEventsThatTouchAreBothKept(t *testing.T) {
	event := func(from, to float64) Event { return Event{Event: analysis.Event{Span: seconds(from, to)}} }
	if got := disjoint([]Event{event(20, 40), event(0, 20), event(39, 60)}); !slices.Equal(got, []Event{event(0, 20), event(20, 40)}) {
		t.Error(got)
	}
}
