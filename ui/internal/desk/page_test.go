package desk

import (
	"math"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/prefs"
	"huso/recording"
)

func TestACandidateIsShownWithWhatItsRuleLooksAt(t *testing.T) {
	for _, c := range []struct {
		pass          *app.Pass
		t             annotations.Type
		length        float64
		before, after time.Duration
	}{
		{app.ArousalsPass, annotations.Arousal, 4, 10 * time.Second, 3 * time.Second},
		{app.WavesPass, annotations.Spindle, 1, 2 * time.Second, 2 * time.Second},
		{app.LegsPass, annotations.LegMovement, 2, 30 * time.Second, 30 * time.Second},
	} {
		b := with(t, c.pass)
		for onset := 240.0; onset < 360; onset += 1.3 {
			m := candidate(c.t, "", onset, onset+c.length, 0.9)
			b.GoTo(0)
			b.ShowMark(&m)
			wanted := recording.Span{Start: m.Onset - c.before, End: m.End() + c.after}
			whole := recording.Span{Start: b.aligned(m.Onset), End: b.aligned(m.Onset) + b.Length}
			if !holds(b.Span(), wanted) || holds(whole, wanted) && b.Span() != whole {
				t.Fatalf("a %s at %g s is shown on %v", c.t, onset, b.Span())
			}
		}
	}
}

func TestABriefApneaHasItsContextInTheLowerPane(t *testing.T) {
	b := with(t, app.BreathingPass, candidate(annotations.CentralApnea, "", 285, 295, 0.9))
	b.NextCandidate(true)
	if !holds(b.Span(), seconds(280, 298)) || !holds(b.Lower, seconds(240, 340)) {
		t.Errorf("%v above %v", b.Span(), b.Lower)
	}
}

func TestAtASpeedTheTracesAreToScaleAndPagesStillTurnWithTheEpochs(t *testing.T) {
	b := with(t, app.StagesPass)
	b.SetScreen(Screen{Width: 1480, Millimetre: 4})
	for speed, length := range map[float64]time.Duration{10: 30 * time.Second, 30: 10 * time.Second, 1: 5 * time.Minute, 100: 3 * time.Second} {
		b.SetSpeed(speed)
		if shown := b.UpperPage(0).Span.Length().Seconds(); math.Abs(shown*speed-370) > 1e-6 || b.Length != length {
			t.Errorf("at %g mm/s, 370 mm show %g s, and a page is %v", speed, shown, b.Length)
		}
	}
	b.SetSpeed(10)
	b.SetScreen(Screen{Width: 1000, Millimetre: 4})
	if b.Length != 20*time.Second || b.UpperPage(1).Span != seconds(20, 45) {
		t.Errorf("in a narrower pane: %v, and next %v", b.Length, b.UpperPage(1).Span)
	}
	b.GoTo(25 * time.Second)
	if b.SetScreen(Screen{Width: 1010, Millimetre: 4}); b.Position != 25*time.Second {
		t.Errorf("a slight resize moves the page to %v", b.Position)
	}
	if b.SetPass(app.LegsPass); b.Speed() != 0 || b.ShownLength() != 2*time.Minute {
		t.Errorf("another pass shows %v", b.ShownLength())
	}
	b.SetPass(app.StagesPass)
	if stored, _ := prefs.Load(); b.Speed() != 10 || stored.Speeds[app.StagesPass.ID] != 10 {
		t.Errorf("the speed is forgotten: %v", stored.Speeds)
	}
	if b.StepPageLength(1); b.Speed() != 0 || b.ShownLength() != 30*time.Second {
		t.Errorf("a chosen length shows %v", b.ShownLength())
	}
}

func TestASensitivityStepsThroughTheUsualOnesAndGoesToItsRole(t *testing.T) {
	b := with(t, app.StagesPass)
	eeg := b.lane(recording.EEG)
	b.SetSensitivity(eeg, 7)
	b.ScaleLanes(true, eeg)
	b.ShareWithRole(eeg)
	for _, lane := range b.Lanes {
		if (lane.PerMM == 5) != (lane.Source.Role == recording.EEG) {
			t.Errorf("%s has %g µV/mm", lane.Signal, lane.PerMM)
		}
	}
}

func TestAnOverlaidMarkIsInspectedAndNeverChanged(t *testing.T) {
	b := with(t, app.WavesPass)
	b.SwitchScorer("bea")
	theirs := *b.draw(recording.EEG, 100, 101)
	b.SwitchScorer("ana")
	b.draw(recording.EEG, 10, 11)
	b.draw(recording.EEG, 200, 201)
	b.Overlay("bea")
	b.GoTo(time.Minute)
	b.NextDisagreement()
	if shown := b.UpperPage(0).Second; b.Theirs == nil || len(shown) != 1 || *shown[0] != *b.Theirs || b.Subject().Span != theirs.Span() {
		t.Fatalf("%v is selected, and %v drawn", b.Theirs, shown)
	}
	b.DeleteSelected()
	if len(b.Study.ScoringOf("bea").All(theirs.Type)) != 1 || len(b.Study.Scoring.All(theirs.Type)) != 2 ||
		!strings.Contains(b.Remark, "bea's") {
		t.Errorf("Delete says %q", b.Remark)
	}
	if b.Turn(2); b.Theirs != nil {
		t.Error("it stays selected out of sight")
	}
}
