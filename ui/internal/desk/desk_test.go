package desk

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/apptest"
	"huso/app/detectors"
	"huso/app/report"
	"huso/recording"
	"huso/viewer"
)

// bench is a desk on the short demo night, with no window.
type bench struct {
	*Desk
	t    *testing.T
	loop apptest.Loop
}

func open(t *testing.T, path string) bench {
	t.Helper()
	loop := apptest.NewLoop()
	study, err := app.Open(path, app.Options{Scorer: "ana", Dispatch: loop.Dispatch})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = study.Close() })
	return bench{New(study), t, loop}
}

func seconds(from, to float64) recording.Span {
	return recording.Span{Start: recording.Seconds(from), End: recording.Seconds(to)}
}

func candidate(t annotations.Type, channel string, from, to, confidence float64) annotations.Mark {
	span := seconds(from, to)
	return annotations.Mark{
		Type:       t,
		Channel:    channel,
		Onset:      span.Start,
		Duration:   span.Length(),
		Confidence: annotations.Known(confidence),
		Origin:     annotations.Origin{Detector: "test"},
	}
}

// with opens the night with some candidates, in a pass.
func with(t *testing.T, p *app.Pass, marks ...annotations.Mark) bench {
	b := open(t, apptest.Night(t))
	b.Study.Scoring.Propose(annotations.Detection{Detector: "test", Marks: marks})
	b.SetPass(p)
	return b
}

func (b bench) lane(role recording.Role) int {
	return slices.IndexFunc(b.Lanes, func(l viewer.Lane) bool { return l.Source.Role == role })
}

func (b bench) draw(role recording.Role, from, to float64) *annotations.Mark {
	b.Create(viewer.Stretch{Span: seconds(from, to), Lane: b.lane(role)})
	return b.SelectedMark()
}

func (b bench) states() string {
	var all []string
	for _, m := range b.Study.Scoring.All() {
		all = append(all, fmt.Sprint(m.Type, ":", m.State))
	}
	return strings.Join(all, " ")
}

func (b bench) expect(what string, got, want string) {
	b.t.Helper()
	if got != want {
		b.t.Errorf("%s: %s, want %s", what, got, want)
	}
}

func suggestions(confidences ...float64) (marks []annotations.Mark) {
	for i := range 30 {
		marks = append(marks, candidate(annotations.N2.Type(), "", 30*float64(i), 30*float64(i+1), 0.9))
		if i < len(confidences) {
			marks[i].Confidence.Value = confidences[i]
		}
	}
	return marks
}

func TestOneKeyStagesADoubtfulEpochAndTheQueueGoesOn(t *testing.T) {
	b := with(t, app.StagesPass, suggestions(0.9, 0.5, 0.9, 0.7, 0.69, 0.9, 0.2)...)
	b.NextCandidate(true)
	b.Score(annotations.N1)
	b.expect("after a stage", fmt.Sprint(b.Epoch), "4")
	b.Decide(true)
	b.expect("after accepting", fmt.Sprint(b.Epoch, b.Progress(app.StagesPass)), "6 {2 30}")
	b.GoToEpoch(2)
	b.Score(annotations.N3)
	b.expect("off the queue, the next epoch", fmt.Sprint(b.Epoch), "3")
}

func TestNoEpochFallsBetweenTheQueueAndTheRest(t *testing.T) {
	for _, doubt := range []float64{0.5, 0.7, 0.8} {
		b := with(t, app.StagesPass, suggestions(0.5, 0.69, 0.7, 0.75, 0.8)...)
		b.SetThreshold(doubt, true)
		b.DecideListed(true)
		for b.NextCandidate(true); len(b.Queue.Rows) > 0; {
			b.Score(annotations.Wake)
		}
		b.expect(fmt.Sprint(doubt), fmt.Sprint(b.Progress(app.StagesPass), b.Unfinished(app.StagesPass).Go == nil), "{30 30} true")
	}
}

func TestOneKeyDecidesOrRetypesABreathingEventAndTheQueueGoesOn(t *testing.T) {
	b := with(
		t,
		app.BreathingPass,
		candidate(annotations.ObstructiveApnea, "", 100, 120, 0.9),
		candidate(annotations.Hypopnea, "", 300, 315, 0.6),
		candidate(annotations.RERA, "", 500, 512, 0.5),
		candidate(annotations.CentralApnea, "", 700, 730, 0.9),
		candidate(annotations.Hypopnea, "", 800, 815, 0.6),
	)
	b.NextCandidate(true)
	b.Retype(annotations.CentralApnea)
	b.Retype(annotations.Hypopnea)
	b.Decide(false)
	b.Decide(true)
	b.expect("marks", b.states(), "central_apnea:edited hypopnea:accepted rera:rejected central_apnea:accepted hypopnea:candidate")
	m := b.SelectedMark()
	b.expect(
		"the queue",
		fmt.Sprint(m.Onset, b.CurrentRow(), b.Progress(app.BreathingPass), holds(b.Lower, m.Span()), b.Span().Contains(m.End())),
		"13m20s 4 {4 5} true true",
	)
}

