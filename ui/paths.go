package ui

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/internal/table"
	"huso/ui/internal/look"
)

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
			w.showError(i18n.T("This file cannot be opened"), err)
		} else if file != nil {
			_ = file.Close() // only its name is wanted
			chosen(file.URI().Path())
		}
	}, w))
}

// saveRequest asks where to write a file.
type saveRequest struct {
	title, path string
	name        *look.Entry        // filled in by askPath, for extras that change the extension
	extras      []*widget.FormItem // shown above the name
	save        func(path string)
}

// askPath is used in place of Fyne's save dialog, which empties the chosen
// file before its caller can see that it is a recording.
func (w *window) askPath(r *saveRequest) {
	r.name = look.NameEntry(filepath.Base(r.path))
	folder := look.NewEntry(filepath.Dir(r.path))
	folder.ActionItem = &widget.Button{Icon: theme.FolderOpenIcon(), Importance: widget.LowImportance, OnTapped: func() {
		w.browse(dialog.NewFolderOpen(func(chosen fyne.ListableURI, _ error) {
			if chosen != nil {
				folder.SetText(chosen.Path())
			}
		}, w))
	}}
	pick := container.NewBorder(nil, nil, nil, folder.ActionItem, folder)
	folder.ActionItem = nil
	items := append(r.extras, widget.NewFormItem(i18n.T("File name"), r.name), widget.NewFormItem(i18n.T("Folder"), pick))
	w.showForm(r.title, i18n.T("Save"), items, func() {
		path := strings.TrimSpace(r.name.Text)
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder.Text, path)
		}
		if _, _, err := table.Head(path); err != nil {
			r.save(path)
			return
		}
		w.confirm(i18n.Tf("%s exists already. Replace it?", filepath.Base(path)), i18n.T("Replace"), func() { r.save(path) })
	})
}

// withExtension swaps a path's extension.
func withExtension(path, extension string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + extension
}

// outputPath suggests a name beside the recording.
func (d *room) outputPath(suffix string) string {
	return withExtension(d.Study.Recording.Path, "") + suffix
}
