package ui

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// picture shows an image that is drawn at the screen's own pixels.
type picture struct {
	raster *canvas.Raster
	image  image.Image
	size   image.Point
	scale  float64
	draw   func(size image.Point, scale float64) image.Image
}

func newPicture(draw func(size image.Point, scale float64) image.Image) *picture {
	p := &picture{draw: draw, image: image.NewRGBA(image.Rect(0, 0, 1, 1)), scale: 1}
	p.raster = canvas.NewRaster(func(width, height int) image.Image {
		// Only here does Fyne tell the true pixels, which change when the window moves to another screen.
		if size := image.Pt(width, height); size != p.size && p.raster.Size().Width > 0 {
			p.size, p.scale = size, math.Round(20*float64(width)/float64(p.raster.Size().Width))/20
			p.image = p.draw(p.size, p.scale)
		}
		return p.image
	})
	p.raster.ScaleMode = canvas.ImageScalePixels
	return p
}

// resize draws at a new size.
func (p *picture) resize(size fyne.Size) {
	if size != p.raster.Size() {
		p.raster.Resize(size)
		p.size = image.Pt(int(math.Ceil(float64(size.Width)*p.scale)), int(math.Ceil(float64(size.Height)*p.scale)))
		p.redraw()
	}
}

func (p *picture) redraw() {
	if p.size.X > 0 && p.size.Y > 0 {
		p.image = p.draw(p.size, p.scale)
		p.raster.Refresh()
	}
}

func (p *picture) pixel(at fyne.Position) image.Point {
	return image.Pt(int(float64(at.X)*p.scale), int(float64(at.Y)*p.scale))
}

// place lays an object over a rectangle of the image.
func (p *picture) place(object fyne.CanvasObject, over image.Rectangle) {
	scale := float32(p.scale)
	object.Move(fyne.NewPos(float32(over.Min.X)/scale, float32(over.Min.Y)/scale))
	object.Resize(fyne.NewSize(float32(over.Dx())/scale, float32(over.Dy())/scale))
	setVisible(object, true)
}
