package count_test

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/apptest"
	"huso/app/detectors"
	"huso/app/report"
	"huso/recording"
)

func mark(t annotations.Type, onset, duration float64) annotations.Mark {
	return annotations.Mark{Type: t, Onset: recording.Seconds(onset), Duration: recording.Seconds(duration), State: annotations.Manual}
}

func desaturation(onset, duration, depth float64) annotations.Mark {
	m := mark(annotations.Desaturation, onset, duration)
	m.Amplitude = annotations.Known(depth)
	return m
}

// staged returns a scoring of an hour and a half: 10 min awake, 30 of N2, 5 awake, 15 of N3, 15 of R, 5 unscored and 10 awake.
func staged(marks ...annotations.Mark) formats.File {
	at := 0.0
	for _, run := range []struct {
		stage   annotations.Stage
		minutes float64
	}{{annotations.Wake, 10}, {annotations.N2, 30}, {annotations.Wake, 5}, {annotations.N3, 15}, {annotations.REM, 15}, {annotations.Unscored, 5}, {annotations.Wake, 10}} {
		for end := at + 60*run.minutes; at < end; at += 30 {
			if run.stage != annotations.Unscored {
				marks = append(marks, mark(run.stage.Type(), at, 30))
			}
		}
	}
	return unstaged(marks...)
}

func unstaged(marks ...annotations.Mark) formats.File {
	slices.SortStableFunc(marks, annotations.ByOnset)
	return formats.File{Marks: marks, Duration: 90 * time.Minute}
}

// signalsOf writes an hour and a half of channels, each a function of the second, and measures them.
func signalsOf(t testing.TB, rate int, channels map[string]func(second float64) float64) *report.Signals {
	t.Helper()
	labels := slices.Sorted(maps.Keys(channels))
	night := recording.EDFPlus{
		Start:   time.Date(2020, 1, 1, 23, 0, 0, 0, time.UTC),
		Records: 180,
		Record:  30 * time.Second,
		Fill: func(record int, out [][]float64) {
			for k, x := range out {
				for i := range x {
					x[i] = channels[labels[k]](30*float64(record) + float64(i)/float64(rate))
				}
			}
		},
	}
	for _, label := range labels {
		unit := map[string]string{"SpO2": "%", "Pulse": "bpm", "C4-M1": "uV"}[label]
		night.Signals = append(night.Signals, recording.EDFSignal{Label: label, Unit: unit, Range: 512, Samples: 30 * rate})
	}
	var data strings.Builder
	if err := night.Write(&data); err != nil {
		t.Fatal(err)
	}
	r, err := recording.Open(apptest.File(t, "made.edf", data.String()), recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	signals, err := report.Measure(t.Context(), detectors.NewNight(r))
	if err != nil {
		t.Fatal(err)
	}
	return signals
}

// null is the value of a figure that must be undefined.
var null = math.NaN()

// expect checks figures by their columns in the flat table, which are their JSON paths, to a hundredth or a thousandth part.
func expect(t *testing.T, s report.Summary, want map[string]float64) {
	t.Helper()
	names, values := s.Flat()
	for path, figure := range want {
		i := slices.Index(names, path)
		if i < 0 {
			t.Errorf("there is no %s", path)
			continue
		}
		got, err := strconv.ParseFloat(values[i], 64)
		if math.IsNaN(figure) != (values[i] == "") || err == nil && math.Abs(got-figure) > max(0.011, figure/1000) {
			t.Errorf("%s is %q, want %g", path, values[i], figure)
		}
	}
}
