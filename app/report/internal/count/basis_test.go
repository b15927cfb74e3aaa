package count_test

import (
	"fmt"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/report"
	"huso/app/report/internal/count"
)

func TestOnlyWhatAPassOffersCountsAsUnreviewed(t *testing.T) {
	file := staged(
		mark(annotations.SlowWave, 700, 1),
		mark(annotations.Spindle, 100, 1),
		mark(annotations.Spindle, 700, 1),
		mark(annotations.Arousal, 800, 4),
	)
	for i := range file.Marks {
		if !file.Marks[i].Type.IsStage() {
			file.Marks[i].State = annotations.Candidate
		}
	}
	expect(
		t,
		report.Summarise(file, report.Options{}),
		map[string]float64{"unreviewed": 2, "basis.review.stages.reviewed": 170, "basis.review.waves.counted": 1},
	)
}

func TestTheBasisNamesSensorsScorersAndDetectors(t *testing.T) {
	by := func(m annotations.Mark, channel, scorer string, state annotations.State, origin annotations.Origin) annotations.Mark {
		m.Channel, m.Scorer, m.State, m.Origin = channel, scorer, state, origin
		return m
	}
	rules := annotations.Origin{Detector: "breathing", Method: "default", Settings: "drop=0.9"}
	s := report.Summarise(staged(
		by(mark(annotations.Hypopnea, 700, 20), "Flow", "Ana", annotations.Accepted, rules),
		by(mark(annotations.Hypopnea, 800, 20), "Flow", "Bea", annotations.Candidate, rules),
		by(mark(annotations.Hypopnea, 900, 20), "Thorax", "Ana", annotations.Manual, annotations.Origin{}),
		mark(annotations.Hypopnea, 1000, 20),
		by(desaturation(1020, 20, 4), "SpO2", "", annotations.Candidate, rules),
		by(mark(annotations.Spindle, 2800, 1), "C4-M1", "", annotations.Candidate, annotations.Origin{Detector: "spindles", Model: "m1"}),
	), report.Options{})
	for what, c := range map[string][2]string{
		"sensors":   {fmt.Sprint(s.Basis.Sensors), "map[breathing:map[Flow:2 Thorax:1] oxygen:map[SpO2:1] waves:map[C4-M1:1]]"},
		"scorers":   {fmt.Sprint(s.Scorers), "[Ana]"},
		"detectors": {fmt.Sprint(s.Detectors), "[breathing (default, drop=0.9) spindles (m1)]"},
		"review":    {fmt.Sprint(s.Basis.Review["breathing"], s.Basis.Review["waves"], s.Unreviewed), "{3 4 0} {0 1 0} 2"},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: %s, want %s", what, c[0], c[1])
		}
	}
}

func TestOverlapsOfEventsAndOfArousalsAreAdded(t *testing.T) {
	s := report.Summarise(staged(
		mark(annotations.Hypopnea, 700, 20), mark(annotations.Hypopnea, 705, 20), mark(annotations.Hypopnea, 710, 20),
		mark(annotations.Arousal, 800, 10), mark(annotations.Arousal, 802, 10),
	), report.Options{})
	expect(t, s, map[string]float64{"basis.overlapping": 3, "breathing.ahi": 1, "arousals.count": 1})
}

func TestLightsOnThatDoesNotFollowLightsOffIsNamed(t *testing.T) {
	for on, reversed := range map[float64]bool{299: true, 300: true, 301: false} {
		s := report.Summarise(staged(mark(annotations.LightsOff, 300, 0), mark(annotations.LightsOn, on, 0)), report.Options{})
		if s.Basis.LightsReversed != reversed {
			t.Errorf("lights on at %g s: %v", on, s.Basis.LightsReversed)
		}
	}
}

func TestUnjudgedTimeIsZeroOnlyIfSomethingCouldShowIt(t *testing.T) {
	const path = "basis.unjudged_min.legs"
	expect(t, report.Summarise(staged(), report.Options{}), map[string]float64{path: null, "sleep.not_recorded_min": null})
	expect(t, report.Summarise(staged(), report.Options{Signals: madeSignals(t)}), map[string]float64{path: 0})
	expect(t, report.Summarise(staged(mark(annotations.Artifact, 700, 30)), report.Options{}), map[string]float64{path: 0.5})
}

