package cli

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"huso/app/apptest"
	"huso/app/detectors"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/sandbox"
	"huso/recording"
)

const firstCheckpoint = "robustsleepnet/pretrained_model/0dfcee73-055a-4c4d-929c-8fdf630e14f1/best_model.gz"

func TestTheNetworkGivesWhatItsAuthorsCodeGives(t *testing.T) {
	stages, _ := detectors.Named("stages")
	for expected, c := range map[string]struct {
		path     string
		rate     float64
		channels []string
	}{
		"excerpt2":    {"spindles/dreams/excerpt2.txt", 200, nil},
		"Female57yrs": {"psg/Female57yrs_APSG.edf", 0, []string{"C4-M1", "F4-M1", "O2-M1", "E1-M1"}},
	} {
		r, err := recording.Open(publicdata.Path(t, c.path), recording.Options{Rate: c.rate})
		if err != nil {
			t.Fatal(err)
		}
		result, err := stages.Run(t.Context(), r, detectors.Request{ModelFile: publicdata.Path(t, firstCheckpoint), Channels: c.channels})
		text, _ := os.ReadFile(publicdata.Path(t, "robustsleepnet/expected_"+expected+".tsv"))
		want := strings.Fields(string(text))[5:]
		if err != nil || 5*len(result.Marks) != len(want) {
			t.Fatal(len(result.Marks), err)
		}
		furthest := 0.0
		for i, cell := range want {
			p, _ := strconv.ParseFloat(cell, 64)
			furthest = max(furthest, math.Abs(p-float64(result.Marks[i/5].Probabilities[i%5])))
		}
		t.Logf("%s: within %.4f", expected, furthest)
		if furthest > 0.01 {
			t.Fail()
		}
	}
}

func TestNetworksAreAddedOnceNamedInTheReportAndRemoved(t *testing.T) {
	checkpoint := publicdata.Path(t, firstCheckpoint)
	night := apptest.Night(t)
	alone := succeed(t, "detect", night, "--only", "stages")
	expect(t, run("detect", night, "--only", "stages", "--method", "robustsleepnet").log, "huso models add", "Dreem")
	name := succeed(t, "models", "add", checkpoint)
	expect(t, succeed(t, "models", "add", filepath.Dir(checkpoint)), name)
	if listed := succeed(t, "models", "list"); listed != name || succeed(t, "detect", night, "--only", "stages", "--save") == alone {
		t.Error(listed)
	}
	expect(t, succeed(t, "report", "--recording", night, "--json"), "embedded + RobustSleepNet 0dfcee73")
	expect(t, succeed(t, "detect", night, "--only", "stages", "--set", "networks=0"), alone)
	succeed(t, "models", "remove", strings.TrimSpace(name))
	if run("models", "remove", "../settings").status != 1 || succeed(t, "detect", night, "--only", "stages") != alone {
		t.Error("it is still there")
	}
}

func TestUnderTwentyOneEpochsAreLeftToTheEmbeddedModel(t *testing.T) {
	checkpoint := publicdata.Path(t, firstCheckpoint)
	sandbox.Home(t)
	path := filepath.Join(t.TempDir(), "short.edf")
	succeed(t, "demo", "--write", path, "--hours", "0.15")
	o := run("detect", path, "--only", "stages", "--model", checkpoint)
	expect(t, fmt.Sprint(strings.Count(o.out, "stage_"), " ", o.log), "18 ", "the embedded model has staged 18")
}

func TestAFileThatIsNoCheckpointIsNotAdded(t *testing.T) {
	c := newCohort(t)
	for _, path := range []string{c.write("a/best_model.gz", "<html>"), c.path("a"), c.night("b/n.edf", 1), c.path("b")} {
		expect(t, run("models", "add", path).log, "no RobustSleepNet checkpoint")
	}
	if listed := succeed(t, "models", "list"); listed != "" {
		t.Error(listed)
	}
}
