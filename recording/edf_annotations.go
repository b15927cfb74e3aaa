package recording

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"huso/internal/table"
)

// A time-stamped annotation list (TAL) is: onset [0x15 duration] 0x14 {text 0x14} 0x00.
const (
	talText     = 0x14
	talDuration = 0x15
)

var talStamp = regexp.MustCompile(`^[+-]\d+([.,]\d*)?(\x15[\d.,]*)?$`)

func parseStamp(stamp []byte) (onset, duration time.Duration, ok bool) {
	onsetText, durationText, _ := bytes.Cut(stamp, []byte{talDuration})
	start, ok := edfNumber(string(bytes.TrimSpace(onsetText)))
	length, known := edfNumber(string(durationText))
	if !known {
		length = 0
	}
	const century = 100 * 365 * 86400 // keeps the conversion from overflowing
	return Seconds(start), Seconds(max(length, 0)), ok && math.Abs(start) < century && length < century
}

// recordOnset reads the time-keeping annotation that opens a record.
func (f *edfFile) recordOnset(record int64) (time.Duration, error) {
	if len(f.notes) == 0 {
		return 0, nil
	}
	raw := make([]byte, min(64, f.notes[0].samples*f.sampleBytes))
	if _, err := f.ReadAt(raw, f.dataStart+record*f.recordSize+f.notes[0].offset); err != nil {
		return 0, err
	}
	stamp, rest, _ := bytes.Cut(raw, []byte{talText})
	onset, _, ok := parseStamp(stamp)
	// In a file of annotations alone, some writers begin with an event instead.
	if !ok || len(f.signals) == 0 && len(rest) > 0 && rest[0] != talText && rest[0] != 0 {
		return 0, fmt.Errorf("record %d has no readable time stamp", record+1)
	}
	return onset, nil
}

func (f *edfFile) annotations() ([]Annotation, error) {
	var notes []Annotation
	for _, signal := range f.notes {
		raw := make([]byte, signal.samples*f.sampleBytes)
		for record := range f.records {
			if _, err := f.ReadAt(raw, f.dataStart+record*f.recordSize+signal.offset); err != nil {
				return nil, shortened(err)
			}
			var err error
			if notes, err = appendTALs(notes, raw, f.firstOnset); err != nil {
				return nil, fmt.Errorf("record %d: %w", record+1, err)
			}
		}
	}
	return withoutChecksums(notes, f.records), nil
}

// withoutChecksums drops the hexadecimal number that some devices store as an annotation in every record.
// Unlike a trigger's code it is seldom the same twice.
func withoutChecksums(notes []Annotation, records int64) []Annotation {
	const fewest, surelyVaried, longest = 20, 200, 16
	isChecksum := func(note Annotation) bool {
		digits := strings.TrimPrefix(note.Text, "0x")
		return note.Duration == 0 && len(digits) <= longest && strings.Trim(digits, "0123456789ABCDEFabcdef") == ""
	}
	count, distinct := 0, map[string]bool{}
	for _, note := range notes {
		if !isChecksum(note) {
			continue
		}
		count++
		if len(distinct) < surelyVaried {
			distinct[note.Text] = true
		}
	}
	if count < fewest || int64(2*count) < records || len(distinct) < min(count/2, surelyVaried) {
		return notes
	}
	return slices.DeleteFunc(notes, isChecksum)
}

func appendTALs(notes []Annotation, raw []byte, origin time.Duration) ([]Annotation, error) {
	for tal := range bytes.SplitSeq(bytes.TrimRight(raw, "\x00 "), []byte{0}) {
		stamp, texts, found := bytes.Cut(tal, []byte{talText})
		if !found {
			continue
		}
		onset, duration, ok := parseStamp(stamp)
		if !ok {
			return nil, fmt.Errorf("an annotation's time is %q", table.Excerpt(string(stamp)))
		}
		afterEmpty := false
		for text := range bytes.SplitSeq(texts, []byte{talText}) {
			switch {
			case len(text) == 0:
			case afterEmpty && talStamp.Match(text): // no zero byte after the time-keeping annotation
				onset, duration, _ = parseStamp(text)
			case len(notes) == MaxAnnotations:
				return nil, fmt.Errorf("more than the limit of %d annotations", MaxAnnotations)
			default:
				notes = append(notes, Annotation{onset - origin, duration, table.Lenient(text)})
			}
			afterEmpty = len(text) == 0
		}
	}
	return notes, nil
}
