package legs_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/learn/metrics"
	"huso/analysis/legs"
	"huso/analysis/legs/simulate"
	"huso/assets"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func detect(t *testing.T, c legs.Channels) (found []recording.Span, said string) {
	var file struct{ Parameters legs.Model }
	data, _ := assets.Models.ReadFile("models/legs-default.json")
	if err := json.Unmarshal(data, &file); err != nil {
		t.Fatal(err)
	}
	leg, warnings, err := legs.Find(t.Context(), c, legs.Combined, nil, legs.DefaultOptions())
	if err != nil {
		return nil, err.Error()
	}
	for _, e := range file.Parameters.Select(leg) {
		found = append(found, e.Span)
	}
	return found, strings.Join(warnings, "\n")
}

func TestSimulatedNightsAtEveryRateFromFirstHourToLast(t *testing.T) {
	for i, rate := range []float64{100, 128, 200, 512} {
		night, err := simulate.New(publicdata.Path(t, "psg"), []uint64{101, 107, 112, 118}[i], rate, 8*3600) // 20 to 25 µV of heartbeat
		if err != nil {
			t.Fatal(err)
		}
		ecg := recording.FromSamples("ECG", recording.ECG, rate, night.ECG)
		for _, heart := range []*recording.Signal{&ecg, nil} {
			found, _ := detect(t, legs.Channels{EMG: recording.FromSamples("leg", recording.Leg, rate, night.EMG), ECG: heart})
			for _, hours := range []recording.Span{{End: 8 * time.Hour}, {End: time.Hour}, {Start: 7 * time.Hour, End: 8 * time.Hour}} {
				within := func(spans []recording.Span) (kept []recording.Span) {
					for _, s := range spans {
						if hours.Contains(s.Middle()) {
							kept = append(kept, s)
						}
					}
					return kept
				}
				truth, got := within(night.Movements), within(found)
				partners, counts := metrics.Match(truth, got, 0.2)
				var errors []float64
				for k, partner := range partners {
					if partner >= 0 {
						errors = append(errors, (got[partner].Start - truth[k].Start).Abs().Seconds())
					}
				}
				t.Logf("%g Hz, ECG %v, %v: F1 %.3f, onset error %.3f s", rate, heart != nil, hours, counts.F1(), series.Median(errors))
				if counts.F1() < 0.95 || series.Median(errors) >= 0.1 {
					t.Error(counts)
				}
			}
		}
	}
}

func TestBadSignalsAreNamedAndCauseNoFlood(t *testing.T) {
	const rate = 200
	for cause, spoil := range map[string]func(x []float64){
		"mains hum":      func(x []float64) { waveform.Add(x, waveform.Sine(50, 60, 900, rate), 0, rate) },
		"may be off":     func(x []float64) { waveform.Add(x, waveform.Noise(5, 90, 300, rate), 400, rate) },
		"flat":           func(x []float64) { clear(x[400*rate : 700*rate]) },
		"probably wrong": func(x []float64) { floats.Scale(1e-6, x) },
	} {
		x := waveform.Add(waveform.Noise(1, 1.5, 900, rate), waveform.Noise(2, 30, 2, rate), 100, rate)
		spoil(x)
		found, said := detect(t, legs.Channels{EMG: recording.FromSamples("leg", recording.Leg, rate, x)})
		if len(found) != 1 || math.Abs(found[0].Start.Seconds()-100) > 0.1 || !strings.Contains(said, cause) {
			t.Errorf("%s: %v, %q", cause, found, said)
		}
	}
	_, said := detect(t, legs.Channels{EMG: recording.FromSamples("leg", recording.Leg, 2, make([]float64, 6400))})
	if !strings.Contains(said, "rate too low") {
		t.Error(said)
	}
}

func TestRealMovementsAreFoundAndBriefSpikesAreNot(t *testing.T) {
	for file, burst := range map[string]recording.Span{
		"Female57yrs_APSG.edf": {Start: recording.Seconds(149.33), End: recording.Seconds(150.43)}, "SN5_sample.edf": {Start: 4 * time.Second, End: 7 * time.Second},
	} {
		r, err := recording.Open(publicdata.Path(t, "psg/"+file), recording.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var all []recording.Span
		for _, leg := range r.WithRole(recording.LegLeft, recording.LegRight) {
			found, _ := detect(t, legs.Channels{EMG: leg, ECG: &r.WithRole(recording.ECG)[0]})
			all = append(all, found...)
		}
		if _, counts := metrics.Match([]recording.Span{burst}, all, 0.2); counts.TP != 1 || len(analysis.Union(all, 0)) > 3 {
			t.Errorf("%s: %v", file, all)
		}
		_ = r.Close()
	}
}
