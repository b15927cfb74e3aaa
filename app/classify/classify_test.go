package classify

import (
	"path/filepath"
	"strings"
	"testing"

	"huso/analysis/dsp/tfmap"
	"huso/analysis/segments"
	"huso/app/detectors"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// tones is a set of noisy segments, alternately at 8 and 28 Hz.
func tones(o segments.Options) Set {
	s := Set{Classes: []string{"slow", "fast"}, Length: 400}
	for i := range 24 {
		x := waveform.Add(waveform.Noise(uint64(i), 1, 4, 100), waveform.Sine(float64(8+20*(i%2)), 3, 4, 100), 0, 100)
		s.Add(o.MapOf(x), i%2)
	}
	return s
}

func smallMaps(kind tfmap.Kind) segments.Options {
	o := segments.DefaultOptions()
	o.Map, o.Size = kind, 32
	return o
}

func TestAnAutoregressionModelLabelsMapsOfTheKindThatItWasFittedOn(t *testing.T) {
	for _, unscaled := range []bool{true, false} {
		o := smallMaps(tfmap.Autoregression)
		path := filepath.Join(t.TempDir(), "model.json")
		o.Unscaled = unscaled
		if err := tones(o).Save(path, o, Result{}); err != nil {
			t.Fatal(err)
		}
		file, _ := detectors.ReadModel(path)
		c, err := ReadClassifier(path)
		if readByTheFirstRelease := file.Format == 1; err != nil || c.Options.Unscaled != unscaled || readByTheFirstRelease != unscaled {
			t.Errorf("fitted unscaled: %v; read as %+v in format %d, %v", unscaled, c.Options, file.Format, err)
		}
	}
}

func TestAClassTooSmallForTheFoldsIsNamed(t *testing.T) {
	o := smallMaps(tfmap.Spectrogram)
	if r, err := tones(o).Validate(t.Context(), 12, o); err != nil || r.Accuracy != 1 || r.Sensitivity[1] != 1 {
		t.Errorf("%+v, %v", r, err)
	}
	if _, err := tones(o).Validate(t.Context(), 13, o); err == nil || !strings.Contains(err.Error(), `"slow" has 12`) {
		t.Error(err)
	}
}

func TestEveryExperimentIsDrawn(t *testing.T) {
	o, folder := smallMaps(tfmap.Spectrogram), t.TempDir()
	if err := tones(o).SavePlots(t.Context(), folder, 3, o); err != nil {
		t.Fatal(err)
	}
	if drawn, _ := filepath.Glob(filepath.Join(folder, "*.png")); len(drawn) != 5 {
		t.Error(drawn)
	}
}

func TestAClassifierOfTheSecondReleaseStillLabels(t *testing.T) {
	c, err := ReadClassifier("../testdata/release-0.2.0/segments.json")
	if err != nil {
		t.Fatal(err)
	}
	for want, hz := range map[string]float64{"slow": 5, "fast": 20} {
		x := waveform.Add(waveform.Sine(hz, 30, 2.56, 100), waveform.Noise(1, 5, 2.56, 100), 0, 100)
		marks, err := c.Windows(t.Context(), recording.FromSamples("EEG", recording.EEG, 100, x))
		if err != nil || len(marks) != 1 || string(marks[0].Type) != want {
			t.Errorf("%g Hz: %v %v", hz, marks, err)
		}
	}
}
