package recording

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"huso/internal/table"
)

// Format is a kind of file that holds signals.
type Format struct {
	Name string
	// Extensions are those by which its files are found in a folder. Opening goes by content.
	Extensions []string
	// Others are further extensions that it may have, which a scoring has more often.
	Others []string
	// Companions are the extensions of the files that go with the first of Extensions, under the same name.
	Companions []string
	// NeedsRate says that its files may not state their sampling rate.
	NeedsRate bool

	// begins reports whether a file starts as this format's do; nil if they have no fixed beginning.
	begins func(head []byte) bool
	read   func(r *Recording, file opening) error
}

// opening is what is known of a file before its format is.
type opening struct {
	head    []byte
	size    int64
	options Options
}

// Formats lists those that Open reads. The last takes any file that no other does.
var Formats = []Format{
	{
		Name: "EDF, BDF", Extensions: []string{".edf", ".bdf", ".rec"}, begins: IsEDF,
		read: func(r *Recording, file opening) error { return r.openEDF(file.size) },
	},
	{
		Name: "BrainVision", Extensions: []string{".vhdr"}, Companions: []string{".eeg", ".vmrk"}, begins: isBrainVision,
		read: func(r *Recording, _ opening) error { return r.openBrainVisionByAnyFile() },
	},
	{
		Name: "WFDB", Extensions: []string{".hea"}, Companions: []string{".dat"},
		read: func(r *Recording, _ opening) error { return r.openWFDB() },
	},
	{
		Name: "text", Extensions: []string{".txt", ".csv"}, Others: []string{".tsv", ".gz"}, NeedsRate: true,
		read: func(r *Recording, file opening) error { return r.openText(file.head, file.options) },
	},
}

// FormatNamedBy returns the format that a file's name suggests, as its main file or as a companion.
func FormatNamedBy(path string) (_ Format, isCompanion, found bool) {
	extension := strings.ToLower(filepath.Ext(path))
	for _, f := range Formats {
		if isCompanion = slices.Contains(f.Companions, extension); isCompanion || slices.Contains(f.Extensions, extension) {
			return f, isCompanion, true
		}
	}
	return Format{}, false, false
}

func withExtension(path, extension string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + extension
}

func (r *Recording) open(options Options) error {
	head, size, err := table.Head(r.Path)
	if err != nil {
		return err
	}
	format, err := formatOf(r.Path, head)
	if err != nil {
		return err
	}
	return format.read(r, opening{head, size, options})
}

func formatOf(path string, head []byte) (Format, error) {
	for _, f := range Formats {
		if f.begins != nil && f.begins(head) {
			return f, nil
		}
	}
	named, isCompanion, found := FormatNamedBy(path)
	extension := strings.ToLower(filepath.Ext(path))
	switch {
	case isCompanion && table.Exists(withExtension(path, named.Extensions[0])):
		return named, nil
	case found && !isCompanion && named.begins == nil && !named.NeedsRate:
		return named, nil
	case extension == ".edf" || extension == ".bdf":
		return Format{}, fmt.Errorf("%w: it does not start with an EDF or BDF header", ErrNotRecording)
	case bytes.HasPrefix(head, []byte("SQLite format 3")):
		return Format{}, fmt.Errorf("%w: it is a scoring file; open the recording that it belongs to", ErrNotRecording)
	}
	return Formats[len(Formats)-1], nil
}
