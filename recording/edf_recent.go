package recording

import (
	"slices"
	"sync"
	"sync/atomic"
)

// recentRecords are whole records, kept because the other channels of the same time are usually read next.
type recentRecords struct {
	mu    sync.Mutex
	owner int64 // an edfFile's ticket
	chunk int64
	raw   []byte // as many bytes as the file had
}

// recentChunks holds most of an hour of a usual night.
const recentChunks = 48

// All open files share a few shelves, so that a manifest of hundreds takes no more memory.
var (
	shelves [4][recentChunks]recentRecords
	tickets atomic.Int64
)

// forgetRecent makes the file be read afresh.
func (f *edfFile) forgetRecent() { f.ticket.Store(tickets.Add(1)) }

// Close also disowns the recent records: a closed file must not seem to be readable.
func (f *edfFile) Close() error {
	f.forgetRecent()
	return f.content.Close()
}

// readRecords is read for a file whose records are small, so that many are read at once.
func (f *edfFile) readRecords(dst []float64, channel int, first int64) error {
	perChunk := chunkBytes / f.recordSize * f.signals[channel].samples
	for len(dst) > 0 {
		count := min(int64(len(dst)), perChunk-first%perChunk)
		if err := f.readInChunk(dst[:count], channel, first/perChunk, first%perChunk); err != nil {
			f.forgetRecent() // or what is still at hand would hide that the file is gone
			return err
		}
		dst, first = dst[count:], first+count
	}
	return nil
}

func (f *edfFile) readInChunk(dst []float64, channel int, chunk, first int64) error {
	s, ticket := f.signals[channel], f.ticket.Load()
	last := first + int64(len(dst)) - 1
	needed := last/s.samples*f.recordSize + s.offset + (last%s.samples+1)*f.sampleBytes
	places := min(recentChunks, 3*int64(len(f.signals))) // with few channels, a chunk lasts long
	recent := &shelves[ticket%int64(len(shelves))][chunk%places]

	recent.mu.Lock()
	defer recent.mu.Unlock()
	if recent.owner != ticket || recent.chunk != chunk || int64(len(recent.raw)) < needed {
		size := chunkBytes / f.recordSize * f.recordSize
		recent.owner, recent.chunk = ticket, chunk
		recent.raw = slices.Grow(recent.raw[:0], int(size))[:size]
		n, err := f.ReadAt(recent.raw, f.dataStart+chunk*size)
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
