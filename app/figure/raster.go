package figure

import (
	"image"
	"image/color"
	imagedraw "image/draw"
	"math"
	"math/cmplx"
	"sync"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// raster is a vg.Canvas for the screen. The library's own takes a tenth of a second over a
// figure, mostly on text and long lines, which is too slow for a slider that redraws it.
type raster struct {
	img   *image.RGBA
	stack []rasterState
	rasterState
}

type rasterState struct {
	origin, unit complex128 // a point z lies at the pixel origin + conj(unit·z)
	colour       color.NRGBA
	width        float64 // of a line, in points
	dashes       []vg.Length
}

func newRaster(img *image.RGBA, scale float64) *raster {
	origin := complex(float64(img.Rect.Min.X), float64(img.Rect.Max.Y))
	return &raster{img: img, rasterState: rasterState{origin: origin, unit: complex(scale, 0), colour: color.NRGBA{A: 255}, width: 1}}
}

func (r *raster) pixel(p vg.Point) complex128 {
	return r.origin + cmplx.Conj(r.unit*complex(float64(p.X), float64(p.Y)))
}

func rounded(z complex128) image.Point {
	return image.Pt(int(math.Round(real(z))), int(math.Round(imag(z))))
}

func (r *raster) SetLineWidth(width vg.Length)                { r.width = float64(width) }
func (r *raster) SetLineDash(dashes []vg.Length, _ vg.Length) { r.dashes = dashes }
func (r *raster) Rotate(radians float64)                      { r.unit *= cmplx.Rect(1, radians) }
func (r *raster) Translate(p vg.Point)                        { r.origin = r.pixel(p) }
func (r *raster) Scale(x, _ float64)                          { r.unit *= complex(x, 0) }
func (r *raster) Push()                                       { r.stack = append(r.stack, r.rasterState) }

func (r *raster) Pop() { r.rasterState, r.stack = r.stack[len(r.stack)-1], r.stack[:len(r.stack)-1] }

func (r *raster) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	r.colour, _ = color.NRGBAModel.Convert(c).(color.NRGBA)
}

// blend mixes the colour into a pixel; cover runs from 0 to 1.
func (r *raster) blend(x, y int, cover float64) {
	if cover <= 0 || !image.Pt(x, y).In(r.img.Rect) {
		return
	}
	alpha := int32(min(1, cover) * float64(r.colour.A))
	pixel := r.img.Pix[r.img.PixOffset(x, y):][:3]
	for k, channel := range [3]uint8{r.colour.R, r.colour.G, r.colour.B} {
		pixel[k] += uint8((int32(channel) - int32(pixel[k])) * alpha / 255)
	}
}

func fillRect(img *image.RGBA, area image.Rectangle, c color.Color) {
	imagedraw.Draw(img, area, image.NewUniform(c), image.Point{}, imagedraw.Over)
}

// Fill knows the two shapes that figures fill: upright boxes and dots.
func (r *raster) Fill(path vg.Path) {
	var corners []image.Point
	for _, part := range path {
		if part.Type == vg.ArcComp {
			r.segment(r.pixel(part.Pos), r.pixel(part.Pos), float64(part.Radius)*cmplx.Abs(r.unit))
			return
		} else if part.Type != vg.CloseComp {
			corners = append(corners, rounded(r.pixel(part.Pos)))
		}
	}
	if len(corners) == 0 {
		return
	}
	box := image.Rectangle{corners[0], corners[0]}
	for _, p := range corners {
		box = image.Rect(min(box.Min.X, p.X), min(box.Min.Y, p.Y), max(box.Max.X, p.X), max(box.Max.Y, p.Y))
	}
	fillRect(r.img, box, r.colour)
}

func (r *raster) Stroke(path vg.Path) {
	scale := cmplx.Abs(r.unit)
	var last complex128
	travelled := 0.0
	for _, part := range path {
		next := r.pixel(part.Pos)
		if part.Type == vg.LineComp && r.width > 0 {
			// Short pieces keep the box around each small, and let dashes end where they should.
			const piece = 2.0 // points
			length := cmplx.Abs(next-last) / scale
			pieces := math.Ceil(min(length/piece, 2000))
			for k := 0.0; k < pieces; k++ {
				travelled += length / pieces
				if len(r.dashes) < 2 || math.Mod(travelled, float64(r.dashes[0]+r.dashes[1])) < float64(r.dashes[0]) {
					r.segment(last+(next-last)*complex(k/pieces, 0), last+(next-last)*complex((k+1)/pieces, 0), 0.42*r.width*scale)
				}
			}
		}
		last = next
	}
}

// segment covers the pixels within a radius of a straight piece.
func (r *raster) segment(a, b complex128, radius float64) {
	ax, ay, dx, dy := real(a), imag(a), real(b-a), imag(b-a)
	reach, square := radius+0.5, dx*dx+dy*dy+1e-12
	for y := int(ay + min(0, dy) - reach); y <= int(ay+max(0, dy)+reach); y++ {
		for x := int(ax + min(0, dx) - reach); x <= int(ax+max(0, dx)+reach); x++ {
			px, py := float64(x)+0.5-ax, float64(y)+0.5-ay
			along := max(0, min(1, (px*dx+py*dy)/square))
			px, py = px-along*dx, py-along*dy
			r.blend(x, y, reach-math.Sqrt(px*px+py*py))
		}
	}
}

func (r *raster) DrawImage(area vg.Rectangle, img image.Image) {
	place := image.Rectangle{rounded(r.pixel(area.Min)), rounded(r.pixel(area.Max))}.Canon()
	xdraw.NearestNeighbor.Scale(r.img, place, img, img.Bounds(), xdraw.Src, nil)
}

// FillString sets text level, or turned by a quarter.
func (r *raster) FillString(face font.Face, at vg.Point, text string) {
	scale := cmplx.Abs(r.unit)
	start := rounded(r.pixel(at))
	along := rounded(cmplx.Conj(r.unit) / complex(scale, 0))
	pen := 0.0
	for _, char := range text {
		g := glyphOf(face, float64(face.Font.Size)*scale, char)
		for y := g.mask.Rect.Min.Y; y < g.mask.Rect.Max.Y; y++ {
			for x := g.mask.Rect.Min.X; x < g.mask.Rect.Max.X; x++ {
				forward := x + int(pen+0.5)
				r.blend(start.X+forward*along.X-y*along.Y, start.Y+forward*along.Y+y*along.X, float64(g.mask.AlphaAt(x, y).A)/255)
			}
		}
		pen += g.advance
	}
}

type glyph struct {
	mask    *image.Alpha // placed against the pen
	advance float64
}

type glyphKey struct {
	font   *opentype.Font
	pixels float64
	char   rune
}

var glyphs sync.Map

func glyphOf(face font.Face, pixels float64, char rune) glyph {
	key := glyphKey{face.Face, math.Round(4*pixels) / 4, char}
	stored, _ := glyphs.Load(key)
	if g, known := stored.(glyph); known {
		return g
	}
	sized, _ := opentype.NewFace(face.Face, &opentype.FaceOptions{Size: key.pixels, DPI: 72}) // it cannot fail
	bounds, mask, at, advance, _ := sized.Glyph(fixed.Point26_6{}, char)
	g := glyph{image.NewAlpha(bounds), float64(advance) / 64}
	if mask != nil {
		imagedraw.Draw(g.mask, bounds, mask, at, imagedraw.Src)
	}
	glyphs.Store(key, g)
	return g
}
