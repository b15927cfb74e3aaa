package inspector

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/analysis/spindle"
	"huso/app/inspect"
	"huso/internal/i18n"
	"huso/ui/internal/look"
)

// lesson is the Morlet view's controls: stepping through the pursuit, an atom set by hand, and the method's settings.
type lesson struct {
	options *inspect.Options
	changed func()
	shown   inspect.Explanation

	content        *fyne.Container
	step           *look.Caption
	back, on       *look.Button
	hand, settings []*dial
	pursuit        *look.Button
}

// dial is a slider that shows one number of the options.
type dial struct {
	format string // translatable
	value  *float64
	label  *look.Caption
	slider *look.Slider
}

func newDial(format string, value *float64, least, most, step float64, changed func(float64)) *dial {
	d := &dial{format, value, look.NewCaption("", look.Faint).Fixed(150), look.NewSlider(least, most, step)}
	d.slider.OnChanged = changed
	return d
}

func (d *dial) show(value float64) {
	d.label.Set(i18n.Tf(d.format, value), look.Faint)
	d.slider.Put(value)
}

func newLesson(options *inspect.Options, changed func()) *lesson {
	l := &lesson{options: options, changed: changed, step: look.NewCaption("", look.Plain).Fixed(96)}
	byHand := func(format string, value *float64, least, most, step float64) *dial {
		return newDial(format, value, least, most, step, func(v float64) {
			// The hand starts from the pursuit's own atom.
			options.Hand = cmp.Or(options.Hand, l.shown.Winner)
			*value = v
			changed()
		})
	}
	setting := func(format string, value *float64, least, most float64) *dial {
		return newDial(format, value, least, most, 0.05, func(v float64) {
			*value, options.Atoms = v, 0
			changed()
		})
	}
	l.hand = []*dial{
		byHand(i18n.Later("Your f: %.2f Hz"), &options.Hand.Frequency, 9, 17, 0.05),
		byHand(i18n.Later("Your β: %.1f /s"), &options.Hand.Beta, 0.1, 10, 0.1),
		byHand(i18n.Later("Your shift: %.0f ms"), &options.Hand.Shift, -250, 250, 1),
	}
	l.settings = []*dial{
		setting(i18n.Later("Shortest zone: %.2f s"), &options.Morlet.MinZone, 0.05, 0.3),
		setting(i18n.Later("Stopping error: %.2f"), &options.Morlet.StopError, 0.05, 0.6),
	}
	l.back = look.IconButton(theme.MediaSkipPreviousIcon(), func() { l.stepBy(-1) })
	l.on = look.IconButton(theme.MediaSkipNextIcon(), func() { l.stepBy(1) })
	l.pursuit = look.Dropdown("", l.items)
	return l
}

func (l *lesson) stepBy(by int) {
	l.options.Atoms = max(1, min(l.shown.Atoms, max(1, l.options.Atoms)+by))
	l.options.Hand = inspect.Atom{}
	l.changed()
}

func pursuitName(orthogonal float64) string {
	if orthogonal > 0 {
		return i18n.T("Orthogonal pursuit")
	}
	return i18n.T("Plain pursuit")
}

func (l *lesson) items() (items []*fyne.MenuItem) {
	for _, orthogonal := range []float64{0, 1} {
		items = append(items, look.ChoiceItem(pursuitName(orthogonal), orthogonal == l.options.Morlet.Orthogonal, func() {
			l.options.Morlet.Orthogonal = orthogonal
			l.changed()
		}))
	}
	return items
}

func (l *lesson) reset() {
	l.options.Morlet = spindle.DefaultMorletOptions()
	l.options.Atoms = 0
	l.options.Hand = inspect.Atom{}
	l.changed()
}

// layOut folds the sliders away in the tab, where the figure needs the room.
func (l *lesson) layOut(wide bool) fyne.CanvasObject {
	stepping := container.NewHBox(l.back, l.step, l.on)
	dials := container.NewVBox()
	choices := container.NewHBox(l.pursuit, look.FlatButton(i18n.T("Reset"), l.reset))
	for _, d := range slices.Concat(l.hand, l.settings) {
		dials.Add(container.NewBorder(nil, nil, d.label, nil, d.slider))
	}
	dials.Add(choices)
	if wide {
		dials.Layout = layout.NewGridLayoutWithColumns(3)
		l.content = container.NewBorder(widget.NewSeparator(), nil, container.NewCenter(stepping), nil, dials)
	} else {
		dials.Hide()
		unfold := look.FlatButton(i18n.T("Try by hand"), nil)
		unfold.OnTapped = func() {
			look.SetVisible(dials, !dials.Visible())
			look.SetLit(unfold, dials.Visible())
		}
		l.content = container.NewVBox(widget.NewSeparator(), container.NewBorder(nil, nil, stepping, unfold), dials)
	}
	l.content.Hide()
	return l.content
}

func (l *lesson) show(e inspect.Explanation) {
	l.shown = e
	look.SetVisible(l.content, e.Morlet)
	step := min(e.Atoms, max(1, l.options.Atoms))
	l.step.Set(i18n.Tf("Atom %d of %d", step, e.Atoms), look.Plain)
	look.SetEnabled(l.back, step > 1)
	look.SetEnabled(l.on, step < e.Atoms)
	look.SetText(l.pursuit, pursuitName(l.options.Morlet.Orthogonal))
	hand := cmp.Or(l.options.Hand, e.Winner)
	for i, value := range []float64{hand.Frequency, hand.Beta, hand.Shift} {
		l.hand[i].show(value)
	}
	for _, d := range l.settings {
		d.show(*d.value)
	}
}
