package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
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

// Dropdown is a button that opens a menu. Unlike widget.Select it never takes the keyboard.
func Dropdown(label string, items func() []*fyne.MenuItem) *widget.Button {
	button := &widget.Button{Text: label, Icon: theme.MenuDropDownIcon(), IconPlacement: widget.ButtonIconTrailingText, Importance: widget.LowImportance}
	button.OnTapped = func() {
		widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items()...), canvasOf(button), fyne.NewPos(0, button.Size().Height), button)
	}
	return button
}

func SetText(button *widget.Button, text string) {
	if button.Text != text {
		button.SetText(text)
	}
}

// SetLit shows whether a button that is a switch is on.
func SetLit(button *widget.Button, lit bool) {
	importance := widget.LowImportance
	if lit {
		importance = widget.HighImportance
	}
	if button.Importance != importance {
		button.Importance = importance
		button.Refresh()
	}
}

func SetEnabled(button *widget.Button, enabled bool) {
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

func IconButton(icon fyne.Resource, tapped func()) *widget.Button {
	return &widget.Button{Icon: icon, Importance: widget.LowImportance, OnTapped: tapped}
}

func canvasOf(object fyne.CanvasObject) fyne.Canvas {
	return fyne.CurrentApp().Driver().CanvasForObject(object)
}

// Slider hands every key to the window, so that scoring goes on after it is clicked.
type Slider struct {
	widget.Slider
	keys fyne.Canvas
}

func NewSlider(keys fyne.Canvas, least, most, step float64) *Slider {
	s := &Slider{Slider: widget.Slider{Min: least, Max: most, Step: step}, keys: keys}
	s.ExtendBaseWidget(s)
	return s
}

// MinSize is lower than a touch screen would want, to leave the room to what the slider controls.
func (s *Slider) MinSize() fyne.Size { return fyne.NewSize(s.Slider.MinSize().Width, 22) }

func (s *Slider) FocusGained() {}

func (s *Slider) TypedKey(event *fyne.KeyEvent) { s.keys.OnTypedKey()(event) }

func (s *Slider) TypedRune(char rune) { s.keys.OnTypedRune()(char) }

// ChoiceButton is a dropdown that shows its current value.
func ChoiceButton[T comparable](choices []T, current T, name func(T) string, chosen func(T)) *widget.Button {
	var button *widget.Button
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
