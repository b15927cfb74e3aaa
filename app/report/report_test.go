package report

import (
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/internal/testkit/needs"
	"huso/internal/testkit/publicdata"
)

var wasm = Options{PLMRules: rules.WASM2016}

// periodic has an epoch of N2 for each movement, which come 20 s apart.
func periodic(movements int) (file formats.File) {
	for i := range time.Duration(movements) {
		file.Marks = append(
			file.Marks,
			annotations.Mark{
				Onset:    i * annotations.DefaultEpoch,
				Duration: annotations.DefaultEpoch,
				Type:     annotations.N2.Type(),
				State:    annotations.Manual,
			},
			annotations.Mark{
				Onset:    i * 20 * time.Second,
				Duration: time.Second,
				Type:     annotations.LegMovement,
				State:    annotations.Candidate,
			},
		)
	}
	slices.SortStableFunc(file.Marks, annotations.ByOnset)
	return file
}

// The figures were worked out from each file's own rows, apart from this code.
func TestSleepFiguresOfRealHypnograms(t *testing.T) {
	for name, c := range map[string]struct {
		options formats.Options
		want    []float64 // TRT, TST, latency, REM latency (−1 for none), WASO
	}{
		"constructed/SN001.eannot":                        {formats.Options{}, []float64{427, 351.5, 4, 73.5, 71.5}},
		"plain-hypnogram/two_column.txt":                  {formats.Options{StageCodes: "rk"}, []float64{460, 431.5, 6.5, 101.5, 19}},
		"plain-hypnogram/ucddb008_stage.txt":              {formats.Options{StageCodes: "ucddb"}, []float64{384, 247, 25, 67, 106.5}},
		"plain-hypnogram/ds003768_sub-02-sleep-stage.tsv": {formats.Options{Scorer: "task-rest_run-1"}, []float64{10, 6, 4, -1, 0}},
	} {
		file, err := formats.Read(publicdata.Path(t, "formats/"+name), c.options)
		s := Summarise(file, wasm).Sleep
		got := []float64{float64(s.TRT), float64(s.TST), float64(s.Latency), float64(s.REMLatency), float64(s.WASO)}
		if math.IsNaN(got[3]) {
			got[3] = -1
		}
		if !slices.Equal(got, c.want) || err != nil {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func TestArtifactTakesItsTimeOutOfTheDensity(t *testing.T) {
	file := periodic(4)
	file.Marks = append(file.Marks, annotations.Mark{Onset: time.Second, Duration: time.Second, Type: annotations.Spindle},
		annotations.Mark{Onset: time.Minute, Duration: time.Minute, Type: annotations.Artifact})
	if density := Summarise(file, wasm).Spindles.DensityN2; density != 1 {
		t.Fatal(density)
	}
}

func TestThePDFWarnsOnEveryPageAndAnEmptyNightStillGetsOne(t *testing.T) {
	needs.Programs(t, "pdftotext")
	text := func(s Study) string {
		path := filepath.Join(t.TempDir(), "report.pdf")
		if err := s.Save(t.Context(), path, nil, nil); err != nil {
			t.Fatal(err)
		}
		out, _ := exec.Command("pdftotext", path, "-").Output()
		return string(out)
	}
	long := periodic(50)
	long.Marks = append(long.Marks, annotations.Mark{Duration: 15 * time.Second, Type: annotations.Apnea})
	long.Settings = map[string]string{"particulars": `{"comments":"` + strings.Repeat(`A remark.\n`, 40) + `"}`}
	full := text(Study{Title: "Begoña Иванова 😴", Scoring: long, Options: wasm})
	pages := strings.Count(full, "\f")
	if pages < 2 || !strings.Contains(full, "Comments") || strings.Count(full, "Not fully reviewed") != pages ||
		!strings.Contains(full, "Begoña Иванова") {
		t.Error(full)
	}
	if empty := text(Study{Options: wasm}); !strings.Contains(empty, "no stages are scored") || strings.Contains(empty, "0.0") {
		t.Error(empty)
	}
}

func BenchmarkIndicesOf5000Movements(b *testing.B) {
	for file := periodic(5000); b.Loop(); {
		Summarise(file, wasm)
	}
}

func BenchmarkPDF(b *testing.B) {
	for s := (Study{Scoring: periodic(1000), Options: wasm}); b.Loop(); {
		if err := s.WritePDF(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}
