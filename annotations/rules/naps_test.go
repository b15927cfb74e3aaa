package rules

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/recording"
)

// napOf stages a trial from letters, an epoch each, with a dot for an unscored one.
func napOf(r NapRules, epochs string) Nap {
	h := annotations.Hypnogram{Epoch: annotations.DefaultEpoch}
	for _, letter := range epochs {
		h.Stages = append(h.Stages, annotations.Stage(strings.IndexRune(".W123R", letter)))
	}
	return r.Measure(h, h.Span())
}

func TestNapsAtTheirBoundaries(t *testing.T) {
	w, n2 := func(n int) string { return strings.Repeat("W", n) }, func(n int) string { return strings.Repeat("2", n) }
	for _, c := range []struct {
		rules        NapRules
		epochs, want string
	}{
		{MSLT, w(39) + "1", "19.5 true false"},
		{MSLT, w(40) + "1", "20 false false"},
		{MWT, w(40) + "1", "20 true false"},
		{MWT, w(80), "40 false false"},
		{MSLT, n2(30) + "R", "0 true true"},
		{MSLT, n2(31) + "R", "0 true false"},
		{MWT, "2R", "0 true false"},
		{MSLT, "W.WW2", "NaN true false"},
	} {
		if nap := napOf(c.rules, c.epochs); fmt.Sprint(nap.Latency, nap.Slept, nap.SleepOnsetREM) != c.want {
			t.Errorf("%s: %+v", c.epochs, nap)
		}
	}
}

func TestATrialWithoutLightsOnDoesNotSwallowTheNext(t *testing.T) {
	marks := []annotations.Mark{
		{
			Type: annotations.LightsOff,
		},
		{Type: annotations.LightsOff, Onset: 2 * time.Hour},
		{Type: annotations.LightsOn, Onset: 140 * time.Minute},
	}
	stages := annotations.Hypnogram{Epoch: 25 * time.Minute, Stages: []annotations.Stage{annotations.Wake}}
	if trials := Trials(marks, stages); len(trials) != 2 || !trials[0].Unended || trials[0].End != 25*time.Minute || trials[1].Unended {
		t.Error(trials)
	}
}

func TestAChildsMarksAtTheirBoundaries(t *testing.T) {
	for _, c := range []struct {
		kind          annotations.Type
		seconds, fall float64
		want          Rule
	}{
		{annotations.Hypopnea, 2, 0, ""},
		{annotations.Hypopnea, 1.9, 0, UnderTwoBreaths},
		{annotations.CentralApnea, 20, 0, ""},
		{annotations.CentralApnea, 19.9, 2, BriefCentral},
		{annotations.CentralApnea, 6, 3, ""},
	} {
		m := annotations.Mark{
			Type:      c.kind,
			Duration:  recording.Seconds(c.seconds),
			State:     annotations.Manual,
			Amplitude: annotations.Known(c.fall),
		}
		if got := BrokenInAChild(annotations.NewScoring("", nil, nil), &m, annotations.Filter{}); got != c.want {
			t.Errorf("%+v: %q", c, got)
		}
	}
}
