package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"huso/app/apptest"
	"huso/app/report"
	"huso/internal/testkit/needs"
)

func TestAReportKeepsEveryFieldOfTheFirstRelease(t *testing.T) {
	released, err := os.ReadFile("../testdata/release-0.1.0/report.csv")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "report.csv")
	_ = os.WriteFile(path, released, 0o644) // which a new report may replace
	succeed(t, "report", apptest.File(t, "stages.txt", "W\nN2\n"), "-o", path)
	now, _ := os.ReadFile(path)
	header := func(data []byte) []string { return strings.Split(strings.Fields(string(data))[0], ",") }
	for _, column := range header(released) {
		if !slices.Contains(header(now), column) {
			t.Errorf("%s is gone", column)
		}
	}
}

func TestTheReportsFlags(t *testing.T) {
	needs.Programs(t, "pdftotext", "pdfinfo", "pdfimages")
	night := apptest.Night(t)
	path := filepath.Join(t.TempDir(), "report.pdf")
	succeed(t, "detect", night, "--save")
	succeed(
		t,
		"report",
		"--recording",
		night,
		"-o",
		path,
		"--paper",
		"letter",
		"--language",
		"es",
		"--no-file-name",
		"--split",
		"450",
		"--hypopnea-rule",
		"4",
	)
	defer succeed(t, "report", "--recording", night, "--language", "en")
	output := func(args ...string) string { out, _ := exec.Command(args[0], args[1:]...).Output(); return string(out) }
	text := output("pdftotext", path, "-")
	if !strings.Contains(text, "La noche dividida") || !strings.Contains(text, "hipopnea: desaturación del 4%") ||
		strings.Contains(text, "night.edf") {
		t.Error(text)
	}
	if !strings.Contains(output("pdfinfo", path), "letter") || strings.Contains(output("pdfimages", "-list", path), "rgb") {
		t.Error("the paper is not Letter, or a chart is a picture")
	}
	positions := decode[report.Summary](t, "report", "--recording", night, "--position-codes", "1=prone,2=prone,3=prone")
	if positions.Positions["prone"] != positions.Sleep.TST {
		t.Error(positions.Positions)
	}
	for _, args := range [][]string{{"--paper", "a3"}, {"--hypopnea-rule", "5"}, {"--split", "-1"}, {"--position-codes", "1=up"}, {"--language", "fr"}} {
		if o := run(append([]string{"report", "--recording", night}, args...)...); o.status != 2 {
			t.Errorf("%v: %+v", args, o)
		}
	}
}
