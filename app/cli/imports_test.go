package cli

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"huso/annotations"
	"huso/app"
	"huso/internal/testkit/publicdata"
	"huso/recording"
)

type countedReport struct {
	Breathing struct {
		AHI     *float64 `json:"ahi"`
		Index   *float64 `json:"desaturation_index"`
		Shallow int      `json:"shallow_desaturations"`
	}
	NotCounted map[string]int `json:"not_counted"`
}

const oddScoring = "onset,duration,event\n0,870,N2\n870,30,Stage X\n100,15,Hypopnea\n200,15,Blip\n300,20,Desat - Drop 2 %\n400,20,Desat - Drop 3 %\n"

func TestWhatIsNotCountedIsNamedOnEveryPath(t *testing.T) {
	c := newCohort(t)
	night := c.night("in/n.edf", 1)
	scoring := c.write("in/n.csv", oddScoring)
	expect(t, c.batch("in", "--save", "--only", "desaturations").log, `"Blip" (1)`, `"Stage X" (1)`)
	expect(t, c.read("out/cohort.csv"), `""Blip"" (1), ""Stage X"" (1)`)
	for _, path := range []string{scoring, night + ".huso"} {
		if got := decode[countedReport](t, "report", path); fmt.Sprint(got.NotCounted) != "map[Blip:1 Stage X:1]" ||
			got.Breathing.Shallow != 1 {
			t.Errorf("%s: %+v", path, got)
		}
	}
}

func TestALabelMapIsAFileOrTheLaboratorysOwn(t *testing.T) {
	c := newCohort(t)
	scoring := c.write("n.csv", oddScoring)
	got := decode[countedReport](t, "report", scoring, "--labels", c.write("map.csv", "Blip,hypopnea\nStage X,N3\n"))
	if *got.Breathing.AHI != 8 ||
		len(got.NotCounted) > 0 {
		t.Errorf("%+v", got)
	}
	if err := app.KeepLabels(map[string]annotations.Type{"Blip": annotations.Note}); err != nil {
		t.Fatal(err)
	}
	if got := decode[countedReport](t, "report", scoring); len(got.NotCounted) != 1 {
		t.Errorf("%+v", got)
	}
}

func TestANightInPartsIsOneRowUnlessALaterPartWasScoredAlone(t *testing.T) {
	c := newCohort(t)
	second := c.write("in/a[002].edf", strings.Replace(smallNight(2, "Remark"), "23.00.00", "23.15.00", 1))
	c.write("in/a.tsv", "onset\tduration\ttrial_type\n0\t1800\tstage_N2\n1000\t15\thypopnea\n")
	c.night("in/a[001].edf", 1)
	expect(t, c.batch("in").log, "1 nights", "!not used")
	expect(t, c.read("out/a[001].edf.events.tsv"), "1000.000\t15.000\thypopnea", "1770.000")
	study, err := app.Open(second, app.Options{Recording: recording.Options{Alone: true}})
	if err != nil {
		t.Fatal(err)
	}
	study.Scoring.SetStage(study.Grid().Span(0), annotations.REM)
	_ = study.Close()
	expect(t, succeed(t, "convert", "--recording", second), "0.000\t30.000\tstage_R")
	expect(t, c.batch("in").log, "2 nights")
}

func TestOnlyFallsOfThreePointsCountOnARealScoring(t *testing.T) {
	got := decode[countedReport](t, "report", publicdata.Path(t, "formats/profusion-xml/learn-nsrr01.xml"))
	if math.Abs(*got.Breathing.Index-11.2) > 0.05 || got.Breathing.Shallow != 137 {
		t.Error(*got.Breathing.Index, got.Breathing.Shallow)
	}
	expect(t, succeed(t, "info", publicdata.Path(t, "breathing/home/home002.edf"), "--json"), `"annotations": 0`)
}

func TestAManifestInAnotherCodePageSaysSo(t *testing.T) {
	manifest := newCohort(t).write("m.csv", "recording,scoring,subject\n\xed\xee\xf7\xfc.edf,a.tsv,1\n")
	expect(t, run("evaluate", "spindles", "--manifest", manifest).log, "save it as UTF-8")
}
