package recording

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"huso/internal/table"
)

// The header is 256 bytes, then 256 a signal, stored field by field.
const edfBlock = 256

const (
	fieldLabel = iota
	fieldTransducer
	fieldUnit
	fieldPhysicalMin
	fieldPhysicalMax
	fieldDigitalMin
	fieldDigitalMax
	fieldPrefilter
	fieldSamples
	fieldReserved
)

var edfFieldWidths = [...]int{16, 80, 8, 8, 8, 8, 8, 80, 8, 32}

type edfFields [len(edfFieldWidths)]string

type edfHeader struct {
	sampleBytes   int    // 2 for EDF, 3 for BDF
	oddVersion    string // the version field, if it is neither EDF's nor BDF's
	recordingID   string
	date, clock   string
	reserved      string
	records       string
	recordSeconds float64
	signals       []edfFields
}

// IsEDF reports whether head is the beginning of an EDF or BDF file.
func IsEDF(head []byte) bool {
	if bytes.HasPrefix(head, []byte("\xffBIOSEMI")) {
		return true
	}
	// A text file can start with a padded zero too, but has a line end soon after.
	return hasEDFVersion(head) && !bytes.ContainsAny(head[8:min(len(head), 88)], "\n\r") || addsUpAsEDF(head)
}

func hasEDFVersion(head []byte) bool {
	return len(head) >= 8 && string(bytes.TrimRight(head[:8], " \x00")) == "0"
}

// addsUpAsEDF recognises a header by its stated size, which follows from its number of signals.
func addsUpAsEDF(head []byte) bool {
	if len(head) < edfBlock {
		return false
	}
	size, sizeErr := strconv.Atoi(edfText(head[184:192]))
	signals, signalsErr := strconv.Atoi(edfText(head[252:256]))
	return sizeErr == nil && signalsErr == nil && signals > 0 && size == (signals+1)*edfBlock
}

func readEDFHeader(file io.ReaderAt, size int64) (edfHeader, error) {
	fixed := make([]byte, edfBlock)
	if _, err := file.ReadAt(fixed, 0); err != nil {
		return edfHeader{}, fmt.Errorf("the file is cut off inside its header, after %d bytes", size)
	}
	h := edfHeader{
		sampleBytes: 2, recordingID: edfText(fixed[88:168]), date: edfText(fixed[168:176]),
		clock: edfText(fixed[176:184]), reserved: edfText(fixed[192:236]), records: edfText(fixed[236:244]),
	}
	if fixed[0] == 0xff || bytes.HasPrefix(fixed[1:], []byte("BIOSEMI")) {
		h.sampleBytes = 3
	}
	if !hasEDFVersion(fixed) && !bytes.HasPrefix(fixed, []byte("\xffBIOSEMI")) {
		h.oddVersion = string(bytes.TrimRight(fixed[:8], " "))
	}
	count, err := strconv.Atoi(edfText(fixed[252:256]))
	switch {
	case err != nil || count < 1:
		return h, fmt.Errorf("the header's number of signals is %q", edfText(fixed[252:256]))
	case count > MaxChannels:
		return h, fmt.Errorf("the header claims %d signals; the limit is %d", count, MaxChannels)
	case int64(count+1)*edfBlock > size:
		return h, fmt.Errorf(
			"the file is cut off inside its header: %d signals need %d bytes and it has %d",
			count,
			(count+1)*edfBlock,
			size,
		)
	}
	var ok bool
	h.recordSeconds, ok = edfNumber(edfText(fixed[244:252]))
	if !ok || h.recordSeconds < 0 {
		return h, fmt.Errorf("the header's record duration is %q", edfText(fixed[244:252]))
	}
	rest := make([]byte, count*edfBlock)
	if _, err := file.ReadAt(rest, edfBlock); err != nil {
		return h, err
	}
	h.signals = make([]edfFields, count)
	for field, width := range edfFieldWidths {
		for i := range h.signals {
			h.signals[i][field] = edfText(rest[:width])
			rest = rest[width:]
		}
	}
	return h, checkDuration(h.recordSeconds)
}

func edfText(field []byte) string {
	field, _, _ = bytes.Cut(field, []byte{0})
	return strings.TrimSpace(table.Lenient(field))
}

func edfNumber(field string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	return value, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}

func (f edfFields) holdsAnnotations() bool {
	return strings.EqualFold(f[fieldLabel], "EDF Annotations") || strings.EqualFold(f[fieldLabel], "BDF Annotations")
}

// calibration returns the line from digital to physical values.
func (f edfFields) calibration() (gain, offset float64, err error) {
	var limits [4]float64
	for i, name := range []string{"physical minimum", "physical maximum", "digital minimum", "digital maximum"} {
		var ok bool
		limits[i], ok = edfNumber(f[fieldPhysicalMin+i])
		if !ok {
			return 1, 0, fmt.Errorf("the %s is %q", name, f[fieldPhysicalMin+i])
		}
	}
	switch {
	case limits[0] == limits[1]:
		return 1, 0, errors.New("the physical minimum equals the physical maximum")
	case limits[2] == limits[3]:
		return 1, 0, errors.New("the digital minimum equals the digital maximum")
	}
	gain = (limits[1] - limits[0]) / (limits[3] - limits[2])
	if math.Abs(gain) > 1e20 || math.Abs(limits[0]) > 1e20 {
		return 1, 0, errors.New("the physical range is beyond any measurement")
	}
	return gain, limits[0] - gain*limits[2], nil
}

var edfTriple = regexp.MustCompile(`^(\d\d?)\D+(\d\d?)\D+(\d\d?|yy)$`)

// start returns the header's date and time. Two-digit years run from 1985 to
// 2084; the four-digit year of EDF+ takes precedence.
func (h edfHeader) start() (time.Time, bool) {
	date := edfTriple.FindStringSubmatch(h.date)
	clock := edfTriple.FindStringSubmatch(h.clock)
	if date == nil || clock == nil {
		return time.Time{}, false
	}
	year, _ := strconv.Atoi(date[3])
	year += 1900
	if year < 1985 {
		year += 100
	}
	if words := strings.Fields(h.recordingID); len(words) > 1 && words[0] == "Startdate" {
		if full, err := time.Parse("02-Jan-2006", words[1]); err == nil && (full.Year()%100 == year%100 || date[3] == "yy") {
			year = full.Year()
		}
	}
	text := fmt.Sprintf("%04d %s %s %s %s %s", year, date[2], date[1], clock[1], clock[2], clock[3])
	start, err := time.Parse("2006 1 2 15 4 5", text)
	return start, err == nil
}
