package dialogs

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

// The filter edges on offer, in Hz; 0 is off.
var (
	HighPasses = []float64{0, 0.03, 0.1, 0.3, 0.5, 1, 5, 10}
	LowPasses  = []float64{0, 2, 5, 15, 20, 30, 35, 70, 100}
	Notches    = []float64{0, 50, 60}
)

// montageEditor changes a copy of a montage, and hands it on after each change.
type montageEditor struct {
	viewer.Montage
	recording *recording.Recording
	changed   func(viewer.Montage)
	table     *fyne.Container
}

// Montage lists the traces; changes take effect at once.
func (h *Host) Montage(m viewer.Montage, r *recording.Recording, changed func(viewer.Montage)) {
	e := &montageEditor{m, r, changed, container.New(columns{})}
	e.fill()
	var names []string
	for i := range r.Channels {
		names = append(names, r.Name(i))
	}
	name := look.NewEntry("")
	name.SetPlaceHolder(i18n.T("A channel, or a derivation such as C4-M1"))
	add := func() {
		signal, err := r.Signal(name.Text)
		if err != nil {
			h.Error(i18n.T("This trace cannot be added"), err)
			return
		}
		name.SetText("")
		e.rearrange(append(slices.Clone(e.Traces), viewer.NewTrace(signal)))
	}
	name.OnSubmitted = func(string) { add() }
	bottom := container.NewBorder(nil, nil, nil, look.NewButton(i18n.T("Add"), add), name.WithChoices(names))
	h.show(
		i18n.Tf("Montage: %s", i18n.T(m.Name)),
		container.NewBorder(nil, bottom, nil, nil, container.NewVScroll(e.table)),
		1080,
		680,
		dismiss(),
	)
}

func (e *montageEditor) rearrange(traces []viewer.Trace) {
	e.Traces = traces
	e.changed(e.Montage)
	e.fill()
}

func (e *montageEditor) fill() {
	e.table.Objects = nil
	for _, title := range []string{i18n.T("Shown"), "", i18n.T("Sensitivity"), i18n.T("High-pass"), i18n.T("Low-pass"), i18n.T("Notch"), i18n.T("Colour"), ""} {
		e.table.Objects = append(e.table.Objects, look.Heading(title))
	}
	e.table.Layout = columns{len(e.table.Objects)}
	for i := range e.Traces {
		e.table.Objects = append(e.table.Objects, e.row(i)...)
	}
	e.table.Refresh()
}

func (e *montageEditor) row(i int) []fyne.CanvasObject {
	trace := e.Traces[i]
	edit := func(change func(*viewer.Trace)) {
		e.Traces = slices.Clone(e.Traces)
		change(&e.Traces[i])
		e.changed(e.Montage)
	}
	number := func(choices []float64, name func(float64) string, of func(*viewer.Trace) *float64) fyne.CanvasObject {
		return look.ChoiceButton(choices, *of(&trace), name, func(value float64) { edit(func(t *viewer.Trace) { *of(t) = value }) })
	}
	swap := func(with int) func() {
		return func() {
			if traces := slices.Clone(e.Traces); with >= 0 && with < len(traces) {
				traces[i], traces[with] = traces[with], traces[i]
				e.rearrange(traces)
			}
		}
	}
	remove := func() { e.rearrange(slices.Delete(slices.Clone(e.Traces), i, i+1)) }
	ranges, rangeName := e.sensitivities(trace)
	shownRange := trace.Range
	if trace.PerMM > 0 { // which stands among the ranges as a negative number
		shownRange = -trace.PerMM
		ranges = append(ranges, shownRange)
	}
	inkName := func(ink string) string { return cmp.Or(i18n.T(ink), i18n.T("by role")) }
	return []fyne.CanvasObject{
		look.NewCheck(viewer.OneLine(trace.Signal, 22), !trace.Hidden, func(on bool) { edit(func(t *viewer.Trace) { t.Hidden = !on }) }),
		container.NewHBox(
			look.IconButton(theme.MoveUpIcon(), swap(i-1)),
			look.IconButton(theme.MoveDownIcon(), swap(i+1)),
			look.IconButton(theme.DeleteIcon(), remove),
		),
		look.ChoiceButton(ranges, shownRange, rangeName, func(value float64) {
			edit(func(t *viewer.Trace) {
				t.Range, t.PerMM = max(0, value), max(0, -value)
			})
		}),
		number(HighPasses, words.Hertz, func(t *viewer.Trace) *float64 { return &t.HighPass }),
		number(LowPasses, words.Hertz, func(t *viewer.Trace) *float64 { return &t.LowPass }),
		number(Notches, words.Hertz, func(t *viewer.Trace) *float64 { return &t.Notch }),
		look.ChoiceButton(
			append([]string{""}, viewer.Inks...),
			trace.Colour,
			inkName,
			func(ink string) { edit(func(t *viewer.Trace) { t.Colour = ink }) },
		),
		look.NewCheck(i18n.T("Invert"), trace.Invert, func(on bool) { edit(func(t *viewer.Trace) { t.Invert = on }) }),
	}
}

// sensitivities returns the ranges across a lane that are on offer, around the trace's own.
func (e *montageEditor) sensitivities(trace viewer.Trace) (ranges []float64, name func(float64) string) {
	const steps = 6
	trace.Hidden = false
	unit, current := "", 100.0
	if lanes := (viewer.Montage{Traces: []viewer.Trace{trace}}).Lanes(e.recording); len(lanes) > 0 {
		unit = viewer.UnitName(lanes[0].Source)
		current = lanes[0].Range
	}
	for range steps {
		current = viewer.StepRange(current, false)
	}
	for ranges = []float64{0}; len(ranges) <= 2*steps+1; current = viewer.StepRange(current, true) {
		ranges = append(ranges, current)
	}
	return ranges, func(value float64) string {
		if value < 0 {
			return words.Sensitivity(-value)
		}
		if value == 0 {
			return i18n.T("Fitted")
		}
		return words.Number(value) + " " + unit
	}
}

// columns lays objects out in rows of some columns, each as wide as its widest, with the spare room shared out.
type columns struct{ count int }

func (c columns) measure(objects []fyne.CanvasObject) (widths []float32, total, height float32) {
	widths = make([]float32, c.count)
	for i, object := range objects {
		widths[i%c.count] = max(widths[i%c.count], object.MinSize().Width)
		height = max(height, object.MinSize().Height)
	}
	for _, width := range widths {
		total += width
	}
	return widths, total, height
}

func (c columns) MinSize(objects []fyne.CanvasObject) fyne.Size {
	_, total, height := c.measure(objects)
	return fyne.NewSize(total, height*float32(len(objects)/c.count))
}

func (c columns) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	widths, total, height := c.measure(objects)
	var x float32
	for i, object := range objects {
		if i%c.count == 0 {
			x = 0
		}
		width := widths[i%c.count] + max(0, size.Width-total)/float32(c.count)
		object.Move(fyne.NewPos(x, height*float32(i/c.count)))
		object.Resize(fyne.NewSize(width, height))
		x += width
	}
}