func TestASlowWaveCountsOnlyOnceAPersonHasConfirmedItAndAHeartbeatNever(t *testing.T) {
	proposed := mark(annotations.SlowWave, 700, 1)
	proposed.State = annotations.Candidate
	file := staged(proposed, mark(annotations.SlowWave, 800, 1), mark(annotations.Heartbeat, 900, 0))
	if marks := count.Summarise(file, report.Options{}).Timeline().Marks; len(marks) != 1 || len(marks[annotations.SlowWave]) != 1 {
		t.Error(marks)
	}
}

func TestAnArousalKeepsTheCauseThatAPersonGaveIt(t *testing.T) {
	because := func(cause annotations.Cause, detector string, onset float64) annotations.Mark {
		m := mark(annotations.Arousal, onset, 5)
		m.Cause, m.Origin.Detector = cause, detector
		return m
	}
	file := staged(because(annotations.ByLimb, "", 700), because(annotations.ByLimb, "arousals", 800), because("noise", "", 900))
	expect(t, report.Summarise(file, report.Options{}),
		map[string]float64{"arousals.by_cause.limb": 1, "arousals.by_cause.spontaneous": 1, "arousals.by_cause.other": 1})
}

func TestTheProtocolListsThePassesThatWereScored(t *testing.T) {
	for want, file := range map[string]formats.File{
		"[stages arousals]": staged(mark(annotations.Arousal, 700, 5)), "[breathing]": unstaged(mark(annotations.Hypopnea, 700, 20)),
	} {
		if got := fmt.Sprint(report.Summarise(file, report.Options{}).Protocol.Passes); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestSpindlesThatNobodyAskedForLeaveAScoredStudyFinished(t *testing.T) {
	proposed := inState(annotations.Candidate, mark(annotations.Spindle, 700, 1))
	arousal := mark(annotations.Arousal, 900, 5)
	arousal.Scorer = "Ana"
	file := stored(staged(proposed, arousal, inState(annotations.Candidate, mark(annotations.Arousal, 1000, 5))))
	expect(t, report.Summarise(file, report.Options{}), map[string]float64{"unreviewed": 1})
}

func TestWithoutAScorerProposedSpindlesAreUnreviewed(t *testing.T) {
	file := stored(
		staged(
			inState(annotations.Candidate, mark(annotations.Spindle, 2800, 1)),
			inState(annotations.Candidate, mark(annotations.Spindle, 700, 1)),
		),
	)
	expect(t, report.Summarise(file, report.Options{}), map[string]float64{"unreviewed": 2})
}

func TestSuggestedStagesAreNoPartOfAHomeTestsReview(t *testing.T) {
	file := unstaged(inState(annotations.Candidate, mark(annotations.N2.Type(), 0, 30)), mark(annotations.CentralApnea, 700, 20))
	s := report.Summarise(file, report.Options{Choice: app.Choice{Kind: app.HomeTest}})
	expect(t, s, map[string]float64{"unreviewed": 0, "basis.events_unstaged": 0, "sleep.trt_min": null})
	file.Duration = 0
	expect(t, report.Summarise(file, report.Options{}), map[string]float64{"breathing.monitoring_min": null})
}

func TestTimeWithoutSamplesIsUnjudgedAndUnrecorded(t *testing.T) {
	file := staged(mark(annotations.LightsOn, 6000, 0))
	expect(t, report.Summarise(file, report.Options{Signals: madeSignals(t)}),
		map[string]float64{"basis.unjudged_min.legs": 10, "sleep.not_recorded_min": 10, "ledger.legs.minutes.not_recorded": 10})
}

func TestAScoringOfNoStatedLengthHasTheTimeOfItsStagesAndMarks(t *testing.T) {
	file := staged(mark(annotations.LightsOff, 300, 0), mark(annotations.Arousal, 700, 5))
	file.Duration = 0
	expect(t, report.Summarise(file, report.Options{}), map[string]float64{"ledger.arousals.minutes.outside_lights": 5})
	bare := formats.File{Marks: []annotations.Mark{mark(annotations.CentralApnea, 700, 20)}}
	for want, file := range map[time.Duration]formats.File{720 * time.Second: bare, 90 * time.Minute: staged(mark(annotations.Note, 6000, 0))} {
		if got := count.Summarise(file, report.Options{}).Timeline().Span.End; got != want {
			t.Errorf("it is drawn to %v, want %v", got, want)
		}
	}
}
