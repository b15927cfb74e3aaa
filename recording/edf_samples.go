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
		simd.Int16s(dst, raw, gain, zero)
		return
	}
	for i := range dst {
		dst[i] = float64(int32(raw[3*i])|int32(raw[3*i+1])<<8|int32(int8(raw[3*i+2]))<<16)*gain + zero
	}
}
