package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/waveform"
)

func TestBonnIsClassifiedAndTheModelLabelsSegments(t *testing.T) {
	bonn := publicdata.Path(t, "bonn")
	model := filepath.Join(t.TempDir(), "model.json")
	if a := decode[agreement](t, "classify", bonn, "--classes", "normal=Z,O;interictal=N,F;ictal=S", "-o", model); a.Accuracy < 0.985 {
		t.Error(a.Accuracy)
	}
	if labels := succeed(t, "classify", filepath.Join(bonn, "S"), "--model", model); strings.Count(labels, "\tictal\t") < 95 {
		t.Error(labels)
	}
	marks := succeed(t, "classify", filepath.Join(bonn, "Z", "Z001.txt"), "--rate", "173.61", "--model", model)
	if !strings.Contains(marks, "\tnormal\t") {
		t.Error(marks)
	}
}

func TestEveryReductionTellsTwoTonesApartAndUnequalLengthsAreRefused(t *testing.T) {
	dir := t.TempDir()
	add := func(class, name string, x []float64) {
		_ = os.MkdirAll(filepath.Join(dir, class), 0o755)
		_ = os.Rename(textSignal(t, x, 1), filepath.Join(dir, class, name))
	}
	for i := range uint64(12) {
		add(
			[]string{"slow", "fast"}[i%2],
			string(rune('a'+i)),
			waveform.Add(waveform.Noise(i, 1, 4, 100), waveform.Sine(float64(8+20*(i%2)), 3, 4, 100), 0, 100),
		)
	}
	for i, reduction := range []string{"profile", "pca", "pls", "2dpca", "2dpls"} {
		relevance := []string{"variability", "uncertainty", "correlation"}[i%3]
		a := decode[agreement](
			t,
			"classify",
			dir,
			"--folds",
			"3",
			"--size",
			"32",
			"--reduce",
			reduction,
			"--relevance",
			relevance,
			"--keep",
			"0.3",
			"--plots",
			t.TempDir(),
		)
		if a.Accuracy < 1 {
			t.Error(reduction, a.Accuracy)
		}
	}
	add("slow", "short", waveform.Noise(1, 1, 3, 100))
	if o := run("classify", dir, "--folds", "3"); o.status != 1 || !strings.Contains(o.log, "short has 300 samples") {
		t.Errorf("%+v", o)
	}
}

func TestAutoregressionReachesItsPublishedAccuraciesOnBonn(t *testing.T) {
	bonn := publicdata.Path(t, "bonn")
	for options, published := range map[string]float64{
		"--reduce pls --keep 0.25 --components 11": 0.954, "--reduce pca --keep 0.35 --components 17": 0.896,
		"--reduce 2dpca --keep 0.3": 0.950, "--reduce 2dpca": 0.958,
	} {
		args := append(strings.Fields("classify --classes normal=Z,O;interictal=N,F;ictal=S --map autoregression "+options), bonn)
		if a := decode[agreement](t, args...); a.Accuracy < published {
			t.Errorf("%s: %g, published %g", options, a.Accuracy, published)
		}
	}
}
