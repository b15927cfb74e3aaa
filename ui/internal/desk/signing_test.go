package desk

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"huso/annotations"
	"huso/app"
	"huso/internal/testkit/made"
)

// homeTest has 30 apneas an hour.
var homeTest = sleeper{Events: made.Events{Seconds: 3600, First: 32, Every: 120, Length: 20, Count: 30}, flowLeft: 0.03}

func signedHomeTest(t *testing.T) bench {
	b := homeTest.scored(t, breathingDetectors...)
	b.DecideListed(true)
	if err := b.Sign("ana"); err != nil {
		t.Fatal(err)
	}
	return b
}

func TestASliderCannotHideEventsFromTheSigner(t *testing.T) {
	b := homeTest.scored(t, "desaturations")
	var marks []annotations.Mark
	for i := range 30 {
		marks = append(
			marks,
			candidate(annotations.ObstructiveApnea, "Nasal pressure", float64(32+120*i), float64(52+120*i), float64(i)/30),
		)
	}
	b.Study.Scoring.Propose(annotations.Detection{Detector: "breathing", Marks: marks})
	b.SetThreshold(0.89, true)
	b.DecideListed(true)
	f := b.figures()
	b.expect("REI", f["breathing.rei"], "3")
	b.expect("hidden", f["ledger.breathing.marks.under_confidence"], "27")
	b.expect("check", b.summary().Checks[0].Text, "REI would be 30.0 with the candidates that nobody has looked at.")
}

func TestAStageKeyInAHomeTestTakesOneEpochOrAsks(t *testing.T) {
	b := homeTest.scored(t, breathingDetectors...)
	asked := 0
	b.OnStageAtHome = func(func()) { asked++ }
	b.Score(annotations.Wake)
	b.Score(annotations.N2)
	f := b.figures()
	if asked != 1 || f["ledger.breathing.minutes.awake"] != "0.5" || f["ledger.breathing.marks.counted"] != "30" {
		t.Error(asked, f["ledger.breathing.minutes.awake"], f["ledger.breathing.marks.counted"])
	}
}

func TestNothingChangesASignedStudyUntilItIsAmended(t *testing.T) {
	b := signedHomeTest(t)
	signed := b.figures()
	b.NextCandidate(true)
	b.SelectMark(b.Study.Scoring.OfType(annotations.ObstructiveApnea)[0])
	for _, slip := range []func(){
		func() { b.Score(annotations.Wake) }, func() { b.Decide(false) }, func() { b.DecideListed(false) }, b.DeleteSelected, b.Undo,
		b.AddInMiddle, func() { b.Retype(annotations.Hypopnea) }, func() { b.SetLights(annotations.LightsOff, 600e9) },
		func() { b.SetKind(app.Night) }, func() { b.SetPosition(annotations.Supine) }, func() { b.SetThreshold(1, true) },
		func() { b.TogglePass(app.BreathingPass) }, func() { b.Nudge(0, 5e9) }, func() { _ = b.SetAge("4") },
		func() { b.detect("desaturations") },
	} {
		slip()
	}
	if differing := b.figures().differences(signed, append(countedGroups, "about", "protocol")...); differing != nil {
		t.Fatalf("%q", differing)
	}
	if b.Amend("ana", " ") == nil || b.Sign("ben") == nil {
		t.Fatal("it is amended without a reason, or signed twice")
	}
	if err := b.Amend("ana", "a missed lights mark"); err != nil {
		t.Fatal(err)
	}
	b.SetLights(annotations.LightsOff, 600e9)
	if s := b.summary(); s.About.Signature != nil || !strings.Contains(strings.Join(s.Signatures(), ""), "a missed lights mark") {
		t.Error(s.Signatures())
	}
	b.expect("counted", b.figures()["ledger.breathing.marks.counted"], "25")

	_ = b.Study.Close()
	earlier := filepath.Join(t.TempDir(), "signed.json")
	b.command("report", "--recording", b.Study.Recording.Path, "--as-signed", "last", "-o", earlier)
	var kept struct{ Breathing struct{ Obstructive int } }
	if text, _ := os.ReadFile(earlier); json.Unmarshal(text, &kept) != nil || kept.Breathing.Obstructive != 30 {
		t.Error(kept)
	}
}

func TestOptionsThatGiveOtherFiguresGiveAnUnsignedReport(t *testing.T) {
	b := signedHomeTest(t)
	_ = b.Study.Close()
	for flags, changed := range map[string]bool{"": false, "--reviewed-only": false, "--kind night": true, "--split 1800": true} {
		said := b.command(append([]string{"report", "--recording", b.Study.Recording.Path}, strings.Fields(flags)...)...)
		if strings.Contains(said, "not signed") != changed {
			t.Errorf("%q: %s", flags, said)
		}
	}
}

func TestAPhysicianSignsAfterTheScorerAndOnce(t *testing.T) {
	if homeTest.scored(t).Countersign("eva", "Moderate.") == nil {
		t.Error("a physician signed first")
	}
	b := signedHomeTest(t)
	if err := b.Countersign("eva", "Severe apnea."); err != nil || b.Countersign("ben", "None.") == nil {
		t.Fatal(err)
	}
	_ = b.Study.Close()
	b = open(t, b.Study.Recording.Path)
	kept := app.SignedReports(b.Request().Scoring)
	if s := b.summary(); s.Interpretation() != "Severe apnea." || s.About.Signature.Changed || !b.Study.Locked() ||
		len(kept) != 1 || !bytes.Contains(kept[0].JSON, []byte("Severe apnea.")) || !bytes.HasPrefix(kept[0].PDF, []byte("%PDF")) {
		t.Error(s.Signatures())
	}
}

func TestARecordingThatHasGrownKeepsItsScoringAndCountsOnlyWhatWasScored(t *testing.T) {
	half := homeTest
	half.Seconds /= 2
	b := half.scored(t, breathingDetectors...)
	b.DecideListed(true)
	_ = b.Study.Close()
	whole, _ := os.ReadFile(homeTest.write(t))
	if err := os.WriteFile(b.Study.Recording.Path, whole, 0o644); err != nil {
		t.Fatal(err)
	}
	b = open(t, b.Study.Recording.Path)
	f := b.figures()
	b.expect("REI", f["breathing.rei"], "30")
	b.expect("unscored", f["ledger.breathing.minutes.unscored"], "30")
	b.detect(breathingDetectors...)
	f = b.figures()
	b.expect("REI", f["breathing.rei"], "30")
	b.expect("counted", f["ledger.breathing.marks.counted"], "30")
}

func TestARecordingThatIsReplacedCannotBeSigned(t *testing.T) {
	b := homeTest.scored(t, breathingDetectors...)
	other := homeTest
	other.Every = 90
	samples, _ := os.ReadFile(other.write(t))
	if err := os.WriteFile(b.Study.Recording.Path, samples, 0o644); err != nil {
		t.Fatal(err)
	}
	if b.Sign("ana") == nil {
		t.Error("it was signed")
	}
}
