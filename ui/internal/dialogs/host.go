// Package dialogs asks the user things. Each dialog takes values and calls back; Enter confirms it and Escape closes it.
package dialogs

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// Host shows dialogs over one window.
type Host struct {
	Window   fyne.Window
	Dispatch func(func())
	Folder   func() string // where a file chooser starts
	// Native allows the system's own file chooser.
	Native bool

	open map[fyne.CanvasObject]*Dialog // by overlay
}

// Dialog is a question on show.
type Dialog struct {
	*dialog.CustomDialog
	// Confirm is the main button, which Enter presses.
	Confirm *look.Button
	// Keys are further keys that it answers to.
	Keys map[string]func()
	// refocus is given the focus after an answer has failed. If it is nil, the focus stays where it was.
	refocus fyne.Focusable
}

// Takes reports whether anything lies over the window, and hands it the key: one meant for a dialog must not score an epoch.
func (h *Host) Takes(key string) bool {
	overlays := h.Window.Canvas().Overlays()
	maps.DeleteFunc(h.open, func(overlay fyne.CanvasObject, _ *Dialog) bool { return !slices.Contains(overlays.List(), overlay) })
	top := overlays.Top()
	switch d := h.open[top]; {
	case d == nil:
	case key == "Escape":
		d.Hide()
	case key == "Enter" && !d.Confirm.Disabled():
		d.Confirm.OnTapped()
	case d.Keys[key] != nil:
		d.Keys[key]()
	}
	return top != nil
}

// answer is a button of a dialog. The dialog stays if Do fails, and says why.
type answer struct {
	label string
	do    func() error
}

func closing(label string, do func()) answer {
	return answer{label, func() error { do(); return nil }}
}

func cancel() answer { return closing(i18n.T("Cancel"), func() {}) }

func dismiss() answer { return closing(i18n.T("Close"), func() {}) }

// show presents a dialog no larger than the window. The last answer is the main one.
func (h *Host) show(title string, body fyne.CanvasObject, width, height float32, answers ...answer) *Dialog {
	problem := &widget.Label{Wrapping: fyne.TextWrapWord, Importance: widget.DangerImportance}
	problem.Hide()
	d := &Dialog{CustomDialog: dialog.NewCustomWithoutButtons(title, container.NewBorder(nil, problem, nil, nil, body), h.Window)}
	present := func() {
		d.Show()
		for range 2 { // wrapped text knows its height only once it has its width
			d.Resize(fyne.NewSize(width, height).Min(h.Window.Canvas().Size().SubtractWidthHeight(30, 30)))
		}
		if h.open == nil {
			h.open = map[fyne.CanvasObject]*Dialog{}
		}
		h.open[h.Window.Canvas().Overlays().Top()] = d
	}
	var buttons []fyne.CanvasObject
	for _, a := range answers {
		d.Confirm = look.NewButton(a.label, func() {
			focused := h.Window.Canvas().Focused()
			d.Hide() // first, since the answer may open another
			if err := a.do(); err != nil {
				problem.SetText(words.Sentence(words.Error(err)))
				problem.Show()
				present()
				if focused = cmp.Or(d.refocus, focused); focused != nil {
					h.Window.Canvas().Focus(focused)
				}
			}
		})
		buttons = append(buttons, d.Confirm)
	}
	d.Confirm.Importance = widget.HighImportance
	d.SetButtons(buttons)
	present()
	return d
}

// Error says why something failed.
func (h *Host) Error(title string, err error) {
	h.show(title, look.Paragraph(words.Sentence(words.Error(err))), 560, 190, dismiss())
}

// Text shows some paragraphs.
func (h *Host) Text(title, text string) {
	h.show(title, container.NewVScroll(look.Paragraph(text)), 640, 360, dismiss())
}

// Waiting blocks the window until it is hidden.
func (h *Host) Waiting(text string) dialog.Dialog {
	waiting := dialog.NewCustomWithoutButtons(text, widget.NewProgressBarInfinite(), h.Window)
	waiting.Show()
	return waiting
}

// Choose asks a question with several answers besides Cancel. The last is the safest, and stands out.
func (h *Host) Choose(title, question string, actions []look.Action) {
	answers := []answer{cancel()}
	for _, action := range actions {
		answers = append(answers, closing(action.Label, action.Do))
	}
	h.show(title, look.Paragraph(question), 600, 170+float32(len(question))/4, answers...)
}

// field is a line of a form. entry, if it is not nil, is the text field within control.
type field struct {
	name    string
	control fyne.CanvasObject
	hint    string
	entry   *look.Entry
}

func textField(name string, e *look.Entry, hint string) field { return field{name, e, hint, e} }

func formOf(fields []field) *fyne.Container {
	form := container.New(layout.NewFormLayout())
	for _, f := range fields {
		form.Objects = append(form.Objects, look.Heading(f.name), f.control)
		if f.hint != "" {
			hint := &widget.Label{
				Text:       f.hint,
				Wrapping:   fyne.TextWrapWord,
				Importance: widget.LowImportance,
				SizeName:   theme.SizeNameCaptionText,
			}
			form.Objects = append(form.Objects, look.Gap(0, 0), hint)
		}
	}
	return form
}

func validate(fields []field) error {
	for _, f := range fields {
		if f.entry != nil && f.entry.Validate() != nil {
			return errors.New(f.name + ": " + f.entry.Validate().Error())
		}
	}
	return nil
}

// form asks for some values. Its first text field has the focus.
func (h *Host) form(title, confirm string, fields []field, submit func() error) {
	d := h.show(title, formOf(fields), 620, 0, cancel(), answer{confirm, func() error {
		if err := validate(fields); err != nil {
			return err
		}
		return submit()
	}})
	if i := slices.IndexFunc(fields, func(f field) bool { return f.entry != nil }); i >= 0 {
		h.Window.Canvas().Focus(fields[i].entry)
		if len(fields) == 1 {
			d.refocus = fields[i].entry
		}
	}
}

// Question asks for one line of text.
type Question struct {
	Title, Confirm   string
	Name, Text, Hint string
	Answer           func(text string) error
}

// Line asks a Question.
func (h *Host) Line(q Question) {
	e := look.NewEntry(q.Text)
	h.form(q.Title, q.Confirm, []field{textField(q.Name, e, q.Hint)}, func() error { return q.Answer(strings.TrimSpace(e.Text)) })
}

// Pick offers some actions, the first nine by their digits too.
func (h *Host) Pick(title string, actions []look.Action) {
	rows := container.NewVBox()
	d := h.show(title, container.NewVScroll(rows), 420, 130+36*float32(len(actions)), cancel())
	d.Keys = map[string]func(){}
	for i, action := range actions {
		digit := strconv.Itoa(i + 1)
		d.Keys[digit] = func() { d.Hide(); action.Do() }
		button := look.NewButton(digit+"   "+action.Label, d.Keys[digit])
		button.Alignment = widget.ButtonAlignLeading
		rows.Add(button)
	}
}

// Shows reports whether a dialog is on show.
func (h *Host) Shows(d *Dialog) bool {
	return slices.ContainsFunc(h.Window.Canvas().Overlays().List(), func(overlay fyne.CanvasObject) bool { return h.open[overlay] == d })
}
