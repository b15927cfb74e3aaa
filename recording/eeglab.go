package recording

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"huso/internal/i18n"
	"huso/internal/table"
	"huso/recording/internal/matlab"
)

// openEEGLAB reads a .set file, whose samples lie inside it or in a .fdt beside it. It takes either.
func (r *Recording) openEEGLAB(file opening) error {
	if !matlab.Begins(file.head) {
		r.Path = withExtension(r.Path, ".set")
		r.Files = append(r.Files, r.Path)
	}
	set, err := readDataset(r.Path)
	if err != nil {
		return err
	}
	count, rate := set["nbchan"].Number(), set["srate"].Number()
	switch {
	case set["trials"].Number() > 1:
		return errors.New("it is cut into trials; Huso reads continuous EEGLAB data")
	case !(count >= 1 && count <= MaxChannels):
		return fmt.Errorf("it claims %g channels; the limit is %d", count, MaxChannels)
	}
	m := &matrix{multiplexed: true}
	r.Format, r.source = "EEGLAB", m
	if err := r.findEEGLABSamples(m, set["data"], int64(count)); err != nil {
		return err
	}
	if claimed := set["pnts"].Number(); claimed > float64(m.samples) {
		r.warnf("the data file is cut off; its %d whole samples are read", m.samples)
	}
	places := set["chanlocs"].Structs
	for i := range int(count) {
		var place matlab.Struct
		if i < len(places) {
			place = places[i]
		}
		label := cmp.Or(strings.TrimSpace(place["labels"].Text), fmt.Sprintf("EEG %03d", i))
		r.Channels = append(r.Channels, Channel{
			Label: label, Unit: unitOfAll(label, "µV"), Rate: rate, Samples: m.samples, Transducer: place["type"].Text,
		})
		m.gains = append(m.gains, 1)
	}
	if err := r.setSamples(m.samples, rate); err != nil {
		return err
	}
	r.Start = dateVector(set["etc"].First()["T0"].Numbers)
	return r.readEEGLABEvents(m, set["event"].Structs, rate)
}

// readDataset returns the fields of the structure EEG. Since 2021 they may be variables of their own.
func readDataset(path string) (matlab.Struct, error) {
	data, err := table.ReadFile(path, matlab.MaxBytes)
	if err != nil {
		return nil, err
	}
	if err := knownButUnread(data); err != nil {
		return nil, err
	}
	set, err := matlab.Read(data)
	if err != nil {
		return nil, err
	}
	if within := set["EEG"].First(); within != nil {
		set = within
	}
	if _, found := set["srate"]; !found {
		return nil, unreadFormat{name: i18n.Later("a MATLAB file that holds no EEGLAB dataset"), remedy: exportAsEDF}
	}
	return set, nil
}

func (r *Recording) findEEGLABSamples(m *matrix, data matlab.Array, channels int64) (err error) {
	switch numbers := data.Numbers; {
	case strings.HasSuffix(strings.ToLower(data.Text), ".dat"):
		return errors.New("its samples are in the old .dat layout: save it again from EEGLAB")
	case data.Text != "":
		m.width, m.decode = 4, littleFloat32
		if m.data, err = r.openPart(&m.files, r.partName(data.Text, ".fdt"), 0); err != nil {
			return err
		}
	case numbers.Width == 0 || len(data.Dimensions) < 2 || int64(data.Dimensions[0]) != channels:
		return fmt.Errorf("it holds no samples for its %d channels", channels)
	default:
		m.width, m.decode = int64(numbers.Width), numbers.Decode
		m.data = io.NewSectionReader(bytes.NewReader(numbers.Raw), 0, int64(len(numbers.Raw)))
	}
	m.samples = m.data.Size() / m.width / channels
	if m.samples == 0 {
		return errors.New("the data file is cut off")
	}
	return nil
}

// dateVector reads MATLAB's year, month, day, hour, minute and second. It returns zero for anything else.
func dateVector(v matlab.Numbers) time.Time {
	for i, most := range []float64{9999, 12, 31, 24, 60, 61} {
		if !(v.At(i) >= 0 && v.At(i) <= most) {
			return time.Time{}
		}
	}
	return time.Date(int(v.At(0)), time.Month(v.At(1)), int(v.At(2)), int(v.At(3)), int(v.At(4)), 0, 0, time.UTC).Add(Seconds(v.At(5)))
}

// readEEGLABEvents takes latencies as samples counted from 1.
func (r *Recording) readEEGLABEvents(m *matrix, events []matlab.Struct, rate float64) error {
	if len(events) > MaxAnnotations {
		return fmt.Errorf("it holds %d events; the limit is %d", len(events), MaxAnnotations)
	}
	cuts := 0
	for _, event := range events {
		onset, length := (event["latency"].Number()-1)/rate, event["duration"].Number()/rate
		if !placeable(length) || length < 0 {
			length = 0
		}
		text := event["type"].Text
		if code := event["type"].Number(); !math.IsNaN(code) {
			text = strconv.FormatFloat(code, 'f', -1, 64)
		}
		if text == "boundary" && onset > 0 {
			cuts++
		}
		if placeable(onset) {
			m.notes = append(m.notes, Annotation{Seconds(onset), Seconds(length), text})
		}
	}
	if unplaced := len(events) - len(m.notes); unplaced > 0 {
		r.warnf("%d events have no time, and are left out", unplaced)
	}
	if cuts > 0 {
		r.warnf("data was cut out or joined at %d places; it is read as continuous, so later clock times may be early", cuts)
	}
	return nil
}
