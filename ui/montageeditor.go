package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

// editMontage lists the traces, and changes take effect at once.
func (d *room) editMontage() {
	rows := container.NewVBox()
	var fill func()
	reorder := func(change func([]viewer.Trace) []viewer.Trace) {
		d.Montage.Traces, d.Lane, d.Ruler = change(d.Montage.Traces), -1, nil
		d.ChangeTraces(func([]viewer.Trace) {})
		fill()
	}
	fill = func() {
		rows.Objects = nil
		for i := range d.Montage.Traces {
			rows.Objects = append(rows.Objects, d.traceRow(i, reorder))
		}
		rows.Refresh()
	}
	fill()
	r := d.Study.Recording
	var names []string
	for i := range r.Channels {
		names = append(names, r.Name(i))
	}
	name := widget.NewSelectEntry(names)
	name.SetPlaceHolder(i18n.T("A channel, or a derivation such as C4-M1"))
	add := func() {
		signal, err := r.Signal(name.Text)
		if err != nil {
			d.window.showError(i18n.T("This trace cannot be added"), err)
			return
		}
		name.SetText("")
		reorder(func(traces []viewer.Trace) []viewer.Trace { return append(traces, viewer.NewTrace(signal)) })
	}
	name.OnSubmitted = func(string) { add() }
	header := container.NewGridWithColumns(2, look.Heading(i18n.T("Shown")),
		container.NewGridWithColumns(5, look.Heading(i18n.T("High-pass")), look.Heading(i18n.T("Low-pass")), look.Heading(i18n.T("Notch")), look.Heading(i18n.T("Colour")), look.Gap(0, 0)))
	body := container.NewBorder(header, container.NewBorder(nil, nil, nil, widget.NewButtonWithIcon(i18n.T("Add"), theme.ContentAddIcon(), add), name),
		nil, nil, container.NewVScroll(rows))
	d.window.present(dialog.NewCustom(i18n.Tf("Montage: %s", i18n.T(d.Montage.Name)), i18n.T("Close"), body, d.window), 1040, 680)
}

func (d *room) traceRow(i int, reorder func(func([]viewer.Trace) []viewer.Trace)) fyne.CanvasObject {
	trace := d.Montage.Traces[i]
	edit := func(change func(*viewer.Trace)) { d.ChangeTraces(func(traces []viewer.Trace) { change(&traces[i]) }) }
	edge := func(choices []float64, field func(*viewer.Trace) *float64) fyne.CanvasObject {
		return look.ChoiceButton(choices, *field(&trace), words.Hertz, func(hz float64) { edit(func(t *viewer.Trace) { *field(t) = hz }) })
	}
	swap := func(with int) func() {
		return func() {
			if with >= 0 && with < len(d.Montage.Traces) {
				reorder(func(t []viewer.Trace) []viewer.Trace { t[i], t[with] = t[with], t[i]; return t })
			}
		}
	}
	inkName := func(ink string) string {
		if ink == "" {
			return i18n.T("by role")
		}
		return i18n.T(ink)
	}
	shown := &widget.Check{Text: trace.Signal, Checked: !trace.Hidden, OnChanged: func(on bool) { edit(func(t *viewer.Trace) { t.Hidden = !on }) }}
	order := container.NewHBox(look.IconButton(theme.MoveUpIcon(), swap(i-1)), look.IconButton(theme.MoveDownIcon(), swap(i+1)),
		look.IconButton(theme.DeleteIcon(), func() { reorder(func(t []viewer.Trace) []viewer.Trace { return slices.Delete(t, i, i+1) }) }))
	return container.NewGridWithColumns(2, container.NewBorder(nil, nil, nil, order, shown), container.NewGridWithColumns(5,
		edge(highPasses, func(t *viewer.Trace) *float64 { return &t.HighPass }),
		edge(lowPasses, func(t *viewer.Trace) *float64 { return &t.LowPass }),
		edge(notches, func(t *viewer.Trace) *float64 { return &t.Notch }),
		look.ChoiceButton(append([]string{""}, viewer.Inks...), trace.Colour, inkName, func(ink string) { edit(func(t *viewer.Trace) { t.Colour = ink }) }),
		&widget.Check{Text: i18n.T("Invert"), Checked: trace.Invert, OnChanged: func(on bool) { edit(func(t *viewer.Trace) { t.Invert = on }) }}))
}
