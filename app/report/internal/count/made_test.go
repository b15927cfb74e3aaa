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
	"huso/app"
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

// madeEDF returns an hour and a half of channels, each a function of the second.
func madeEDF(t testing.TB, rate int, channels channels) string {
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
		unit := map[string]string{"SpO2": "%", "Pulse": "bpm", "C4-M1": "uV", "Chin": "uV", "EtCO2": "mmHg", "CPAP pressure": "cmH2O"}[label]
		night.Signals = append(night.Signals, recording.EDFSignal{Label: label, Unit: unit, Range: 512, Samples: 30 * rate})
	}
	var data strings.Builder
	if err := night.Write(&data); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func signalsOf(t testing.TB, rate int, channels channels) *report.Signals {
	t.Helper()
	r, err := recording.Open(apptest.File(t, "made.edf", madeEDF(t, rate, channels)), recording.Options{})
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

type channels = map[string]func(second float64) float64

// levels returns a signal that starts at a level, and has further ones from some seconds on: level, second, level...
func levels(first float64, changes ...float64) func(float64) float64 {
	return func(second float64) float64 {
		level := first
		for i := 0; i < len(changes) && second >= changes[i]; i += 2 {
			level = changes[i+1]
		}
		return level
	}
}

// several returns a mark some times, each some seconds after the last.
func several(count int, apart float64, m annotations.Mark) (marks []annotations.Mark) {
	for range count {
		marks = append(marks, m)
		m.Onset += recording.Seconds(apart)
	}
	return marks
}

func artifact(channel string, onset, duration float64) annotations.Mark {
	m := mark(annotations.Artifact, onset, duration)
	m.Channel = channel
	return m
}

func inState(state annotations.State, m annotations.Mark) annotations.Mark {
	m.State = state
	return m
}

func aged(years float64) app.Choice { return app.Choice{Age: annotations.Known(years)} }

// checksOf returns the texts of the checks with some ID, a line each.
func checksOf(s report.Summary, id string) string {
	var texts []string
	for _, c := range s.Checks {
		if c.ID == id {
			texts = append(texts, c.Text)
		}
	}
	return strings.Join(texts, "\n")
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
