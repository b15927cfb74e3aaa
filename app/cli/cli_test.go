package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"huso/app/apptest"
	"huso/internal/testkit/publicdata"
)

type outcome struct {
	status   int
	out, log string
}

func run(args ...string) outcome {
	var out, log strings.Builder
	status := Run(args, &out, &log, nil)
	return outcome{status, out.String(), log.String()}
}

func succeed(t testing.TB, args ...string) string {
	t.Helper()
	o := run(args...)
	if o.status != 0 {
		t.Fatalf("huso %v: status %d: %s", args, o.status, o.log)
	}
	return o.out
}

func decode[T any](t testing.TB, args ...string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(succeed(t, append(args, "--json")...)), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestFailuresAndWrongUsageHaveTheirOwnStatus(t *testing.T) {
	night := apptest.Night(t)
	text := apptest.File(t, "flat.txt", strings.Repeat("0\n", 9000))
	for _, c := range []struct {
		status int
		cause  string
		args   []string
	}{
		{2, "unknown flag", []string{"info", night, "--colour"}},
		{2, "did you mean \"detect\"", []string{"detcet"}},
		{2, "required flag", []string{"samples", night}},
		{2, "no detector", []string{"detect", night, "--only", "dreams"}},
		{2, "no method", []string{"detect", night, "--only", "spindles", "--method", "guess"}},
		{2, "no setting", []string{"detect", night, "--only", "spindles", "--set", "luck=1"}},
		{2, "picks no format", []string{"detect", night, "-o", filepath.Join(t.TempDir(), "x.doc")}},
		{2, "--rate", []string{"info", text}},
		{1, "no such file", []string{"info", "absent.edf"}},
		{1, "empty", []string{"info", apptest.File(t, "a.edf", "")}},
		{1, "not a recording", []string{"info", apptest.File(t, "a.edf", "hello")}},
		{1, "no channel \"T3\"", []string{"samples", night, "--channel", "T3"}},
		{1, "flat", []string{"detect", text, "--rate", "100", "--only", "spindles"}},
		{1, "never written over", []string{"detect", night, "-o", night}},
		{1, "no window", []string{night}},
	} {
		if o := run(c.args...); o.status != c.status || !strings.Contains(o.log, c.cause) || o.out != "" {
			t.Errorf("%v: %+v", c.args, o)
		}
	}
}

func TestInfoHasTheContractsFields(t *testing.T) {
	info := decode[map[string]json.RawMessage](t, "info", publicdata.Path(t, "formats/edfplus-d/edfPlusD.edf"))
	for field, want := range map[string]string{
		"start": `"2009-12-10T12:44:02"`, "duration_s": "20", "gaps": "[[1,2],[3,4],[10,12],[13,15],[16,19]]", "annotations": "1", "warnings": "[]",
		"channels": `[{"label":"squarewave","unit":"uV","rate_hz":200,"samples":2200,"role":"other"}`,
	} {
		if got := strings.Join(strings.Fields(string(info[field])), ""); !strings.HasPrefix(got, want) {
			t.Errorf("%s is %s", field, got)
		}
	}
}

func TestSamplesAreInTheFilesUnit(t *testing.T) {
	text := apptest.File(t, "a.csv", "C4,M1\n1,0.5\n2,0.25\n3,0\n")
	got := succeed(t, "samples", text, "--rate", "2", "--unit", "mV", "--channel", "c4-m1", "--from", "0.5", "--to", "1.5")
	if got != "1.75\n3\n" {
		t.Fatal(got)
	}
}

func TestOnlySaveWritesAScoringFileAndConvertReadsItBack(t *testing.T) {
	night := apptest.Night(t)
	printed := succeed(t, "detect", night, "--only", "spindles")
	if _, err := os.Stat(night + ".huso"); err == nil || strings.Count(printed, "\tcandidate\t") < 3 ||
		!strings.Contains(printed, "synthetic") {
		t.Fatal(printed, err)
	}
	succeed(t, "detect", night, "--only", "spindles", "--save")
	succeed(t, "detect", night, "--only", "spindles", "--save")
	if stored := succeed(t, "convert", night+".huso", "--recording", night); stored != printed {
		t.Error(stored)
	}
	if reviewed := succeed(t, "convert", night+".huso", "--reviewed-only"); strings.Count(reviewed, "\n") != 1 {
		t.Error(reviewed)
	}
}
