package cli

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"huso/internal/testkit/made"
)

// apneic writes an hour with 30 apneas, and a laboratory's scoring of the first few beside it.
func (c cohort) apneic(scored int) (recording, scoring string) {
	night := made.Events{Seconds: 3600, First: 32, Every: 120, Length: 20, Count: 30}
	table := "onset\tduration\ttrial_type\n"
	for i := range scored {
		table += fmt.Sprintf("%d\t20\tobstructive_apnea\n", night.First+i*night.Every)
	}
	scoring = c.write("in/home_events.tsv", table)
	if err := made.Write(
		c.path("in/home.edf"),
		night.Breaths("Nasal pressure", 0.001),
		night.Breaths("Thorax", 0.7),
		night.SpO2(5),
	); err != nil {
		c.t.Fatal(err)
	}
	return c.path("in/home.edf"), scoring
}

func (c cohort) cell(column string) string {
	rows, _ := csv.NewReader(strings.NewReader(c.read("out/cohort.csv"))).ReadAll()
	return rows[1][slices.Index(rows[0], column)]
}

func TestCandidatesAreASecondOpinionOnAnImportedScoring(t *testing.T) {
	c := newCohort(t)
	recording, _ := c.apneic(12)
	for range 2 { // the second time, from the scoring file
		c.batch("in", "--save", "--redetect")
		got := fmt.Sprintln(c.cell("breathing.rei"), c.cell("ledger.breathing.marks.second_opinion") != "0", c.cell("checks"))
		expect(t, got, "12 true", "oxygen_disagrees")
	}
	expect(t, succeed(t, "report", "--json", "--recording", recording), `"rei": 12`)
}

func TestDetectLeavesAnExpertsTableAlone(t *testing.T) {
	c := newCohort(t)
	recording, scoring := c.apneic(12)
	before := c.read("in/home_events.tsv")
	if o := run("detect", recording, "--only", "breathing", "-o", scoring); o.status == 0 || c.read("in/home_events.tsv") != before {
		t.Error(o.log)
	}
	for range 2 {
		succeed(t, "detect", recording, "--only", "breathing", "-o", c.path("found.tsv"))
	}
}

func TestStageNSurvivesEveryFormat(t *testing.T) {
	c := newCohort(t)
	source := c.write("stages.tsv", "onset\tduration\ttrial_type\n0\t30\tWake\n30\t30\tNREM\n60\t30\tLight\n90\t30\tREM\n")
	for extension := range strings.FieldsSeq("tsv csv edf xlsx xml annot txt eannot") {
		succeed(t, "convert", source, "-o", c.path("out."+extension))
		if again := succeed(t, "convert", c.path("out."+extension)); strings.Count(again, "stage_N\t") != 2 {
			t.Errorf("%s: %s", extension, again)
		}
	}
}
