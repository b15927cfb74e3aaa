package table

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// Row is one non-empty row, with its cells trimmed.
type Row struct {
	Line  int // counted from 1
	Cells []string
	// Between the row before and this one lie Empty rows of empty cells, and Blank lines with nothing on them.
	Empty, Blank int
}

// Cell returns column i, or "" where the row is shorter or i is negative.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// Errorf returns an error that names the row's line.
func (r Row) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", r.Line, fmt.Errorf(format, args...))
}

// Spaces is the delimiter that splits at runs of white space.
const Spaces = ' '

// Delimiter guesses what separates the columns: the first of tab, semicolon,
// bar and comma that most of the leading lines hold, else Spaces.
func Delimiter(text string) byte {
	if len(text) > 4 && strings.EqualFold(text[:4], "sep=") {
		return text[4]
	}
	const candidates = "\t;|,"
	var holding [len(candidates)]int
	lines, quoted := 0, false
	var seen [len(candidates)]bool
	start, end := 0, min(len(text), 1<<16)
	for i := 0; i <= end && lines < 400; i++ {
		if i < end && (text[i] != '\n' || quoted) {
			if text[i] == '"' && (quoted || i == start || text[i-1] == '"' || strings.IndexByte(candidates, text[i-1]) >= 0) {
				quoted = !quoted
			} else if k := strings.IndexByte(candidates, text[i]); k >= 0 && !quoted {
				seen[k] = true
			}
			continue
		}
		if line := Trim(text[start:i]); line != "" && line[0] != '#' {
			lines++
			for k := range seen {
				if seen[k] {
					holding[k]++
				}
			}
		}
		start, seen = i+1, [len(candidates)]bool{}
	}
	for _, share := range []int{2, 5} { // a half, then a fifth: a short table under a long preamble
		for k, count := range holding {
			if count*share > lines {
				return candidates[k]
			}
		}
	}
	return Spaces
}

// Scan yields the non-empty rows of text. A cell in double quotes may hold
// the delimiter, line ends and doubled quotes. The cells are reused between rows.
//
// encoding/csv is not used: it cannot split at runs of spaces, and its lazy
// mode swallows the rest of the file after a stray quote.
func Scan(text string, delimiter byte) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		row := Row{}
		for line := 1; text != ""; {
			row.Line, row.Cells = line, row.Cells[:0]
			if next := strings.IndexByte(text, '\n'); next > MaxLineBytes || next < 0 && len(text) > MaxLineBytes {
				yield(row, row.Errorf("the line is longer than the limit of %d KiB", MaxLineBytes>>10))
				return
			}
			filled := false
			firstLine, _, _ := strings.Cut(text, "\n")
			for more := true; more; {
				cell, rest, err := cutCell(text, delimiter)
				if err == nil && len(row.Cells) == MaxColumns {
					err = fmt.Errorf("more than the limit of %d columns", MaxColumns)
				}
				if err != nil {
					yield(row, row.Errorf("%w", err))
					return
				}
				line += strings.Count(cell, "\n")
				more = rest != "" && rest[0] != '\n'
				text = rest[min(1, len(rest)):]
				cell = Trim(cell)
				if cell != "" || delimiter != Spaces {
					row.Cells = append(row.Cells, cell)
					filled = filled || cell != ""
				}
			}
			line++
			switch {
			case filled && !yield(row, nil):
				return
			case filled:
				row.Empty, row.Blank = 0, 0
			case Trim(firstLine) == "" && len(row.Cells) <= 1:
				row.Blank++
			default:
				row.Empty++
			}
		}
	}
}

// cutCell returns the first cell; rest starts at the delimiter or line end that follows it.
func cutCell(text string, delimiter byte) (cell, rest string, err error) {
	ends := func(b byte) bool { return b == delimiter || b == '\n' || delimiter == Spaces && b == '\t' }
	text = strings.TrimLeft(text, " ")
	if strings.HasPrefix(text, `"`) {
		for i := 1; ; i++ {
			if i >= len(text) || i > MaxLineBytes {
				return "", "", fmt.Errorf("a quotation mark is never closed")
			}
			if text[i] != '"' {
				continue
			}
			if i+1 < len(text) && text[i+1] == '"' {
				i++
				continue
			}
			rest = text[i+1:]
			if delimiter != Spaces {
				rest = strings.TrimLeft(rest, " ")
			}
			if rest == "" || ends(rest[0]) {
				return strings.ReplaceAll(text[1:i], `""`, `"`), rest, nil
			}
			break // text follows the closing quote, so the quotes were part of the cell
		}
	}
	end := 0
	for end < len(text) && !ends(text[end]) {
		end++
	}
	return text[:end], text[end:], nil
}

// Split returns all the rows of text, at most limit of them.
func Split(text string, delimiter byte, limit int) ([]Row, error) {
	var rows []Row
	for row, err := range Scan(text, delimiter) {
		if err != nil {
			return nil, err
		}
		if len(rows) == limit {
			return nil, fmt.Errorf("the table has more than the limit of %d rows", limit)
		}
		row.Cells = slices.Clone(row.Cells)
		rows = append(rows, row)
	}
	return rows, nil
}
