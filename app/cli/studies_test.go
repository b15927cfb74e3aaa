package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/apptest"
	"huso/assets"
	"huso/internal/testkit/needs"
	"huso/internal/testkit/sandbox"
	"huso/recording"
)

const expertScoring = "onset\tduration\ttrial_type\n0\t900\tstage_N2\n100\t15\tobstructive_apnea\n"

// cohort is a folder of small made-up nights, with a home of its own.
type cohort struct {
	t   *testing.T
	dir string
}

func newCohort(t *testing.T) cohort {
	sandbox.Home(t)
	return cohort{t, t.TempDir()}
}

func (c cohort) path(name string) string { return filepath.Join(c.dir, name) }

func (c cohort) write(name, content string) string {
	c.t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(c.path(name)), 0o755), os.WriteFile(c.path(name), []byte(content), 0o644)); err != nil {
		c.t.Fatal(err)
	}
	return c.path(name)
}

func (c cohort) read(name string) string {
	content, _ := os.ReadFile(c.path(name))
	return string(content)
}

// smallNight is a quarter of an hour from 23:00, whose samples differ by seed.
func smallNight(seed int, remark string) string {
	var data strings.Builder
	_ = recording.EDFPlus{
		Start:       time.Date(2024, 5, 30, 23, 0, 0, 0, time.UTC),
		Records:     30,
		Record:      30 * time.Second,
		Annotations: []recording.Annotation{{Text: remark}},
		Signals:     []recording.EDFSignal{{Label: "SpO2", Unit: "%", Range: 100, Samples: 30}, {Label: "Aux", Range: 1000, Samples: 30}},
		Fill: func(record int, signals [][]float64) {
			for i := range 30 {
				signals[0][i], signals[1][i] = 96, float64(seed)
				if record%7 == 6 && i > 5 && i < 25 {
					signals[0][i] = 91
				}
			}
		},
	}.Write(&data)
	return data.String()
}

func (c cohort) night(name string, seed int) string { return c.write(name, smallNight(seed, "Remark")) }

// scored is a night whose scoring file holds expertScoring.
func (c cohort) scored(name string, seed int, flags ...string) string {
	path := c.night(name, seed)
	scoring := c.write(strings.TrimSuffix(name, ".edf")+".tsv", expertScoring)
	succeed(c.t, append([]string{"batch", filepath.Dir(path), "-o", c.t.TempDir(), "--save"}, flags...)...)
	_ = os.Remove(scoring)
	return path
}

func (c cohort) batch(input string, flags ...string) outcome {
	return run(append([]string{"batch", c.path(input), "-o", c.path("out")}, flags...)...)
}

// withStart rewrites the date and time in an EDF's header, as an anonymiser does.
func withStart(edf, stamp string) string {
	return edf[:88] + fmt.Sprintf("%-80s", "Startdate X X X X") + stamp + edf[184:]
}

func expect(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if unwanted, negated := strings.CutPrefix(want, "!"); strings.Contains(text, unwanted) == negated {
			t.Errorf("want %q in:\n%s", want, text)
		}
	}
}

func TestAScoringFilesMarksStayPutWhenTheClockChanges(t *testing.T) {
	c := newCohort(t)
	corrected := c.scored("a/n.edf", 1, "--start", "2024-05-30 23:05:00")
	anonymised := c.scored("b/n.edf", 2)
	c.write("b/n.edf", withStart(smallNight(2, "xxxxxx"), "01.01.8523.01.00"))
	for folder, path := range map[string]string{"a": corrected, "b": anonymised} {
		c.batch(folder)
		const apnea = "100.000\t15.000\tobstructive_apnea"
		expect(t, c.read("out/n.edf.events.tsv"), apnea)
		expect(t, succeed(t, "convert", path+".huso", "--recording", path), apnea)
		expect(t, succeed(t, "convert", "--recording", path), apnea)
	}
	expect(t, succeed(t, "info", corrected), "23:05:00")
}

