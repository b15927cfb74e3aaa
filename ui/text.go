package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// tone is a colour of text that follows the theme.
type tone int

const (
	plainTone tone = iota
	faintTone
	accentTone
	alarmTone
)

func (t tone) colour() color.RGBA {
	p := palette()
	return [...]color.RGBA{p.Text, p.Faint, p.Accent, p.Expert}[t]
}

// caption is one line of text that is cheap to change: widget.Label lays out rich text on every page turn.
type caption struct {
	widget.BaseWidget
	text  *canvas.Text
	tone  tone
	width float32 // fixed, so that changing the text moves nothing; 0 fits the text
}

func newCaption(text string, t tone) *caption {
	c := &caption{text: canvas.NewText(text, t.colour()), tone: t}
	c.ExtendBaseWidget(c)
	return c
}

func (c *caption) bold() *caption {
	c.text.TextStyle.Bold = true
	return c
}

func (c *caption) fixed(width float32) *caption {
	c.width = width
	return c
}

func (c *caption) set(text string, t tone) {
	if text != c.text.Text || t != c.tone {
		c.text.Text, c.tone = text, t
		c.Refresh()
	}
}

func (c *caption) CreateRenderer() fyne.WidgetRenderer {
	return &renderer{
		objects: []fyne.CanvasObject{c.text},
		layout: func(size fyne.Size) {
			c.text.Move(fyne.NewPos(theme.InnerPadding(), 0))
			c.text.Resize(size.SubtractWidthHeight(2*theme.InnerPadding(), 0))
		},
		minSize: func() fyne.Size {
			if c.width > 0 {
				return fyne.NewSize(c.width, 20)
			}
			return fyne.NewSize(c.text.MinSize().Width+2*theme.InnerPadding(), 20)
		},
		refresh: func() {
			c.text.Color, c.text.TextSize = c.tone.colour(), theme.TextSize()
			c.text.Refresh()
		},
	}
}

func paragraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

func heading(text string) *widget.Label {
	return &widget.Label{Text: text, TextStyle: fyne.TextStyle{Bold: true}}
}
