// Package matlab reads the variables of a little-endian MAT-file of version 5 to 7.
package matlab

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf16"
)

// Limits on one file.
const (
	MaxBytes  = 2 << 30 // also once it is inflated
	maxDepth  = 32
	maxArrays = 8 << 20
)

const headerBytes = 128

// The types of a data element.
const (
	miInt8       = 1
	miUint8      = 2
	miInt16      = 3
	miUint16     = 4
	miInt32      = 5
	miUint32     = 6
	miSingle     = 7
	miDouble     = 9
	miInt64      = 12
	miUint64     = 13
	miMatrix     = 14
	miCompressed = 15
	miUTF16      = 17
)

// The classes of an array.
const (
	structClass  = 2
	charClass    = 4
	firstNumeric = 6
	lastNumeric  = 15
)

var order = binary.LittleEndian

var errCutOff = errors.New("the MAT-file is cut off or damaged")

// Array is numbers, text, or a list of structures. Any other kind is read as empty.
type Array struct {
	Dimensions []int
	Text       string
	Numbers    Numbers
	Structs    []Struct
}

// Struct is an array for each name. A name that it lacks gives an empty array.
type Struct map[string]Array

// First returns the array's first structure, or an empty one.
func (a Array) First() Struct {
	if len(a.Structs) == 0 {
		return nil
	}
	return a.Structs[0]
}

// Number returns the array's first number, or NaN.
func (a Array) Number() float64 { return a.Numbers.At(0) }

// Numbers are an array's values as they are stored, column by column.
type Numbers struct {
	Raw    []byte
	Width  int // bytes
	Decode func([]byte) float64
}

// At returns a value, or NaN if there are too few.
func (n Numbers) At(i int) float64 {
	if n.Width == 0 || (i+1)*n.Width > len(n.Raw) {
		return math.NaN()
	}
	return n.Decode(n.Raw[i*n.Width:])
}

var numberTypes = map[uint32]Numbers{
	miInt8:   {Width: 1, Decode: func(b []byte) float64 { return float64(int8(b[0])) }},
	miUint8:  {Width: 1, Decode: func(b []byte) float64 { return float64(b[0]) }},
	miInt16:  {Width: 2, Decode: func(b []byte) float64 { return float64(int16(order.Uint16(b))) }},
	miUint16: {Width: 2, Decode: func(b []byte) float64 { return float64(order.Uint16(b)) }},
	miInt32:  {Width: 4, Decode: func(b []byte) float64 { return float64(int32(order.Uint32(b))) }},
	miUint32: {Width: 4, Decode: func(b []byte) float64 { return float64(order.Uint32(b)) }},
	miSingle: {Width: 4, Decode: func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }},
	miDouble: {Width: 8, Decode: func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }},
	miInt64:  {Width: 8, Decode: func(b []byte) float64 { return float64(int64(order.Uint64(b))) }},
	miUint64: {Width: 8, Decode: func(b []byte) float64 { return float64(order.Uint64(b)) }},
}

// Begins reports whether a file starts as those that Read reads do.
func Begins(head []byte) bool {
	return len(head) >= headerBytes && string(head[headerBytes-4:headerBytes]) == "\x00\x01IM"
}

// reader keeps count of what a file has cost.
type reader struct{ inflated, arrays int }

// Read returns a file's variables.
func Read(data []byte) (Struct, error) {
	if !Begins(data) {
		return nil, errCutOff
	}
	var r reader
	variables := Struct{}
	for rest := (elements{data: data[headerBytes:]}); len(rest.data) > 0; {
		kind, body := rest.next()
		err := rest.err
		if kind == miCompressed {
			kind, body, err = r.inflate(body)
		}
		if err != nil {
			return nil, err
		}
		if kind != miMatrix {
			continue
		}
		name, array, err := r.array(body, 0)
		if err != nil {
			return nil, err
		}
		variables[name] = array
	}
	return variables, nil
}

