package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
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
	width float32 // fixed, so that changing the text moves nothing; 0 fits the text
}

func NewCaption(text string, t Tone) *Caption {
	c := &Caption{text: canvas.NewText(text, t.colour()), shade: t}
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
	if text != c.text.Text || t != c.shade {
		c.text.Text, c.shade = text, t
		c.Refresh()
	}
}

func (c *Caption) CreateRenderer() fyne.WidgetRenderer {
	return &Renderer{
		Parts: []fyne.CanvasObject{c.text},
		Arrange: func(size fyne.Size) {
			c.text.Move(fyne.NewPos(theme.InnerPadding(), 0))
			c.text.Resize(size.SubtractWidthHeight(2*theme.InnerPadding(), 0))
		},
		Least: func() fyne.Size {
			if c.width > 0 {
				return fyne.NewSize(c.width, 20)
			}
			return fyne.NewSize(c.text.MinSize().Width+2*theme.InnerPadding(), 20)
		},
		Update: func() {
			c.text.Color, c.text.TextSize = c.shade.colour(), theme.TextSize()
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
func (c *Caption) Text() string { return c.text.Text }
