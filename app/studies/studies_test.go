package studies

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"huso/annotations"
	"huso/app"
	"huso/app/apptest"
	"huso/app/detectors"
)

// folderOf returns a folder with a copy of the short demo night under each name.
func folderOf(t testing.TB, names ...string) *Folder {
	night, _ := os.ReadFile(apptest.Night(t))
	f, err := Open(t.TempDir())
	for _, name := range names {
		err = errors.Join(err, os.MkdirAll(filepath.Dir(f.PathOf(name)), 0o755), os.WriteFile(f.PathOf(name), night, 0o644))
	}
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func work(t testing.TB, f *Folder, name, scorer string, do func(*app.Study)) {
	study, err := app.OpenWritable(f.PathOf(name), app.Options{Scorer: scorer})
	if err != nil {
		t.Fatal(err)
	}
	do(study)
	if err := study.Close(); err != nil {
		t.Fatal(err)
	}
}

func stage(stages ...annotations.Stage) func(*app.Study) {
	return func(s *app.Study) {
		for i, stage := range stages {
			s.Scoring.SetStage(s.Grid().Span(i), stage)
		}
	}
}

func statuses(t *testing.T, f *Folder) (text string) {
	rows, err := f.List(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		text += fmt.Sprint(row.Recording, ":", row.Status, " ")
	}
	return text
}

func TestTheListFollowsTheScoringFiles(t *testing.T) {
	f := folderOf(t, "a.edf", "b.edf", "in/c.edf")
	_ = os.WriteFile(f.PathOf("d.edf"), []byte("not a recording"), 0o644)
	work(t, f, "b.edf", "ana", func(s *app.Study) {
		stage(annotations.N2)(s)
		if _, err := app.Export(f.PathOf("b_scoring.edf"), s.Snapshot(annotations.Filter{}), nil); err != nil {
			t.Fatal(err)
		}
	})
	if got := statuses(t, f); got != "a.edf:not_started b.edf:in_progress d.edf:unreadable in/c.edf:not_started " {
		t.Error(got)
	}
	again, _ := Open(f.Path)
	if rows := again.Rows(); rows[1].Passes["stages"] != (app.Progress{Done: 1, All: 30}) {
		t.Errorf("not remembered: %+v", rows[1])
	}
	work(t, f, "a.edf", "ana", func(s *app.Study) {
		stage(annotations.Wake)(s)
		if got := statuses(t, again); !strings.HasPrefix(got, "a.edf:open_elsewhere") {
			t.Error(got)
		}
	})
	if got := statuses(t, again); !strings.HasPrefix(got, "a.edf:in_progress") {
		t.Error(got)
	}
}

func TestDetectingForAllFollowsTheRecipeAndKeepsToWhatIsFree(t *testing.T) {
	f := folderOf(t, "a.edf", "in/b.edf", "c.edf")
	spindles := detectors.ForType(annotations.Spindle)
	work(t, f, "a.edf", "", func(s *app.Study) {
		if err := errors.Join(s.KeepRequest(spindles, detectors.Request{Method: "wavelet"}, app.ThisFolder),
			s.KeepRequest(spindles, detectors.Request{Method: "fuzzy"}, app.ThisStudy)); err != nil {
			t.Fatal(err)
		}
	})
	work(t, f, "c.edf", "", func(*app.Study) {
		if problems, err := f.DetectAll(
			t.Context(),
			func(Row) {},
		); err != nil || len(problems) != 1 ||
			!strings.HasPrefix(problems[0], "c.edf") {
			t.Error(problems, err)
		}
	})
	for name, method := range map[string]string{"a.edf": "fuzzy", "in/b.edf": "wavelet"} {
		work(t, f, name, "", func(s *app.Study) {
			if found := s.Scoring.OfType(
				annotations.Spindle,
			); len(found) == 0 || found[0].Origin.Method != method ||
				len(s.NotYetRun()) > 0 {
				t.Errorf("%s was not detected by %s", name, method)
			}
		})
	}
	paragraph, _, _ := f.Methods(t.Context(), f.Names())
	if !strings.Contains(paragraph, "the fuzzy method in 1 recording and the wavelet method in 1 recording") {
		t.Error(paragraph)
	}
}

func TestADamagedRecipeIsSaidAndLeftAsItIs(t *testing.T) {
	f := folderOf(t, "a.edf")
	_ = os.WriteFile(f.PathOf(app.RecipeName), []byte(`{"format": 1, "detector": {}}`), 0o644)
	work(t, f, "a.edf", "", func(s *app.Study) {
		if !strings.Contains(fmt.Sprint(s.Recording.Warnings), "is not used") || app.ChangeRecipe(f.Path, func(*app.Recipe) {}) == nil {
			t.Error(s.Recording.Warnings)
		}
	})
}

func TestAPartlyDoubleScoredStudyHasEveryRow(t *testing.T) {
	f := folderOf(t, "both.edf", "one.edf")
	work(t, f, "both.edf", "luis", stage(annotations.N2, annotations.N2, annotations.Wake))
	work(t, f, "both.edf", "ana", stage(annotations.N2, annotations.Wake, annotations.Wake))
	work(t, f, "one.edf", "ana", func(*app.Study) {})
	work(t, f, "one.edf", "luis", stage(annotations.N2, annotations.N2, annotations.N2))
	if figures, _ := f.Table(t.Context()); len(figures.Failed) != 1 {
		t.Error("with no order:", figures.Failed)
	}
	f.Scorings.Scorer = "ana,luis"
	figures, _ := f.Table(t.Context())
	sleep := slices.Index(figures.Columns, "sleep.tst_min")
	if figures.Rows[0][sleep] != "0.5" || figures.Rows[1][sleep] != "1.5" {
		t.Error(figures.Failed, figures.Rows[0][sleep], figures.Rows[1][sleep])
	}
	for range 2 { // it replaces its own
		if err := figures.Save(f.PathOf("table.xlsx")); err != nil {
			t.Error(err)
		}
	}
	rows, _, _ := f.Agreement(t.Context())
	if len(rows) != 1 || fmt.Sprint(rows[0][:4], rows[0][11:]) != "[both.edf ana luis stages] [3 0.667 0.400]" {
		t.Error(rows)
	}
}

func TestAdoptingAModelReplacesOnlyUnreviewedCandidates(t *testing.T) {
	f := folderOf(t, "a.edf", "b.edf")
	_, _ = f.DetectAll(t.Context(), func(Row) {})
	const decided = 6
	for _, name := range f.Names() {
		work(t, f, name, "", func(s *app.Study) {
			found := s.Scoring.All(annotations.Spindle)
			for _, m := range found[:decided] {
				s.Scoring.Accept(m.ID)
			}
		})
	}
	learnt, _, err := f.Learn(t.Context(), detectors.ForType(annotations.Spindle), detectors.Request{})
	if err != nil || !learnt.Measured() || learnt.Decisions != 2*decided {
		t.Fatal(learnt, err)
	}
	if problems, err := f.Adopt(t.Context(), learnt.Model, func(Row) {}); err != nil || len(problems) > 0 {
		t.Fatal(problems, err)
	}
	work(t, f, "b.edf", "", func(s *app.Study) {
		for i, m := range s.Scoring.All(annotations.Spindle) {
			if (m.State == annotations.Accepted) != (m.Origin.Model == "embedded") {
				t.Errorf("mark %d is %s, by %s", i, m.State, m.Origin.Model)
			}
		}
	})
}

func TestTheViewSearchesFiltersAndSorts(t *testing.T) {
	rows := []Row{
		{Recording: "Peña.edf", Seconds: 90, Status: Signed},
		{Recording: "b.edf", Seconds: 1000, Status: Signed},
		{Recording: "c.edf"},
	}
	for view, first := range map[View]string{{Search: "pena SIGNED"}: "Peña.edf", {Column: 3}: "c.edf", {Column: 3, Descending: true, Status: Signed}: "b.edf"} {
		if got := view.Of(rows)[0].Recording; got != first {
			t.Errorf("%+v starts with %s", view, got)
		}
	}
}

func BenchmarkListOf2000StudiesOnceSeen(b *testing.B) {
	f := folderOf(b, "first.edf")
	for i := range 1999 {
		_ = os.Link(f.PathOf("first.edf"), f.PathOf(fmt.Sprint("night", i, ".edf")))
	}
	_, _ = f.List(b.Context())
	for b.Loop() {
		again, _ := Open(f.Path)
		if rows := again.Rows(); len(rows) != 2000 || rows[0].Status == "" {
			b.Fatal("the rows were not remembered")
		}
	}
}
