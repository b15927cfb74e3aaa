package spindle

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/internal/waveform"
	"huso/recording"
)

// The second spindle straddles an epoch's edge.
var planted = []float64{10, 29.5, 50, 75}

func plantedNight(rate float64) []float64 {
	x := waveform.Background(90, rate)
	for _, at := range planted {
		waveform.Add(x, waveform.Burst(13, 25, 1.2, rate), at, rate)
	}
	return x
}

func checkPlanted(t *testing.T, events []analysis.Event) {
	t.Helper()
	if len(events) != len(planted) {
		t.Fatalf("found %v", events)
	}
	for i, e := range events {
		want := recording.Span{Start: recording.Seconds(planted[i]), End: recording.Seconds(planted[i] + 1.2)}
		if e.IoU(want) < 0.6 || math.Abs(e.Frequency-13) > 0.5 || e.Amplitude < 25 || e.Amplitude > 65 {
			t.Errorf("%+v, want %v at 13 Hz", e, want)
		}
	}
}

func TestPredetectorFindsTheSameSpindlesAtAnyRate(t *testing.T) {
	for _, rate := range []float64{100, 200, 512} {
		events, err := Predetect(t.Context(), recording.FromSamples("C3", recording.EEG, rate, plantedNight(rate)), 1, DefaultMorletOptions())
		if err != nil {
			t.Fatal(err)
		}
		checkPlanted(t, events)
	}
}

func TestSurveyNamesWhatIsWrong(t *testing.T) {
	for cause, spoil := range map[string]func(*recording.Signal, []float64){
		"rate too low":       func(s *recording.Signal, _ []float64) { s.Rate = 25 },
		"flat or clipped th": func(_ *recording.Signal, x []float64) { clear(x) },
		"clipped for 10s":    func(_ *recording.Signal, x []float64) { clear(x[1000:2000]) },
		"no voltage unit":    func(s *recording.Signal, _ []float64) { s.Calibrated = false },
		"probably wrong":     func(_ *recording.Signal, x []float64) { floats.Scale(1e-3, x) },
	} {
		x := plantedNight(100)
		s := recording.FromSamples("C3", recording.EEG, 100, x)
		spoil(&s, x)
		_, said, err := Survey(t.Context(), s)
		if err != nil {
			said = append(said, err.Error())
		}
		if len(said) != 1 || !strings.Contains(said[0], cause) {
			t.Errorf("want %q, got %q", cause, said)
		}
	}
}