func TestNothingIsDecidedOutOfSight(t *testing.T) {
	b := with(t, app.ArousalsPass, candidate(annotations.Arousal, "", 100, 105, 0.9))
	b.NextCandidate(true)
	b.Turn(2)
	b.Decide(true)
	b.expect("marks", b.states(), "arousal:candidate")
}

func TestBothLegsAndCoincidingSpindlesAreOneRowAndOneDecision(t *testing.T) {
	b := with(
		t,
		app.LegsPass,
		candidate(annotations.LegMovement, "EMG LAT", 10, 12, 0.9),
		candidate(annotations.LegMovement, "EMG RAT", 12.4, 14, 0.9),
		candidate(annotations.LegMovement, "EMG RAT", 40, 42, 0.9),
		candidate(annotations.LegMovement, "EMG LAT", 42.5, 44, 0.9),
	)
	var rows []string
	for _, m := range b.Queue.Rows {
		rows = append(rows, b.Describe(m))
	}
	b.expect("rows", strings.Join(rows, "; "), "2.0 s, both legs; 2.0 s, right; 1.5 s, left")
	b.NextCandidate(true)
	b.Decide(false)
	b.expect("legs", fmt.Sprint(strings.Count(b.states(), "rejected"), b.SelectedMark().Onset, b.Progress(app.LegsPass)), "2 40s {1 3}")

	b = with(
		t,
		app.WavesPass,
		candidate(annotations.Spindle, "EEG C4-M1", 10, 11, 0.9),
		candidate(annotations.Spindle, "EEG F4-M1", 10.3, 11.2, 0.8),
	)
	b.NextCandidate(true)
	b.Decide(true)
	b.expect("spindles", b.states(), "spindle:accepted spindle:accepted")
}

func TestWavesAreOfferedInN2AndN3Only(t *testing.T) {
	b := with(t, app.WavesPass, candidate(annotations.Spindle, "", 10, 11, 0.9), candidate(annotations.Spindle, "", 40, 41, 0.9))
	b.Study.Scoring.SetStage(seconds(0, 30), annotations.Wake)
	b.Study.Scoring.SetStage(seconds(30, 60), annotations.N3)
	b.expect("at first", fmt.Sprint(len(b.Queue.Rows)), "1")
	b.Filter(func(r *app.Review) { r.Stages = 0 })
	b.expect("when asked", fmt.Sprint(len(b.Queue.Rows)), "2")
}

func TestADragDrawsByPassAndChannelAndKeepsTheLastChoice(t *testing.T) {
	b := with(t, app.BreathingPass)
	b.expect("flow", string(b.draw(recording.Flow, 100, 115).Type), "obstructive_apnea")
	b.Retype(annotations.Hypopnea)
	b.expect("EEG after an apnea", string(b.draw(recording.EEG, 115, 125).Type), "arousal")
	b.expect("a belt, as last chosen", string(b.draw(recording.Effort, 200, 215).Type), "hypopnea")
	b.expect("SpO2", string(b.draw(recording.SpO2, 220, 240).Type), "desaturation")
	b.SetPass(app.WavesPass)
	b.expect("EEG among waves", string(b.draw(recording.EEG, 10, 11).Type), "spindle")
	b.SetPass(app.BreathingPass)
	b.expect("back again", string(b.draw(recording.Flow, 400, 415).Type), "hypopnea")
}

func TestAMarkThatBreaksARuleIsFlaggedKeptAndListedAtFinish(t *testing.T) {
	b := with(t, app.BreathingPass)
	for _, c := range []struct {
		from, to float64
		rule     rules.Rule
	}{{10, 20, ""}, {40, 41, rules.BreathingTooShort}, {15, 30, rules.EventsOverlap}} {
		m := b.draw(recording.Flow, c.from, c.to)
		b.expect("remark", strings.TrimPrefix(b.Remark, "! "), string(c.rule))
		b.expect("flag", fmt.Sprint(b.LowerPage().Remarks[m.ID].Broken), fmt.Sprint(c.rule != ""))
	}
	if ahi := report.Summarise(b.Study.Snapshot(annotations.Filter{}), report.Options{}).Breathing; ahi.Apneas != 1 {
		t.Errorf("%d apneas are counted", ahi.Apneas)
	}
	b.SetPass(app.WavesPass)
	b.draw(recording.EEG, 600, 610)
	b.SetLights(annotations.LightsOn, time.Minute)
	b.SetLights(annotations.LightsOff, 2*time.Minute)
	b.expect("lights", b.Remark, "! "+string(rules.LightsReversed))
	breaches := b.Breaches()
	breaches[2].Go()
	b.expect("a link", fmt.Sprint(len(breaches), " ", b.Pass.ID, " ", b.SelectedMark().Onset), "6 breathing 40s")
}

