package recording

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/internal/table"
)

func isBrainVision(head []byte) bool {
	text := strings.ToLower(strings.ReplaceAll(string(head[:min(len(head), 80)]), " ", ""))
	return strings.Contains(text, "brainvision") && strings.Contains(text, "headerfile")
}

// readINI returns the values of a header or marker file by "section/key", in lower case.
func readINI(path string) (map[string]string, error) {
	data, err := table.ReadFile(path, 64<<20)
	if err != nil {
		return nil, err
	}
	text, err := table.Decode(data)
	values, section := map[string]string{}, ""
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "[") {
			section = strings.Trim(line, "[]")
		} else if key, value, found := strings.Cut(line, "="); found {
			values[strings.ToLower(section+"/"+strings.TrimSpace(key))] = strings.TrimSpace(value)
		}
	}
	return values, err
}

func iniFields(value string, count int) []string {
	fields := append(strings.Split(value, ","), make([]string, count)...)
	for i := range fields {
		fields[i] = strings.TrimSpace(strings.ReplaceAll(fields[i], `\1`, ","))
	}
	return fields
}

func (r *Recording) openBrainVision() error {
	h, err := readINI(r.Path)
	if err != nil {
		return err
	}
	common := func(key string) string { return h["common infos/"+key] }
	b := &matrix{width: 4, multiplexed: !strings.EqualFold(common("dataorientation"), "VECTORIZED")}
	r.Format, r.source = "BrainVision", b
	switch format := strings.ToUpper(h["binary infos/binaryformat"]); {
	case strings.EqualFold(common("dataformat"), "ASCII") || strings.EqualFold(h["binary infos/usebigendianorder"], "YES"):
		return errors.New("its samples are text or big-endian; Huso reads little-endian binary BrainVision files")
	case format == "INT_16" || format == "":
		b.width = 2
		b.decode = func(raw []byte) float64 { return float64(int16(binary.LittleEndian.Uint16(raw))) }
	case format == "INT_32":
		b.decode = func(raw []byte) float64 { return float64(int32(binary.LittleEndian.Uint32(raw))) }
	case format == "IEEE_FLOAT_32":
		b.decode = littleFloat32
	default:
		return fmt.Errorf("its BinaryFormat is %q; Huso reads INT_16, INT_32 and IEEE_FLOAT_32", format)
	}
	count, _ := strconv.Atoi(common("numberofchannels"))
	interval, _ := edfNumber(common("samplinginterval"))
	if count < 1 || count > MaxChannels || interval <= 0 {
		return fmt.Errorf(
			"its NumberOfChannels is %q (the limit is %d) and its SamplingInterval %q",
			common("numberofchannels"),
			MaxChannels,
			common("samplinginterval"),
		)
	}
	if b.data, err = r.openPart(&b.files, r.partName(common("datafile"), ".eeg"), 0); err != nil {
		return err
	}
	b.samples = b.data.Size() / b.width / int64(count)
	if b.data.Size()%(b.width*int64(count)) != 0 {
		if !b.multiplexed || b.samples == 0 {
			return errors.New("the data file is cut off")
		}
		r.warnf("the data file is cut off; its %d whole samples are read", b.samples)
	}
	for i := range count {
		fields := iniFields(h[fmt.Sprintf("channel infos/ch%d", i+1)], 4)
		c := Channel{
			Label:   cmp.Or(fields[0], fmt.Sprintf("Channel %d", i+1)),
			Unit:    cmp.Or(fields[3], "µV"),
			Rate:    1e6 / interval,
			Samples: b.samples,
		}
		gain, ok := edfNumber(cmp.Or(fields[2], "1"))
		if !ok || math.Abs(gain) > 1e12 {
			r.warnf("channel %q: the resolution is %q, so its values are raw counts with no unit", c.Label, fields[2])
			gain, c.Unit = 1, ""
		}
		b.gains = append(b.gains, gain)
		r.Channels = append(r.Channels, c)
	}
	r.readMarkers(b, filepath.Join(filepath.Dir(r.Path), r.partName(common("markerfile"), ".vmrk")), 1e6/interval)
	return r.setSamples(b.samples, 1e6/interval)
}

// partName falls back on the header's own name: people rename the three files and not what is written inside them.
func (r *Recording) partName(stated, extension string) string {
	if name := filepath.Base(strings.ReplaceAll(stated, `\`, "/")); table.Exists(filepath.Join(filepath.Dir(r.Path), name)) {
		return name
	}
	return strings.TrimSuffix(filepath.Base(r.Path), filepath.Ext(r.Path)) + extension
}

func (r *Recording) readMarkers(b *matrix, path string, rate float64) {
	markers, err := readINI(path)
	if err != nil {
		r.warnf("the marker file %s is not read, so there is no start time: %v", filepath.Base(path), err)
		return
	}
	r.Files = append(r.Files, path)
	for _, marker := range numberedMarkers(markers) {
		fields := iniFields(marker, 6)
		position, _ := strconv.ParseInt(fields[2], 10, 40)
		size, _ := strconv.ParseInt(fields[3], 10, 40)
		b.notes = append(b.notes, Annotation{Time(position-1, rate), Time(max(size, 0), rate), fields[0] + "/" + fields[1]})
		if date := fields[5]; len(date) == 20 && r.Start.IsZero() {
			r.Start, _ = time.Parse("20060102150405.000000", date[:14]+"."+date[14:])
		} else if fields[0] == "New Segment" && position > 1 {
			r.warnf(
				"recording was paused at %.1f s; it is read as continuous, so later clock times may be early",
				Time(position-1, rate).Seconds(),
			)
		}
	}
}

// numberedMarkers returns the markers in the order of their numbers, which have holes where one was deleted.
func numberedMarkers(values map[string]string) []string {
	byNumber := map[int]string{}
	for key, value := range values {
		digits, isMarker := strings.CutPrefix(key, "marker infos/mk")
		if number, err := strconv.Atoi(digits); isMarker && err == nil && value != "" {
			byNumber[number] = value
		}
	}
	var markers []string
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		markers = append(markers, byNumber[number])
	}
	return markers
}

// openBrainVisionByAnyFile takes the samples' or the markers' file for its header.
func (r *Recording) openBrainVisionByAnyFile() error {
	if head, _, _ := table.Head(r.Path); !isBrainVision(head) {
		r.Path = withExtension(r.Path, ".vhdr")
		r.Files = append(r.Files, r.Path)
	}
	return r.openBrainVision()
}
