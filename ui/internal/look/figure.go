package look

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"huso/viewer"
)

// FigureView shows a drawn figure, and asks for a new one when its width or the theme changes.
type FigureView struct {
	widget.BaseWidget
	image         *canvas.Image
	width, height float32
	colours       *viewer.Palette
	outdated      func()
	// OnTapped may be nil. It gets shares of the picture's width and height.
	OnTapped func(x, y float64)
}

// Tapped is part of fyne.Tappable.
func (v *FigureView) Tapped(event *fyne.PointEvent) {
	if v.OnTapped != nil && v.height > 0 {
		v.OnTapped(float64(event.Position.X/v.width), float64(event.Position.Y/v.height))
	}
}

func NewFigureView(outdated func()) *FigureView {
	v := &FigureView{image: &canvas.Image{ScaleMode: canvas.ImageScalePixels}, outdated: outdated, colours: Palette()}
	v.ExtendBaseWidget(v)
	return v
}

func (v *FigureView) Display(img image.Image, height float32) {
	v.image.Image, v.height = img, height
	SetVisible(v.image, img != nil)
	v.image.Resize(fyne.NewSize(v.width, height))
	v.image.Refresh()
}

func (v *FigureView) CreateRenderer() fyne.WidgetRenderer {
	check := func(size fyne.Size) {
		if size.Width != v.width || Palette() != v.colours {
			v.width, v.colours = size.Width, Palette()
			if v.image.Image != nil {
				v.outdated()
			}
		}
	}
	return &Renderer{
		Parts: []fyne.CanvasObject{v.image}, Arrange: check, Update: func() { check(v.Size()) },
		Least: func() fyne.Size { return fyne.NewSize(200, v.height) },
	}
}

// Shown returns the picture, or nil.
func (v *FigureView) Shown() image.Image { return v.image.Image }
