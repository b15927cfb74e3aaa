package viewer

import (
	"math"
	"testing"
	"time"
)

// guideRows returns the rows of the first lane that the guides' dashes cover, from its middle.
func guideRows(t *testing.T, page Page) (rows []int, pixelsPerMicrovolt float64) {
	t.Helper()
	r := NewRenderer(Fonts{})
	img, err := r.Draw(page, &Light, size, 1)
	if err != nil {
		t.Fatal(err)
	}
	box, plot := r.Layout.Lanes[0], r.Layout.Plot
	for y := plot.Min.Y + 1; y < plot.Max.Y-1; y++ {
		dashed := 0
		for x := plot.Min.X; x < plot.Max.X; x++ {
			if img.RGBAAt(x, y) == Light.StrongGrid {
				dashed++
			}
		}
		if dashed > plot.Dx()/4 {
			rows = append(rows, y-box.Middle())
		}
	}
	return rows, float64(box.Height) / page.Lanes[0].Range
}

func TestTheGuidesLie75MicrovoltsApartOnACalibratedEEGAlone(t *testing.T) {
	page := onePage(make([]float64, 3000), 100, 30*time.Second)
	for _, scale := range []float64{150, 300} {
		page.Lanes[0].Range = scale
		rows, pixels := guideRows(t, page)
		if len(rows) != 2 || rows[0] != -rows[1] || math.Abs(float64(rows[1]-rows[0])-75*pixels) > 1 {
			t.Errorf("at %g µV a lane, the guides are in rows %v", scale, rows)
		}
	}
	page.Lanes[0].Source.Calibrated = false
	if rows, _ := guideRows(t, page); len(rows) > 0 {
		t.Errorf("an EEG with no unit has guides in rows %v", rows)
	}
}
