package recording

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"huso/internal/table"
)

// WFDBHeader is a record's .hea file.
type WFDBHeader struct {
	Rate    float64
	Samples int64 // 0 if not stated
	Start   time.Time

	signals [][]string
}

// ReadWFDBHeader reads the header that goes with any file of a record.
func ReadWFDBHeader(path string) (WFDBHeader, error) {
	h := WFDBHeader{Rate: 250}
	path = strings.TrimSuffix(path, filepath.Ext(path)) + ".hea"
	data, err := table.ReadFile(path, 1<<20)
	if err != nil {
		return h, fmt.Errorf("its header %s: %w", filepath.Base(path), err)
	}
	text, _ := table.Decode(data) // what is not text has no lines
	var lines [][]string
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 0 && words[0][0] != '#' {
			lines = append(lines, words)
		}
	}
	if len(lines) == 0 || len(lines[0]) < 2 || strings.Contains(lines[0][0], "/") {
		return h, errors.New("not a WFDB header of a single segment")
	}
	record := append(lines[0], "", "", "", "")
	count, err := strconv.Atoi(record[1])
	if err != nil || count < 0 || count > min(MaxChannels, len(lines)-1) {
		return h, fmt.Errorf("the header claims %q signals and describes %d", record[1], len(lines)-1)
	}
	if rate, _, _ := strings.Cut(record[2], "/"); rate != "" {
		h.Rate, _ = edfNumber(rate)
		if h.Rate <= 0 {
			return h, fmt.Errorf("the header's sampling rate is %q", rate)
		}
	}
	h.Samples, _ = strconv.ParseInt(record[3], 10, 64)
	h.Start, _ = time.Parse("15:4:5 2/1/2006", record[4]+" "+record[5])
	h.signals = lines[1 : count+1]
	return h, nil
}

// wfdbSignal is one signal among those interleaved in a file.
type wfdbSignal struct {
	data         *io.SectionReader
	packed       bool // format 212: two 12-bit samples in three bytes
	index, peers int64
	gain, zero   float64
}

type wfdbRecord struct {
	files   []*os.File
	signals []wfdbSignal
}

var (
	wfdbFormat = regexp.MustCompile(`^(16|212)(?:x1)?(?:\+(\d{1,9}))?$`)
	wfdbGain   = regexp.MustCompile(`^([^(/]*)(?:\((-?\d+)\))?(?:/(.*))?$`)
)

func (r *Recording) openWFDB() error {
	h, err := ReadWFDBHeader(r.Path)
	if err != nil {
		return err
	}
	record := &wfdbRecord{}
	r.Format, r.Start, r.source = "WFDB", h.Start, record
	r.Files = append(r.Files, strings.TrimSuffix(r.Path, filepath.Ext(r.Path))+".hea")
	samples := int64(math.MaxInt64)
	for i, words := range h.signals {
		words = append(words, make([]string, max(0, 9-len(words)))...)
		format := wfdbFormat.FindStringSubmatch(words[1])
		scale := wfdbGain.FindStringSubmatch(words[2])
		if format == nil || scale == nil {
			return fmt.Errorf("signal %d has the format %q and the gain %q; Huso reads formats 16 and 212", i+1, words[1], words[2])
		}
		s := wfdbSignal{packed: format[1] == "212"}
		for k, other := range h.signals {
			if other[0] == words[0] {
				s.peers++
				if k < i {
					s.index++
				}
			}
		}
		offset, _ := strconv.ParseInt(format[2], 10, 64)
		if s.data, err = r.openPart(&record.files, words[0], offset); err != nil {
			return err
		}
		s.zero, _ = edfNumber(cmp.Or(scale[2], words[4]))
		s.gain, _ = edfNumber(scale[1])
		if math.Abs(s.gain) < 1e-12 {
			s.gain = 200 // the format's default
		}
		if held := s.data.Size() / 2 / s.peers; s.packed {
			samples = min(samples, s.data.Size()*2/3/s.peers)
		} else {
			samples = min(samples, held)
		}
		record.signals = append(record.signals, s)
		label := cmp.Or(strings.TrimSpace(strings.Join(words[8:], " ")), fmt.Sprintf("Signal %d", i+1))
		r.Channels = append(r.Channels, Channel{Label: label, Unit: cmp.Or(scale[3], "mV"), Rate: h.Rate})
	}
	if len(r.Channels) == 0 || samples <= 0 {
		return errors.New("the record holds no samples")
	}
	if h.Samples > samples {
		r.warnf("the signal file is cut off: the header claims %d samples and it holds %d", h.Samples, samples)
	} else if h.Samples > 0 {
		samples = h.Samples
	}
	for i := range r.Channels {
		r.Channels[i].Samples = samples
	}
	return r.setSamples(samples, h.Rate)
}

// openPart opens a file that a header names. It must lie beside the header.
func (r *Recording) openPart(files *[]*os.File, name string, offset int64) (*io.SectionReader, error) {
	path := filepath.Join(filepath.Dir(r.Path), filepath.Base(strings.ReplaceAll(name, `\`, "/")))
	_, size, err := table.Head(path)
	if err != nil {
		return nil, fmt.Errorf("its signal file %s: %w", filepath.Base(path), err)
	}
	if last := len(*files) - 1; last < 0 || (*files)[last].Name() != path {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		*files = append(*files, file)
		r.Files = append(r.Files, path)
	}
	return io.NewSectionReader((*files)[len(*files)-1], offset, max(0, size-offset)), nil
}

func (w *wfdbRecord) read(dst []float64, channel int, first int64) error {
	s := w.signals[channel]
	byteOf := func(n int64) int64 {
		if s.packed {
			return n / 2 * 3
		}
		return 2 * n
	}
	base := byteOf(first*s.peers + s.index)
	raw := make([]byte, byteOf((first+int64(len(dst))-1)*s.peers+s.index)+3-base)
	if n, err := s.data.ReadAt(raw, base); n < len(raw)-1 {
		return shortened(err)
	}
	for i := range dst {
		n := (first+int64(i))*s.peers + s.index
		b := raw[byteOf(n)-base:]
		value := int16(b[0]) | int16(b[1])<<8
		invalid := int16(math.MinInt16)
		if s.packed && n%2 == 0 {
			value, invalid = value<<4>>4, -2048
		} else if s.packed {
			value = (int16(b[2]) | int16(b[1]>>4)<<8) << 4 >> 4
			invalid = -2048
		}
		dst[i] = (float64(value) - s.zero) / s.gain
		if value == invalid {
			dst[i] = math.NaN()
		}
	}
	return nil
}

func (w *wfdbRecord) annotations() ([]Annotation, error) { return nil, nil }

func (w *wfdbRecord) fingerprint() (string, error) { return probe(w.signals[0].data) }

func (w *wfdbRecord) Close() (err error) {
	for _, file := range w.files {
		err = errors.Join(err, file.Close())
	}
	return err
}
