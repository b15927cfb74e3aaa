package quality

import (
	"math"
	"slices"
	"testing"
	"time"

	"huso/analysis"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

const testRate = 200

func judged(t *testing.T, name string, spoil func(x []float64), beats []time.Duration) Lead {
	t.Helper()
	x := waveform.Background(600, testRate)
	spoil(x)
	leads, err := JudgeEach(t.Context(), []recording.Signal{recording.FromSamples(name, recording.EEG, testRate, x)}, beats)
	if err != nil {
		t.Fatal(err)
	}
	return leads[0]
}

var spoilers = map[Fault]func(x []float64){
	Flat: func(x []float64) { clear(x[200*testRate : 320*testRate]) },
	Mains: func(x []float64) {
		copy(x[200*testRate:], waveform.Add(waveform.Sine(50, 150, 120, testRate), waveform.Noise(1, 1, 120, testRate), 0, testRate))
	},
	Pop: func(x []float64) {
		for i := range 3 * testRate {
			x[260*testRate+i] += 400 * math.Exp(-2*float64(i)/testRate)
		}
	},
}

func TestEachFaultIsNamedWhereItLies(t *testing.T) {
	if clean := judged(t, "C4", func([]float64) {}, nil); len(clean.Flaws) > 0 {
		t.Error(clean.Flaws)
	}
	for fault, spoil := range spoilers {
		spans := judged(t, "C4", spoil, nil).Spans(func(f Flaw) bool { return f.Fault == fault })
		if len(spans) != 1 || !spans[0].Contains(260*time.Second) || spans[0].Start < 185*time.Second || spans[0].End > 335*time.Second {
			t.Errorf("%s: %v", fault, spans)
		}
	}
}

func TestABackupStandsInOnlyWhileTheFirstLeadIsLost(t *testing.T) {
	leads := []Lead{judged(t, "C4", spoilers[Mains], nil), judged(t, "C3", func([]float64) {}, nil)}
	both, _ := Splice(2, func(i int) (Lead, error) { return leads[i], nil })
	if names := []string{
		both.NameAt(time.Minute),
		both.NameAt(260 * time.Second),
		both.NameAt(9 * time.Minute),
	}; !slices.Equal(names, []string{"C4", "C3", "C4"}) ||
		len(both.Unjudged) > 0 {
		t.Error(names, both.Unjudged)
	}
	if alone, _ := Splice(1, func(i int) (Lead, error) { return leads[i], nil }); analysis.Total(alone.Unjudged) < 110*time.Second {
		t.Error(alone.Unjudged)
	}
}

func TestTheHeartbeatIsTakenOut(t *testing.T) {
	var beats []time.Duration
	for at := 1.0; at < 599; at += 0.9 + 0.1*math.Sin(at) {
		beats = append(beats, recording.Seconds(math.Round(at*testRate)/testRate))
	}
	lead := judged(t, "C4", func(x []float64) {
		for _, beat := range beats {
			waveform.Add(x, waveform.Sine(12.5, 100, 0.04, testRate), beat.Seconds()-0.02, testRate)
		}
	}, beats)
	x, _, err := lead.Samples(nil, recording.Span{End: 10 * time.Minute})
	if left := waveform.Distance(x, waveform.Background(600, testRate), 5*testRate); left > 20 || lead.Heartbeat < 70 || err != nil {
		t.Errorf("%.0f µV of %.0f are left; %v", left, lead.Heartbeat, err)
	}
}
