package formats

import (
	"cmp"
	"fmt"
	"io"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"huso/annotations"
	"huso/internal/table"
)

// Luna's columns have no quoting, and its meta field gives = ; and | a meaning, so those are written as in URLs.
var lunaEscapes = strings.NewReplacer("%", "%25", "\t", "%09", "\n", "%0A", "\r", "%0D", "=", "%3D", ";", "%3B", "|", "%7C", `"`, "%22", "#", "%23", " ", "%20")

const lunaNote = "note="

func writeLuna(w io.Writer, file File) error {
	var text strings.Builder
	if file.Synthetic {
		text.WriteString("# " + syntheticWord + "\n")
	}
	text.WriteString("class\tinstance\tchannel\tstart\tstop\tmeta\n")
	field := func(value string) string { return cmp.Or(table.Guard(lunaEscapes.Replace(value)), ".") }
	for _, m := range file.Marks {
		meta := "."
		if m.Note != "" {
			meta = lunaNote + lunaEscapes.Replace(m.Note)
		}
		fmt.Fprintf(&text, "%s\t.\t%s\t%.3f\t%.3f\t%s\n", field(statelessLabel(m, annotations.Stage.String)), field(m.Channel), m.Onset.Seconds(), m.End().Seconds(), meta)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// unescapeLuna reverses writeLuna's escapes in a table that has Luna's columns.
func unescapeLuna(d *draft) {
	plain := func(text string) string {
		if unescaped, err := url.PathUnescape(text); err == nil {
			return unescaped
		}
		return text
	}
	d.Format = "Luna"
	for i := range d.entries {
		e := &d.entries[i]
		e.Type, e.Channel, e.Note = annotations.Type(plain(string(e.Type))), plain(e.Channel), plain(strings.TrimPrefix(e.Note, lunaNote))
	}
}

// Luna's columns, by their number. Its header line is optional.
var lunaColumns = map[int][]string{
	3: {"class", "start", "stop"},
	4: {"class", "instance", "start", "stop"},
	6: {"class", "instance", "channel", "start", "stop", "meta"},
}

// A Luna time may be an epoch, as e:7 or with its length as e:7:20.
var lunaEpoch = regexp.MustCompile(`^e:(\d{1,7})(?::(\d{1,4}))?$`)

// plainLuna returns a Luna table with a header and with its own ways of writing time turned
// into seconds, and any other table as it is. Without a header, fewer than six columns could
// be anybody's, so they count as Luna's only if the file's name says so.
func plainLuna(rows []table.Row, named bool) []table.Row {
	first := slices.IndexFunc(rows, func(row table.Row) bool { return !table.IsComment(row.Cells[0]) })
	if first < 0 || lunaColumns[len(rows[first].Cells)] == nil {
		return rows
	}
	cells := rows[first].Cells
	header := lunaColumns[len(cells)]
	start := slices.Index(header, "start")
	if !slices.Equal(cells, header) {
		_, isClock := parseStamp(strings.TrimPrefix(cells[start], "0+"))
		timed := isClock || table.IsNumber(cells[start]) || lunaEpoch.MatchString(cells[start])
		if !timed || table.IsNumber(cells[0]) || !named && (len(cells) < 6 || !slices.Contains(cells, ".")) {
			return rows
		}
		rows = slices.Insert(rows, first, table.Row{Line: rows[first].Line, Cells: header})
	}
	for _, row := range rows[first+1:] {
		if len(row.Cells) != len(header) {
			continue
		}
		from, to := row.Cells[start], row.Cells[start+1]
		if to == "." && lunaEpoch.MatchString(from) {
			to = from
		}
		row.Cells[start], row.Cells[start+1] = lunaSeconds(from, 0), lunaSeconds(to, 1)
	}
	return rows
}

// lunaSeconds rewrites an elapsed time, 0+hh:mm:ss, or an epoch's start (edge 0) or end (edge 1).
func lunaSeconds(cell string, edge int) string {
	if parts := lunaEpoch.FindStringSubmatch(cell); parts != nil {
		number, _ := strconv.Atoi(parts[1])
		length, _ := strconv.Atoi(cmp.Or(parts[2], "30"))
		return strconv.Itoa((number - 1 + edge) * length)
	}
	if clock, elapsed := strings.CutPrefix(cell, "0+"); elapsed {
		if length, ok := clockLength(clock); ok {
			return strconv.FormatFloat(length.Seconds(), 'f', 6, 64)
		}
	}
	return cell
}
