package ui

import (
	"image"
	"image/color"
	"math"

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

func (s *slider) FocusGained()                  {}
func (s *slider) TypedKey(event *fyne.KeyEvent) { s.keys.typedKey(event) }
func (s *slider) TypedRune(char rune)           { s.keys.typedRune(char) }

// picture shows an image that is drawn at the screen's own pixels.
type picture struct {
	raster *canvas.Raster
	image  image.Image
	size   image.Point
	scale  float64
	draw   func(size image.Point, scale float64) image.Image
}

func newPicture(draw func(size image.Point, scale float64) image.Image) *picture {
	p := &picture{draw: draw, image: image.NewRGBA(image.Rect(0, 0, 1, 1)), scale: 1}
	p.raster = canvas.NewRaster(func(width, height int) image.Image {
		// Only here does Fyne tell the true pixels, which change when the window moves to another screen.
		if size := image.Pt(width, height); size != p.size && p.raster.Size().Width > 0 {
			p.size, p.scale = size, math.Round(20*float64(width)/float64(p.raster.Size().Width))/20
			p.image = p.draw(p.size, p.scale)
		}
		return p.image
	})
	p.raster.ScaleMode = canvas.ImageScalePixels
	return p
}

// resize draws at a new size.
func (p *picture) resize(size fyne.Size) {
	if size != p.raster.Size() {
		p.raster.Resize(size)
		p.size = image.Pt(int(math.Ceil(float64(size.Width)*p.scale)), int(math.Ceil(float64(size.Height)*p.scale)))
		p.redraw()
	}
}

func (p *picture) redraw() {
	if p.size.X > 0 && p.size.Y > 0 {
		p.image = p.draw(p.size, p.scale)
		p.raster.Refresh()
	}
}

func (p *picture) pixel(at fyne.Position) image.Point {
	return image.Pt(int(float64(at.X)*p.scale), int(float64(at.Y)*p.scale))
}

// place lays an object over a rectangle of the image.
func (p *picture) place(object fyne.CanvasObject, over image.Rectangle) {
	scale := float32(p.scale)
	object.Move(fyne.NewPos(float32(over.Min.X)/scale, float32(over.Min.Y)/scale))
	object.Resize(fyne.NewSize(float32(over.Dx())/scale, float32(over.Dy())/scale))
	setVisible(object, true)
}
