package recording

import (
	"errors"
	"io"
	"slices"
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

// recentRecords are whole records, kept because the other channels of the same time are usually read next.
type recentRecords struct {
	mu    sync.Mutex
	first int64
	raw   []byte // as many bytes as the file had
}

// recentChunks holds most of an hour of a usual night.
const recentChunks = 48

// readRecords is read for a file whose records are small, so that many are read at once.
func (f *edfFile) readRecords(dst []float64, channel int, first int64) error {
	perChunk := chunkBytes / f.recordSize * f.signals[channel].samples
	for len(dst) > 0 {
		count := min(int64(len(dst)), perChunk-first%perChunk)
		if err := f.readInChunk(dst[:count], channel, first/perChunk, first%perChunk); err != nil {
			return err
		}
		dst, first = dst[count:], first+count
	}
	return nil
}

func (f *edfFile) readInChunk(dst []float64, channel int, chunk, first int64) error {
	s, records := f.signals[channel], chunkBytes/f.recordSize
	recent := &f.recent[chunk%min(recentChunks, 3*int64(len(f.signals)))] // with few channels, a chunk lasts long
	last := first + int64(len(dst)) - 1
	needed := last/s.samples*f.recordSize + s.offset + (last%s.samples+1)*f.sampleBytes

	recent.mu.Lock()
	defer recent.mu.Unlock()
	if recent.first != chunk*records || int64(len(recent.raw)) < needed {
		recent.first = chunk * records
		recent.raw = slices.Grow(recent.raw[:0], int(records*f.recordSize))[:records*f.recordSize]
		n, err := f.ReadAt(recent.raw, f.dataStart+recent.first*f.recordSize)
		recent.raw = recent.raw[:n]
		if int64(n) < needed {
			return shortened(err)
		}
	}
	record, within := first/s.samples, first%s.samples
	for ; len(dst) > 0; record, within = record+1, 0 {
		n := min(s.samples-within, int64(len(dst)))
		decodeSamples(dst[:n], recent.raw[record*f.recordSize+s.offset+within*f.sampleBytes:], f.sampleBytes, s.gain, s.zero)
		dst = dst[n:]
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
