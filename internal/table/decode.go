// Package table reads text and tables as people save them: any common
// encoding, line ending, delimiter and decimal mark. Every reader of text in
// the project goes through it.
package table

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Limits on one table.
const (
	MaxLineBytes = 1 << 20
	MaxColumns   = 4096
)

// ErrBinary reports content that is not text in any supported encoding.
var ErrBinary = errors.New("not a text file")

// Decode returns data as UTF-8 with "\n" line ends. Bytes that are neither
// marked nor valid UTF-8 are taken as Windows-1252.
func Decode(data []byte) (string, error) {
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", ErrBinary
		}
	}
	for bytes.HasPrefix(data, []byte("\ufeff")) {
		data = data[3:]
	}
	data = bytes.TrimRight(data, "\x00\x1a")
	if bytes.IndexByte(data, 0) >= 0 {
		return "", ErrBinary
	}
	text := Lenient(data)
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, nil
}

// Lenient reads a field as UTF-8 where it is valid, else as Windows-1252.
func Lenient(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	// UTF-8 with a stray byte is still UTF-8; Windows-1252 is almost never valid by chance.
	kept := bytes.ToValidUTF8(data, nil)
	mostlyValid := len(kept)-utf8.RuneCount(kept) >= len(data)-len(kept)
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if !mostlyValid || r == utf8.RuneError && size == 1 {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// IsUnicode reports whether data is UTF-8, UTF-16 or UTF-32, so that its code page is no guess.
func IsUnicode(data []byte) bool { return utf8.Valid(data) || wideEncoding(data) != nil }

// Foreign reports whether data looks like a code page other than Windows-1252, whose accented letters seldom come four in a row.
func Foreign(data []byte) bool {
	if IsUnicode(data) {
		return false
	}
	return slices.ContainsFunc(
		bytes.FieldsFunc(data, func(r rune) bool { return r < utf8.RuneSelf }),
		func(run []byte) bool { return len(run) >= 4 && !utf8.Valid(run) },
	)
}

func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}), bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return utf16.UTF16(utf16.LittleEndian, utf16.ExpectBOM)
	}
	// Unmarked UTF-16 of Latin text has a zero in every other byte.
	head := data[:min(len(data), 256)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1]*3 > len(head) && zeros[0] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case zeros[0]*3 > len(head) && zeros[1] == 0:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}
