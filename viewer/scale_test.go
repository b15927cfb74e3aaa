package viewer

import (
	"image"
	"math"
	"testing"

	"huso/annotations"
)

func TestASensitivityInMicrovoltsAMillimetreHoldsAtAnyHeightAndScale(t *testing.T) {
	page := Page{Lanes: []Lane{{Trace: Trace{Range: 150, PerMM: 7}}, {Trace: Trace{Range: 150}}}, Millimetre: 4}
	for _, l := range []Layout{{Scale: 1, Lanes: []LaneBox{{Height: 60}, {Height: 60}}}, {Scale: 2, Lanes: []LaneBox{{Height: 300}, {}}}} {
		lanes := l.atTrueScale(page)
		if pixels := 70 / lanes[0].Range * float64(l.Lanes[0].Height); math.Abs(pixels-10*4*l.Scale) > 1e-9 || lanes[1].Range != 150 {
			t.Errorf("70 µV take %g pixels at scale %g", pixels, l.Scale)
		}
	}
	page.Millimetre = 0
	if got := (Layout{Scale: 1, Lanes: []LaneBox{{Height: 60}, {}}}).atTrueScale(page)[0].Range; got != 150 {
		t.Errorf("on a screen of unknown size the range is %g", got)
	}
}

func TestAClickGoesToTheNearerOfAnOverlaidLineAndOnesOwn(t *testing.T) {
	theirs := &annotations.Mark{Scorer: "bea"}
	l := Layout{
		Scale:    1,
		Overlaid: []MarkBox{{Mark: theirs, Line: image.Rect(10, 20, 50, 23)}},
		Marks:    []MarkBox{{Line: image.Rect(10, 14, 50, 17)}},
	}
	for y, want := range map[int]*annotations.Mark{17: nil, 19: theirs, 26: theirs, 27: nil} {
		if got := l.HitOverlaid(image.Pt(30, y)); got != want {
			t.Errorf("row %d: %v", y, got)
		}
	}
}
