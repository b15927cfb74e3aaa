package systems

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/clock"
	"huso/internal/table"
)

// Luna's columns, by their number. Its header line is optional.
var lunaColumns = map[int][]string{
	3: {"class", "start", "stop"},
	4: {"class", "instance", "start", "stop"},
	6: {"class", "instance", "channel", "start", "stop", "meta"},
}

// lunaReadOn, as a stop, means until the next row starts.
const lunaReadOn = "..."

// A Luna time may be an epoch: e:NUMBER, e:LENGTH:NUMBER or e:LENGTH:STEP:NUMBER.
var lunaEpoch = regexp.MustCompile(`^e:(?:(\d{1,4}):(?:(\d{1,4}):)?)?(\d{1,7})$`)

// Classes of the rows that describe the recording and have no time.
var lunaSpecials = []string{"start_hms", "start_date", "duration_hms", "duration_sec", "epoch_sec"}

// IsLuna reports whether a table is Luna's. Without a header, fewer than six columns
// could be anybody's, so they count as Luna's only if the file's name says so.
func IsLuna(rows []table.Row, named bool) bool {
	first := slices.IndexFunc(rows, func(row table.Row) bool { return !table.IsComment(row.Cells[0]) })
	if first < 0 {
		return false
	}
	cells := rows[first].Cells
	header := lunaColumns[len(cells)]
	if slices.Equal(cells, header) || len(cells) > 6 && slices.Equal(cells[:6], lunaColumns[6]) || slices.Contains(lunaSpecials, cells[0]) {
		return true
	}
	if header == nil || table.IsNumber(cells[0]) {
		return false
	}
	start := cells[slices.Index(header, "start")]
	_, isClock := clock.Parse(strings.TrimPrefix(start, "0+"))
	timed := isClock || table.IsNumber(start) || lunaEpoch.MatchString(start)
	return timed && (named || len(cells) == 6 && slices.Contains(cells, "."))
}

// lunaRow is one annotation, whatever the number of columns.
type lunaRow struct {
	table.Row
	class, instance, channel, start, stop, meta string
}

func newLunaRow(row table.Row) (lunaRow, error) {
	r := lunaRow{Row: row}
	cell := func(i int) string {
		if text := row.Cell(i); text != "." {
			return text
		}
		return ""
	}
	switch r.class = row.Cells[0]; {
	case len(row.Cells) >= 5:
		r.instance, r.channel, r.start, r.stop, r.meta = cell(1), cell(2), cell(3), cell(4), cell(5)
	case len(row.Cells) == 4:
		r.instance, r.start, r.stop = cell(1), cell(2), cell(3)
	case len(row.Cells) == 3:
		r.start, r.stop = cell(1), cell(2)
	default:
		return r, row.Errorf("%d cells, where Luna has 3, 4 or 6", len(row.Cells))
	}
	return r, nil
}

func lunaText(cell string) string {
	cell = table.Unguard(cell)
	if unescaped, err := url.PathUnescape(cell); err == nil {
		return unescaped
	}
	return cell
}

func ReadLuna(rows []table.Row) (*draft.Draft, error) {
	d := &draft.Draft{File: draft.File{Format: "Luna"}}
	var timed []lunaRow
	for _, row := range rows {
		switch first := row.Cells[0]; {
		case table.IsComment(first), first == "class" && slices.Contains(row.Cells, "start"):
		case slices.Contains(lunaSpecials, first):
			readLunaSpecial(d, first, row.Cell(1))
		default:
			r, err := newLunaRow(row)
			if err != nil {
				return nil, err
			}
			timed = append(timed, r)
		}
	}
	spans, err := lunaSpans(d, timed)
	if err != nil {
		return nil, err
	}
	d.Entries = make([]draft.Entry, 0, len(timed))
	for i, r := range timed {
		label, state := draft.CutRejected(lunaText(r.class))
		e := d.AddAt(r.Line, spans[i].Start, spans[i].Length(), label, lunaText(r.channel))
		e.State = state
		e.Note = strings.TrimPrefix(lunaText(r.meta), lunaNote)
		e.Detail = lunaText(r.instance)
		e.ToTheEnd = r.stop == lunaReadOn && i == len(timed)-1
	}
	return d, nil
}

func readLunaSpecial(d *draft.Draft, name, value string) {
	at, isClock := clock.Parse(value)
	length, lengthErr := tabular.TypedSeconds(value)
	switch {
	case name == "start_hms" && isClock:
		d.Start, d.ClockOnly = draft.UnknownStart.Add(at.OfDay), true
	case name == "duration_hms" && isClock && d.Duration == 0:
		d.Duration = at.OfDay
	case name == "duration_sec" && lengthErr == nil:
		d.Duration = max(0, length)
	case name == "epoch_sec" && lengthErr == nil && length >= time.Second:
		d.Epoch = length
	}
}
