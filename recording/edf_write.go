package recording

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
)

// SyntheticEquipment in a header's equipment field marks a generated recording.
const SyntheticEquipment = "Huso_SYNTHETIC_demo"

// EDFSignal describes a signal to write, with values from −Range to Range.
type EDFSignal struct {
	Label, Unit, Transducer string
	Range                   float64
	Samples                 int // a record
}

// EDFPlus is a continuous EDF+ file to write. Its patient fields are always blank.
type EDFPlus struct {
	Start       time.Time // zero if unknown
	Equipment   string
	Signals     []EDFSignal
	Records     int
	Record      time.Duration
	Annotations []Annotation
	// Fill gives one record's values, signal by signal. Records are asked for in order.
	Fill func(record int, signals [][]float64)
}

// Write stores the file. With no signals it is a file of annotations alone.
func (e EDFPlus) Write(w io.Writer) error {
	if len(e.Signals) == 0 {
		e.Record = time.Second // the standard allows 0, but EDFbrowser does not open that
	}
	lists := e.annotationLists()
	listBytes := 0
	for _, list := range lists {
		listBytes = max(listBytes, len(list)+len(list)%2)
	}
	header, err := e.header(len(lists), listBytes/2)
	if err != nil {
		return err
	}
	if _, err := w.Write(header); err != nil {
		return err
	}
	values := make([][]float64, len(e.Signals))
	for i, s := range e.Signals {
		values[i] = make([]float64, s.Samples)
	}
	var raw []byte
	for record, list := range lists {
		raw = raw[:0]
		if len(values) > 0 {
			e.Fill(record, values)
		}
		for i, s := range e.Signals {
			for _, v := range values[i] {
				digital := math.Round(max(-1, min(1, v/s.Range)) * math.MaxInt16)
				raw = binary.LittleEndian.AppendUint16(raw, uint16(int16(digital)))
			}
		}
		raw = append(append(raw, list...), make([]byte, listBytes-len(list))...)
		if _, err := w.Write(raw); err != nil {
			return err
		}
	}
	return nil
}

// annotationLists returns the annotation bytes of each record.
func (e EDFPlus) annotationLists() [][]byte {
	const recordLimit = 61440 // bytes, as the standard recommends
	fraction := time.Duration(e.Start.Nanosecond())
	stamp := func(t time.Duration) string {
		if t+fraction < 0 {
			return decimalSeconds(t + fraction)
		}
		return "+" + decimalSeconds(t+fraction)
	}
	timeKeeper := func(record int) []byte { return []byte(stamp(time.Duration(record)*e.Record) + "\x14\x14\x00") }
	lists := make([][]byte, max(e.Records, 1))
	for i := range lists {
		lists[i] = timeKeeper(i)
	}
	separators := strings.NewReplacer("\x00", " ", "\x14", " ", "\x15", " ")
	for _, note := range e.Annotations {
		tal := stamp(note.Onset) + "\x15" + decimalSeconds(note.Duration) + "\x14" + separators.Replace(note.Text) + "\x14\x00"
		record := len(lists) - 1
		if len(e.Signals) > 0 {
			record = max(0, min(record, int(note.Onset/e.Record)))
		} else if len(lists[record])+len(tal) > recordLimit {
			record++
			lists = append(lists, timeKeeper(record))
		}
		lists[record] = append(lists[record], tal...)
	}
	return lists
}

func decimalSeconds(t time.Duration) string {
	text := strconv.FormatFloat(t.Seconds(), 'f', 7, 64)
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

func (e EDFPlus) header(records, listSamples int) ([]byte, error) {
	startdate, date, clock := "X", "01.01.85", "00.00.00"
	if !e.Start.IsZero() {
		clock = e.Start.Format("15.04.05")
		if year := e.Start.Year(); year >= 1985 && year <= 2084 {
			startdate = strings.ToUpper(e.Start.Format("02-Jan-2006"))
			date = e.Start.Format("02.01.06")
		}
	}
	signals := make([]edfFields, 0, len(e.Signals)+1)
	for _, s := range e.Signals {
		limit := strconv.FormatFloat(s.Range, 'f', -1, 64)
		signals = append(
			signals,
			edfFields{s.Label, s.Transducer, s.Unit, "-" + limit, limit, "-32767", "32767", "", strconv.Itoa(s.Samples)},
		)
	}
	signals = append(signals, edfFields{"EDF Annotations", "", "", "-1", "1", "-32768", "32767", "", strconv.Itoa(listSamples)})
	var header bytes.Buffer
	var err error
	put := func(text string, width int) {
		if len(text) > width || strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
			err = fmt.Errorf("%q does not fit an EDF header field of %d ASCII characters", text, width)
		}
		fmt.Fprintf(&header, "%-*s", width, text)
	}
	put("0", 8)
	put("X X X X", 80)
	put("Startdate "+startdate+" X X "+e.Equipment, 80)
	put(date+clock, 16)
	put(strconv.Itoa((len(signals)+1)*edfBlock), 8)
	put("EDF+C", 44)
	put(strconv.Itoa(records), 8)
	put(decimalSeconds(e.Record), 8)
	put(strconv.Itoa(len(signals)), 4)
	for field, width := range edfFieldWidths {
		for _, s := range signals {
			put(s[field], width)
		}
	}
	return header.Bytes(), err
}
