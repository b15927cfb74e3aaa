package table

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	for name, enc := range map[string]encoding.Encoding{
		"UTF-8 with mark": unicode.UTF8BOM,
		"UTF-16 LE":       unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE":       unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 unmarked": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"Windows-1252":    charmap.Windows1252,
	} {
		data, _ := enc.NewEncoder().Bytes([]byte("Éveil;1\r\nµV;2\r"))
		if got, err := Decode(data); got != "Éveil;1\nµV;2\n" || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestAStrayByteDoesNotGarbleUTF8(t *testing.T) {
	if got, _ := Decode([]byte("Begoña \xe9")); got != "Begoña é" {
		t.Fatal(got)
	}
}

func TestRowsKeepQuotedTextAndLineNumbers(t *testing.T) {
	text := "a;b\n\n;\n\"x;\n\"\"y\"\"\" ; 1,5\n\"big\" one;2"
	rows, err := Split(text, Delimiter(text), 10)
	want := []Row{
		{Line: 1, Cells: []string{"a", "b"}},
		{Line: 4, Cells: []string{"x;\n\"y\"", "1,5"}, Empty: 1, Blank: 1},
		{Line: 6, Cells: []string{`"big" one`, "2"}},
	}
	if diff := cmp.Diff(want, rows); diff != "" || err != nil {
		t.Fatal(diff, err)
	}
}

func TestBrokenTablesNameTheLine(t *testing.T) {
	for _, text := range []string{"a\n\"open", "a\n" + strings.Repeat("x", MaxLineBytes+1), "a\n" + strings.Repeat("1,", MaxColumns+1)} {
		if _, err := Split(text, ',', 10); err == nil || !strings.HasPrefix(err.Error(), "line 2:") {
			t.Errorf("got %v", err)
		}
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		context, cell string
		want          float64
	}{
		{"0.5", "1,234", 1234},
		{"0,5", "1,234", 1.234},
		{"0,5", "1.234,5", 1234.5},
		{"", "1 234,5", 1234.5},
		{"", "−2.5e1", -25},
		{"", "120.000", 120},
	} {
		var mark Decimal
		mark.Observe(c.context)
		if got, err := mark.Number(c.cell); got != c.want || err != nil {
			t.Errorf("%q after %q: %v, %v", c.cell, c.context, got, err)
		}
	}
	for _, cell := range []string{"1,234", "Inf", "0x10", "1.2.3", ""} {
		if got, err := Unsettled.Number(cell); err == nil {
			t.Errorf("%q was read as %v", cell, got)
		}
	}
}
