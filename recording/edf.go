package recording

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"huso/internal/table"
)

// edfSignal locates one signal inside every data record.
type edfSignal struct {
	offset, samples int64 // bytes into the record; samples a record
	gain, zero      float64
}

type edfFile struct {
	*os.File
	sampleBytes           int64
	dataStart, recordSize int64
	records               int64
	signals, notes        []edfSignal
	firstOnset            time.Duration // of the first record, from the header's whole second
}

func (r *Recording) openEDF(size int64) error {
	file, err := os.Open(r.Path)
	if err != nil {
		return table.WithoutPath(err)
	}
	f := &edfFile{File: file}
	r.source = f
	h, err := readEDFHeader(file, size)
	if err != nil {
		return err
	}
	f.sampleBytes, f.dataStart = int64(h.sampleBytes), int64(len(h.signals)+1)*edfBlock
	if err := r.layOutEDF(f, h); err != nil {
		return err
	}
	if err := r.countRecords(f, h, size); err != nil {
		return err
	}
	for i := range r.Channels {
		r.Channels[i].Samples = f.records * f.signals[i].samples
	}
	r.Format = map[int]string{2: "EDF", 3: "BDF"}[h.sampleBytes]
	if len(h.reserved) >= 5 && h.reserved[3] == '+' {
		r.Format += h.reserved[3:5]
	}
	r.Synthetic = strings.Contains(h.recordingID, SyntheticEquipment)
	f.firstOnset, _ = f.recordOnset(0)
	if start, ok := h.start(); ok {
		r.Start = start.Add(f.firstOnset)
	} else {
		r.warnf("the start date and time (%s %s) are impossible, so there is no clock time", h.date, h.clock)
	}
	if len(r.Channels) == 0 {
		return nil
	}
	if err := checkDuration(float64(f.records) * h.recordSeconds); err != nil {
		return err
	}
	return r.placeRecords(f, h.recordSeconds)
}

func (r *Recording) layOutEDF(f *edfFile, h edfHeader) error {
	for _, fields := range h.signals {
		label := fields[fieldLabel]
		samples, ok := edfNumber(fields[fieldSamples])
		if !ok || samples < 0 || samples > maxRecordBytes || samples != float64(int64(samples)) {
			return fmt.Errorf("channel %q: the number of samples a record is %q", label, fields[fieldSamples])
		}
		signal := edfSignal{offset: f.recordSize, samples: int64(samples)}
		f.recordSize += signal.samples * f.sampleBytes
		switch {
		case samples == 0:
			r.warnf("channel %q: the number of samples a record is 0, so it is left out", label)
		case fields.holdsAnnotations():
			f.notes = append(f.notes, signal)
		case h.recordSeconds == 0:
			r.warnf("channel %q: the record duration is 0, so it has no sampling rate and is left out", label)
		case samples/h.recordSeconds > MaxRate:
			return fmt.Errorf("channel %q: the header claims %.0f Hz; the limit is %d", label, samples/h.recordSeconds, MaxRate)
		default:
			channel := Channel{Label: label, Unit: fields[fieldUnit], Rate: samples / h.recordSeconds, Transducer: fields[fieldTransducer]}
			var err error
			if signal.gain, signal.zero, err = fields.calibration(); err != nil {
				r.warnf("channel %q: %v, so its values are raw counts with no unit", label, err)
				channel.Unit = ""
			} else if strings.Contains(strings.Join(fields[fieldPhysicalMin:fieldDigitalMin], ""), ",") {
				r.warnf("channel %q: the physical range has a decimal comma, read as a point", label)
			}
			f.signals, r.Channels = append(f.signals, signal), append(r.Channels, channel)
		}
	}
	switch {
	case f.recordSize == 0:
		return errors.New("the header gives every signal 0 samples a record")
	case f.recordSize > maxRecordBytes:
		return fmt.Errorf("the header claims records of %d MiB; the limit is %d MiB", f.recordSize>>20, maxRecordBytes>>20)
	}
	return nil
}

// countRecords trusts the file's size over the header.
func (r *Recording) countRecords(f *edfFile, h edfHeader, size int64) error {
	held, surplus := (size-f.dataStart)/f.recordSize, (size-f.dataStart)%f.recordSize
	claimed, err := strconv.ParseInt(h.records, 10, 64)
	f.records = held
	switch {
	case held == 0:
		return fmt.Errorf("the file is cut off: the header claims records of %d bytes and only %d follow it", f.recordSize, surplus)
	case err != nil || claimed <= 0:
		r.warnf("the header's number of records is %q; the %d that the file holds are read", h.records, held)
	case claimed > held:
		r.warnf("the file is cut off: the header claims %d records and it holds %d whole ones", claimed, held)
	case claimed < held || surplus > 0:
		f.records = claimed
		r.warnf("%d bytes after the last of the header's %d records are ignored", size-f.dataStart-claimed*f.recordSize, claimed)
	}
	return nil
}

