package viewer

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Fonts are TrueType files. Empty ones mean the Go fonts.
type Fonts struct{ Regular, Bold []byte }

// textStyle is a size in device-independent pixels, and a weight.
type textStyle struct {
	size float64
	bold bool
}

var (
	smallText = textStyle{size: 10}
	plainText = textStyle{size: 11.5}
	boldText  = textStyle{size: 11.5, bold: true}
)

type alignment int

const (
	alignLeft alignment = iota
	alignCentre
	alignRight
)

type glyphKey struct {
	style textStyle
	char  rune
}

type glyph struct {
	mask    *image.Alpha // positioned relative to the pen
	advance fixed.Int26_6
}

// surface is a reused image and the primitives that draw on it.
type surface struct {
	img    *image.RGBA
	scale  float64 // device pixels in one device-independent pixel
	fonts  Fonts
	faces  map[textStyle]font.Face
	glyphs map[glyphKey]glyph
}

func (s *surface) resize(size image.Point, scale float64) {
	if s.img == nil || s.img.Rect.Max != size {
		s.img = image.NewRGBA(image.Rectangle{Max: size})
	}
	if s.scale != scale {
		s.scale = scale
		s.faces = map[textStyle]font.Face{}
		s.glyphs = map[glyphKey]glyph{}
	}
}

// px converts device-independent pixels, never to less than one.
func (s *surface) px(length float64) int { return max(1, int(math.Round(length*s.scale))) }

func (s *surface) fill(r image.Rectangle, c color.RGBA) {
	r = r.Intersect(s.img.Rect)
	if r.Empty() {
		return
	}
	first := s.row(r, r.Min.Y)
	for i := 0; i < len(first); i += 4 {
		first[i], first[i+1], first[i+2], first[i+3] = c.R, c.G, c.B, 255
	}
	s.repeatRow(r)
}

// repeatRow copies the top row of r over the others.
func (s *surface) repeatRow(r image.Rectangle) {
	for y := r.Min.Y + 1; y < r.Max.Y; y++ {
		copy(s.row(r, y), s.row(r, r.Min.Y))
	}
}

func (s *surface) row(r image.Rectangle, y int) []uint8 {
	return s.img.Pix[s.img.PixOffset(r.Min.X, y):][:4*r.Dx()]
}

// tint mixes a share of c into a rectangle.
func (s *surface) tint(r image.Rectangle, c color.RGBA, share float64) {
	r = r.Intersect(s.img.Rect)
	if r.Empty() {
		return
	}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := s.row(r, y)
		for i := 0; i < len(row); i += 4 {
			blend(row[i:], c, int32(share*256))
		}
	}
}

// blend mixes c into one pixel; alpha runs from 0 to 256.
func blend(pixel []uint8, c color.RGBA, alpha int32) {
	_ = pixel[2]
	pixel[0] += uint8((int32(c.R) - int32(pixel[0])) * alpha >> 8)
	pixel[1] += uint8((int32(c.G) - int32(pixel[1])) * alpha >> 8)
	pixel[2] += uint8((int32(c.B) - int32(pixel[2])) * alpha >> 8)
}

// dashes fills r with dashes of length on, off apart.
func (s *surface) dashes(r image.Rectangle, c color.RGBA, on, off int) {
	for x := r.Min.X; x < r.Max.X; x += on + off {
		s.fill(image.Rect(x, r.Min.Y, min(x+on, r.Max.X), r.Max.Y), c)
	}
}

func (s *surface) face(style textStyle) font.Face {
	if s.faces[style] == nil {
		data, fallback := s.fonts.Regular, goregular.TTF
		if style.bold {
			data, fallback = s.fonts.Bold, gobold.TTF
		}
		parsed, err := opentype.Parse(data)
		if err != nil {
			parsed, _ = opentype.Parse(fallback) // embedded, and valid
		}
		s.faces[style], _ = opentype.NewFace(parsed, &opentype.FaceOptions{Size: style.size * s.scale, DPI: 72, Hinting: font.HintingFull})
	}
	return s.faces[style]
}

func (s *surface) glyph(style textStyle, char rune) glyph {
	g, cached := s.glyphs[glyphKey{style, char}]
	if !cached {
		drawn := char
		if char == '−' { // the window's font has no minus sign
			drawn = '–'
		}
		bounds, mask, at, advance, _ := s.face(style).Glyph(fixed.Point26_6{}, drawn)
		g = glyph{image.NewAlpha(bounds), advance}
		for y := range bounds.Dy() {
			for x := range bounds.Dx() {
				g.mask.Set(bounds.Min.X+x, bounds.Min.Y+y, mask.At(at.X+x, at.Y+y))
			}
		}
		s.glyphs[glyphKey{style, char}] = g
	}
	return g
}

func (s *surface) textWidth(text string, style textStyle) int {
	var width fixed.Int26_6
	for _, char := range text {
		width += s.glyph(style, char).advance
	}
	return width.Ceil()
}

// fit shortens text to a width.
func (s *surface) fit(text string, style textStyle, width int) string {
	for runes := []rune(text); len(runes) > 1 && s.textWidth(text, style) > width; {
		runes = runes[:len(runes)-1]
		text = string(runes) + "…"
	}
	return text
}

// text draws one line with the middle of its capitals at y, and returns where it ends.
func (s *surface) text(text string, x, y int, style textStyle, c color.RGBA, align alignment) int {
	pen := fixed.I(x - s.textWidth(text, style)*int(align)/2)
	baseline := y + s.px(style.size*0.36)
	for _, char := range text {
		g := s.glyph(style, char)
		shift := image.Pt(pen.Round(), baseline)
		visible := g.mask.Rect.Add(shift).Intersect(s.img.Rect)
		for py := visible.Min.Y; py < visible.Max.Y; py++ {
			row := s.row(visible, py)
			cover := g.mask.Pix[g.mask.PixOffset(visible.Min.X-shift.X, py-shift.Y):]
			for i := range visible.Dx() {
				blend(row[4*i:], c, int32(cover[i])+int32(cover[i]>>7))
			}
		}
		pen += g.advance
	}
	return pen.Ceil()
}
