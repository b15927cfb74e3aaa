package cli

import (
	"fmt"
	"strings"
	"testing"

	"huso/app/apptest"
	"huso/internal/testkit/sandbox"
)

func TestAnExportSaysWhatFollowsFromTheNight(t *testing.T) {
	sandbox.Home(t)
	text := "onset\tduration\ttrial_type\n0\t60\tstage_N2\n60\t240\tstage_R\n"
	for _, onset := range []int{10, 30, 50, 75, 250} {
		text += fmt.Sprint(onset, "\t2\tleg_movement\n")
	}
	exported := succeed(t, "convert", apptest.File(t, "night.tsv", text))
	expect(
		t,
		exported,
		"\tstage\tperiodic\tseries\tinterval_s\n",
		"\tN2\ttrue\t1\tn/a\n",
		"\tR\ttrue\t1\t25.000\n",
		"\tR\tfalse\tn/a\t175.000\n",
	)
	if again := succeed(t, "convert", apptest.File(t, "again.tsv", exported)); again != exported {
		t.Error("read again:\n", again)
	}
	expect(t, succeed(t, "detect", apptest.Night(t), "--only", "stages,spindles"), "\tstage\tphase_deg\tin_slow_wave")
}

func TestBatchWritesABIDSDerivative(t *testing.T) {
	c := newCohort(t)
	for i, name := range []string{"in/sub-01/ses-2/eeg/sub-01_ses-2_task-night_eeg.edf", "in/a-1.edf", "in/a1.edf", "in/b.edf"} {
		c.night(name, i)
	}
	for range 2 {
		succeed(t, "batch", c.path("in"), "-o", c.path("out"), "--bids")
	}
	expect(t, c.read("out/dataset_description.json"), `"derivative"`)
	for _, name := range []string{"sub-01/ses-2/eeg/sub-01_ses-2_task-night", "sub-b/eeg/sub-b_task-sleep"} {
		header, _, _ := strings.Cut(c.read("out/"+name+"_desc-huso_events.tsv"), "\n")
		for _, column := range strings.Fields(header)[2:] {
			expect(t, c.read("out/events.json"), `"`+column+`": {`)
		}
	}
	if subjects := strings.Count(c.read("out/participants.tsv"), "\nsub-"); subjects != 4 {
		t.Errorf("%d subjects", subjects)
	}
}
