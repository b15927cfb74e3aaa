// Package formats imports and exports scorings.
// Imports are recognised by content, never by name.
package formats

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/systems"
	"huso/annotations/formats/internal/tabular"
	"huso/annotations/store"
	"huso/internal/table"
	"huso/recording"
)

const maxFileBytes = 256 << 20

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
	return d.Finish(options)
}

func readDraft(path string, head []byte, options Options) (*draft.Draft, error) {
	extension := strings.ToLower(filepath.Ext(path))
	if recording.MayHoldAScoring(path, head) {
		return systems.ReadEmbedded(path)
	}
	data, err := table.ReadFile(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	if table.IsWorkbook(data) {
		return readTable(data, extension, options)
	}
	data = systems.InDeclaredEncoding(data)
	text, err := table.Decode(data)
	if err != nil || hasControlBytes(text) {
		return systems.ReadWFDB(path, data)
	}
	foreign := table.Foreign(data)
	synthetic := strings.HasPrefix(text, "# "+draft.SyntheticWord)
	var d *draft.Draft
	switch trimmed := table.Trim(text); {
	case strings.HasPrefix(trimmed, "<"):
		d, err = systems.ReadXML(text, options)
	case tabular.IsJSON(trimmed):
		d, err = tabular.ReadJSON(trimmed, options)
	case systems.IsDomino(text):
		d, err = systems.ReadDomino(text)
	case systems.IsUCDDB(text):
		d, err = systems.ReadUCDDB(text)
	default:
		d, err = readTable(data, extension, options)
	}
	if err != nil {
		return nil, err
	}
	if foreign {
		d.Warnf("the text is neither Unicode nor Windows-1252, so labels may be garbled: save it as UTF-8")
	}
	d.Synthetic = d.Synthetic || synthetic
	return d, nil
}

func readTable(data []byte, extension string, options Options) (*draft.Draft, error) {
	sheets, err := table.Sheets(data, MaxMarks)
	if err != nil {
		return nil, err
	}
	switch rows := sheets[0].Rows; {
	case systems.IsLuna(rows, extension == ".annot"):
		return systems.ReadLuna(rows)
	case systems.IsStagesAndEnds(rows):
		return systems.ReadStagesAndEnds(rows)
	case systems.IsVis(rows, extension == ".vis"):
		return systems.ReadVis(rows)
	}
	return tabular.ReadSheets(sheets, options)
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

// IsQuestion reports whether a file is a scoring that needs a choice of codes or scorer before it can be read.
func IsQuestion(err error) bool {
	_, codes := errors.AsType[*CodesError](err)
	_, choice := errors.AsType[*ChoiceError](err)
	return codes || choice
}

// HasEventChannels reports whether a recording keeps a scoring as channels.
func HasEventChannels(r *recording.Recording) bool { return len(systems.EventChannels(r)) > 0 }
