package recording

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"huso/internal/table"
)

// fifReader gathers a raw FIF recording, which may be split over several files.
type fifReader struct {
	*Recording
	matrix
	joinedBuffers
	rate, firstSample float64
	date              time.Time
	renamed           int // channels
	// runs are counted in samples. skipped buffers lie before the next one.
	runs         [][2]int64
	skipped      int64
	onsets, ends fifTag
	texts        []string
	// laterPart says that the file being read goes on from another, and next names the one that goes on from it.
	laterPart, refersOn bool
	next                string
}

func (r *Recording) openFIF(file opening) error {
	content, size, err := file.content(r.Path)
	if err != nil {
		return err
	}
	f := &fifReader{Recording: r, matrix: matrix{multiplexed: true}}
	r.Format, r.source = "FIF", withContent{&f.matrix, content}
	err = walkFIF(content, size, f.take)
	for err == nil && f.next != "" {
		err = f.readNextPart()
	}
	if errors.Is(err, errFIFCutOff) && f.samples > 0 {
		r.warnf("the data file is cut off; its %d whole samples are read", f.samples)
	} else if err != nil {
		return err
	}
	return f.finish()
}

func (f *fifReader) readNextPart() error {
	name := f.next
	f.next, f.laterPart = "", true
	if slices.ContainsFunc(f.Files, func(path string) bool { return filepath.Base(path) == filepath.Base(name) }) {
		return errFIFCutOff
	}
	part, err := f.openPart(&f.files, name, 0)
	if err != nil {
		f.warnf("the recording goes on in another file, which is left out: %v", err)
		return nil
	}
	return walkFIF(part, part.Size(), f.take)
}

func (f *fifReader) take(t fifTag) error {
	const nextFile = 2
	switch {
	case t.holdsSamples():
		return f.addBuffer(t)
	case t.kind == fifSkip:
		f.skipped += max(0, int64(t.number(0)))
	case t.block == fifRefBlock && t.kind == fifRefRole:
		f.refersOn = t.number(0) == nextFile
	case t.block == fifRefBlock && t.kind == fifRefName && f.refersOn:
		name, err := t.content()
		f.next = string(name)
		return err
	case f.laterPart:
	case t.block == fifAnnotationsBlock:
		return f.takeAnnotations(t)
	case t.kind == fifFirstSample:
		f.firstSample = t.number(0)
	case t.block == fifChannelBlock && t.kind == fifLongName && f.renamed < len(f.Channels):
		name, err := t.content()
		f.Channels[f.renamed].Label = table.Lenient(name)
		f.renamed++
		return err
	case t.block != fifInfoBlock:
	case t.kind == fifSampleRate:
		f.rate = t.number(0)
	case t.kind == fifDate && t.number(0) != 0: // 0 stands for no date
		f.date = time.Unix(int64(t.number(0)), 1000*int64(t.number(1))).UTC()
	case t.kind == fifChannel:
		return f.addChannel(t)
	}
	return nil
}

var (
	fifKinds = map[int32]string{2: "EEG", 202: "EOG", 302: "EMG", 402: "ECG", 602: "Resp"}
	fifUnits = map[int32]string{107: "V", 112: "T", 201: "T/m"}
)

func (f *fifReader) addChannel(t fifTag) error {
	var stored struct {
		_, _, Kind         int32
		Range, Calibration float32
		_                  [13]int32 // the coil and its place
		Unit, _            int32
		Name               [16]byte
	}
	if binary.Read(t, bigEndian, &stored) != nil || f.samples > 0 {
		return errFIFCutOff
	}
	if len(f.Channels) == MaxChannels {
		return fmt.Errorf("it has more channels than the limit of %d", MaxChannels)
	}
	name, _, _ := strings.Cut(string(stored.Name[:]), "\x00")
	f.Channels = append(
		f.Channels,
		Channel{Label: table.Lenient([]byte(name)), Unit: fifUnits[stored.Unit], Transducer: fifKinds[stored.Kind]},
	)
	f.gains = append(f.gains, float64(stored.Range)*float64(stored.Calibration))
	return nil
}

