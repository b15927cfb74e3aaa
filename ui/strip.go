package ui

import (
	"image"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"huso/recording"
	"huso/viewer"
)

// stripView shows the whole night, with a cursor at the page. A click or a drag jumps.
type stripView struct {
	widget.BaseWidget

	Night  func() viewer.Night
	OnJump func(time.Duration)

	strip   *viewer.Strip
	picture *picture
	cursor  *canvas.Rectangle
	page    recording.Span
	height  float32
}

func newStripView() *stripView {
	v := &stripView{strip: viewer.NewStrip(fonts()), cursor: &canvas.Rectangle{}, height: 100}
	v.picture = newPicture(func(size image.Point, scale float64) image.Image {
		night := v.Night()
		v.height = float32(night.Height())
		img := v.strip.Draw(night, palette(), size, scale)
		v.showPage(v.page)
		return img
	})
	v.ExtendBaseWidget(v)
	return v
}

func (v *stripView) CreateRenderer() fyne.WidgetRenderer {
	return &renderer{
		objects: []fyne.CanvasObject{v.picture.raster, v.cursor},
		layout:  v.picture.resize, refresh: v.picture.redraw, minSize: func() fyne.Size { return fyne.NewSize(360, v.height) },
	}
}

func (v *stripView) showPage(page recording.Span) {
	v.page, v.cursor.FillColor = page, translucent(palette().Accent, 60)
	axis := v.strip.Axis
	band := axis.Band(page, axis.Plot.Min.Y, axis.Plot.Max.Y)
	if least := int(3 * v.picture.scale); band.Dx() <= 2*least {
		band.Max.X, v.cursor.FillColor = band.Min.X+max(least, band.Dx()), translucent(palette().Accent, 200)
	}
	v.picture.place(v.cursor, band)
}

func (v *stripView) jump(at fyne.Position) {
	v.OnJump(v.strip.Axis.Time(float64(v.picture.pixel(at).X)))
}

func (v *stripView) Tapped(event *fyne.PointEvent) { v.jump(event.Position) }
func (v *stripView) Dragged(event *fyne.DragEvent) { v.jump(event.Position) }
func (v *stripView) DragEnd()                      {}
func (v *stripView) Cursor() desktop.Cursor        { return desktop.PointerCursor }
