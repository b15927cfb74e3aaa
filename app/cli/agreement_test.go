package cli

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/detectors"
	"huso/app/report"
	"huso/internal/testkit/property"
	"huso/recording"
)

// editAtRandom does what a scorer might, and now and then corrects the recording.
func editAtRandom(t *rapid.T, s *app.Study) {
	second := func(label string) time.Duration {
		return time.Duration(rapid.IntRange(0, 880).Draw(t, label)) * time.Second
	}
	someMark := func() int64 { return int64(rapid.IntRange(1, 1+s.Scoring.Len()).Draw(t, "mark")) }
	isEvent := func(id int64) bool { return s.Scoring.Mark(id) != nil && !s.Scoring.Mark(id).Type.IsStage() }
	types := []annotations.Type{
		annotations.Hypopnea,
		annotations.CentralApnea,
		annotations.LegMovement,
		annotations.Arousal,
		annotations.LightsOff,
	}
	edits := []func(){
		func() {
			s.Scoring.SetStage(s.Grid().Span(s.Grid().Index(second("epoch"))), rapid.SampledFrom(annotations.Stages).Draw(t, "stage"))
		},
		func() {
			s.AddMark(annotations.Mark{Onset: second("onset"), Duration: 10 * time.Second, Type: rapid.SampledFrom(types).Draw(t, "type")})
		},
		func() { s.Scoring.Accept(someMark()) },
		func() { s.Scoring.Reject(someMark()) },
		func() {
			if id, to := someMark(), second("to"); isEvent(id) {
				s.MoveMark(id, recording.Span{Start: to, End: to + 12*time.Second})
			}
		},
		func() { s.Scoring.Undo() },
		func() { s.SetPLMRules(rapid.SampledFrom([]rules.PLMRules{rules.AASM, rules.Classic}).Draw(t, "rules")) },
		func() { s.SetThreshold(annotations.Desaturation, rapid.Float64Range(0, 1).Draw(t, "threshold"), true) },
		func() {
			o := app.Overrides{Start: s.Recording.Start.Add(second("clock")), Roles: map[string]recording.Role{"Aux": recording.Snore}}
			if err := s.SetOverrides(o); err != nil {
				t.Fatal(err)
			}
		},
	}
	for range rapid.IntRange(1, 20).Draw(t, "edits") {
		edits[rapid.IntRange(0, len(edits)-1).Draw(t, "edit")]()
	}
}

func TestEveryWayInGivesTheSameMarksAndFigures(t *testing.T) {
	desaturations, _ := detectors.Named("desaturations")
	property.CheckFew(t, 25, func(rt *rapid.T) {
		c := newCohort(t)
		night := c.night("in/n.edf", 1)
		study, err := app.OpenWritable(night, app.Options{})
		if err != nil {
			rt.Fatal(err)
		}
		detect := func() {
			found, _, err := study.RunPlan(t.Context(), detectors.Plan{Only: []*detectors.Detector{desaturations}}, nil)
			if err != nil {
				rt.Fatal(err)
			}
			study.Scoring.Propose(found[0])
		}
		detect()
		editAtRandom(rt, study)
		if rapid.Bool().Draw(rt, "saved elsewhere") {
			_ = study.SaveAs(c.path("elsewhere"))
			editAtRandom(rt, study)
		}
		detect() // as batch will
		shown := study.Snapshot(annotations.Filter{})
		scoringFile := study.ScoringFile()
		signals, _ := report.Measure(t.Context(), study.Channels())
		summary := report.Summarise(shown, report.Options{Signals: signals})
		bare := report.Summarise(shown, report.Options{})
		if fmt.Sprint(summary.Breathing.AHI, summary.Legs, summary.Sleep.TST) != fmt.Sprint(bare.Breathing.AHI, bare.Legs, bare.Sleep.TST) {
			rt.Fatal("the recording changes a figure that needs no signal")
		}
		if err := study.Close(); err != nil {
			rt.Fatal(err)
		}
		stamp := rapid.SampledFrom([]string{"30.05.2423.00.00", "01.01.8500.00.00", "01.01.8523.00.02", "99.99.9999.99.99"}).
			Draw(rt, "header")
		c.write(
			"in/n.edf",
			withStart(smallNight(1, rapid.SampledFrom([]string{"Remark", "x", "A longer remark"}).Draw(rt, "remark")), stamp),
		)

		var marks, figures, withoutSignals strings.Builder
		shown.Context, _ = report.ContextOf(t.Context(), shown, nil, report.Options{})
		_ = formats.Exports[0].Write(&marks, shown)
		_ = printJSON(&figures, summary)
		_ = printJSON(&withoutSignals, bare)
		same := func(way, want, got string) {
			if got != want {
				rt.Fatalf("%s gives\n%s\nand the window\n%s", way, got, want)
			}
		}
		for _, args := range [][]string{{scoringFile}, {scoringFile, "--recording", night}, {"--recording", night}} {
			same("convert", marks.String(), succeed(t, append([]string{"convert"}, args...)...))
			want := map[bool]string{true: figures.String(), false: withoutSignals.String()}[len(args) > 1]
			same("report", want, succeed(t, append([]string{"report", "--json"}, args...)...))
		}
		c.batch("in", "--only", "desaturations")
		same("batch", marks.String(), c.read("out/n.edf.events.tsv"))
		_, cells := summary.Flat()
		rows, _ := csv.NewReader(strings.NewReader(c.read("out/cohort.csv"))).ReadAll()
		same("the cohort table", strings.Join(cells, "|"), strings.Join(rows[1][5:], "|"))
	})
}
