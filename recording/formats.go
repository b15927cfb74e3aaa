package recording

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"huso/internal/i18n"
	"huso/internal/table"
	"huso/recording/internal/matlab"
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
	// Annotated says that its files may hold a scoring.
	Annotated bool

	// zips says that it is also read from inside a gzip file.
	zips bool
	// begins reports whether a file starts as this format's do; nil if they have no fixed beginning.
	begins func(head []byte) bool
	read   func(r *Recording, file opening) error
}

// opening is what is known of a file before its format is.
type opening struct {
	head    []byte
	size    int64
	options Options
	zipped  bool // head is then that of what it holds
}

// Formats lists those that Open reads. The last takes any file that no other does.
var Formats = []Format{
	{
		Name: "EDF, BDF", Extensions: []string{".edf", ".bdf", ".rec"}, Others: []string{".gz"}, Annotated: true,
		zips: true, begins: IsEDF, read: (*Recording).openEDF,
	},
	{Name: "FIF", Extensions: []string{".fif"}, Annotated: true, zips: true, begins: isFIF, read: (*Recording).openFIF},
	{
		Name: "EEGLAB", Extensions: []string{".set"}, Companions: []string{".fdt"}, Annotated: true,
		begins: matlab.Begins, read: (*Recording).openEEGLAB,
	},
	{
		Name: "BrainVision", Extensions: []string{".vhdr"}, Companions: []string{".eeg", ".vmrk"}, Annotated: true,
		begins: isBrainVision,
		read:   func(r *Recording, _ opening) error { return r.openBrainVisionByAnyFile() },
	},
	{
		Name: "WFDB", Extensions: []string{".hea"}, Companions: []string{".dat"},
		read: func(r *Recording, _ opening) error { return r.openWFDB() },
	},
	{
		Name: "text", Extensions: []string{".txt", ".csv"}, Others: []string{".tsv"}, NeedsRate: true,
		read: func(r *Recording, file opening) error { return r.openText(file.head, file.options) },
	},
}

// FormatNamedBy returns the format that a file's name suggests, as its main file or as a companion.
func FormatNamedBy(path string) (_ Format, isCompanion, found bool) {
	plain, zipped := strings.CutSuffix(strings.ToLower(path), ".gz")
	extension := filepath.Ext(plain)
	for _, f := range Formats {
		isCompanion = slices.Contains(f.Companions, extension)
		if (isCompanion || slices.Contains(f.Extensions, extension)) && (f.zips || !zipped) {
			return f, isCompanion, true
		}
	}
	return Format{}, false, false
}

// MayHoldAScoring reports whether a file that begins so is a recording of a format that has annotations.
func MayHoldAScoring(path string, head []byte) bool {
	format, err := newOpening(path, head).format(path)
	_, isCompanion, _ := FormatNamedBy(path)
	return err == nil && format.Annotated && !isCompanion
}

func newOpening(path string, head []byte) opening {
	if isGzip(head) {
		return opening{head: inflatedHead(path), zipped: true}
	}
	return opening{head: head}
}

func withExtension(path, extension string) string {
	return strings.TrimSuffix(path, filepath.Ext(path)) + extension
}

func (r *Recording) open(options Options) error {
	head, size, err := table.Head(r.Path)
	if err != nil {
		return err
	}
	file := newOpening(r.Path, head)
	file.size, file.options = size, options
	format, err := file.format(r.Path)
	if err != nil {
		return err
	}
	return format.read(r, file)
}

func (o opening) format(path string) (Format, error) {
	for _, f := range Formats {
		if f.begins != nil && f.begins(o.head) && (f.zips || !o.zipped) {
			return f, nil
		}
	}
	if err := knownButUnread(o.head); err != nil {
		return Format{}, err
	}
	named, isCompanion, found := FormatNamedBy(path)
	extension := strings.ToLower(filepath.Ext(path))
	switch {
	case o.zipped:
		return Format{}, unreadFormat{name: i18n.Later("a gzip file that holds neither EDF nor FIF"), remedy: i18n.Later("unpack it first")}
	case isCompanion && table.Exists(withExtension(path, named.Extensions[0])):
		return named, nil
	case found && !isCompanion && named.begins == nil && !named.NeedsRate:
		return named, nil
	case extension == ".edf" || extension == ".bdf":
		return Format{}, fmt.Errorf("%w: it does not start with an EDF or BDF header", ErrNotRecording)
	case bytes.HasPrefix(o.head, []byte("SQLite format 3")):
		return Format{}, fmt.Errorf("%w: it is a scoring file; open the recording that it belongs to", ErrNotRecording)
	}
	return Formats[len(Formats)-1], nil
}
