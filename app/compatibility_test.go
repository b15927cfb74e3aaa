package app

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/annotations/store"
	"huso/app/apptest"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/internal/testkit/sandbox"
	"huso/recording"
)

// The fixture was scored in the window, on a short demo. It is never made again.
func TestAFormat1ScoringFileOpensWhole(t *testing.T) {
	data, err := os.ReadFile("testdata/format-1.huso")
	if err != nil {
		t.Fatal(err)
	}
	doc, err := store.Read(apptest.File(t, "night.edf.huso", string(data)))
	if err != nil {
		t.Fatal(err)
	}
	s := annotations.NewScoring("ana", doc.Sheets[0].Marks, doc.Sheets[0].Log)
	spindles := s.All(annotations.Spindle)
	if spindles[0].State != annotations.Accepted || spindles[1].State != annotations.Rejected || spindles[0].Origin.Model != "embedded" ||
		!spindles[0].Frequency.Known {
		t.Fatal(spindles)
	}
	s.Redo()
	if s.Mark(spindles[2].ID).State != annotations.Edited {
		t.Error("the undone nudge must be there to redo")
	}
	if scored, _ := s.StageAt(0); scored == nil || scored.Type.Stage() != annotations.Wake || scored.Scorer != "ana" {
		t.Error(scored)
	}
}

