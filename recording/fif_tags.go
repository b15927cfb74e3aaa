package recording

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sort"
)

// The kinds of tag and of block that a raw FIF file is read by.
const (
	fifBlockStart  = 104
	fifBlockEnd    = 105
	fifRefRole     = 115
	fifRefName     = 118
	fifSampleRate  = 201
	fifChannel     = 203
	fifDate        = 204
	fifComment     = 206
	fifFirstSample = 208
	fifLongName    = 258
	fifBuffer      = 300
	fifSkip        = 301
	fifOnsets      = 3568
	fifEnds        = 3569

	fifInfoBlock        = 101
	fifChannelBlock     = 113
	fifRefBlock         = 118
	fifAnnotationsBlock = 3810
)

// fifRawBlocks are those that hold continuous samples.
var fifRawBlocks = []int32{102, 112, 119}

var bigEndian = binary.BigEndian

func isFIF(head []byte) bool {
	return bytes.HasPrefix(head, []byte{0, 0, 0, 100, 0, 0, 0, 31, 0, 0, 0, 20})
}

// fifTag is one item of a file, with the kind of the innermost block that it lies in.
type fifTag struct {
	kind, form, block int32
	*io.SectionReader
}

var errFIFCutOff = errors.New("the FIF file is cut off or damaged")

// walkFIF visits the tags in their order. A tag may only lead forward, so the walk ends.
func walkFIF(file io.ReaderAt, size int64, visit func(fifTag) error) error {
	const headBytes, deepest, last = 16, 64, -1
	blocks := []int32{0}
	for at := int64(0); at < size; {
		var head struct{ Kind, Form, Size, Next int32 }
		if binary.Read(io.NewSectionReader(file, at, headBytes), bigEndian, &head) != nil {
			return errFIFCutOff
		}
		end := at + headBytes + int64(head.Size)
		if head.Size < 0 || end > size || head.Next > 0 && int64(head.Next) < end || len(blocks) > deepest {
			return errFIFCutOff
		}
		tag := fifTag{head.Kind, head.Form, blocks[len(blocks)-1], io.NewSectionReader(file, at+headBytes, int64(head.Size))}
		switch {
		case tag.kind == fifBlockStart:
			blocks = append(blocks, int32(tag.number(0)))
		case tag.kind == fifBlockEnd && len(blocks) > 1:
			blocks = blocks[:len(blocks)-1]
		default:
			if err := visit(tag); err != nil {
				return err
			}
		}
		if head.Next == last {
			break
		}
		at = max(end, int64(head.Next))
	}
	return nil
}

// fifNumber is a way to store a number.
type fifNumber struct {
	width  int64
	decode func([]byte) float64
}

var fifShort = fifNumber{2, func(raw []byte) float64 { return float64(int16(bigEndian.Uint16(raw))) }}

var fifNumbers = map[int32]fifNumber{
	2:  fifShort,
	3:  {4, func(raw []byte) float64 { return float64(int32(bigEndian.Uint32(raw))) }},
	4:  {4, func(raw []byte) float64 { return float64(math.Float32frombits(bigEndian.Uint32(raw))) }},
	5:  {8, func(raw []byte) float64 { return math.Float64frombits(bigEndian.Uint64(raw)) }},
	16: fifShort,
}

// number returns one of the tag's values, or 0 if it has no such one.
func (t fifTag) number(i int64) float64 {
	form, known := fifNumbers[t.form]
	var raw [8]byte
	if _, err := t.ReadAt(raw[:form.width], i*form.width); err != nil || !known {
		return 0
	}
	return form.decode(raw[:])
}

// content returns all of a tag that is no buffer of samples.
func (t fifTag) content() ([]byte, error) {
	if t.Size() > maxRecordBytes {
		return nil, fmt.Errorf("it claims an item of %d MiB; the limit is %d MiB", t.Size()>>20, maxRecordBytes>>20)
	}
	return io.ReadAll(t)
}

func (t fifTag) holdsSamples() bool {
	return t.kind == fifBuffer && slices.Contains(fifRawBlocks, t.block)
}

// joinedBuffers reads some stretches of files as one.
type joinedBuffers struct {
	buffers []*io.SectionReader
	ends    []int64
}

func (j *joinedBuffers) size() int64 {
	if len(j.ends) == 0 {
		return 0
	}
	return j.ends[len(j.ends)-1]
}

func (j *joinedBuffers) add(buffer *io.SectionReader) {
	j.ends = append(j.ends, j.size()+buffer.Size())
	j.buffers = append(j.buffers, buffer)
}

func (j *joinedBuffers) ReadAt(dst []byte, at int64) (done int, _ error) {
	for i := sort.Search(len(j.ends), func(i int) bool { return j.ends[i] > at }); done < len(dst); i++ {
		if i == len(j.ends) {
			return done, io.EOF
		}
		left := j.ends[i] - at - int64(done)
		n, err := j.buffers[i].ReadAt(dst[done:min(int64(len(dst)), int64(done)+left)], j.buffers[i].Size()-left)
		done += n
		if err != nil {
			return done, err
		}
	}
	return done, nil
}
