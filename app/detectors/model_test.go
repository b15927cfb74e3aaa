package detectors

import (
	"testing"

	"huso/analysis/spindle"
	"huso/assets"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// A model that passes its check must be safe to use.
func FuzzModel(f *testing.F) {
	embedded, _ := assets.Models.ReadFile("models/spindles-default.json")
	f.Add(embedded)
	x := waveform.Add(waveform.Background(20, 100), waveform.Burst(13, 30, 1, 100), 9, 100)
	in := Input{Signals: []recording.Signal{recording.FromSamples("C3", recording.EEG, 100, x)}}
	night, _, err := sigmaSpindles.extract(f.Context(), in)
	if err != nil || len(night.Candidates) == 0 {
		f.Fatal(night.Candidates, err)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := parseModel(data, "fuzzed")
		if err != nil {
			return
		}
		if model, err := decodeModel[spindle.SigmaModel](file, spindle.SigmaFeatures); err == nil {
			for _, m := range sigmaSpindles.predict(model, night, in) {
				if !(m.Confidence.Value >= 0 && m.Confidence.Value <= 1) {
					t.Fatalf("a confidence of %g", m.Confidence.Value)
				}
			}
		}
	})
}
