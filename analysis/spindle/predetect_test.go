package spindle

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// The second spindle straddles an epoch's edge.
var planted = []float64{10, 29.5, 50, 75}

var backgrounds = map[float64][]float64{}

func plantedNight(rate float64) []float64 {
	if backgrounds[rate] == nil {
		backgrounds[rate] = waveform.Background(90, rate)
	}
	x := slices.Clone(backgrounds[rate])
	for _, at := range planted {
		waveform.Add(x, waveform.Burst(13, 25, 1.2, rate), at, rate)
	}
	return x
}

func eeg(rate float64, x []float64) recording.Signal {
	return recording.FromSamples("C3", recording.EEG, rate, x)
}

func seconds(from, to float64) recording.Span {
	return recording.Span{Start: recording.Seconds(from), End: recording.Seconds(to)}
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }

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
	for _, rate := range []float64{100, 200, 256} {
		events, err := Predetect(
			t.Context(),
			recording.FromSamples("C3", recording.EEG, rate, plantedNight(rate)),
			1,
			DefaultMorletOptions(),
		)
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

func TestACycleRunsFromTroughToTroughAndHasItsLesserHeight(t *testing.T) {
	got := appendCycles(nil, []float64{0, -2, 0, 5, 1, -3, 1, 4, 2, -1, 2}, 100)
	if want := []Cycle{{1, 5, 25, 7}, {5, 9, 25, 5}}; !slices.Equal(got, want) {
		t.Errorf("%v, want %v", got, want)
	}
	for _, c := range appendCycles(nil, waveform.Sine(13.3, 10, 1, 200), 200) {
		if !near(c.Frequency, 13.3, 0.02) {
			t.Errorf("between samples: %+v", c)
		}
	}
}

func TestThePredetectorKeepsToItsBandAmplitudesAndLength(t *testing.T) {
	for _, c := range []struct {
		hz, peakToPeak, gain, seconds float64
		found                         int
	}{
		{13, 16, 1, 1, 1},
		{13, 12, 1, 1, 0},
		{13, 8, 2, 1, 1},
		{13, 230, 1, 1, 1},
		{13, 130, 2, 1, 0},
		{10.5, 40, 1, 1, 1},
		{9, 40, 1, 1, 0},
		{15.5, 40, 1, 1, 1},
		{17.5, 40, 1, 1, 0},
		{13, 40, 1, 0.2, 0},
	} {
		x := waveform.Add(waveform.Sine(c.hz, 0.5, 8, 200), waveform.Sine(c.hz, c.peakToPeak/2-0.5, c.seconds, 200), 4, 200)
		events, err := Predetect(t.Context(), eeg(200, x), c.gain, DefaultMorletOptions())
		if len(events) != c.found || err != nil || c.found == 1 && !near(events[0].Amplitude/(c.gain*c.peakToPeak), 1, 0.1) {
			t.Errorf("%+v: %v, %v", c, events, err)
		}
	}
}

func TestSegmentsAreJoinedWhenNearAndAlike(t *testing.T) {
	segment := func(from, to, hz, amplitude float64) analysis.Event {
		return analysis.Event{Span: seconds(from, to), Frequency: hz, Amplitude: amplitude}
	}
	first := segment(1, 4, 12, 20)
	s := recording.Signal{Runs: []recording.Span{seconds(0, 4.7), seconds(4.8, 20)}}
	unbroken := recording.Signal{Runs: []recording.Span{seconds(0, 20)}}
	for what, c := range map[string]struct {
		signal recording.Signal
		next   analysis.Event
		joined analysis.Event // zero if they stay apart
	}{
		"near and alike":   {unbroken, segment(4.5, 5.5, 14, 22), segment(1, 5.5, 12.5, 20.5)},
		"a second apart":   {unbroken, segment(5, 6, 12, 20), analysis.Event{}},
		"a fifth larger":   {unbroken, segment(4.5, 5.5, 12, 24), analysis.Event{}},
		"across a gap":     {s, segment(4.9, 6, 12, 20), analysis.Event{}},
		"touching, unlike": {unbroken, segment(4, 5, 12, 60), segment(1, 5, 12, 30)},
	} {
		want := []analysis.Event{c.joined}
		if c.joined == (analysis.Event{}) {
			want = []analysis.Event{first, c.next}
		}
		if got := joinSegments([]analysis.Event{first, c.next}, c.signal, DefaultMorletOptions()); !slices.Equal(got, want) {
			t.Errorf("%s: %v", what, got)
		}
	}
}

func TestMeasureGivesABurstsFrequencyAndHeight(t *testing.T) {
	x := waveform.Add(waveform.Sine(2, 60, 10, 128), waveform.Burst(12.4, 20, 1.5, 128), 4, 128)
	if hz, height, err := Measure(eeg(128, x), seconds(4, 5.5)); !near(hz, 12.4, 0.05) || !near(height, 40, 2) || err != nil {
		t.Error(hz, height, err)
	}
	if _, _, err := Measure(eeg(32, x), seconds(4, 5.5)); err == nil {
		t.Error("32 Hz is measured")
	}
}

func TestAFlatTroughEndsOneCycleAtItsMiddle(t *testing.T) {
	got := appendCycles(nil, []float64{0, -2, 0, 4, -2, -2, 4, 0, -2, 0}, 100)
	if len(got) != 2 || got[0].To != 4.5 || got[1].From != 4.5 {
		t.Errorf("%v", got)
	}
}

func TestMeasureWeightsEachCycleByItsPower(t *testing.T) {
	// A cycle of 25 Hz and height 2, then one of 12.5 Hz and height 6: weights of 4 and 36.
	hz, _ := measure([]float64{0, -1, 0, 1, 0, -1, 0, 2, 4, 5, 4, 2, 0, -1, 0}, 100)
	if want := (4*25 + 36*12.5) / 40; !near(hz, want, 1e-9) {
		t.Errorf("%g Hz, want %g", hz, want)
	}
	if hz, height := measure(make([]float64, 20), 100); hz != 0 || height != 0 {
		t.Errorf("a flat line has %g Hz and a height of %g", hz, height)
	}
}
