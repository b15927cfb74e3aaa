package ui

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"huso/viewer"
)

// figureView shows a drawn figure, and asks for a new one when its width or the theme changes.
type figureView struct {
	widget.BaseWidget
	image         *canvas.Image
	width, height float32
	colours       *viewer.Palette
	outdated      func()
}

func newFigureView(outdated func()) *figureView {
	v := &figureView{image: &canvas.Image{ScaleMode: canvas.ImageScalePixels}, outdated: outdated, colours: palette()}
	v.ExtendBaseWidget(v)
	return v
}

func (v *figureView) show(img image.Image, height float32) {
	v.image.Image, v.height = img, height
	setVisible(v.image, img != nil)
	v.image.Resize(fyne.NewSize(v.width, height))
	v.image.Refresh()
}

func (v *figureView) CreateRenderer() fyne.WidgetRenderer {
	check := func(size fyne.Size) {
		if size.Width != v.width || palette() != v.colours {
			if v.width, v.colours = size.Width, palette(); v.image.Image != nil {
				v.outdated()
			}
		}
	}
	return &renderer{
		objects: []fyne.CanvasObject{v.image}, layout: check, refresh: func() { check(v.Size()) },
		minSize: func() fyne.Size { return fyne.NewSize(200, v.height) },
	}
}