// inflate takes no more than the element within says that it holds, and no memory for what it only claims.
func (r *reader) inflate(packed []byte) (kind uint32, body []byte, _ error) {
	const tightest = 1032 // what deflate can reach
	stream, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return 0, nil, errCutOff
	}
	var tag [8]byte
	if _, err := io.ReadFull(stream, tag[:]); err != nil {
		return 0, nil, errCutOff
	}
	size := int(order.Uint32(tag[4:]))
	r.inflated += size
	if r.inflated > MaxBytes {
		return 0, nil, fmt.Errorf("it inflates to %d MiB or more; the limit is %d MiB", r.inflated>>20, MaxBytes>>20)
	}
	if size > tightest*len(packed) {
		return 0, nil, errCutOff
	}
	body = make([]byte, size)
	if _, err := io.ReadFull(stream, body); err != nil {
		return 0, nil, errCutOff
	}
	return order.Uint32(tag[:]), body, nil
}

// elements reads one data element after another. After an error it gives empty ones.
type elements struct {
	data []byte
	err  error
}

func (e *elements) next() (kind uint32, body []byte) {
	if len(e.data) < 8 {
		e.data, e.err = nil, errCutOff
		return 0, nil
	}
	kind = order.Uint32(e.data)
	from, size := 8, int(order.Uint32(e.data[4:]))
	if small := int(kind >> 16); small > 0 {
		kind, from, size = kind&0xffff, 4, small
	}
	end := from + size
	if end > len(e.data) {
		e.data, e.err = nil, errCutOff
		return 0, nil
	}
	body = e.data[from:end]
	if kind != miCompressed {
		end = min(len(e.data), (end+7)&^7)
	}
	e.data = e.data[end:]
	return kind, body
}

func (r *reader) array(body []byte, depth int) (name string, a Array, _ error) {
	r.arrays++
	if r.arrays > maxArrays || depth > maxDepth {
		return "", a, fmt.Errorf("it holds over %d arrays, or nests them over %d deep", maxArrays, maxDepth)
	}
	if len(body) == 0 {
		return "", a, nil
	}
	parts := elements{data: body}
	_, flags := parts.next()
	if len(flags) == 0 {
		return "", a, errCutOff
	}
	class := flags[0]
	if class != structClass && class != charClass && (class < firstNumeric || class > lastNumeric) {
		return "", a, nil
	}
	_, dimensions := parts.next()
	for ; len(dimensions) >= 4; dimensions = dimensions[4:] {
		a.Dimensions = append(a.Dimensions, int(order.Uint32(dimensions)))
	}
	_, spelled := parts.next()
	kind, values := parts.next()
	switch class {
	case structClass:
		var err error
		if a.Structs, err = r.structs(&parts, values, depth); err != nil {
			return "", a, err
		}
	case charClass:
		a.Text = text(kind, values)
	default:
		a.Numbers = numberTypes[kind]
		a.Numbers.Raw = values
	}
	return string(spelled), a, parts.err
}

// structs reads the fields' names, each of one length, and then every structure's arrays in their order.
func (r *reader) structs(parts *elements, nameLength []byte, depth int) (structs []Struct, _ error) {
	_, padded := parts.next()
	if len(nameLength) < 4 || order.Uint32(nameLength) == 0 {
		return nil, nil
	}
	var names []string
	for length := int(order.Uint32(nameLength)); len(padded) >= length; padded = padded[length:] {
		name, _, _ := strings.Cut(string(padded[:length]), "\x00")
		names = append(names, name)
	}
	for len(parts.data) > 0 && len(names) > 0 {
		fields := Struct{}
		for _, name := range names {
			_, body := parts.next()
			_, array, err := r.array(body, depth+1)
			if err != nil || parts.err != nil {
				return nil, errors.Join(err, parts.err)
			}
			fields[name] = array
		}
		structs = append(structs, fields)
	}
	return structs, nil
}

func text(kind uint32, values []byte) string {
	if kind != miUint16 && kind != miUTF16 {
		return strings.ToValidUTF8(string(values), "\uFFFD")
	}
	units := make([]uint16, len(values)/2)
	for i := range units {
		units[i] = order.Uint16(values[2*i:])
	}
	return string(utf16.Decode(units))
}
