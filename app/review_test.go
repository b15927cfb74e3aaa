package app

import (
	"image"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/apptest"
	"huso/internal/testkit/property"
	"huso/recording"
	"huso/viewer"
)

// The list, the strip and the series follow edits one by one. They must end as if made afresh.
func TestWhatFollowsEditsEqualsWhatIsMadeAfresh(t *testing.T) {
	s, _ := open(t, apptest.Night(t))
	size := image.Pt(600, 150)
	property.Check(t, func(t *rapid.T) {
		s.Scoring = annotations.NewScoring("ana", nil, nil)
		found := annotations.Detection{Types: []annotations.Type{annotations.LegMovement}}
		for i := range 40 {
			found.Marks = append(found.Marks, annotations.Mark{
				Onset:      time.Duration(i) * 20 * time.Second,
				Duration:   time.Second,
				Type:       annotations.LegMovement,
				Confidence: annotations.Known(float64(i%9) / 9),
			})
		}
		s.Scoring.Propose(found)
		s.SetThreshold(annotations.LegMovement, 0.2, false)
		review := Review{
			Type: annotations.LegMovement, ByDoubt: rapid.Bool().Draw(t, "by doubt"),
			State:  rapid.SampledFrom([]annotations.State{"", annotations.Candidate}).Draw(t, "state"),
			Stages: rapid.SampledFrom([]annotations.StageSet{0, annotations.SetOf(annotations.N2, annotations.N3)}).Draw(t, "stages"),
		}
		display := Display{Blind: rapid.Bool().Draw(t, "blind")}
		var followed, fresh Listing
		var picture *image.RGBA
		var series rules.PLM
		strip := viewer.NewStrip(viewer.Fonts{})
		for range rapid.IntRange(1, 12).Draw(t, "edits") {
			id := rapid.Int64Range(1, 42).Draw(t, "id")
			at := time.Duration(rapid.IntRange(0, 800).Draw(t, "at")) * time.Second
			[]func(){
				func() { s.Scoring.Accept(id) },
				func() { s.Scoring.Reject(id) },
				func() { s.Scoring.Reject(id); s.Scoring.Accept(id + 1) },
				func() { s.MoveMark(id, recording.Span{Start: at, End: at + 2*time.Second}) },
				func() {
					s.AddMark(annotations.Mark{Onset: at, Duration: 3 * time.Second, Type: annotations.LegMovement})
				},
				func() { s.Scoring.Describe(id, annotations.Artifact, "") },
				func() { s.Scoring.SetStage(s.Grid().Span(s.Grid().Index(at)), annotations.N2) },
				func() { s.Scoring.Undo() },
			}[rapid.IntRange(0, 7).Draw(t, "edit")]()
			s.Relist(&followed, review, display)
			picture = strip.Draw(s.Night(nil, review.Type, display), &viewer.Light, size, 1)
			series = s.PLM(display)
		}
		s.Relist(&fresh, review, display)
		if diff := cmp.Diff(fresh, followed, cmpopts.IgnoreUnexported(Listing{}), cmpopts.EquateEmpty()); diff != "" {
			t.Fatal(diff)
		}
		if !slices.Equal(
			picture.Pix,
			viewer.NewStrip(viewer.Fonts{}).Draw(s.Night(nil, review.Type, display), &viewer.Light, size, 1).Pix,
		) {
			t.Fatal("the strip differs")
		}
		s.plm = plmCache{}
		if diff := cmp.Diff(s.PLM(display), series, cmpopts.IgnoreUnexported(rules.Movement{})); diff != "" {
			t.Fatal(diff)
		}
	})
}
