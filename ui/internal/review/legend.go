package review

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/ui/internal/look"
	"huso/viewer"
)

// legend names the tints of some types, two to a line.
type legend struct {
	widget.BaseWidget
	types []annotations.Type
	grid  *fyne.Container
}

func newLegend() *legend {
	l := &legend{grid: container.New(layout.NewCustomPaddedVBoxLayout(0))}
	l.ExtendBaseWidget(l)
	return l
}

func (l *legend) show(types []annotations.Type) {
	if !slices.Equal(types, l.types) {
		l.types = types
		l.Refresh()
	}
}

func (l *legend) CreateRenderer() fyne.WidgetRenderer {
	update := func() {
		l.grid.Objects = nil
		for pair := range slices.Chunk(l.types, 2) {
			line := container.NewGridWithColumns(2)
			for _, t := range pair {
				chip := canvas.NewRectangle(look.Palette().OfType(t))
				chip.SetMinSize(fyne.NewSquareSize(9))
				line.Add(
					container.NewHBox(
						look.Gap(2, 0),
						container.NewCenter(chip),
						&canvas.Text{Text: viewer.TypeName(t), TextSize: 11, Color: look.Palette().Faint},
					),
				)
			}
			l.grid.Objects = append(l.grid.Objects, line)
		}
		l.grid.Refresh()
	}
	update()
	return &look.Renderer{Parts: []fyne.CanvasObject{l.grid}, Arrange: l.grid.Resize, Least: l.grid.MinSize, Update: update}
}
