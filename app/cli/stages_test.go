package cli

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/apptest"
	"huso/app/detectors"
	"huso/app/report"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func TestPLMCountsAreThoseOfPLMScoRe(t *testing.T) {
	s := decode[report.Summary](t, "report", publicdata.Path(t, "legs/Male71yrs_scoring.edf"), "--whole-file")
	l := s.Legs
	got := []int{
		l.Movements,
		l.Candidates,
		l.Bilateral,
		l.Respiratory,
		l.Series,
		l.PLM,
		l.CandidatesInSleep,
		l.PLMS,
		l.WithoutRespiratory,
		l.WithArousal,
		int(s.Sleep.TST),
	}
	if !slices.Equal(got, []int{805, 804, 432, 293, 53, 519, 724, 482, 306, 58, 350}) {
		t.Fatal(got)
	}
}

func ucddb(t *testing.T) (*recording.Recording, []annotations.Mark) {
	r, err := recording.Open(publicdata.Path(t, "staging/ucddb/ucddb022.edf"), recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	truth, err := formats.Read(publicdata.Path(t, "staging/ucddb/ucddb022_stage.txt"), formats.Options{StageCodes: "ucddb"})
	if err != nil {
		t.Fatal(err)
	}
	return r, truth.Marks
}

func TestStagesTransferToAnotherLaboratoryAndLearningCostsLittle(t *testing.T) {
	r, truth := ucddb(t)
	d, _ := detectors.Named("stages")
	found, err := d.Run(t.Context(), r, detectors.Request{})
	if kappa := app.CompareStages(truth, found.Marks).Kappa; err != nil || kappa < 0.76 {
		t.Error(kappa, err)
	}
	for name, scored := range map[string]func(i int) bool{"first": func(i int) bool { return i < 40 }, "spread": func(i int) bool { return i%(len(truth)/40) == 0 && i/(len(truth)/40) < 40 }} {
		var parts [2][]annotations.Mark
		for i, m := range truth {
			k := learn.Class(scored(i))
			parts[k] = append(parts[k], m)
		}
		learnt, _, err := d.Learn(t.Context(), r, detectors.Request{Marks: parts[1]})
		before := app.CompareStages(parts[0], found.Marks).Kappa
		after := app.CompareStages(parts[0], learnt.Marks).Kappa
		t.Logf("%s 40 epochs: kappa %s before, %s after", name, before, after)
		if err != nil || after < before-0.01 {
			t.Error(err)
		}
	}
}

func TestHoursOfWakeAroundTheNightChangeLittle(t *testing.T) {
	r, truth := ucddb(t)
	s := r.Channel(0)
	var wake []float64
	for _, m := range annotations.OfTypes(truth, annotations.Wake.Type()) {
		if x, _, _ := s.Samples(nil, m.Span()); !slices.ContainsFunc(x, math.IsNaN) {
			wake = append(wake, x...)
		}
	}
	night, _, _ := s.Samples(nil, recording.Span{End: r.Duration})
	series.Bridge(night)
	wake = slices.Repeat(wake, 20)[:5*3600*128]
	for i := range truth {
		truth[i].Onset += 5 * time.Hour
	}
	out := filepath.Join(t.TempDir(), "stages.tsv")
	succeed(t, "detect", textSignal(t, slices.Concat(wake, night, wake), 20), "--rate", "128", "--only", "stages", "-o", out)
	found, _ := formats.Read(out, formats.Options{})
	if kappa := app.CompareStages(truth, found.Marks).Kappa; kappa < 0.7 {
		t.Fatal(kappa)
	}
}

func TestBothNetworksTrainOnBlocksOfOneNight(t *testing.T) {
	manifest := "recording,scoring,subject,from,to\n"
	for block := range 26 { // quarters of an hour, dealt into three groups
		manifest += fmt.Sprintf(
			"%s,%s,%d,%d,%d\n",
			publicdata.Path(t, "staging/ucddb/ucddb022.edf"),
			publicdata.Path(t, "staging/ucddb/ucddb022_stage.txt"),
			block%3,
			900*block,
			900*block+900,
		)
	}
	for _, method := range []string{"network-dft", "network-wpt"} {
		a := decode[agreement](
			t,
			"evaluate",
			"stages",
			"--method",
			method,
			"--stage-codes",
			"ucddb",
			"--manifest",
			apptest.File(t, "m.csv", manifest),
		)
		t.Logf("%s: accuracy %.3f, kappa %.3f", method, a.Accuracy, a.Kappa)
		if a.Kappa < 0.55 {
			t.Fail()
		}
		if o := run("detect", apptest.Night(t), "--only", "stages", "--method", method); o.status != 1 ||
			!strings.Contains(o.log, "huso train stages") {
			t.Errorf("%+v", o)
		}
	}
}

func TestAFlatStretchGetsNoStageAndAReason(t *testing.T) {
	x := waveform.Background(300, 100)
	clear(x[9000:15000])
	o := run("detect", textSignal(t, x, 1), "--rate", "100", "--only", "stages")
	if strings.Count(o.out, "stage_") != 8 || !strings.Contains(o.log, "flat or saturated in 2 epochs") ||
		!strings.Contains(o.log, "less sure") {
		t.Fatalf("%+v", o)
	}
}

// stagedExcerpts gives the rate of each DREAMS excerpt that has a hypnogram.
var stagedExcerpts = map[int]float64{1: 100, 2: 200, 3: 50, 4: 200, 5: 200, 7: 200}

func TestKComplexesAndFuzzySpindlesBelongToStageTwo(t *testing.T) {
	for name, method := range map[string]string{"k-complexes": "default", "spindles": "fuzzy"} {
		d, _ := detectors.Named(name)
		var events, epochs [6]float64
		for n, rate := range stagedExcerpts {
			r, _ := recording.Open(publicdata.Path(t, fmt.Sprintf("spindles/dreams/excerpt%d.txt", n)), recording.Options{Rate: rate})
			file, _ := formats.Read(
				publicdata.Path(t, fmt.Sprintf("spindles/dreams/Hypnogram_excerpt%d.txt", n)),
				formats.Options{StageCodes: "dreams"},
			)
			found, err := d.Run(t.Context(), r, detectors.Request{Method: method})
			if err != nil {
				t.Fatal(err)
			}
			h := annotations.NewHypnogram(file.Marks)
			for _, stage := range h.Stages {
				epochs[stage] += h.Epoch.Seconds() / 30
			}
			for _, m := range found.Marks {
				events[h.At(m.Onset)]++
			}
		}
		per100 := func(stage annotations.Stage) float64 { return 100 * events[stage] / epochs[stage] }
		n2 := per100(annotations.N2)
		n1 := per100(annotations.N1)
		wake := per100(annotations.Wake)
		t.Logf("%s per 100 epochs: N2 %.0f, N1 %.0f, W %.0f", name, n2, n1, wake)
		if n2 < 20 || n2 < 3*max(n1, wake) {
			t.Fail()
		}
	}
}

func TestPlantedSlowAndVertexWavesAreFound(t *testing.T) {
	x := waveform.Add(waveform.Background(60, 100), waveform.Sine(1, 120, 8, 100), 10, 100)
	waveform.Add(x, waveform.Sine(3, -160, 1.0/3, 100), 40.5, 100)
	path := textSignal(t, x, 0.5)
	if slow := strings.Count(succeed(t, "detect", path, "--rate", "100", "--only", "slow-waves"), "slow_wave"); slow < 7 || slow > 10 {
		t.Error(slow, "slow waves")
	}
	if vertex := succeed(t, "detect", path, "--rate", "100", "--only", "vertex-waves"); strings.Count(vertex, "vertex_wave") != 1 ||
		!strings.Contains(vertex, "\n40.") {
		t.Error(vertex)
	}
}

func TestHalfHoursFromAnotherLaboratoryAreStagedFarAboveChance(t *testing.T) {
	manifest := "recording,scoring,subject,rate\n"
	for n, rate := range stagedExcerpts {
		dreams := publicdata.Path(t, "spindles/dreams")
		manifest += fmt.Sprintf("%s/excerpt%d.txt,%s/Hypnogram_excerpt%d.txt,%d,%g\n", dreams, n, dreams, n, n, rate)
	}
	a := decode[agreement](
		t,
		"evaluate",
		"stages",
		"--stage-codes",
		"dreams",
		"--model",
		"../../assets/models/stages-default.json",
		"--manifest",
		apptest.File(t, "m.csv", manifest),
	)
	t.Logf("accuracy %.3f, kappa %.3f", a.Accuracy, a.Kappa)
	if a.Kappa < 0.4 {
		t.Fail()
	}
}
