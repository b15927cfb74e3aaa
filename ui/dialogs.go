package ui

import (
	"errors"
	"image/color"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/internal/table"
)

func paragraph(text string) *widget.Label {
	return &widget.Label{Text: text, Wrapping: fyne.TextWrapWord}
}

func heading(text string) *widget.Label {
	return &widget.Label{Text: text, TextStyle: fyne.TextStyle{Bold: true}}
}

// gap is empty space of at least this size.
func gap(width, height float32) fyne.CanvasObject {
	space := canvas.NewRectangle(color.Transparent)
	space.SetMinSize(fyne.NewSize(width, height))
	return space
}

// present shows a dialog that Escape closes, no larger than the window.
func (w *window) present(d dialog.Dialog, width, height float32) {
	d.Show()
	d.Resize(fyne.NewSize(width, height).Min(w.Canvas().Size().SubtractWidthHeight(30, 30)))
	w.keys.dialogs[w.Canvas().Overlays().Top()] = d
}

func (w *window) showError(title string, err error) {
	w.present(dialog.NewCustom(title, tr("Close"), paragraph(err.Error()), w), 560, 190)
}

func (w *window) showText(title, text string) {
	w.present(dialog.NewCustom(title, tr("Close"), container.NewVScroll(paragraph(text)), w), 640, 360)
}

func (w *window) showWaiting(text string) dialog.Dialog {
	waiting := dialog.NewCustomWithoutButtons(text, widget.NewProgressBarInfinite(), w)
	waiting.Show()
	return waiting
}

// showForm asks for some values. The first field has the focus, and Enter in any of them submits.
func (w *window) showForm(title, confirm string, items []*widget.FormItem, submit func()) {
	form := dialog.NewForm(title, confirm, tr("Cancel"), items, func(confirmed bool) {
		if confirmed {
			submit()
		}
	}, w)
	w.present(form, 520, 0)
	for _, item := range items {
		if e, ok := item.Widget.(*entry); ok {
			e.OnSubmitted, e.onEscape = func(string) { form.Submit() }, form.Hide
			if w.Canvas().Focused() == nil {
				w.Canvas().Focus(e)
			}
		}
	}
}

// entry is a text field that passes Escape on, which Fyne's keeps to itself.
type entry struct {
	widget.Entry
	onEscape func()
}

func newEntry(text string) *entry {
	e := &entry{}
	e.ExtendBaseWidget(e)
	e.SetText(text)
	e.CursorColumn = len([]rune(text))
	return e
}

func (e *entry) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape && e.onEscape != nil {
		e.onEscape()
		return
	}
	e.Entry.TypedKey(key)
}

func numberEntry(value, least, most float64) *entry {
	e := newEntry(formatNumber(value))
	e.Validator = func(text string) error {
		if number, err := typedNumber(text); err != nil || number < least || number > most {
			return errors.New(trf("a number from %g to %g", least, most))
		}
		return nil
	}
	return e
}

// typedNumber takes either decimal mark.
func typedNumber(text string) (float64, error) {
	return table.Point.Number(strings.Replace(strings.TrimSpace(text), ",", ".", 1))
}

// numberIn returns the value of a numberEntry that has passed validation.
func numberIn(e *entry) float64 {
	number, _ := typedNumber(e.Text)
	return number
}

func nameEntry(text string) *entry {
	e := newEntry(text)
	e.Validator = func(text string) error {
		if strings.TrimSpace(text) == "" {
			return errors.New(tr("a name is needed"))
		}
		return nil
	}
	return e
}

func (w *window) browse(d *dialog.FileDialog) {
	if len(w.prefs.Recent) > 0 {
		if folder, err := storage.ListerForURI(storage.NewFileURI(filepath.Dir(w.prefs.Recent[0].Path))); err == nil {
			d.SetLocation(folder)
		}
	}
	d.SetView(dialog.ListView)
	w.present(d, 900, 600)
}

func (w *window) chooseFile(chosen func(path string)) {
	w.browse(dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if err != nil {
			w.showError(tr("This file cannot be opened"), err)
		} else if file != nil {
			_ = file.Close() // only its name is wanted
			chosen(file.URI().Path())
		}
	}, w))
}

// saveRequest asks where to write a file.
type saveRequest struct {
	title, path string
	name        *entry             // filled in by askPath, for extras that change the extension
	extras      []*widget.FormItem // shown above the name
	save        func(path string)
}

// askPath is used in place of Fyne's save dialog, which empties the chosen
// file before its caller can see that it is a recording.
func (w *window) askPath(r *saveRequest) {
	r.name = nameEntry(filepath.Base(r.path))
	folder := newEntry(filepath.Dir(r.path))
	folder.ActionItem = &widget.Button{Icon: theme.FolderOpenIcon(), Importance: widget.LowImportance, OnTapped: func() {
		w.browse(dialog.NewFolderOpen(func(chosen fyne.ListableURI, _ error) {
			if chosen != nil {
				folder.SetText(chosen.Path())
			}
		}, w))
	}}
	pick := container.NewBorder(nil, nil, nil, folder.ActionItem, folder)
	folder.ActionItem = nil
	items := append(r.extras, widget.NewFormItem(tr("File name"), r.name), widget.NewFormItem(tr("Folder"), pick))
	w.showForm(r.title, tr("Save"), items, func() {
		path := strings.TrimSpace(r.name.Text)
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder.Text, path)
		}
		if _, _, err := table.Head(path); err != nil {
			r.save(path)
			return
		}
		w.confirm(trf("%s exists already. Replace it?", filepath.Base(path)), tr("Replace"), func() { r.save(path) })
	})
}

func (w *window) confirm(question, yes string, confirmed func()) {
	w.present(dialog.NewCustomConfirm("Huso", yes, tr("Cancel"), paragraph(question), func(ok bool) {
		if ok {
			confirmed()
		}
	}, w), 480, 170)
}

// withExtension swaps a path's extension.
func withExtension(path, extension string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + extension
}
