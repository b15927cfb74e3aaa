package recording

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// edfSignal locates one signal inside every data record.
type edfSignal struct {
	offset, samples int64 // bytes into the record; samples a record
	gain, zero      float64
}

type edfFile struct {
	content
	sampleBytes           int64
	dataStart, recordSize int64
	records               int64
	signals, notes        []edfSignal
	firstOnset            time.Duration // of the first record, from the header's whole second
	ticket                atomic.Int64  // names its recentRecords
}

func (r *Recording) openEDF(opened opening) error {
	file, size, err := opened.content(r.Path)
	if err != nil {
		return err
	}
	f := &edfFile{content: file}
	f.forgetRecent()
	r.source = f
	h, err := readEDFHeader(file, size)
	if err != nil {
		return err
	}
	f.sampleBytes = int64(h.sampleBytes)
	f.dataStart = int64(len(h.signals)+1) * edfBlock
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
	if h.oddVersion != "" {
		r.warnf("the header's version field is %q; the rest of it is sound, and is read as %s", h.oddVersion, r.Format)
	}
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
			f.signals = append(f.signals, signal)
			r.Channels = append(r.Channels, channel)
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
	held := (size - f.dataStart) / f.recordSize
	surplus := (size - f.dataStart) % f.recordSize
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
