package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Fyne gives every key to the control that has the focus. These controls pass on
// the keys that they do not use, so that scoring goes on and dialogs close wherever the focus is.

func canvasOf(object fyne.CanvasObject) fyne.Canvas {
	return fyne.CurrentApp().Driver().CanvasForObject(object)
}

func passKey(from fyne.CanvasObject, event *fyne.KeyEvent) {
	if c := canvasOf(from); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(event)
	}
}

func passRune(from fyne.CanvasObject, char rune) {
	if c := canvasOf(from); c != nil && c.OnTypedRune() != nil {
		c.OnTypedRune()(char)
	}
}

// Action is something that a button does.
type Action struct {
	Label string
	Do    func()
}

// Button keeps only the space bar.
type Button struct{ widget.Button }

// NewButton returns an ordinary button.
func NewButton(label string, tapped func()) *Button {
	b := &Button{widget.Button{Text: label, OnTapped: tapped}}
	b.ExtendBaseWidget(b)
	return b
}

// FlatButton returns a button that shows no face until the pointer is on it.
func FlatButton(label string, tapped func()) *Button {
	b := NewButton(label, tapped)
	b.Importance = widget.LowImportance
	return b
}

// IconButton returns a flat button without words.
func IconButton(icon fyne.Resource, tapped func()) *Button {
	b := FlatButton("", tapped)
	b.Icon = icon
	return b
}

// TypedKey is part of fyne.Focusable.
func (b *Button) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeySpace {
		b.Button.TypedKey(event)
	} else {
		passKey(b, event)
	}
}

// TypedRune is part of fyne.Focusable.
func (b *Button) TypedRune(char rune) { passRune(b, char) }

// Dropdown is a button that opens a menu.
func Dropdown(label string, items func() []*fyne.MenuItem) *Button {
	b := FlatButton(label, nil)
	b.Icon = theme.MenuDropDownIcon()
	b.IconPlacement = widget.ButtonIconTrailingText
	b.OnTapped = func() {
		widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items()...), canvasOf(b), fyne.NewPos(0, b.Size().Height), b)
	}
	return b
}

// Check keeps only the space bar.
type Check struct{ widget.Check }

// NewCheck returns a check box.
func NewCheck(label string, checked bool, changed func(bool)) *Check {
	c := &Check{widget.Check{Text: label, Checked: checked, OnChanged: changed}}
	c.ExtendBaseWidget(c)
	return c
}

// TypedKey is part of fyne.Focusable.
func (c *Check) TypedKey(event *fyne.KeyEvent) { passKey(c, event) }

// Slider keeps no key.
type Slider struct{ widget.Slider }

// NewSlider returns a slider over a range.
func NewSlider(least, most, step float64) *Slider {
	s := &Slider{widget.Slider{Min: least, Max: most, Step: step}}
	s.ExtendBaseWidget(s)
	return s
}

// MinSize is lower than a touch screen would want, to leave the room to what the slider controls.
func (s *Slider) MinSize() fyne.Size { return fyne.NewSize(s.Slider.MinSize().Width, 22) }

// Put shows a value without telling of it.
func (s *Slider) Put(value float64) {
	if s.Value != value {
		s.Value = value
		s.Refresh()
	}
}

// FocusGained shows nothing.
func (s *Slider) FocusGained() {}

// TypedKey is part of fyne.Focusable.
func (s *Slider) TypedKey(event *fyne.KeyEvent) { passKey(s, event) }

// TypedRune is part of fyne.Focusable.
func (s *Slider) TypedRune(char rune) { passRune(s, char) }

// List keeps no key.
type List struct{ widget.List }

// NewList returns a list of rows that are made and filled as they come into view.
func NewList[Row fyne.CanvasObject](length func() int, create func() Row, fill func(i int, row Row)) *List {
	l := &List{}
	l.Length, l.CreateItem, l.HideSeparators = length, func() fyne.CanvasObject { return create() }, true
	l.UpdateItem = func(i widget.ListItemID, object fyne.CanvasObject) {
		if row, ok := object.(Row); ok && i < length() {
			fill(i, row)
		}
	}
	l.ExtendBaseWidget(l)
	return l
}

// FocusGained shows nothing.
func (l *List) FocusGained() {}

// TypedKey is part of fyne.Focusable.
func (l *List) TypedKey(event *fyne.KeyEvent) { passKey(l, event) }

// TypedRune is part of fyne.Focusable.
func (l *List) TypedRune(char rune) { passRune(l, char) }

// Grid is a table of text whose first row and column stay in view. It keeps no key.
type Grid struct{ widget.Table }

// NewGrid returns a table whose cells are filled as they come into view.
func NewGrid(size func() (rows, columns int), fill func(row, column int, cell *Caption), tapped func(column int)) *Grid {
	g := &Grid{}
	g.Length, g.StickyRowCount, g.StickyColumnCount = size, 1, 1
	g.CreateCell = func() fyne.CanvasObject { return NewCaption("", Plain).Fixed(100) }
	g.UpdateCell = func(id widget.TableCellID, object fyne.CanvasObject) {
		if cell, ok := object.(*Caption); ok {
			fill(id.Row, id.Col, cell)
		}
	}
	g.OnSelected = func(id widget.TableCellID) {
		g.UnselectAll()
		tapped(id.Col)
	}
	g.ExtendBaseWidget(g)
	return g
}

// TypedKey is part of fyne.Focusable.
func (g *Grid) TypedKey(event *fyne.KeyEvent) { passKey(g, event) }
