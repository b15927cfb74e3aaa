package recording

import (
	"errors"
	"io"
	"sync"

	"huso/internal/simd"
)

const (
	chunkBytes = 256 << 10
	// Skipping fewer bytes than this between two pieces costs more than reading them.
	skipBytes = 6 << 10
	// Among no more channels like it than this, enough of a channel's neighbours are wanted too.
	mostChannels = 24
)

var chunks = sync.Pool{New: func() any { return new([chunkBytes]byte) }}

func (f *edfFile) read(dst []float64, channel int, first int64) error {
	s := f.signals[channel]
	own := s.samples * f.sampleBytes
	worthReadingWhole := f.recordSize-own < skipBytes || f.recordSize <= mostChannels*own
	if worthReadingWhole && 2*f.recordSize <= chunkBytes {
		return f.readRecords(dst, channel, first)
	}
	chunk := chunks.Get().(*[chunkBytes]byte)
	defer chunks.Put(chunk)
	for len(dst) > 0 {
		count := min(s.samples-first%s.samples, chunkBytes/f.sampleBytes, int64(len(dst)))
		raw := chunk[:count*f.sampleBytes]
		position := f.dataStart + first/s.samples*f.recordSize + s.offset + first%s.samples*f.sampleBytes
		if _, err := f.ReadAt(raw, position); err != nil {
			return shortened(err)
		}
		decodeSamples(dst[:count], raw, f.sampleBytes, s.gain, s.zero)
		dst, first = dst[count:], first+count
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
		simd.Int16s(dst, raw, gain, zero)
		return
	}
	for i := range dst {
		dst[i] = float64(int32(raw[3*i])|int32(raw[3*i+1])<<8|int32(int8(raw[3*i+2]))<<16)*gain + zero
	}
}
