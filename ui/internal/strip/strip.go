package strip

import (
	"image"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"huso/recording"
	"huso/ui/internal/look"
	"huso/viewer"
)

// View shows the whole night, with a cursor at the page. A click or a drag jumps.
type View struct {
	widget.BaseWidget

	Night  func() viewer.Night
	OnJump func(time.Duration)

	strip  *viewer.Strip
	image  *look.Picture
	cursor *canvas.Rectangle
	page   recording.Span
	height float32
}

func New() *View {
	v := &View{strip: viewer.NewStrip(look.Fonts()), cursor: &canvas.Rectangle{}, height: 100}
	v.image = look.NewPicture(func(size image.Point, scale float64) image.Image {
		night := v.Night()
		v.height = float32(night.Height())
		img := v.strip.Draw(night, look.Palette(), size, scale)
		v.ShowPage(v.page)
		return img
	})
	v.ExtendBaseWidget(v)
	return v
}

func (v *View) CreateRenderer() fyne.WidgetRenderer {
	v.height = float32(v.Night().Height())
	return &look.Renderer{
		Parts:   []fyne.CanvasObject{v.image.Raster, v.cursor},
		Arrange: v.image.Resize, Update: v.image.Redraw, Least: func() fyne.Size { return fyne.NewSize(360, v.height) },
	}
}

func (v *View) ShowPage(page recording.Span) {
	v.page = page
	v.cursor.FillColor = look.Translucent(look.Palette().Accent, 60)
	axis := v.strip.Axis
	band := axis.Band(page, axis.Plot.Min.Y, axis.Plot.Max.Y)
	if least := int(3 * v.image.Scale); band.Dx() <= 2*least {
		band.Max.X = band.Min.X + max(least, band.Dx())
		v.cursor.FillColor = look.Translucent(look.Palette().Accent, 200)
	}
	v.image.Place(v.cursor, band)
}

func (v *View) jump(at fyne.Position) {
	v.OnJump(v.strip.Axis.Time(float64(v.image.Pixel(at).X)))
}

func (v *View) Tapped(event *fyne.PointEvent) { v.jump(event.Position) }

func (v *View) Dragged(event *fyne.DragEvent) { v.jump(event.Position) }

func (v *View) DragEnd() {}

func (v *View) Cursor() desktop.Cursor { return desktop.PointerCursor }