// released copies files that a release wrote into a folder, and returns the first one's path. They are never made again.
func released(t *testing.T, release, folder string, names ...string) string {
	t.Helper()
	for _, name := range names {
		data, err := os.ReadFile(filepath.Join("testdata", "release-"+release, name))
		if err := errors.Join(err, os.MkdirAll(folder, 0o755), os.WriteFile(filepath.Join(folder, name), data, 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, names[0])
}

func TestAStudyOfTheFirstReleaseOpensWholeAndThenOutlivesItsAnnotations(t *testing.T) {
	sandbox.Home(t)
	path := released(t, "0.1.0", t.TempDir(), "night.edf", "night.edf.huso")
	before, _ := store.Read(path + store.Extension)
	for _, when := range []string{"as released", "without its remark"} {
		s, _ := open(t, path)
		apneas := s.Scoring.All(annotations.CentralApnea)
		emg := s.Recording.Channels[1]
		got := fmt.Sprint(s.SaveStatus().Problem, firstStage(s), len(apneas), emg.Role, emg.Unit, s.Recording.Start.Minute(),
			s.PLMRules(), s.Filter().MinConfidence, s.View().Position, len(s.Scoring.Log()))
		want := fmt.Sprint(
			nil,
			annotations.Wake,
			1,
			recording.LegLeft,
			"mV",
			5,
			rules.AASM,
			map[string]float64{"spindle": 0.6},
			30*time.Second,
			3,
		)
		if got != want {
			t.Fatalf("%s: %s, want %s", when, got, want)
		}
		_ = s.Close()
		data, _ := os.ReadFile(path)
		_ = os.WriteFile(path, bytes.ReplaceAll(data, []byte("private"), []byte("XXXXXXX")), 0o644)
	}
	if after, _ := store.Read(path + store.Extension); after.Fingerprint != before.Fingerprint {
		t.Error("release 0.1.0 would no longer know the file for its recording's")
	}
}

func TestSettingsOfEachReleaseLoseNothingWhenSavedAgain(t *testing.T) {
	for _, release := range []string{"0.1.0", "0.2.0"} {
		sandbox.Home(t)
		path := released(t, release, prefs.Dir(), "settings.json")
		before, _ := os.ReadFile(path)
		p, err := prefs.Load()
		if err := errors.Join(err, p.Update(func(*prefs.Preferences) {})); err != nil {
			t.Fatal(err)
		}
		before = bytes.Replace(before, []byte(`"version": 1`), []byte(`"version": 2`), 1)
		if after, _ := os.ReadFile(path); !bytes.Equal(before, after) || len(p.Setups) != 1 {
			t.Errorf("%s: %s", release, after)
		}
	}
}

func TestASignedStudyOfTheSecondReleaseOpensWhole(t *testing.T) {
	sandbox.Home(t)
	s, _ := open(t, released(t, "0.2.0", t.TempDir(), "night.edf", "night.edf.huso"))
	s.SwitchScorer("ana")
	hypopneas := s.Scoring.All(annotations.Hypopnea)
	signed := SignatureOf(s.Snapshot(annotations.Filter{}))
	typed := s.Particulars()
	got := fmt.Sprintln(s.SaveStatus().Problem, s.Scorers(), len(hypopneas), hypopneas[0].State, hypopneas[1].Origin.LeastFall,
		len(s.Positions()), s.PositionCodes(), s.Skips(LegsPass), s.PLMRules(), typed.Patient.ID, typed.HypopneaRule, typed.Split,
		signed.By, signed.Changed, signed.CountedAgain, s.ScoringOf("second").Len())
	if want := "<nil> [ana second] 5 rejected 4 3 1=supine,2=left true aasm T-1 4 5m0s ana false true 2\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
}

func TestModelsOfEachReleaseStillDetect(t *testing.T) {
	s, _ := open(t, apptest.Night(t))
	spindles, _ := detectors.Named("spindles")
	for _, file := range [][2]string{{"0.1.0", "spindles-default.json"}, {"0.1.0", "spindles-morlet.json"}, {"0.2.0", "spindles-default.json"}} {
		release, name := file[0], file[1]
		result, err := spindles.Run(t.Context(), s.Recording, detectors.Request{ModelFile: released(t, release, t.TempDir(), name)})
		if err != nil || len(result.Marks) < 3 {
			t.Errorf("%s: %d marks, %v", name, len(result.Marks), err)
		}
	}
}

func TestAnOldScoringFileIsMigratedByAChangeAndNotByALook(t *testing.T) {
	for _, release := range []string{"0.1.0", "0.2.0"} {
		sandbox.Home(t)
		path := released(t, release, t.TempDir(), "night.edf", "night.edf.huso")
		// SQLite keeps user_version in bytes 60 to 63.
		format := func() byte { data, _ := os.ReadFile(path + store.Extension); return data[63] }
		looked, _ := open(t, path)
		looked.SetView(View{Position: time.Minute})
		marks := looked.Scoring.Len()
		if err := looked.Close(); err != nil || format() != 1 {
			t.Errorf("%s: a look leaves format %d: %v", release, format(), err)
		}
		changed, _ := open(t, path)
		changed.AddMark(annotations.Mark{Type: annotations.Note, Note: "later"})
		if err := changed.Close(); err != nil || format() != 2 {
			t.Errorf("%s: a change leaves format %d: %v", release, format(), err)
		}
		if again, _ := open(t, path); again.Scoring.Len() != marks+1 {
			t.Errorf("%s: %d marks of %d", release, again.Scoring.Len(), marks+1)
		}
	}
}

func TestAnEarlierMorletModelKeepsItsMicrovolts(t *testing.T) {
	model, err := detectors.ReadModel(released(t, "0.1.0", t.TempDir(), "spindles-morlet.json"))
	if err != nil || model.Settings[detectors.MicrovoltsKey] != 1 {
		t.Error(model, err)
	}
}

func TestAnInvertedChannelAndAChosenLeadAreSaved(t *testing.T) {
	path := apptest.Night(t)
	flags := recording.Options{Inverted: []string{"c4-m1"}, Leads: map[recording.Place]string{recording.FrontalEEG: "O2-M1"}}
	s, err := Open(path, Options{Recording: flags})
	if err := errors.Join(err, s.Close()); err != nil {
		t.Fatal(err)
	}
	s, _ = open(t, path)
	central, _ := s.Recording.EEGOver(recording.Central)
	frontal, _ := s.Recording.EEGOver(recording.Frontal)
	if !central.Inverted || !strings.Contains(frontal.Name, "O2") {
		t.Error(central, frontal)
	}
}
