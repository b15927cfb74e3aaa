package viewer

import (
	"image"
	"math"
	"testing"
	"time"

	"huso/annotations"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

var size = image.Pt(1112, 400)

func onePage(x []float64, rate float64, length time.Duration) Page {
	s := recording.FromSamples("C4-M1", recording.EEG, rate, x)
	return Page{Span: recording.Span{End: length}, Lanes: []Lane{{Trace: Trace{Signal: s.Name, Range: 150}, Source: s}}, Selected: -1}
}

// inked returns the first and last row that the trace darkens between two columns.
func inked(img *image.RGBA, plot image.Rectangle, left, right int) (top, bottom int) {
	top = math.MaxInt
	for x := left; x < right; x++ {
		for y := plot.Min.Y; y < plot.Max.Y; y++ {
			if img.RGBAAt(x, y).G < 150 {
				top, bottom = min(top, y), max(bottom, y)
			}
		}
	}
	return top, bottom
}

func TestALongPageKeepsOneSamplePeaksWithNegativeUp(t *testing.T) {
	x := make([]float64, 600*256)
	x[100*256+7], x[400*256+3] = -60, 60
	r := NewRenderer(Fonts{})
	img, err := r.Draw(onePage(x, 256, 10*time.Minute), &Light, size, 1)
	box := r.Layout.Lanes[0]
	at := int(r.Layout.X(100 * time.Second))
	top, _ := inked(img, r.Layout.Plot, at-2, at+3)
	if want := box.Middle() - box.Height*60/150; err != nil || top < want-1 || top > want+1 {
		t.Fatalf("the peak reaches row %d, want %d; %v", top, want, err)
	}
}

func TestNothingIsDrawnAcrossAGap(t *testing.T) {
	x := waveform.Sine(3, 30, 30, 100)
	for i := 1000; i < 2000; i++ {
		x[i] = math.NaN()
	}
	page := onePage(x, 100, 30*time.Second)
	page.Lanes[0].HighPass = 0.3
	r := NewRenderer(Fonts{})
	img, _ := r.Draw(page, &Light, size, 1)
	_, inGap := inked(img, r.Layout.Plot, int(r.Layout.X(10*time.Second))+2, int(r.Layout.X(20*time.Second))-2)
	_, after := inked(img, r.Layout.Plot, int(r.Layout.X(21*time.Second)), size.X)
	if inGap != 0 || after == 0 {
		t.Fatal(inGap, after)
	}
}

func TestFiltersShowNoTransientAtAPageEdge(t *testing.T) {
	s := recording.FromSamples("C3", recording.EEG, 100, waveform.Background(120, 100))
	lane := Lane{Trace: NewTrace(s), Source: s}
	whole, _, _, _ := lane.Filtered(nil, recording.Span{End: 2 * time.Minute})
	page, first, _, _ := lane.Filtered(nil, recording.Span{Start: 30 * time.Second, End: time.Minute})
	if worst := waveform.Distance(page, whole[first:], 0); worst > 0.01 {
		t.Fatalf("off by %g µV", worst)
	}
}

func TestMarksAreHitAndDifferByLineStyle(t *testing.T) {
	page := onePage(make([]float64, 3000), 100, 30*time.Second)
	for i, state := range []annotations.State{annotations.Candidate, annotations.Accepted} {
		page.Marks = append(page.Marks, &annotations.Mark{
			Onset:    time.Duration(5+10*i) * time.Second,
			Duration: 2 * time.Second,
			Type:     annotations.Spindle,
			Channel:  "EEG C4-A1",
			State:    state,
		})
	}
	r := NewRenderer(Fonts{})
	img, _ := r.Draw(page, &Light, size, 1)
	for i, box := range r.Layout.Marks {
		solid := true
		for x := box.Line.Min.X; x < box.Line.Max.X; x++ {
			solid = solid && img.RGBAAt(x, box.Line.Min.Y) == Light.OfState(box.Mark.State)
		}
		if solid != (i == 1) || box.Lane != 0 {
			t.Errorf("%s: solid %v, lane %d", box.Mark.State, solid, box.Lane)
		}
	}
	for seconds, want := range map[float64]Part{5: StartEdge, 6: Body, 7: EndEdge, 9: Nothing} {
		if _, part := r.Layout.Hit(image.Pt(int(r.Layout.X(recording.Seconds(seconds))), r.Layout.Lanes[0].Middle())); part != want {
			t.Errorf("at %g s: part %d, want %d", seconds, part, want)
		}
	}
}

func TestRulerReadsASine(t *testing.T) {
	lane := onePage(waveform.Sine(12.5, 20, 10, 500), 500, time.Second).Lanes[0]
	got, err := lane.Measure(recording.Span{Start: time.Second, End: 2 * time.Second})
	if err != nil || math.Abs(got.Frequency-12.5) > 0.1 || math.Abs(got.PeakToPeak-40) > 0.5 || got.Seconds != 1 {
		t.Fatal(got, err)
	}
}

func TestGainStepsAreReversible(t *testing.T) {
	for value := 0.01; value < 1e4; value = StepRange(value, true) {
		if back := StepRange(StepRange(value, true), false); math.Abs(back/value-1) > 1e-9 {
			t.Fatalf("%g came back as %g", value, back)
		}
	}
}
