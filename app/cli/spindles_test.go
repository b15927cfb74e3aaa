package cli

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"huso/analysis"
	"huso/app/apptest"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

type agreement struct {
	TP, FP, FN, Epochs  int
	F1, Kappa, Accuracy float64
	Study               map[string]float64
}

func dreamsManifest(t *testing.T) string {
	publicdata.Path(t, "spindles/dreams")
	text, err := exec.Command("../../scripts/dreams-manifest").Output()
	if err != nil {
		t.Fatal(err)
	}
	return apptest.File(t, "dreams.tsv", string(text))
}

func textSignal(t *testing.T, x []float64, gain float64) string {
	var text strings.Builder
	for _, v := range x {
		fmt.Fprintf(&text, "%g\n", v*gain)
	}
	return apptest.File(t, "signal.txt", text.String())
}

func TestDefaultSpindlesMatchAnExpertOnSubjectsLeftOut(t *testing.T) {
	if a := decode[agreement](t, "evaluate", "spindles", "--manifest", dreamsManifest(t)); a.F1 < 0.68 || a.TP+a.FN != 235 {
		t.Fatalf("%+v", a)
	}
}

func TestMorletIsAheadOfItsBaselinesAndItsStudyIsDrawn(t *testing.T) {
	plots := t.TempDir()
	a := decode[agreement](t, "evaluate", "spindles", "--method", "morlet", "--manifest", dreamsManifest(t), "--plots", plots)
	if a.F1 < 0.6 || a.F1 <= a.Study["predetector_f1"] || a.F1 <= a.Study["duration_alone_f1"] || a.Study["orthogonal_roc_area"] < 0.8 {
		t.Errorf("%+v", a)
	}
	if drawn, _ := os.ReadDir(plots); len(drawn) != 12 {
		t.Error(drawn)
	}
}

func TestTrainingGivesAModelThatDetectUses(t *testing.T) {
	model := filepath.Join(t.TempDir(), "model.json")
	excerpt := publicdata.Path(t, "spindles/dreams/excerpt1.txt")
	succeed(t, "train", "spindles", "--manifest", dreamsManifest(t), "-o", model)
	if succeed(t, "detect", excerpt, "--rate", "100", "--only", "spindles", "--model", model) != succeed(
		t,
		"detect",
		excerpt,
		"--rate",
		"100",
		"--only",
		"spindles",
	) {
		t.Error("the embedded model is not what training gives: run make models")
	}
	data, _ := os.ReadFile(model)
	for cause, text := range map[string]string{
		"newer Huso": strings.Replace(string(data), `"format":1`, `"format":9`, 1), "not a Huso model": string(data[:99]),
		"damaged": strings.Replace(string(data), `"weights":[`, `"weights":[1,`, 1),
	} {
		if o := run("detect", excerpt, "--rate", "100", "--only", "spindles", "--model", apptest.File(t, "m", text)); o.status != 1 ||
			!strings.Contains(o.log, cause) {
			t.Errorf("%s: %+v", cause, o)
		}
	}
}

func TestTheTwoExpertsAgreeAsPublished(t *testing.T) {
	var tp, others int
	for n := 1; n <= 5; n++ {
		expert := func(e int) string {
			return publicdata.Path(t, fmt.Sprintf("spindles/dreams/Visual_scoring%d_excerpt%d.txt", e, n))
		}
		a := decode[agreement](t, "compare", expert(1), expert(2), "--to", "1000")
		tp, others = tp+a.TP, others+a.FP+a.FN
	}
	if f1 := float64(2*tp) / float64(2*tp+others); math.Abs(f1-0.63) > 0.005 {
		t.Fatal(f1)
	}
}

func TestFitRecoversAMorletWaveAndDrawsIt(t *testing.T) {
	x := waveform.Background(20, 200)
	for i := range x {
		tau := float64(i)/200 - 10
		x[i] = x[i]/3 + 30*math.Exp(-4*tau*tau)*math.Cos(2*math.Pi*13*tau)
	}
	picture := filepath.Join(t.TempDir(), "fit.svg")
	fit := decode[fitInfo](t, "fit", textSignal(t, x, 1), "--rate", "200", "--at", "9.4", "--duration", "1.2", "--omp", "-o", picture)
	if z := fit.Zones[0]; len(fit.Features) != 8 || math.Abs(float64(z.Frequency)-13) > 0.3 || math.Abs(float64(z.Amplitude)-30) > 4 ||
		math.Abs(float64(z.Beta)-2) > 0.6 {
		t.Errorf("%+v", fit)
	}
	if svg, _ := os.ReadFile(picture); !strings.Contains(string(svg), "Empirical modes") {
		t.Error("no figure")
	}
}

func TestTheSameEEGAtAnyRateGivesTheSameSpindles(t *testing.T) {
	r, err := recording.Open(publicdata.Path(t, "spindles/dreams/excerpt2.txt"), recording.Options{Rate: 200})
	if err != nil {
		t.Fatal(err)
	}
	for _, method := range []string{"default", "morlet"} {
		var found []string
		for _, rate := range []float64{100, 200, 256, 512} {
			b, _ := new(analysis.Reader).Read(r.Channel(0), recording.Span{End: r.Duration}, 0, rate)
			marks := succeed(t, "detect", textSignal(t, b.X, 1), "--rate", fmt.Sprint(rate), "--only", "spindles", "--method", method)
			found = append(found, apptest.File(t, "marks.tsv", marks))
			for i, other := range found[:len(found)-1] {
				if a := decode[agreement](t, "compare", other, found[len(found)-1]); a.F1 < 0.95 {
					t.Errorf("%s at %g Hz against rate %d: F1 %g", method, rate, i, a.F1)
				}
			}
		}
	}
}

func TestAWrongUnitIsNamedAndTheSpindlesAreStillFound(t *testing.T) {
	x := waveform.Add(waveform.Background(60, 100), waveform.Burst(13, 25, 1.2, 100), 30, 100)
	for _, method := range []string{"default", "morlet"} {
		right := succeed(t, "detect", textSignal(t, x, 1), "--rate", "100", "--only", "spindles", "--method", method)
		wrong := run("detect", textSignal(t, x, 1e-3), "--rate", "100", "--only", "spindles", "--method", method)
		if wrong.out != right || !strings.Contains(right, "spindle") || !strings.Contains(wrong.log, "unit is probably wrong") {
			t.Errorf("%s: %s %+v", method, right, wrong)
		}
	}
}
