package formats

import (
	"cmp"
	"fmt"
	"io"
	"net/url"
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
