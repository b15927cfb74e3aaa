// Package formats imports and exports scorings, one file of code a format.
// Imports are recognised by content, never by name.
package formats

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/store"
	"huso/internal/table"
	"huso/recording"
)

// Limits on one scoring, far above real use.
const (
	MaxMarks     = recording.MaxAnnotations
	maxFileBytes = 256 << 20
)

// File is a scoring outside a study.
type File struct {
	Format string
	Marks  []annotations.Mark
	// Start is the wall clock at onset 0. It is zero when the onsets count from
	// the first sample of whatever recording they belong to.
	Start     time.Time
	Duration  time.Duration // of the recording, if the file states it
	Synthetic bool
	Warnings  []string
	Account   Account
	// Unread are the epochs whose stage was not understood, each with its label as its type.
	Unread []annotations.Mark
	// Settings are those of a Huso scoring file, and nil for any other format.
	Settings map[string]string
	// Scorer is whose marks these are, and Ran the detectors that have run for them, in a Huso scoring file.
	Scorer string
	Ran    []string
	// ReviewedOnly says that a filter has left the candidates out.
	ReviewedOnly bool
	// Fingerprint is that of the samples that a Huso scoring file was made on.
	Fingerprint string

	formerFingerprint string
	open              *annotations.Mark // lasts until the recording ends, which the file does not say
	clockOnly         bool              // Start's date is a placeholder
	otherStart        time.Time         // Start with day and month swapped, where the file allows both
}

// Options settle what a file leaves open.
type Options struct {
	StageCodes string        // a name from CodeSets, or a list such as 0=W,1=R
	Scorer     string        // one of several scorers or runs; names the scorer of a file that has none
	Epoch      time.Duration // where the file does not say; 0 for 30 s
	Offset     time.Duration // where a plain hypnogram starts, from the first sample
	Labels     *LabelMap
}

// ErrNotScoring is returned for a file in no supported scoring format.
var ErrNotScoring = errors.New("not a scoring that Huso can read")

var errTooManyMarks = fmt.Errorf("more than the limit of %d marks", MaxMarks)

// Read loads a scoring. Its stages come one mark an epoch, and its marks sorted by onset.
func Read(path string, options Options) (File, error) {
	file, err := read(path, options)
	if err != nil && !strings.HasPrefix(err.Error(), path) {
		err = fmt.Errorf("%s: %w", path, err)
	}
	if !slices.IsSortedFunc(file.Marks, annotations.ByOnset) {
		slices.SortStableFunc(file.Marks, annotations.ByOnset)
	}
	return file, err
}

func read(path string, options Options) (File, error) {
	if options.StageCodes != "" {
		if _, err := ParseCodes(options.StageCodes); err != nil {
			return File{}, err
		}
	}
	head, _, err := table.Head(path)
	if err != nil {
		return File{}, err
	}
	if store.Is(head) || strings.HasSuffix(path, store.Extension) {
		return readHuso(path, options)
	}
	d, err := readDraft(path, head, options)
	if err != nil {
		return File{}, err
	}
	return d.finish(options)
}

func readDraft(path string, head []byte, options Options) (*draft, error) {
	extension := strings.ToLower(filepath.Ext(path))
	if recording.IsEDF(head) || extension == ".vhdr" {
		return readEmbedded(path)
	}
	data, err := table.ReadFile(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	if table.IsWorkbook(data) {
		return readTable(data, extension, options)
	}
	data = inDeclaredEncoding(data)
	text, err := table.Decode(data)
	if err != nil || hasControlBytes(text) {
		return readWFDB(path, data)
	}
	foreign := table.Foreign(data)
	synthetic := strings.HasPrefix(text, "# "+syntheticWord)
	var d *draft
	switch trimmed := table.Trim(text); {
	case strings.HasPrefix(trimmed, "<"):
		d, err = readXML(text, options)
	case isJSON(trimmed):
		d, err = readJSON(trimmed, options)
	case isDomino(text):
		d, err = readDomino(text)
	case isUCDDB(text):
		d, err = readUCDDB(text)
	default:
		d, err = readTable(data, extension, options)
	}
	if err != nil {
		return nil, err
	}
	if foreign {
		d.warnf("the text is neither Unicode nor Windows-1252, so labels may be garbled: save it as UTF-8")
	}
	d.Synthetic = d.Synthetic || synthetic
	return d, nil
}

func readTable(data []byte, extension string, options Options) (*draft, error) {
	sheets, err := table.Sheets(data, MaxMarks)
	if err != nil {
		return nil, err
	}
	switch rows := sheets[0].Rows; {
	case isLuna(rows, extension == ".annot"):
		return readLuna(rows)
	case isStagesAndEnds(rows):
		return readStagesAndEnds(rows)
	case isVis(rows, extension == ".vis"):
		return readVis(rows)
	}
	return readSheets(sheets, options)
}

// hasControlBytes tells binary data that happens to hold no zero byte from text.
func hasControlBytes(text string) bool {
	head, controls := text[:min(len(text), 400)], 0
	for _, r := range head {
		if r < '\t' {
			controls++
		}
	}
	return 10*controls > len(head)
}

func (f *File) warnf(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// IsQuestion reports whether a file is a scoring that needs a choice of codes or scorer before it can be read.
func IsQuestion(err error) bool {
	_, codes := errors.AsType[*CodesError](err)
	_, choice := errors.AsType[*ChoiceError](err)
	return codes || choice
}

// Filtered returns the file with the marks that pass a filter.
func (f File) Filtered(filter annotations.Filter) File {
	f.Marks = filter.Apply(f.Marks)
	f.ReviewedOnly = f.ReviewedOnly || filter.ReviewedOnly
	return f
}