func TestAnotherRecordingsScoringFileIsRefusedEverywhere(t *testing.T) {
	c := newCohort(t)
	c.scored("a/n.edf", 1)
	night := c.night("b/n.edf", 2)
	scoring := c.write("b/n.edf.huso", c.read("a/n.edf.huso"))
	manifest := c.write("m.csv", "recording,scoring,subject\nb/n.edf,a/n.edf.huso,s\n")
	for _, o := range []outcome{
		run("detect", night, "--save"), run("report", scoring, "--recording", night), run("convert", c.path("a/n.edf.huso"), "--recording", night),
		c.batch("b"), run("evaluate", "desaturations", "--manifest", manifest),
	} {
		if o.status != 1 || !strings.Contains(o.log, "belongs to another recording") {
			t.Errorf("%+v", o)
		}
	}
}

func TestBatchPairsByNameJoinsAndNeverAddsTwoScorersUp(t *testing.T) {
	c := newCohort(t)
	for seed, name := range []string{"P01", "P01_night2", "P02"} {
		c.night("in/"+name+".edf", seed)
	}
	c.write("in/P01_night2_stages.txt", strings.Repeat("N2\n", 30))
	c.write("in/P01_night2_events.tsv", expertScoring)
	c.write("in/P01_night2_lights.csv", "onset,duration,event\n10,0,Lights off\n")
	c.write("in/P02_ana.tsv", expertScoring)
	c.write("in/P02_bob.tsv", strings.Replace(expertScoring, "100", "101", 1))
	c.write("in/P09.tsv", expertScoring)
	expect(t, c.batch("in").log, "P02.edf failed: P02_ana.tsv and P02_bob.tsv", "P09.tsv is not used", "P01_night2_stages.txt is not used")
	expect(t, c.read("out/P01.edf.events.tsv"), "!manual")
	expect(t, c.read("out/P01_night2.edf.events.tsv"), "stage_N2", "obstructive_apnea", "lights_off")
	expect(t, c.batch("in", "--scorer", "bob").log, "0 failed", "P02_ana.tsv is not used")
	expect(t, c.read("out/P02.edf.events.tsv"), "101.000\t15", "!100.000\t15")
}

func TestBatchAppliesCorrectionsAndFindsAScoringFileKeptElsewhere(t *testing.T) {
	c := newCohort(t)
	night := c.night("in/n.edf", 96) // Aux is then a steady saturation
	study, _ := app.Open(night, app.Options{})
	study.Scoring.SetStage(study.Grid().Span(0), annotations.N3)
	err := errors.Join(
		study.SaveAs(c.path("elsewhere")),
		study.SetOverrides(app.Overrides{Roles: map[string]recording.Role{"Aux": recording.Snore}}),
	)
	if err := errors.Join(err, study.Close()); err != nil {
		t.Fatal(err)
	}
	c.batch("in")
	expect(t, c.read("out/n.edf.events.tsv"), "stage_N3", "desaturation")
	succeed(t, "detect", night, "--save", "--role", "Aux=spo2", "--role", "SpO2=other")
	c.batch("in")
	expect(t, c.read("out/n.edf.events.tsv"), "stage_N3", "!desaturation")
}

func TestBatchNamesAScoringThatChangedAfterItWasSaved(t *testing.T) {
	c := newCohort(t)
	c.scored("in/n.edf", 1)
	c.write("in/n.tsv", expertScoring)
	expect(t, c.batch("in").log, "!not used")
	c.write("in/n.tsv", expertScoring+"300\t15\thypopnea\n")
	expect(t, c.batch("in").log, "n.tsv is not used")
}

func TestBatchDoesANightAgainWhenTheModelChanges(t *testing.T) {
	c := newCohort(t)
	night := apptest.Night(t)
	model, _ := assets.Models.ReadFile("models/spindles-default.json")
	var stamps []string
	for _, content := range []string{string(model), string(model), strings.Replace(string(model), `"training_data":"`, `"training_data":"Refitted. `, 1)} {
		succeed(t, "batch", filepath.Dir(night), "-o", c.path("out"), "--only", "spindles", "--model", c.write("model.json", content))
		stamps = append(stamps, c.read("out/night.edf.done"))
	}
	if stamps[0] != stamps[1] || stamps[1] == stamps[2] {
		t.Error(stamps)
	}
}

