package annotations

import (
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"huso/internal/testkit/property"
	"huso/recording"
)

func span(from, to float64) recording.Span {
	return recording.Span{Start: recording.Seconds(from), End: recording.Seconds(to)}
}

func spindles(onsets ...float64) Detection {
	d := Detection{Detector: "spindles", Types: []Type{Spindle}, Channels: []string{"C4-M1"}}
	for _, onset := range onsets {
		d.Marks = append(d.Marks, Mark{
			Onset: recording.Seconds(onset), Duration: time.Second, Type: Spindle, Channel: "C4-M1",
			Confidence: Known(0.5), Origin: Origin{Detector: "spindles"},
		})
	}
	return d
}

func reviewed(s *Scoring) []Mark {
	return slices.DeleteFunc(s.All(), func(m Mark) bool { return m.State == Candidate })
}

func TestRunningADetectorAgainKeepsEveryDecision(t *testing.T) {
	s := NewScoring("ana", nil, nil)
	s.Propose(spindles(10, 20, 30, 40, 50, 60))
	s.Accept(1)
	s.Reject(2)
	s.Move(3, span(33, 34))
	s.Delete(4)
	s.Describe(6, Arousal, "")
	s.Add(Mark{Onset: 70 * time.Second, Duration: time.Second, Type: Spindle, Channel: "EEG C4-A1"})
	want := reviewed(s)
	s.Propose(spindles(10.2, 20.2, 30.2, 33.2, 40.2, 60.2, 70.2, 80))
	if diff := cmp.Diff(want, reviewed(s)); diff != "" {
		t.Error(diff)
	}
	if all := s.All(); len(all) != len(want)+1 || all[len(all)-1].Onset != 80*time.Second {
		t.Errorf("only the candidate at 80 s is new: %v", all)
	}
	if m := s.Mark(3); m.State != Edited || m.Proposed() != span(30, 31) {
		t.Errorf("the edited mark lost its original bounds: %+v", m)
	}
}

func TestADetectorLeavesOtherChannelsAlone(t *testing.T) {
	s := NewScoring("ana", nil, nil)
	s.Propose(spindles(10))
	s.Propose(Detection{Detector: "spindles", Types: []Type{Spindle}, Channels: []string{"F4-M1"}})
	if s.Len() != 1 {
		t.Fatal(s.All())
	}
}

func TestUndoSkipsDetectorRunsAndRedoMakesNoDuplicate(t *testing.T) {
	s := NewScoring("ana", nil, nil)
	s.Propose(spindles(10))
	s.Accept(1)
	s.Propose(spindles(10, 20))
	s.Undo()
	if s.Mark(1).State != Candidate || s.Len() != 2 {
		t.Fatal(s.All())
	}
	s.Propose(spindles(10.1))
	s.Redo()
	if all := s.All(); len(all) != 1 || all[0].State != Accepted {
		t.Fatal(all)
	}
}

func TestAPersonsStageWinsOverASuggestion(t *testing.T) {
	s := NewScoring("ana", nil, nil)
	s.SetStage(span(0, 30), N3)
	s.Propose(Detection{Types: StageTypes, Marks: []Mark{
		{Duration: DefaultEpoch, Type: N2.Type()}, {Onset: DefaultEpoch, Duration: DefaultEpoch, Type: REM.Type()},
	}})
	if changed := s.Accept(2, 3); changed != 1 {
		t.Errorf("%d suggestions accepted", changed)
	}
	kept := Filter{}.Apply(s.All())
	if got := NewHypnogram(kept).Stages; len(kept) != 2 || !slices.Equal(got, []Stage{N3, REM}) {
		t.Fatal(kept)
	}
}

func TestImportingTwiceAddsNothingAndKeepsScoredEpochs(t *testing.T) {
	s := NewScoring("ana", nil, nil)
	s.SetStage(span(0, 30), N1)
	marks := []Mark{{Duration: DefaultEpoch, Type: Wake.Type(), State: Manual}, {Onset: time.Second, Type: LightsOff, State: Manual}}
	first, _ := s.Import("a", marks)
	second, skipped := s.Import("a", marks)
	if scored, _ := s.StageAt(0); first != 1 || second != 0 || skipped != 2 || scored.Type.Stage() != N1 {
		t.Fatal(first, second, skipped, scored)
	}
}

func TestHiddenCandidatesAreFilteredButDecisionsAreNot(t *testing.T) {
	s := NewScoring("ana", nil, nil)
	s.Propose(spindles(10, 20))
	s.Accept(1)
	if kept := (Filter{MinConfidence: map[Type]float64{Spindle: 0.6}}).Apply(s.All()); len(kept) != 1 || kept[0].ID != 1 {
		t.Fatal(kept)
	}
}

func TestAnyEditsUndoToTheStartAndRedoToTheEndAfterARestart(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		s := NewScoring("ana", nil, nil)
		var onsets []float64
		for i := range 40 {
			onsets = append(onsets, float64(5*i))
		}
		s.Propose(spindles(onsets...))
		start := s.All()
		for range rapid.IntRange(1, 30).Draw(t, "edits") {
			id := rapid.Int64Range(1, 45).Draw(t, "id")
			at := float64(rapid.IntRange(0, 200).Draw(t, "at"))
			[]func(){
				func() { s.Accept(id) },
				func() { s.Reject(id) },
				func() { s.Delete(id) },
				func() { s.Move(id, span(at, at+2)) },
				func() { s.Undo() },
				func() { s.Add(Mark{Onset: recording.Seconds(at), Duration: 3 * time.Second, Type: Spindle}) },
				func() { s.SetStage(span(30*float64(id%3), 30*float64(id%3+1)), Stage(int(at)%6)) },
				func() {
					var ids []int64
					for _, m := range s.OfType(Spindle) {
						ids = append(ids, m.ID)
					}
					s.Accept(ids...)
				},
			}[rapid.IntRange(0, 7).Draw(t, "edit")]()
		}
		end, steps := s.All(), 0
		s = NewScoring("ana", end, s.Log())
		for _, undone := s.Undo(); undone; _, undone = s.Undo() {
			steps++
		}
		if !slices.Equal(start, s.All()) {
			t.Fatal(cmp.Diff(start, s.All()))
		}
		for range steps {
			s.Redo()
		}
		if !slices.Equal(end, s.All()) {
			t.Fatal(cmp.Diff(end, s.All()))
		}
	})
}

func TestOverrulingAnAcceptedSuggestionKeepsTheSuggestion(t *testing.T) {
	s := NewScoring("ana", nil, nil)
	s.Propose(Detection{Types: StageTypes, Marks: []Mark{{Duration: DefaultEpoch, Type: N2.Type(), Origin: Origin{Detector: "stages"}}}})
	s.Accept(1)
	accepted := s.All()
	s.SetStage(span(0, 30), N3)
	if scored, suggested := s.StageAt(time.Second); scored.Type != N3.Type() || suggested == nil || suggested.Type != N2.Type() {
		t.Fatal(scored, suggested)
	}
	s.Undo()
	if !slices.Equal(accepted, s.All()) {
		t.Fatal(cmp.Diff(accepted, s.All()))
	}
}
