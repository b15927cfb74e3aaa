package recording

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// fuzzReader checks that whatever opens can be read. Every seed must open.
func fuzzReader(f *testing.F, seeds ...[]byte) {
	path := filepath.Join(f.TempDir(), "night")
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_ = os.WriteFile(path, data, 0o644)
		r, err := Open(path, Options{})
		if err != nil && slices.ContainsFunc(seeds, func(seed []byte) bool { return bytes.Equal(seed, data) }) {
			t.Fatal(err)
		} else if err != nil {
			return
		}
		defer r.Close()
		_, _ = r.Annotations()
		for i, c := range r.Channels {
			for _, first := range []int64{-3, c.Samples - 8} {
				if err := r.Read(make([]float64, 64), i, first); err != nil {
					t.Fatalf("opened, but cannot be read: %v", err)
				}
			}
		}
	})
}

func words32(order binary.AppendByteOrder, values ...uint32) (data []byte) {
	for _, v := range values {
		data = order.AppendUint32(data, v)
	}
	return data
}

// smallFIF has one channel at 10 Hz: two samples, a buffer that was skipped, and two more.
func smallFIF() []byte {
	tag := func(kind, form uint32, values ...uint32) []byte {
		return words32(binary.BigEndian, append([]uint32{kind, form, 4 * uint32(len(values)), 0}, values...)...)
	}
	one := math.Float32bits(1)
	channel := slices.Concat([]uint32{1, 1, 2, one, one}, make([]uint32, 13), []uint32{107, 0, 'C'<<24 | '3'<<16, 0, 0, 0})
	return slices.Concat(
		tag(100, 31, 0, 0, 0, 0, 0),
		tag(
			fifBlockStart,
			3,
			fifInfoBlock,
		),
		tag(fifSampleRate, 4, math.Float32bits(10)),
		tag(fifChannel, 30, channel...),
		tag(fifBlockEnd, 3, 0),
		tag(
			fifBlockStart,
			3,
			fifAnnotationsBlock,
		),
		tag(fifOnsets, 4, 0),
		tag(fifEnds, 4, one),
		tag(fifComment, 10, 0x6e6f7465),
		tag(fifBlockEnd, 3, 0),
		tag(fifBlockStart, 3, 102),
		tag(fifBuffer, 3, 1, 2),
		tag(fifSkip, 3, 1),
		tag(fifBuffer, 3, 3, 4),
	)
}

func TestASkipInAFIFFileIsAGapAndACutOffOneKeepsItsSamples(t *testing.T) {
	r, err := openBytes(t, "night.fif", smallFIF(), Options{})
	if err != nil || !slices.Equal(r.Gaps(), []Span{{Seconds(0.2), Seconds(0.4)}}) {
		t.Fatal(r, err)
	}
	r, err = openBytes(t, "night.fif", smallFIF()[:len(smallFIF())-2], Options{})
	if err != nil || r.Channels[0].Samples != 2 || len(r.Warnings) != 1 {
		t.Fatal(r, err)
	}
}

func smallEEGLAB() []byte {
	element := func(kind uint32, body []byte) []byte {
		return slices.Concat(words32(binary.LittleEndian, kind, uint32(len(body))), body, make([]byte, -len(body)&7))
	}
	array := func(name string, class, columns uint32, parts ...[]byte) []byte {
		flags, size := words32(binary.LittleEndian, class, 0), words32(binary.LittleEndian, 1, columns)
		return element(14, slices.Concat(element(6, flags), element(5, size), element(1, []byte(name)), slices.Concat(parts...)))
	}
	numbers := func(name string, values ...byte) []byte {
		return array(name, 6, uint32(len(values)), element(2, values))
	}
	event := array("event", 2, 1, element(5, []byte{8, 0, 0, 0}), element(1, []byte("type\x00\x00\x00\x00latency\x00")),
		array("", 4, 2, element(16, []byte("N2"))), numbers("", 2))
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(numbers("data", 1, 2, 3))
	_ = w.Close()
	return slices.Concat(make([]byte, 124), []byte("\x00\x01IM"), numbers("srate", 10), numbers("nbchan", 1), event,
		words32(binary.LittleEndian, 15, uint32(packed.Len())), packed.Bytes())
}

func FuzzFIF(f *testing.F) { fuzzReader(f, smallFIF()) }

func FuzzEEGLAB(f *testing.F) { fuzzReader(f, smallEEGLAB()) }

func FuzzGzip(f *testing.F) { fuzzReader(f, zipped(ramps(f, 2, nil, "a")), zipped(smallFIF())) }

func FuzzDeviceText(f *testing.F) {
	var seeds [][]byte
	for text := range deviceTexts {
		seeds = append(seeds, []byte(text))
	}
	fuzzReader(f, seeds...)
}
