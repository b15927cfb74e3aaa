package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/viewer"
)

// editMontage lists the traces, and changes take effect at once.
func (d *desk) editMontage() {
	rows := container.NewVBox()
	var fill func()
	reorder := func(change func([]viewer.Trace) []viewer.Trace) {
		d.montage.Traces, d.lane, d.ruler = change(d.montage.Traces), -1, nil
		d.changeTraces(func([]viewer.Trace) {})
		fill()
	}
	fill = func() {
		rows.Objects = nil
		for i := range d.montage.Traces {
			rows.Objects = append(rows.Objects, d.traceRow(i, reorder))
		}
		rows.Refresh()
	}
	fill()
	r := d.study.Recording
	var names []string
	for i := range r.Channels {
		names = append(names, r.Name(i))
	}
	name := widget.NewSelectEntry(names)
	name.SetPlaceHolder(tr("A channel, or a derivation such as C4-M1"))
	add := func() {
		signal, err := r.Signal(name.Text)
		if err != nil {
			d.window.showError(tr("This trace cannot be added"), err)
			return
		}
		name.SetText("")
		reorder(func(traces []viewer.Trace) []viewer.Trace { return append(traces, viewer.NewTrace(signal)) })
	}
	name.OnSubmitted = func(string) { add() }
	header := container.NewGridWithColumns(2, heading(tr("Shown")),
		container.NewGridWithColumns(5, heading(tr("High-pass")), heading(tr("Low-pass")), heading(tr("Notch")), heading(tr("Colour")), gap(0, 0)))
	body := container.NewBorder(header, container.NewBorder(nil, nil, nil, widget.NewButtonWithIcon(tr("Add"), theme.ContentAddIcon(), add), name),
		nil, nil, container.NewVScroll(rows))
	d.window.present(dialog.NewCustom(trf("Montage: %s", tr(d.montage.Name)), tr("Close"), body, d.window), 1040, 680)
}

func (d *desk) traceRow(i int, reorder func(func([]viewer.Trace) []viewer.Trace)) fyne.CanvasObject {
	trace := d.montage.Traces[i]
	edit := func(change func(*viewer.Trace)) { d.changeTraces(func(traces []viewer.Trace) { change(&traces[i]) }) }
	edge := func(choices []float64, field func(*viewer.Trace) *float64) fyne.CanvasObject {
		return choiceButton(choices, *field(&trace), hertzName, func(hz float64) { edit(func(t *viewer.Trace) { *field(t) = hz }) })
	}
	swap := func(with int) func() {
		return func() {
			if with >= 0 && with < len(d.montage.Traces) {
				reorder(func(t []viewer.Trace) []viewer.Trace { t[i], t[with] = t[with], t[i]; return t })
			}
		}
	}
	inkName := func(ink string) string {
		if ink == "" {
			return tr("by role")
		}
		return tr(ink)
	}
	shown := &widget.Check{Text: trace.Signal, Checked: !trace.Hidden, OnChanged: func(on bool) { edit(func(t *viewer.Trace) { t.Hidden = !on }) }}
	order := container.NewHBox(iconButton(theme.MoveUpIcon(), swap(i-1)), iconButton(theme.MoveDownIcon(), swap(i+1)),
		iconButton(theme.DeleteIcon(), func() { reorder(func(t []viewer.Trace) []viewer.Trace { return slices.Delete(t, i, i+1) }) }))
	return container.NewGridWithColumns(2, container.NewBorder(nil, nil, nil, order, shown), container.NewGridWithColumns(5,
		edge(highPasses, func(t *viewer.Trace) *float64 { return &t.HighPass }),
		edge(lowPasses, func(t *viewer.Trace) *float64 { return &t.LowPass }),
		edge(notches, func(t *viewer.Trace) *float64 { return &t.Notch }),
		choiceButton(append([]string{""}, viewer.Inks...), trace.Colour, inkName, func(ink string) { edit(func(t *viewer.Trace) { t.Colour = ink }) }),
		&widget.Check{Text: tr("Invert"), Checked: trace.Invert, OnChanged: func(on bool) { edit(func(t *viewer.Trace) { t.Invert = on }) }}))
}
