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
)

// inspector explains the selection. Its figure is worked out and drawn off the window's goroutine.
type inspector struct {
	desk    *desk
	content fyne.CanvasObject
	holder  *fyne.Container // in the tab; empty while the inspector has a window of its own
	own     fyne.Window

	options       inspect.Options
	last          inspect.Subject
	figure        figure.Figure
	cancel        context.CancelFunc
	message       *widget.Label
	view          *figureView
	lens, pursuit *widget.Button
	morlet        *fyne.Container
	atoms         *slider
	atomText      *caption
}

func newInspector(d *desk) *inspector {
	n := &inspector{desk: d, cancel: func() {}, options: inspect.Options{Morlet: spindle.DefaultMorletOptions()}}
	n.holder = container.NewStack(n.build())
	return n
}

// build makes the widgets anew. Fyne repaints a widget only in the first window that showed it, so none can be moved.
func (n *inspector) build() fyne.CanvasObject {
	d := n.desk
	n.message, n.view = paragraph(""), newFigureView(n.reload)
	n.lens = dropdown("", func() (items []*fyne.MenuItem) {
		for _, lens := range inspect.Lenses {
			items = append(items, choiceItem(tr(lens), lens == n.options.LensName(), func() {
				n.options.Lens = lens
				n.reload()
			}))
		}
		return items
	})
	parameter := func(format string, value *float64, least, most, step float64) fyne.CanvasObject {
		label, s := newCaption(trf(format, *value), faintTone).fixed(190), newSlider(d.window.keys, least, most, step)
		s.Value = *value
		s.OnChanged = func(v float64) {
			*value = v
			label.set(trf(format, v), faintTone)
			n.reload()
		}
		return container.NewBorder(nil, nil, label, nil, s)
	}
	n.atoms, n.atomText = newSlider(d.window.keys, 1, 2, 1), newCaption("", faintTone).fixed(190)
	n.atoms.OnChanged = func(v float64) {
		n.options.Atoms = int(v)
		n.reload()
	}
	n.pursuit = choiceButton([]float64{0, 1}, n.options.Morlet.Orthogonal, pursuitName, func(orthogonal float64) {
		n.options.Morlet.Orthogonal = orthogonal
		n.reload()
	})
	n.morlet = container.NewVBox(
		parameter(later("Shortest zone: %.2f s"), &n.options.Morlet.MinZone, 0.05, 0.3, 0.05),
		parameter(later("Stopping error: %.2f"), &n.options.Morlet.StopError, 0.05, 0.6, 0.05),
		container.NewBorder(nil, nil, n.atomText, nil, n.atoms))
	tools := container.NewHBox(iconButton(theme.DocumentSaveIcon(), n.askSave), iconButton(theme.ViewFullScreenIcon(), n.toggleWindow))
	top := container.NewVBox(container.NewBorder(nil, nil, container.NewHBox(n.lens, n.pursuit), tools), n.morlet)
	n.content = container.NewBorder(top, nil, nil, nil, container.NewVScroll(container.NewVBox(n.message, n.view)))
	return n.content
}

func pursuitName(orthogonal float64) string {
	if orthogonal > 0 {
		return tr("Orthogonal pursuit")
	}
	return tr("Plain pursuit")
}

// subject returns the ruler's stretch, else the selected mark, else the current epoch.
func (n *inspector) subject() inspect.Subject {
	d := n.desk
	switch m := d.selectedMark(); {
	case d.ruler != nil:
		return inspect.Subject{Span: d.ruler.Span, Channel: d.lanes[d.ruler.lane].Source.Name}
	case m != nil:
		return inspect.Subject{Span: m.Span(), Channel: m.Channel, Mark: m}
	}
	return inspect.Subject{Span: d.study.Grid().Span(d.epoch), Epoch: true}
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
	setText(n.lens, tr(n.options.LensName()))
	explain := inspect.Prepare(n.desk.study, n.last, n.options, n.desk.display)
	width, scale, colours := n.view.Size().Width, float64(n.desk.window.Canvas().Scale()), palette()
	n.cancel = app.Aside(n.desk.study.Jobs, func(ctx context.Context) (drawn, error) {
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
		result.Text = sentence(errorText(err))
	}
	n.figure = result.Figure
	n.message.SetText(result.Text)
	setVisible(n.morlet, result.Morlet)
	setVisible(n.pursuit, result.Morlet)
	setVisible(n.message, result.Text != "")
	shown := result.Atoms
	if n.options.Atoms > 0 {
		shown = min(shown, n.options.Atoms)
	}
	n.atoms.Max, n.atoms.Value = float64(max(2, result.Atoms)), float64(max(1, shown))
	n.atoms.Refresh()
	n.atomText.set(trf("Atoms shown: %d of %d", shown, result.Atoms), faintTone)
	n.view.show(result.image, float32(result.Figure.Rows())*panelHeight)
	n.content.Refresh()
}

func (n *inspector) askSave() {
	d, shown := n.desk, n.figure
	if len(shown.Panels) == 0 {
		d.say(tr("There is no figure to save."))
		return
	}
	if n.own != nil { // the question is asked in the main window
		d.window.RequestFocus()
	}
	d.window.askPath(&saveRequest{title: tr("Save the figure as PNG or SVG"), path: d.outputPath("_figure.png"), save: func(path string) {
		d.reportSaved(path, shown.Save(path, d.study.Inputs()))
	}})
}

// toggleWindow moves the inspector between its tab and a window of its own.
func (n *inspector) toggleWindow() {
	if n.own != nil {
		n.own.Close()
		return
	}
	n.holder.Objects = []fyne.CanvasObject{paragraph(tr("The inspector is in a window of its own."))}
	n.holder.Refresh()
	n.own = n.desk.window.app.NewWindow(tr("Inspect") + " — Huso")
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
