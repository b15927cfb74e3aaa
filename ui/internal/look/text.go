package look

import (
	"image/color"
	"math"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/viewer"
)

// Tone is a colour of text that follows the theme.
type Tone int

const (
	Plain Tone = iota
	Faint
	Accent
	Alarm
)

func (t Tone) colour() color.RGBA {
	p := Palette()
	return [...]color.RGBA{p.Text, p.Faint, p.Accent, p.Expert}[t]
}

// Caption is one line of text that is cheap to change: widget.Label lays out rich text on every page turn.
type Caption struct {
	widget.BaseWidget
	text  *canvas.Text
	shade Tone
	width float32 // the least; with it, changing the text moves nothing. 0 fits the text
	full  string
	small bool
}

func NewCaption(text string, t Tone) *Caption {
	c := &Caption{text: canvas.NewText(text, t.colour()), shade: t, full: text}
	c.ExtendBaseWidget(c)
	return c
}

func (c *Caption) Bold() *Caption {
	c.text.TextStyle.Bold = true
	return c
}

func (c *Caption) Fixed(width float32) *Caption {
	c.width = width
	return c
}

func (c *Caption) Set(text string, t Tone) {
	if text != c.full || t != c.shade {
		c.full, c.shade = text, t
		c.Refresh()
	}
}

func (c *Caption) CreateRenderer() fyne.WidgetRenderer {
	return &Renderer{
		Parts: []fyne.CanvasObject{c.text},
		Arrange: func(size fyne.Size) {
			c.text.Move(fyne.NewPos(theme.InnerPadding(), 0))
			c.text.Resize(size.SubtractWidthHeight(2*theme.InnerPadding(), 0))
			c.fit()
		},
		Least: func() fyne.Size {
			if c.width > 0 {
				return fyne.NewSize(c.width, 20)
			}
			return fyne.NewSize(fyne.MeasureText(c.full, theme.TextSize(), c.text.TextStyle).Width+2*theme.InnerPadding(), 20)
		},
		Update: func() {
			c.text.Color = c.shade.colour()
			c.fit()
			c.text.Refresh()
		},
	}
}

func Paragraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

func Heading(text string) *widget.Label {
	return &widget.Label{Text: text, TextStyle: fyne.TextStyle{Bold: true}}
}

// Text returns what the caption says.
func (c *Caption) Text() string { return c.full }

// fit sets a text that is too long for its room smaller, and only past that cuts it.
func (c *Caption) fit() {
	const smallest = 10
	text := c.full
	size := theme.TextSize()
	if c.small {
		size = smallSize
	}
	room := c.text.Size().Width
	if wanted := fyne.MeasureText(text, size, c.text.TextStyle).Width; c.width > 0 && room > 0 && wanted > room {
		fitting := float32(math.Floor(float64(2*size*room/wanted))) / 2
		size = max(smallest, fitting)
		if fitting < smallest {
			text = viewer.OneLine(text, max(2, int(float32(utf8.RuneCountInString(text))*fitting/smallest)))
		}
	}
	c.text.Text, c.text.TextSize = text, size
}

// Trailing sets the text to the right.
func (c *Caption) Trailing() *Caption {
	c.text.Alignment = fyne.TextAlignTrailing
	return c
}

const smallSize = 11

// Small sets a caption of a fixed width in the type of a table.
func (c *Caption) Small() *Caption {
	c.small = true
	return c
}

// SmallWidth returns the room that a text takes in that type.
func SmallWidth(text string) float32 {
	return fyne.MeasureText(text, smallSize, fyne.TextStyle{}).Width
}
