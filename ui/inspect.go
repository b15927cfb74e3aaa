package ui

import (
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

// inspector explains the selection. Its figure is worked out and drawn off the window's goroutine.
type inspector struct {
	desk    *room
	content fyne.CanvasObject
	holder  *fyne.Container // in the tab; empty while the inspector has a window of its own
	own     fyne.Window

	options       inspect.Options
	last          inspect.Subject
	figure        figure.Figure
	cancel        context.CancelFunc
	message       *widget.Label
	view          *look.FigureView
	lens, pursuit *widget.Button
	morlet        *fyne.Container
	atoms         *look.Slider
	atomText      *look.Caption
}

func newInspector(d *room) *inspector {
	n := &inspector{desk: d, cancel: func() {}, options: inspect.Options{Morlet: spindle.DefaultMorletOptions()}}
	n.holder = container.NewStack(n.build())
	return n
}

// build makes the widgets anew. Fyne repaints a widget only in the first window that showed it, so none can be moved.
func (n *inspector) build() fyne.CanvasObject {
	d := n.desk
	n.message, n.view = look.Paragraph(""), look.NewFigureView(n.reload)
	n.lens = look.Dropdown("", func() (items []*fyne.MenuItem) {
		for _, lens := range inspect.Lenses {
			items = append(items, look.ChoiceItem(i18n.T(lens), lens == n.options.LensName(), func() {
				n.options.Lens = lens
				n.reload()
			}))
		}
		return items
	})
	parameter := func(format string, value *float64, least, most, step float64) fyne.CanvasObject {
		label, s := look.NewCaption(i18n.Tf(format, *value), look.Faint).Fixed(190), look.NewSlider(d.window.Canvas(), least, most, step)
		s.Value = *value
		s.OnChanged = func(v float64) {
			*value = v
			label.Set(i18n.Tf(format, v), look.Faint)
			n.reload()
		}
		return container.NewBorder(nil, nil, label, nil, s)
	}
	n.atoms, n.atomText = look.NewSlider(d.window.Canvas(), 1, 2, 1), look.NewCaption("", look.Faint).Fixed(190)
	n.atoms.OnChanged = func(v float64) {
		n.options.Atoms = int(v)
		n.reload()
	}
	n.pursuit = look.ChoiceButton([]float64{0, 1}, n.options.Morlet.Orthogonal, pursuitName, func(orthogonal float64) {
		n.options.Morlet.Orthogonal = orthogonal
		n.reload()
	})
	n.morlet = container.NewVBox(
		parameter(i18n.Later("Shortest zone: %.2f s"), &n.options.Morlet.MinZone, 0.05, 0.3, 0.05),
		parameter(i18n.Later("Stopping error: %.2f"), &n.options.Morlet.StopError, 0.05, 0.6, 0.05),
		container.NewBorder(nil, nil, n.atomText, nil, n.atoms))
	tools := container.NewHBox(look.IconButton(theme.DocumentSaveIcon(), n.askSave), look.IconButton(theme.ViewFullScreenIcon(), n.toggleWindow))
	top := container.NewVBox(container.NewBorder(nil, nil, container.NewHBox(n.lens, n.pursuit), tools), n.morlet)
	n.content = container.NewBorder(top, nil, nil, nil, container.NewVScroll(container.NewVBox(n.message, n.view)))
	return n.content
}

func pursuitName(orthogonal float64) string {
	if orthogonal > 0 {
		return i18n.T("Orthogonal pursuit")
	}
	return i18n.T("Plain pursuit")
}

// subject returns the ruler's stretch, else the selected mark, else the current epoch.
func (n *inspector) subject() inspect.Subject {
	d := n.desk
	switch m := d.SelectedMark(); {
	case d.Ruler != nil:
		return inspect.Subject{Span: d.Ruler.Span, Channel: d.Lanes[d.Ruler.Lane].Source.Name}
	case m != nil:
		return inspect.Subject{Span: m.Span(), Channel: m.Channel, Mark: m}
	}
	return inspect.Subject{Span: d.Study.Grid().Span(d.Epoch), Epoch: true}
}

// follow shows the selection if it has changed, or the marks around it have.
func (n *inspector) follow(marksChanged bool) {
	if subject := n.subject(); subject != n.last || marksChanged {
		if subject != n.last {
			n.options.Atoms = 0
		}
		n.reload()
	}
}

// drawn is an explanation with its picture.
type drawn struct {
	inspect.Explanation
	image image.Image
}

func (n *inspector) reload() {
	n.cancel()
	n.last = n.subject()
	look.SetText(n.lens, i18n.T(n.options.LensName()))
	explain := inspect.Prepare(n.desk.Study, n.last, n.options, n.desk.Display)
	width, scale, colours := n.view.Size().Width, float64(n.desk.window.Canvas().Scale()), look.Palette()
	n.cancel = app.Aside(n.desk.Study.Jobs, func(ctx context.Context) (drawn, error) {
		e, err := explain(ctx)
		if e.Figure.Columns = max(1, int(width/480)); err != nil || ctx.Err() != nil || len(e.Figure.Panels) == 0 {
			return drawn{Explanation: e}, err
		}
		size := image.Pt(int(math.Ceil(float64(width)*scale)), int(float64(e.Figure.Rows())*panelHeight*scale))
		return drawn{e, e.Figure.Image(size, scale, colours)}, nil
	}, n.show)
}

const panelHeight = 200

func (n *inspector) show(result drawn, err error) {
	if err != nil {
		result.Text = words.Sentence(words.Error(err))
	}
	n.figure = result.Figure
	n.message.SetText(result.Text)
	look.SetVisible(n.morlet, result.Morlet)
	look.SetVisible(n.pursuit, result.Morlet)
	look.SetVisible(n.message, result.Text != "")
	shown := result.Atoms
	if n.options.Atoms > 0 {
		shown = min(shown, n.options.Atoms)
	}
	n.atoms.Max, n.atoms.Value = float64(max(2, result.Atoms)), float64(max(1, shown))
	n.atoms.Refresh()
	n.atomText.Set(i18n.Tf("Atoms shown: %d of %d", shown, result.Atoms), look.Faint)
	n.view.Display(result.image, float32(result.Figure.Rows())*panelHeight)
	n.content.Refresh()
}

func (n *inspector) askSave() {
	d, shown := n.desk, n.figure
	if len(shown.Panels) == 0 {
		d.Say(i18n.T("There is no figure to save."))
		return
	}
	if n.own != nil { // the question is asked in the main window
		d.window.RequestFocus()
	}
	d.window.askPath(&saveRequest{title: i18n.T("Save the figure as PNG or SVG"), path: d.outputPath("_figure.png"), save: func(path string) {
		d.reportSaved(path, shown.Save(path, d.Study.Inputs()))
	}})
}

// toggleWindow moves the inspector between its tab and a window of its own.
func (n *inspector) toggleWindow() {
	if n.own != nil {
		n.own.Close()
		return
	}
	n.holder.Objects = []fyne.CanvasObject{look.Paragraph(i18n.T("The inspector is in a window of its own."))}
	n.holder.Refresh()
	n.own = n.desk.window.app.NewWindow(i18n.T("Inspect") + " — Huso")
	n.own.Canvas().SetOnTypedKey(n.desk.window.keys.typedKey)
	n.own.Canvas().SetOnTypedRune(n.desk.window.keys.typedRune)
	n.own.SetOnClosed(func() {
		n.own, n.holder.Objects = nil, []fyne.CanvasObject{n.build()}
		n.holder.Refresh()
		n.reload()
	})
	n.own.SetContent(n.build())
	n.own.Resize(fyne.NewSize(1040, 700))
	n.own.Show()
	n.reload()
}

func (n *inspector) close() {
	if n.cancel(); n.own != nil {
		n.own.SetOnClosed(nil)
		n.own.Close()
	}
}