func TestBatchNamesALinkedFolderAndGoesOn(t *testing.T) {
	c := newCohort(t)
	c.night("in/a.edf", 1)
	c.night("other/b.edf", 2)
	_ = os.Symlink(c.path("other"), c.path("in/link"))
	expect(t, c.batch("in").log, "link is a link to a folder", "1 nights, 0 failed")
}

func TestBatchReplacesItsOwnEventsTableButNoneThatAPersonChanged(t *testing.T) {
	for _, folder := range []string{"in", "out"} {
		c := newCohort(t)
		c.night("in/n.edf", 1)
		c.write("in/n.tsv", expertScoring)
		for _, rules := range []string{"aasm", "classic"} {
			succeed(t, "batch", c.path("in"), "-o", c.path(folder), "--plm-rules", rules)
		}
		corrected := strings.Replace(c.read(folder+"/n.edf.events.tsv"), "candidate", "rejected", 1)
		c.write(folder+"/n.edf.events.tsv", corrected)
		if o := run("batch", c.path("in"), "-o", c.path(folder)); o.status != 1 || c.read(folder+"/n.edf.events.tsv") != corrected {
			t.Errorf("%s: %+v", folder, o)
		}
	}
}

func TestOnlyAnEarlierOutputOfTheSameKindIsReplaced(t *testing.T) {
	c := newCohort(t)
	night := c.scored("n.edf", 1)
	scoring := c.write("expert.tsv", expertScoring)
	manifest := c.write("m.csv", "recording,scoring,subject,hypnogram,channel\nn.edf,expert.tsv,a,h.txt,Aux\n")
	c.write("h.txt", "N2\nN2\n")
	c.write("samples.txt", "1.5\n2.5\n")
	c.write("damaged.edf", c.read("n.edf")[:244]+"1s      "+c.read("n.edf")[252:])
	c.write("lab.xml", "<PSGAnnotation><SoftwareVersion>Compumedics</SoftwareVersion></PSGAnnotation>")
	c.write("letter.pdf", "%PDF-1.4")
	for command, targets := range map[string]string{
		"convert " + scoring: "n.edf n.edf.huso samples.txt damaged.edf lab.xml m.csv expert.tsv", "report " + scoring: "letter.pdf m.csv",
		"train spindles --manifest " + manifest: "h.txt n.edf.huso n.edf samples.txt new.huso",
	} {
		for target := range strings.FieldsSeq(targets) {
			before := c.read(target)
			if o := run(
				append(strings.Fields(command), "-o", c.path(target))...); !strings.Contains(o.log, "never written over") ||
				c.read(target) != before {
				t.Errorf("%s -o %s: %+v", command, target, o)
			}
		}
	}
	for command, extensions := range map[string]string{"convert": "tsv csv xlsx edf xml annot txt eannot", "report": "pdf csv json"} {
		for extension := range strings.FieldsSeq(extensions + " " + extensions) {
			succeed(t, command, scoring, "--recording", night, "-o", c.path(command+"."+extension))
		}
	}
	demo := apptest.Night(t)
	for _, name := range []string{"a.png", "a.png", "a.svg", "a.svg"} {
		succeed(t, "fit", demo, "--at", "400", "--duration", "1", "-o", c.path(name))
	}
}

func TestTheReportsTitleCanStandInForTheFilesName(t *testing.T) {
	needs.Programs(t, "pdftotext")
	c := newCohort(t)
	succeed(t, "report", c.write("Quixote.tsv", expertScoring), "--title", "Study 7", "-o", c.path("r.pdf"))
	text, _ := exec.Command("pdftotext", c.path("r.pdf"), "-").Output()
	expect(t, string(text), "Study 7", "!Quixote")
}
