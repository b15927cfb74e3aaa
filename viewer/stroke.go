package viewer

import (
	"image"
	"image/color"
	"math"

	"huso/analysis/dsp/series"
)

// Each pixel column is cut into slices, which smooths steep lines sideways.
const (
	slicesPerPixel = 3
	subpixel       = 256 // vertical positions in one pixel
)

// stroke is a line as the top and bottom that it reaches in each slice. However
// many samples share a slice, its highest and lowest are kept, so no peak is lost.
type stroke struct{ top, bottom []int32 }

// trace sets the stroke to the line through (x0 + i·dx, y0 + gain·values[i]), in
// pixels from the left of a plot of this width. NaN breaks the line.
func (s *stroke) trace(values []float64, x0, dx, y0, gain float64, width int) {
	n := width * slicesPerPixel
	s.top = series.Resize(s.top, n)
	s.bottom = series.Resize(s.bottom, n)
	top, bottom := s.top, s.bottom[:n]
	for i := range top {
		top[i], bottom[i] = math.MaxInt32, math.MinInt32
	}
	const far = 1 << 28
	x0, dx = x0*slicesPerPixel, dx*slicesPerPixel
	lastX, lastY, lastSlice, joined := 0.0, 0.0, 0, false
	for i, v := range values {
		if math.IsNaN(v) {
			joined = false
			continue
		}
		x, y := x0+float64(i)*dx, (y0+gain*v)*subpixel
		if y > far {
			y = far
		} else if y < -far {
			y = -far
		}
		slice := int(math.Floor(x))
		if joined && slice != lastSlice {
			slope := (y - lastY) / dx
			for edge := max(lastSlice+1, 1); edge <= min(slice, n-1); edge++ {
				crossing := int32(lastY + slope*(float64(edge)-lastX))
				top[edge-1] = min(top[edge-1], crossing)
				bottom[edge-1] = max(bottom[edge-1], crossing)
				top[edge], bottom[edge] = crossing, crossing
			}
		}
		if slice >= 0 && slice < n {
			top[slice] = min(top[slice], int32(y))
			bottom[slice] = max(bottom[slice], int32(y))
		}
		lastX, lastY, lastSlice, joined = x, y, slice, true
	}
}

// paint draws the columns of clip with a square brush. left is the image column of
// the stroke's first pixel; cover is zeroed scratch space, two longer than the image is high.
func (s *stroke) paint(img *image.RGBA, clip image.Rectangle, left int, thickness float64, c color.RGBA, cover []int32) {
	half := int32(thickness * subpixel * 0.45)                 // a square brush is wider across its corners
	reach := max(1, int(math.Round(thickness*slicesPerPixel))) // slices under the brush
	ceiling := int32(clip.Min.Y) * subpixel
	floor := int32(clip.Max.Y) * subpixel
	for x := clip.Min.X; x < clip.Max.X; x++ {
		first, last := int32(math.MaxInt32), int32(-1)
		for k := range slicesPerPixel {
			from := (x-left)*slicesPerPixel + k - reach/2
			top, bottom := int32(math.MaxInt32), int32(math.MinInt32)
			for i := max(from, 0); i < min(from+reach, len(s.top)); i++ {
				top, bottom = min(top, s.top[i]), max(bottom, s.bottom[i])
			}
			if top > bottom {
				continue
			}
			top = max(top-half, ceiling)
			bottom = min(bottom+half, floor)
			if top >= bottom {
				continue
			}
			// Coverage is kept as differences down the column, so a tall slice costs no more than a short one.
			t, b := top>>8, bottom>>8
			cover[t] += subpixel - top&255
			cover[t+1] += top & 255
			cover[b] -= subpixel - bottom&255
			cover[b+1] -= bottom & 255
			first, last = min(first, t), max(last, b)
		}
		if last < 0 {
			continue
		}
		sum, at := int32(0), img.PixOffset(x, int(first))
		for y := first; y <= min(last, int32(clip.Max.Y)-1); y++ {
			sum += cover[y]
			cover[y] = 0
			blend(img.Pix[at:at+3], c, sum/slicesPerPixel)
			at += img.Stride
		}
		cover[last], cover[last+1] = 0, 0
	}
}
