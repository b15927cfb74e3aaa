package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Renderer is a fyne.WidgetRenderer made of functions.
type Renderer struct {
	Parts   []fyne.CanvasObject
	Arrange func(fyne.Size)
	Least   func() fyne.Size
	Update  func()
}

func (r *Renderer) Destroy() {}

func (r *Renderer) Layout(size fyne.Size) { r.Arrange(size) }

func (r *Renderer) MinSize() fyne.Size { return r.Least() }

func (r *Renderer) Objects() []fyne.CanvasObject { return r.Parts }

func (r *Renderer) Refresh() { r.Update() }

func SetText(button *Button, text string) {
	if button.Text != text {
		button.SetText(text)
	}
}

// SetLit shows whether a button that is a switch is on.
func SetLit(button *Button, lit bool) {
	importance := widget.LowImportance
	if lit {
		importance = widget.HighImportance
	}
	if button.Importance != importance {
		button.Importance = importance
		button.Refresh()
	}
}

func SetEnabled(button *Button, enabled bool) {
	if enabled && button.Disabled() {
		button.Enable()
	} else if !enabled && !button.Disabled() {
		button.Disable()
	}
}

func SetVisible(object fyne.CanvasObject, visible bool) {
	if visible && !object.Visible() {
		object.Show()
	} else if !visible && object.Visible() {
		object.Hide()
	}
}

// ChoiceButton is a dropdown that shows its current value.
func ChoiceButton[T comparable](choices []T, current T, name func(T) string, chosen func(T)) *Button {
	var button *Button
	button = Dropdown(name(current), func() (items []*fyne.MenuItem) {
		for _, choice := range choices {
			items = append(items, ChoiceItem(name(choice), choice == current, func() {
				current = choice
				button.SetText(name(choice))
				chosen(choice)
			}))
		}
		return items
	})
	button.Alignment = widget.ButtonAlignLeading
	return button
}
