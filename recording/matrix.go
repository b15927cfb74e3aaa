package recording

import (
	"encoding/binary"
	"io"
	"math"
	"os"
	"slices"
)

// matrix is a format whose channels have one rate, and are stored as one block of numbers.
type matrix struct {
	files          []*os.File
	data           *io.SectionReader
	width, samples int64 // bytes of a value; samples of a channel
	multiplexed    bool
	decode         func([]byte) float64
	gains          []float64 // one for each channel
	notes          []Annotation
}

func littleFloat32(raw []byte) float64 {
	return float64(math.Float32frombits(binary.LittleEndian.Uint32(raw)))
}

func (m *matrix) read(dst []float64, channel int, first int64) error {
	base, stride := int64(channel)*m.samples*m.width, m.width
	if m.multiplexed {
		base = int64(channel) * m.width
		stride = int64(len(m.gains)) * m.width
	}
	chunk := chunks.Get().(*[chunkBytes]byte)
	defer chunks.Put(chunk)
	for len(dst) > 0 {
		n := min(int64(len(dst)), chunkBytes/stride)
		if _, err := m.data.ReadAt(chunk[:(n-1)*stride+m.width], base+first*stride); err != nil {
			return shortened(err)
		}
		for i := range n {
			v := m.gains[channel] * m.decode(chunk[i*stride:])
			dst[i] = v + (v - v) // an infinity becomes a missing sample
		}
		dst, first = dst[n:], first+n
	}
	return nil
}

func (m *matrix) annotations() ([]Annotation, error) { return slices.Clone(m.notes), nil }

func (m *matrix) fingerprint() (string, error) { return probe(m.data) }

func (m *matrix) Close() error { return (&wfdbRecord{files: m.files}).Close() }

// unitOfAll returns the unit of a channel in a format that calls nearly everything a voltage.
func unitOfAll(label, voltage string) string {
	if role := GuessRole(label, "", ""); role == Pulse || role == Position {
		return ""
	}
	return voltage
}

// placeable reports whether a time in seconds, read from a file, can be an annotation's.
func placeable(seconds float64) bool { return math.Abs(seconds) <= MaxDuration.Seconds() }