func (f *fifReader) addBuffer(t fifTag) error {
	const mostRuns = 1 << 20
	form, known := fifNumbers[t.form]
	switch {
	case !known || f.samples > 0 && form.width != f.width:
		return fmt.Errorf("its samples are of FIF type %d, or of several types; Huso reads real numbers of one type", t.form)
	case len(f.gains) == 0 || t.Size() == 0 || t.Size()%(form.width*int64(len(f.gains))) != 0 || len(f.runs) > mostRuns:
		return errFIFCutOff
	}
	f.width, f.decode = form.width, form.decode
	count := t.Size() / form.width / int64(len(f.gains))
	missing := min(f.skipped, math.MaxInt32) * count
	switch last := len(f.runs) - 1; {
	case last < 0:
		f.firstSample += float64(missing)
		f.runs = [][2]int64{{0, count}}
	case missing > 0:
		if err := checkDuration((float64(f.runs[last][1]) + float64(missing)) / cmp.Or(f.rate, 1)); err != nil {
			return err
		}
		f.runs = append(f.runs, [2]int64{f.runs[last][1] + missing, f.runs[last][1] + missing + count})
	default:
		f.runs[last][1] += count
	}
	f.skipped = 0
	f.samples += count
	f.add(t.SectionReader)
	return nil
}

func (f *fifReader) takeAnnotations(t fifTag) error {
	switch t.kind {
	case fifOnsets:
		f.onsets = t
	case fifEnds:
		f.ends = t
	case fifComment:
		texts, err := t.content()
		f.texts = strings.SplitN(table.Lenient(texts), ":", MaxAnnotations+1)
		if len(f.texts) > MaxAnnotations {
			return fmt.Errorf("it has more annotations than the limit of %d", MaxAnnotations)
		}
		return err
	}
	return nil
}

// placeAnnotations is given the seconds from the measurement's start, which onsets count from, to the first sample.
func (f *fifReader) placeAnnotations(lead float64) {
	for i := 0; i < len(f.texts) && f.onsets.SectionReader != nil && f.ends.SectionReader != nil; i++ {
		onset, end := f.onsets.number(int64(i)), f.ends.number(int64(i))
		if placeable(onset-lead) && placeable(end-onset) && f.texts[i] != "" {
			text := strings.ReplaceAll(f.texts[i], "{COLON}", ":")
			f.notes = append(f.notes, Annotation{Seconds(onset - lead), Seconds(max(0, end-onset)), text})
		}
	}
}

func (f *fifReader) finish() error {
	f.data = io.NewSectionReader(&f.joinedBuffers, 0, f.size())
	if len(f.Channels) == 0 && len(f.texts) > 0 { // annotations alone
		f.placeAnnotations(0)
		return nil
	}
	if f.samples == 0 {
		return errors.New("it holds no continuous samples; Huso reads raw FIF files, and not epochs or averages")
	}
	if err := f.setSamples(f.runs[len(f.runs)-1][1], f.rate); err != nil {
		return err
	}
	for i := range f.Channels {
		c := &f.Channels[i]
		c.Rate, c.Samples, c.Unit = f.rate, f.samples, unitOfAll(c.Label, c.Unit)
	}
	lead := f.firstSample / f.rate
	if !f.date.IsZero() && placeable(lead) {
		f.Start = f.date.Add(Seconds(lead))
	}
	f.placeAnnotations(lead)
	var runs []Span
	for _, run := range f.runs {
		runs = append(runs, Span{Time(run[0], f.rate), Time(run[1], f.rate)})
	}
	return f.setRuns(runs...)
}

// withContent is a source that closes the content that it was read from.
type withContent struct {
	source
	content io.Closer
}

func (w withContent) Close() error { return errors.Join(w.source.Close(), w.content.Close()) }
