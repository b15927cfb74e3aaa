package systems

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/internal/table"
)

// Luna's columns have no quoting, and its meta field gives = ; and | a meaning, so those are written as in URLs.
var lunaEscapes = strings.NewReplacer(
	"%",
	"%25",
	"\t",
	"%09",
	"\n",
	"%0A",
	"\r",
	"%0D",
	"=",
	"%3D",
	";",
	"%3B",
	"|",
	"%7C",
	`"`,
	"%22",
	"#",
	"%23",
)

const lunaNote = "note="

func WriteLuna(w io.Writer, file draft.File) error {
	var text strings.Builder
	if file.Synthetic {
		text.WriteString("# " + draft.SyntheticWord + "\n")
	}
	text.WriteString(strings.Join(lunaColumns[6], "\t") + "\n")
	field := func(value string) string { return cmp.Or(table.Guard(lunaEscapes.Replace(value)), ".") }
	for _, m := range file.Marks {
		if beforeTheRecording(m) {
			continue
		}
		// A colon would part the class from an instance.
		class := strings.ReplaceAll(field(draft.StatelessLabel(m, draft.StageWord)), ":", "%3A")
		meta := "."
		if m.Note != "" {
			meta = lunaNote + lunaEscapes.Replace(m.Note)
		}
		fmt.Fprintf(
			&text,
			"%s\t.\t%s\t%.3f\t%.3f\t%s\n",
			class,
			field(m.Channel),
			max(0, m.Onset).Seconds(),
			max(0, m.End()).Seconds(),
			meta,
		)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// An instant, such as lights off, is moved to the first sample instead.
func beforeTheRecording(m annotations.Mark) bool { return m.Duration > 0 && m.End() <= 0 }

func LunaLosses(file draft.File) []string {
	clipped, dropped := 0, 0
	for _, m := range file.Marks {
		if beforeTheRecording(m) {
			dropped++
		} else if m.Onset < 0 {
			clipped++
		}
	}
	if clipped+dropped == 0 {
		return nil
	}
	return []string{
		fmt.Sprintf(
			"Luna has no time before the first sample: %d marks are clipped there, and %d that end by then are left out",
			clipped,
			dropped,
		),
	}
}
