package look

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// Starting is true until the window's first frame. It is laid out several times before that, and a picture is drawn only when it is seen.
var Starting bool

// Picture shows an image that is drawn at the screen's own pixels.
type Picture struct {
	Raster *canvas.Raster
	Image  image.Image
	Size   image.Point
	Scale  float64
	stale  bool // it was asked to draw before the first frame
	draw   func(size image.Point, scale float64) image.Image
}

func NewPicture(draw func(size image.Point, scale float64) image.Image) *Picture {
	p := &Picture{draw: draw, Image: image.NewRGBA(image.Rect(0, 0, 1, 1)), Scale: 1}
	p.Raster = canvas.NewRaster(func(width, height int) image.Image {
		// Only here does Fyne tell the true pixels, which change when the window moves to another screen.
		if size := image.Pt(width, height); (size != p.Size || p.stale) && p.Raster.Size().Width > 0 {
			p.Size, p.stale = size, false
			p.Scale = math.Round(20*float64(width)/float64(p.Raster.Size().Width)) / 20
			p.Image = p.draw(p.Size, p.Scale)
		}
		return p.Image
	})
	p.Raster.ScaleMode = canvas.ImageScalePixels
	return p
}

// Resize draws at a new size.
func (p *Picture) Resize(size fyne.Size) {
	if size != p.Raster.Size() {
		p.Raster.Resize(size)
		p.Size = image.Pt(int(math.Ceil(float64(size.Width)*p.Scale)), int(math.Ceil(float64(size.Height)*p.Scale)))
		p.Redraw()
	}
}

func (p *Picture) Redraw() {
	if p.stale = Starting; !p.stale && p.Size.X > 0 && p.Size.Y > 0 {
		p.Image = p.draw(p.Size, p.Scale)
		p.Raster.Refresh()
	}
}

func (p *Picture) Pixel(at fyne.Position) image.Point {
	return image.Pt(int(float64(at.X)*p.Scale), int(float64(at.Y)*p.Scale))
}

// Place lays an object over a rectangle of the image.
func (p *Picture) Place(object fyne.CanvasObject, over image.Rectangle) {
	scale := float32(p.Scale)
	object.Move(fyne.NewPos(float32(over.Min.X)/scale, float32(over.Min.Y)/scale))
	object.Resize(fyne.NewSize(float32(over.Dx())/scale, float32(over.Dy())/scale))
	SetVisible(object, true)
}