func TestTheLowerPaneStandsStillWhileItHoldsTheUpperPage(t *testing.T) {
	b := with(t, app.BreathingPass)
	moves := 0
	for range 29 {
		before := b.Lower
		b.Turn(1)
		if b.Lower != before {
			moves++
		}
		if !holds(b.Lower, b.Span()) {
			t.Fatal(b.Lower, b.Span())
		}
	}
	b.TurnLower(-1)
	b.expect("panes", fmt.Sprint(moves, b.Upper, holds(b.Lower, b.Span())), "3 6 true")
	b.ToggleSplit()
	b.SetPass(app.LegsPass)
	b.ToggleSplit()
	b.expect("any pass can be split", fmt.Sprint(b.Length, b.Lower.Length()), "30s 5m0s")
}

func TestAPositionHoldsUntilTheNextAndOverASensors(t *testing.T) {
	b := with(
		t,
		app.StagesPass,
		candidate(annotations.Supine, "Position", 0, 600, 1),
		candidate(annotations.LeftSide, "Position", 600, 900, 1),
	)
	b.GoToEpoch(10)
	b.SetPosition(annotations.Upright)
	b.SetPosition(annotations.Prone)
	b.expect(
		"positions",
		fmt.Sprint(b.Study.Positions()),
		"map[position_left:[{10m0s 15m0s}] position_prone:[{5m0s 10m0s}] position_supine:[{0s 5m0s}]]",
	)
}

func TestAStudyOpensInTheFirstPassThatHasWork(t *testing.T) {
	b := with(t, app.StagesPass, append(suggestions(), candidate(annotations.Arousal, "", 100, 105, 0.9))...)
	b.DecideListed(true)
	b.RememberView()
	b.expect("with the stages done", New(b.Study).Pass.ID, "arousals")

	home := open(t, apptest.Channels(t, "Flow", "Chest", "SpO2", "Pulse", "Position", "Acc X"))
	var shown []string
	for _, lane := range home.Lanes {
		shown = append(shown, lane.Signal)
	}
	home.expect(
		"a home test",
		fmt.Sprint(home.Pass.ID, " ", home.Length, home.Split(), shown, home.Night(false).NoStages),
		"breathing 5m0s false [Flow Chest SpO2 Pulse Position] true",
	)
}

func TestAConsensusQueuesItsDisputesAndScorersCanBeRenamed(t *testing.T) {
	b := with(t, app.ArousalsPass)
	for scorer, onsets := range map[string][]float64{"ana": {10, 100, 200}, "ben": {11, 101}, "eva": {12}} {
		b.Study.SwitchScorer(scorer)
		for _, onset := range onsets {
			b.draw(recording.EEG, onset, onset+6)
		}
	}
	b.Study.SwitchScorer("ana")
	b.Overlay("ben", "eva")
	if err := b.Rename("ben", "Benito"); err != nil || b.Rename("eva", "ana") == nil {
		t.Fatal(err)
	}
	b.Vote()
	b.expect("the vote", b.states(), "arousal:accepted arousal:candidate arousal:rejected")
	b.expect("its queue and legend", fmt.Sprint(b.Queue.Open, b.Queue.Rows[0].Onset, b.UpperPage(0).Overlaid), "1 11s [ana Benito eva]")
	_ = b.Study.Close()
	again := open(t, b.Study.Recording.Path)
	again.expect(
		"reopened",
		fmt.Sprint(
			again.Study.ScoringOf("ben") == nil,
			again.Study.ScoringOf("Benito").All()[1].Scorer,
			again.Study.ComparePair("Benito", "eva").Events[0].TP,
		),
		"trueBenito1",
	)
}

func TestTheOfferedLessonsBecomeTheQueueAndLearningTellsItsAgreement(t *testing.T) {
	b := with(t, app.StagesPass)
	b.OfferLessons()
	b.loop.Until(t, b.InLessons)
	if len(b.Queue.Rows) != app.Lessons {
		t.Fatal(len(b.Queue.Rows))
	}
	for b.Queue.Open > 0 {
		b.Decide(b.SelectedMark().Confidence.Value > 0.6)
	}
	told := ""
	b.Learn(detectors.ForType(annotations.Spindle), func(account string, _ *detectors.Model) { told = account })
	b.loop.Until(t, func() bool { return told != "" })
	if !strings.Contains(told, "Of your 20 decisions, held out") || b.InLessons() {
		t.Error(told)
	}
}
