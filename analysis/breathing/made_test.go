package breathing

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/waveform"
	"huso/recording"
)

const madeRate = 10

// dip scales the breaths of a stretch, in seconds, to a share.
type dip struct{ from, length, share float64 }

// breaths returns ten minutes at 15 a minute, as a sensor of some name sees them.
func breaths(t *testing.T, name string, dips ...dip) *Track {
	t.Helper()
	x := waveform.Sine(0.25, 100, 600, madeRate)
	for _, d := range dips {
		floats.Scale(d.share, x[int(d.from*madeRate):int((d.from+d.length)*madeRate)])
	}
	return measured(t, name, x)
}

func measured(t *testing.T, name string, x []float64) *Track {
	t.Helper()
	s := recording.FromSamples(name, recording.Flow, madeRate, x)
	s.Sensor = recording.SensorOf(name, "")
	track, err := Measure(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return track
}

func seconds(from, to float64) recording.Span {
	return recording.Span{Start: recording.Seconds(from), End: recording.Seconds(to)}
}

func fall(from, to, depth float64) Fall { return Fall{seconds(from, to), depth, 96 - depth} }

func kindsOf(events []Event) (kinds []Kind) {
	for _, e := range events {
		kinds = append(kinds, e.Kind)
	}
	return kinds
}

func expectKinds(t *testing.T, what string, events []Event, want ...Kind) {
	t.Helper()
	if got := kindsOf(events); !slices.Equal(got, want) {
		t.Errorf("%s: kinds %v, want %v: %+v", what, got, want, events)
	}
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }
