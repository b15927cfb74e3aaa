package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// renderer is a fyne.WidgetRenderer made of functions.
type renderer struct {
	objects []fyne.CanvasObject
	layout  func(fyne.Size)
	minSize func() fyne.Size
	refresh func()
}

func (r *renderer) Destroy()                     {}
func (r *renderer) Layout(size fyne.Size)        { r.layout(size) }
func (r *renderer) MinSize() fyne.Size           { return r.minSize() }
func (r *renderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *renderer) Refresh()                     { r.refresh() }

// dropdown is a button that opens a menu. Unlike widget.Select it never takes the keyboard.
func dropdown(label string, items func() []*fyne.MenuItem) *widget.Button {
	button := &widget.Button{Text: label, Icon: theme.MenuDropDownIcon(), IconPlacement: widget.ButtonIconTrailingText, Importance: widget.LowImportance}
	button.OnTapped = func() {
		widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items()...), canvasOf(button), fyne.NewPos(0, button.Size().Height), button)
	}
	return button
}

func setText(button *widget.Button, text string) {
	if button.Text != text {
		button.SetText(text)
	}
}

// setLit shows whether a button that is a switch is on.
func setLit(button *widget.Button, lit bool) {
	importance := widget.LowImportance
	if lit {
		importance = widget.HighImportance
	}
	if button.Importance != importance {
		button.Importance = importance
		button.Refresh()
	}
}

func setEnabled(button *widget.Button, enabled bool) {
	if enabled && button.Disabled() {
		button.Enable()
	} else if !enabled && !button.Disabled() {
		button.Disable()
	}
}

func setVisible(object fyne.CanvasObject, visible bool) {
	if visible && !object.Visible() {
		object.Show()
	} else if !visible && object.Visible() {
		object.Hide()
	}
}

func iconButton(icon fyne.Resource, tapped func()) *widget.Button {
	return &widget.Button{Icon: icon, Importance: widget.LowImportance, OnTapped: tapped}
}

func canvasOf(object fyne.CanvasObject) fyne.Canvas {
	return fyne.CurrentApp().Driver().CanvasForObject(object)
}

// slider hands every key to the window, so that scoring goes on after it is clicked.
type slider struct {
	widget.Slider
	keys *keymap
}

func newSlider(keys *keymap, least, most, step float64) *slider {
	s := &slider{Slider: widget.Slider{Min: least, Max: most, Step: step}, keys: keys}
	s.ExtendBaseWidget(s)
	return s
}

// MinSize is lower than a touch screen would want, to leave the room to what the slider controls.
func (s *slider) MinSize() fyne.Size { return fyne.NewSize(s.Slider.MinSize().Width, 22) }

func (s *slider) FocusGained()                  {}
func (s *slider) TypedKey(event *fyne.KeyEvent) { s.keys.typedKey(event) }
func (s *slider) TypedRune(char rune)           { s.keys.typedRune(char) }

// choiceButton is a dropdown that shows its current value.
func choiceButton[T comparable](choices []T, current T, name func(T) string, chosen func(T)) *widget.Button {
	var button *widget.Button
	button = dropdown(name(current), func() (items []*fyne.MenuItem) {
		for _, choice := range choices {
			items = append(items, choiceItem(name(choice), choice == current, func() {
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
