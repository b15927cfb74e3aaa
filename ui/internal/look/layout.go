package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

// Stacked puts the first object, at its own height, on top of the second.
type Stacked struct{}

func (Stacked) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var top float32
	if objects[0].Visible() {
		top = objects[0].MinSize().Height
		objects[0].Resize(fyne.NewSize(size.Width, top))
	}
	objects[1].Move(fyne.NewPos(0, top))
	objects[1].Resize(size.SubtractWidthHeight(0, top))
}

func (Stacked) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[1].MinSize().AddWidthHeight(0, objects[0].MinSize().Height)
}

// Gap is empty space of at least this size.
func Gap(width, height float32) fyne.CanvasObject {
	space := canvas.NewRectangle(color.Transparent)
	space.SetMinSize(fyne.NewSize(width, height))
	return space
}

// WatchWidth returns some content in a container that tells when its width has changed.
func WatchWidth(content fyne.CanvasObject, changed func()) *fyne.Container {
	return container.New(&widthWatch{changed: changed}, content)
}

type widthWatch struct {
	width   float32
	changed func()
}

func (w *widthWatch) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(size)
	if size.Width != w.width {
		w.width = size.Width
		w.changed()
	}
}

func (*widthWatch) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }

// Measured returns some content in a container that keeps its least size. For every frame, Fyne asks each object for
// that, and so measures one that lies deep many times over. When the size changes, Fyne lays the container out again.
func Measured(content fyne.CanvasObject) *fyne.Container {
	return container.New(&measured{least: content.MinSize()}, content)
}

type measured struct{ least fyne.Size }

func (m *measured) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	m.least = objects[0].MinSize()
	objects[0].Resize(size)
}

func (m *measured) MinSize([]fyne.CanvasObject) fyne.Size { return m.least }
