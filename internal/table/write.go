package table

import (
	"bufio"
	"encoding/csv"
	"io"
	"iter"
	"strings"
)

// Write stores rows, quoting the cells that need it. A comma-separated file
// gets a byte-order mark if it has any non-ASCII text, without which Excel garbles it.
func Write(w io.Writer, delimiter rune, rows iter.Seq[[]string]) error {
	if delimiter != ',' {
		return writeRows(w, delimiter, rows)
	}
	var text strings.Builder
	if err := writeRows(&text, delimiter, rows); err != nil {
		return err
	}
	mark := ""
	if strings.ContainsFunc(text.String(), func(r rune) bool { return r > '~' }) {
		mark = "\ufeff"
	}
	_, err := io.WriteString(w, mark+text.String())
	return err
}

func writeRows(w io.Writer, delimiter rune, rows iter.Seq[[]string]) error {
	out := csv.NewWriter(bufio.NewWriterSize(w, 64<<10))
	out.Comma = delimiter
	for row := range rows {
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func startsFormula(text string) bool {
	text = strings.TrimLeft(text, "' \t\r\n")
	return text != "" && strings.IndexByte("=+-@", text[0]) >= 0
}

// Guard puts an apostrophe before text that a spreadsheet would run as a formula.
func Guard(text string) string {
	if startsFormula(text) {
		return "'" + text
	}
	return text
}

// Unguard reverses Guard.
func Unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && startsFormula(cell) {
		return cell[1:]
	}
	return cell
}