// placeRecords finds the gaps of a discontinuous file.
func (r *Recording) placeRecords(f *edfFile, recordSeconds float64) error {
	length := func(records int64) time.Duration { return Seconds(float64(records) * recordSeconds) }
	whole := Span{0, length(f.records)}
	discontinuous := strings.HasSuffix(r.Format, "+D")
	if len(f.notes) == 0 {
		if discontinuous {
			r.warnf("the file is marked discontinuous but has no annotation channel to time its records; they are read as continuous")
		}
		return r.setRuns(whole)
	}
	tolerance := min(time.Millisecond, length(1)/2) // writers round their time stamps
	last, err := f.recordOnset(f.records - 1)
	if !discontinuous {
		if err == nil && (last-f.firstOnset-length(f.records-1)).Abs() > max(length(1), time.Second) {
			r.warnf("the file is marked continuous but its last record is stamped %.1f s; it is read as continuous", last.Seconds())
		}
		return r.setRuns(whole)
	}
	if err != nil {
		return err
	}
	var runs []Span
	runStart, runRecord := time.Duration(0), int64(0)
	// Time stamps only grow, so a stretch whose ends agree with its length hides no gap.
	var bisect func(lo, hi int64, atLo, atHi time.Duration) error
	bisect = func(lo, hi int64, atLo, atHi time.Duration) error {
		excess := atHi - atLo - length(hi-lo)
		if excess.Abs() <= tolerance {
			return nil
		}
		if hi == lo+1 {
			if excess < 0 {
				r.warnf("record %d is stamped %.3f s before the end of the one before; it is placed right after it", hi+1, -excess.Seconds())
			} else if end := runStart + length(hi-runRecord); atHi-f.firstOnset > end {
				runs = append(runs, Span{runStart, end})
				runStart, runRecord = atHi-f.firstOnset, hi
			}
			return nil
		}
		middle := (lo + hi) / 2
		atMiddle, err := f.recordOnset(middle)
		if err == nil {
			err = bisect(lo, middle, atLo, atMiddle)
		}
		if err == nil {
			err = bisect(middle, hi, atMiddle, atHi)
		}
		return err
	}
	if err := bisect(0, f.records-1, f.firstOnset, last); err != nil {
		return err
	}
	return r.setRuns(append(runs, Span{runStart, runStart + length(f.records-runRecord)})...)
}

const (
	chunkBytes = 256 << 10
	// Skipping fewer bytes than this between two pieces costs more than reading them.
	skipBytes = 6 << 10
)

var chunks = sync.Pool{New: func() any { return new([chunkBytes]byte) }}

func (f *edfFile) read(dst []float64, channel int, first int64) error {
	s := f.signals[channel]
	chunk := chunks.Get().(*[chunkBytes]byte)
	defer chunks.Put(chunk)
	position := func(i int64) int64 {
		return f.dataStart + i/s.samples*f.recordSize + s.offset + i%s.samples*f.sampleBytes
	}
	for len(dst) > 0 {
		count := min(s.samples-first%s.samples, chunkBytes/f.sampleBytes)
		if f.recordSize-s.samples*f.sampleBytes < skipBytes && 2*f.recordSize <= chunkBytes {
			count += (chunkBytes/f.recordSize - 1) * s.samples
		}
		end, base := first+min(count, int64(len(dst))), position(first)
		raw := chunk[:position(end-1)+f.sampleBytes-base]
		if _, err := f.ReadAt(raw, base); err != nil {
			return shortened(err)
		}
		for first < end {
			n := min(s.samples-first%s.samples, end-first)
			decodeSamples(dst[:n], raw[position(first)-base:], f.sampleBytes, s.gain, s.zero)
			dst, first = dst[n:], first+n
		}
	}
	return nil
}

func shortened(err error) error {
	if errors.Is(err, io.EOF) {
		return errors.New("the file has become shorter")
	}
	return err
}

// decodeSamples reads little-endian two's complement integers of 2 or 3 bytes.
func decodeSamples(dst []float64, raw []byte, width int64, gain, zero float64) {
	if width == 2 {
		raw = raw[:2*len(dst)]
		for i := range dst {
			dst[i] = float64(int16(raw[2*i])|int16(raw[2*i+1])<<8)*gain + zero
		}
		return
	}
	for i := range dst {
		dst[i] = float64(int32(raw[3*i])|int32(raw[3*i+1])<<8|int32(int8(raw[3*i+2]))<<16)*gain + zero
	}
}

func (f *edfFile) fingerprint() (string, error) {
	return probe(io.NewSectionReader(f, f.dataStart, f.records*f.recordSize))
}
