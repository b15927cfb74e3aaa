package dialogs

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"github.com/ncruces/zenity"

	"huso/annotations/store"
	"huso/internal/i18n"
	"huso/internal/table"
	"huso/recording"
	"huso/ui/internal/look"
)

// Kinds of file to choose from, by extension.
var (
	Recordings = recordingExtensions()
	Scorings   = []string{
		".huso", ".tsv", ".csv", ".txt", ".xml", ".rml", ".edf", ".xlsx", ".json", ".annot", ".eannot", ".hyp", ".ids",
		".st", ".atr", ".apn", ".qrs", ".arousal", ".gz",
	}
	Models = []string{".json"}
)

func recordingExtensions() (extensions []string) {
	for _, format := range recording.Formats {
		extensions = slices.Concat(extensions, format.Extensions, format.Others)
	}
	return append(extensions, store.Extension)
}

// File asks for a file to read or, with no extensions, for a folder. It is the system's own chooser where there is one.
func (h *Host) File(title string, extensions []string, chosen func(path string)) {
	if !h.Native || !zenity.IsAvailable() {
		h.browse(title, extensions, chosen)
		return
	}
	options := []zenity.Option{zenity.Title(title), zenity.Filename(h.Folder() + string(filepath.Separator))}
	if extensions == nil {
		options = append(options, zenity.Directory())
	} else {
		filter := zenity.FileFilter{Name: title, CaseFold: true}
		for _, extension := range extensions {
			filter.Patterns = append(filter.Patterns, "*"+extension)
		}
		options = append(options, zenity.FileFilters{filter, {Name: i18n.T("All files"), Patterns: []string{"*"}}})
	}
	go func() {
		path, err := zenity.SelectFile(options...)
		h.Dispatch(func() {
			if err == nil {
				chosen(path)
			} else if !errors.Is(err, zenity.ErrCanceled) {
				h.browse(title, extensions, chosen)
			}
		})
	}()
}

// listFolder returns a folder's subfolders, each with a separator at its end, and then the files that can be opened.
func listFolder(folder string, extensions []string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	folders := []string{".." + string(filepath.Separator)}
	files := []string(nil)
	for _, entry := range entries {
		info, statErr := os.Stat(filepath.Join(folder, entry.Name())) // through links
		switch name := entry.Name(); {
		case statErr != nil || strings.HasPrefix(name, "."):
		case info.IsDir():
			folders = append(folders, name+string(filepath.Separator))
		case slices.Contains(extensions, strings.ToLower(filepath.Ext(name))):
			files = append(files, name)
		}
	}
	return append(folders, files...), err
}

func (h *Host) browse(title string, extensions []string, chosen func(path string)) {
	var d *Dialog
	var names []string
	var list *look.List
	folder, typed := "", look.NewEntry("")
	visit := func(path string) error {
		info, err := os.Stat(path)
		if err == nil && !info.IsDir() && extensions != nil {
			d.Hide()
			chosen(path)
			return nil
		}
		listed, err := listFolder(path, extensions)
		if err == nil {
			folder, names = filepath.Clean(path), listed
			typed.SetText(strings.TrimSuffix(folder, string(filepath.Separator)) + string(filepath.Separator))
			typed.CursorColumn = len([]rune(typed.Text))
			list.ScrollToTop()
			list.Refresh()
		}
		return err
	}
	typedPath := func() string {
		path := strings.Trim(typed.Text, ` "`)
		if rest, atHome := strings.CutPrefix(path, "~"); atHome {
			home, _ := os.UserHomeDir() // without one, the path fails as it is
			return filepath.Join(home, rest)
		} else if !filepath.IsAbs(path) {
			return filepath.Join(folder, path)
		}
		return filepath.Clean(path)
	}
	attempt := func(path string) {
		if err := visit(path); err != nil {
			h.Error(i18n.T("This file cannot be opened"), err)
		}
	}
	list = look.NewList(
		func() int { return len(names) },
		func() *look.Button { return look.FlatButton("", nil) },
		func(i int, row *look.Button) {
			row.Text = names[i]
			row.Icon = theme.FileIcon()
			row.Alignment = widget.ButtonAlignLeading
			if strings.HasSuffix(names[i], string(filepath.Separator)) {
				row.Icon = theme.FolderIcon()
			}
			row.OnTapped = func() { attempt(filepath.Join(folder, names[i])) }
			row.Refresh()
		},
	)
	d = h.show(
		title,
		container.NewBorder(typed, nil, nil, nil, list),
		820,
		580,
		cancel(),
		closing(i18n.T("Open"), func() { chosen(typedPath()) }),
	)
	if extensions != nil {
		d.Confirm.OnTapped = func() { attempt(typedPath()) }
	}
	if visit(h.Folder()) != nil {
		_ = visit(string(filepath.Separator)) // a path can still be typed
	}
	h.Window.Canvas().Focus(typed)
}

// Saving asks where to write a file.
type Saving struct {
	Title, Path string
	Save        func(path string)
}

// Path is used in place of a save dialog, which may empty the chosen file before its caller can see that it is a recording.
func (h *Host) Path(s Saving) { h.path(s, look.NameEntry(filepath.Base(s.Path)), nil) }

func (h *Host) path(s Saving, name *look.Entry, extras []field) {
	folder := look.NewEntry(filepath.Dir(s.Path))
	pick := container.NewBorder(
		nil,
		nil,
		nil,
		look.IconButton(theme.FolderOpenIcon(), func() { h.File(i18n.T("Folder"), nil, folder.SetText) }),
		folder,
	)
	h.form(
		s.Title,
		i18n.T("Save"),
		append(extras, textField(i18n.T("File name"), name, ""), field{name: i18n.T("Folder"), control: pick}),
		func() error {
			path := strings.TrimSpace(name.Text)
			if !filepath.IsAbs(path) {
				path = filepath.Join(folder.Text, path)
			}
			if _, _, err := table.Head(path); err != nil {
				s.Save(path)
			} else {
				h.Choose(
					"Huso",
					i18n.Tf("%s exists already. Replace it?", filepath.Base(path)),
					[]look.Action{{Label: i18n.T("Replace"), Do: func() { s.Save(path) }}},
				)
			}
			return nil
		},
	)
}

// WithExtension swaps a path's extension.
func WithExtension(path, extension string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + extension
}
