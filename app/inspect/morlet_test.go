package inspect

import (
	"image"
	"math"
	"slices"
	"testing"
	"time"

	"huso/analysis/dsp/series"
	"huso/analysis/dsp/tfmap"
	"huso/analysis/spindle"
	"huso/app/figure"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/waveform"
	"huso/recording"
	"huso/viewer"
)

// twoZones fits two Morlet waves, at 10 s and 11.5 s, of 30 and 20 µV.
func twoZones(t testing.TB) Morlet {
	x := waveform.Sine(2, 1, 20, 200)
	for i := range x {
		first, second := float64(i)/200-10, float64(i)/200-11.5
		x[i] += 30 * math.Exp(-9*first*first) * math.Cos(2*math.Pi*13*first)
		x[i] += 20 * math.Exp(-9*second*second) * math.Cos(2*math.Pi*12*second)
	}
	waveform.Add(x, waveform.Burst(6, 15, 0.8, 200), 10.35, 200)
	waveform.Add(x, waveform.Background(20, 200)[:1800], 0, 200)
	span := recording.Span{Start: recording.Seconds(9.5), End: recording.Seconds(12)}
	m, err := FitMorlet(t.Context(), recording.FromSamples("C3", recording.EEG, 200, x), span, spindle.DefaultMorletOptions(), nil)
	if err != nil || len(m.Zones) != 2 {
		t.Fatalf("%d zones, %v", len(m.Zones), err)
	}
	return m
}

func TestAClickOnTheFitFindsItsZoneAndTheLessonFollows(t *testing.T) {
	m := twoZones(t)
	e := m.Lesson(Options{Columns: 3})
	e.Figure.Cache = &figure.Cache{}
	e.Figure.Image(image.Pt(1200, 900), 1, &viewer.Light)
	var hit []int
	for x := 0.0; x < 1; x += 0.01 {
		if zone, found := e.ZoneAt(x, 0.2); found {
			hit = append(hit, zone)
		}
	}
	if !slices.Equal(slices.Compact(hit), []int{0, 1}) {
		t.Errorf("from left to right the clicks find %v", hit)
	}
	if _, found := e.ZoneAt(0.2, 0.9); found {
		t.Error("a click on another plot finds a zone")
	}
	for zone, hz := range []float64{13, 12} {
		if got := m.Lesson(Options{Zone: zone}).Winner.Frequency; math.Abs(got-hz) > 0.3 {
			t.Errorf("zone %d: %g Hz, want %g", zone, got, hz)
		}
	}
}

func TestAHandSetAtomIsScoredLikeThePursuits(t *testing.T) {
	m := twoZones(t)
	winner := m.stepOf(Options{}).winner
	if want := m.Zones[0].Errors[0]; math.Abs(winner.left-want) > 1e-6 {
		t.Errorf("the view gives the first atom an error of %g, and the pursuit %g", winner.left, want)
	}
	detuned := winner.Atom
	detuned.Frequency += 2
	if own := m.stepOf(Options{Hand: detuned}).own; own.left < 2*winner.left {
		t.Errorf("2 Hz off leaves %g, and the winner %g", own.left, winner.left)
	}
}

func TestTheKalmanMapOfARealSpindleShowsItsFrequency(t *testing.T) {
	r, err := recording.Open(publicdata.Path(t, "spindles/dreams/excerpt2.txt"), recording.Options{Rate: 200})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	drawn, err := TimeFrequency(r.Channel(0), recording.Span{Start: 620 * time.Second, End: 622 * time.Second}, tfmap.Autoregression)
	if err != nil {
		t.Fatal(err)
	}
	heat := drawn.Panels[1].Heat
	sigma := heat.Values[13*len(heat.Values)/35]
	if level := series.Median(sigma); level < heat.Low*0.6 {
		t.Errorf("13 Hz lies at %.0f dB on a scale down to %.0f", level, heat.Low)
	}
}

// BenchmarkMorletStep is all that the inspector does for one step, docked and maximised.
func BenchmarkMorletStep(b *testing.B) {
	m := twoZones(b)
	for name, view := range map[string]struct{ columns, width int }{"docked": {1, 440}, "maximised": {3, 1900}} {
		b.Run(name, func(b *testing.B) {
			cache := &figure.Cache{}
			for atoms := 0; b.Loop(); atoms++ {
				f := m.Lesson(Options{Atoms: 1 + atoms%2, Columns: view.columns}).Figure
				f.Cache = cache
				f.Image(image.Pt(view.width, max(950, int(f.LeastHeight()))), 1, &viewer.Dark)
			}
		})
	}
}
