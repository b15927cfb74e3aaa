// Package inspector explains the selection. Its figure is worked out and drawn off the window's goroutine.
package inspector

import (
	"cmp"
	"context"
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/analysis/spindle"
	"huso/app"
	"huso/app/figure"
	"huso/app/inspect"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// Source is what the inspector needs of the room around it.
type Source struct {
	Jobs    *app.Jobs
	Window  fyne.Window // the main one
	Subject func() inspect.Subject
	Explain func(inspect.Subject, inspect.Options) inspect.Work
	OnSave  func(shown figure.Figure, in fyne.Window)
	Keys    func(own fyne.Window) // gives the inspector's own window its keys
}

// Panel is the Inspect tab.
type Panel struct {
	Content *fyne.Container // in the tab; it holds only a sentence while the inspector has a window of its own
	Options inspect.Options

	source Source
	own    fyne.Window
	last   inspect.Subject
	shown  inspect.Explanation
	cancel context.CancelFunc

	frame      *fyne.Container
	scroll     *container.Scroll
	message    *widget.Label
	view       *look.FigureView
	lens, save *look.Button
	lesson     *lesson
}

// New returns an empty inspector.
func New(source Source) *Panel {
	p := &Panel{
		source:  source,
		cancel:  func() {},
		Options: inspect.Options{Morlet: spindle.DefaultMorletOptions(), Memory: &inspect.Memory{}},
	}
	p.Content = container.NewStack(p.build())
	return p
}

// build makes the widgets anew. Fyne repaints a widget only in the first window that showed it, so none can be moved.
func (p *Panel) build() fyne.CanvasObject {
	p.message = look.Paragraph("")
	p.view = look.NewFigureView(p.Reload)
	p.lesson = newLesson(&p.Options, p.Reload)
	p.view.OnTapped = func(x, y float64) {
		if zone, hit := p.shown.ZoneAt(x, y); hit {
			p.Options.Zone = zone
			p.Options.Atoms = 0
			p.Options.Hand = inspect.Atom{}
			p.Reload()
		}
	}
	p.lens = look.Dropdown("", func() (items []*fyne.MenuItem) {
		for _, lens := range inspect.Lenses {
			items = append(items, look.ChoiceItem(i18n.T(lens), lens == p.Options.LensName(), func() {
				p.Options.Lens = lens
				p.Reload()
			}))
		}
		return items
	})
	p.save = look.IconButton(theme.DocumentSaveIcon(), func() { p.source.OnSave(p.shown.Figure, cmp.Or(p.own, p.source.Window)) })
	tools := container.NewHBox(p.save, look.IconButton(theme.ViewFullScreenIcon(), p.ToggleWindow))
	p.scroll = container.NewVScroll(container.NewVBox(p.message, p.view))
	p.frame = container.NewBorder(container.NewBorder(nil, nil, p.lens, tools), p.lesson.layOut(p.own != nil), nil, nil, p.scroll)
	return p.frame
}

// Follow shows the selection if it has changed, or the marks around it have.
func (p *Panel) Follow(marksChanged bool) {
	if subject := p.source.Subject(); subject != p.last || marksChanged {
		if subject.Span != p.last.Span {
			p.Options.Zone = 0
			p.Options.Atoms = 0
			p.Options.Hand = inspect.Atom{}
		}
		p.Reload()
	}
}

// drawn is an explanation with its picture.
type drawn struct {
	inspect.Explanation
	image  image.Image
	height float32
}

// Reload explains the selection again.
func (p *Panel) Reload() {
	p.cancel()
	p.last = p.source.Subject()
	look.SetText(p.lens, i18n.T(p.Options.LensName()))
	room := p.scroll.Size()
	scale := float64(cmp.Or(p.own, p.source.Window).Canvas().Scale())
	colours := look.Palette()
	p.Options.Columns = max(1, int(room.Width/440))
	explain := p.source.Explain(p.last, p.Options)
	p.cancel = app.Aside(p.source.Jobs, func(ctx context.Context) (drawn, error) {
		e, err := explain(ctx)
		if err != nil || ctx.Err() != nil || len(e.Figure.Panels) == 0 {
			return drawn{Explanation: e}, err
		}
		const sentence, tallestRow = 44, 340
		height := max(float32(e.Figure.LeastHeight()), min(room.Height-sentence, tallestRow*float32(e.Figure.Rows())))
		size := image.Pt(int(math.Ceil(float64(room.Width)*scale)), int(float64(height)*scale))
		return drawn{e, e.Figure.Image(size, scale, colours), height}, nil
	}, p.show)
}

func (p *Panel) show(result drawn, err error) {
	if err != nil {
		result.Text = words.Sentence(words.Error(err))
	}
	relaid := result.Morlet != p.shown.Morlet
	p.shown = result.Explanation
	if p.message.Text != result.Text {
		p.message.SetText(result.Text)
	}
	look.SetVisible(p.message, result.Text != "")
	look.SetEnabled(p.save, result.image != nil)
	p.lesson.show(result.Explanation)
	relaid = relaid || p.view.MinSize().Height != result.height
	if relaid {
		defer p.frame.Refresh()
	}
	p.view.Display(result.image, result.height)
}

// Shown returns the explanation on show.
func (p *Panel) Shown() inspect.Explanation { return p.shown }

// Detached reports whether the inspector has a window of its own.
func (p *Panel) Detached() bool { return p.own != nil }

// ToggleWindow moves the inspector between its tab and a window of its own.
func (p *Panel) ToggleWindow() {
	if p.own != nil {
		p.own.Close()
		return
	}
	p.Content.Objects = []fyne.CanvasObject{look.Paragraph(i18n.T("The inspector is in a window of its own."))}
	p.Content.Refresh()
	p.own = fyne.CurrentApp().NewWindow(i18n.T("Inspect") + " — Huso")
	p.shown = inspect.Explanation{}
	p.source.Keys(p.own)
	p.own.SetOnClosed(func() {
		p.own, p.shown = nil, inspect.Explanation{}
		p.Content.Objects = []fyne.CanvasObject{p.build()}
		p.Content.Refresh()
		p.Reload()
	})
	p.own.SetContent(p.build())
	p.own.Resize(p.source.Window.Canvas().Size().SubtractWidthHeight(60, 40))
	p.own.Show()
	p.Reload()
}

// Close stops the work, and closes the inspector's own window.
func (p *Panel) Close() {
	p.cancel()
	if p.own != nil {
		p.own.SetOnClosed(nil)
		p.own.Close()
	}
}

// ForgetWindow is for when the application has ended, and taken the inspector's own window with it.
func (p *Panel) ForgetWindow() { p.own = nil }
