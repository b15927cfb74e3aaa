package recording

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"huso/internal/table"
)

// How far down a title and a header may push the first sample, in rows.
const maxPreamble = 100

var labelWithUnit = regexp.MustCompile(`^(.+?)\s*[\[(]\s*([uµμmn]?[Vv]|%)\s*[\])]$`)

func (r *Recording) openText(head []byte, options Options) error {
	if _, err := table.Decode(head[:len(head)&^3]); err != nil {
		return ErrNotRecording
	}
	data, err := table.ReadFile(r.Path, maxTextBytes)
	if err != nil {
		return err
	}
	text, err := table.Decode(data)
	if err != nil {
		return ErrNotRecording
	}
	text, stated := withoutDeviceHeader(text)
	if l, clocked := layOutClocked(text); clocked {
		options.Rate = cmp.Or(options.Rate, stated.rate)
		return r.openClocked(text, l, options)
	}
	parsed, err := parseColumns(text)
	if err != nil {
		return err
	}
	options.Rate = cmp.Or(options.Rate, stated.rate)
	r.Start = stated.start
	if options.Rate == 0 {
		return ErrNeedsRate
	}
	r.Format, r.source = "text", parsed
	labels, samples := parsed.labels, parsed.columns
	for i, column := range samples {
		c := Channel{Label: labels[i], Unit: "µV", Rate: options.Rate, Samples: int64(len(column))}
		if parts := labelWithUnit.FindStringSubmatch(c.Label); parts != nil {
			c.Label, c.Unit = parts[1], parts[2]
		}
		c.Label = cmp.Or(strings.Trim(c.Label, "[]# "), fmt.Sprintf("Channel %d", i+1))
		c.Unit = cmp.Or(options.Unit, c.Unit)
		if slices.ContainsFunc(column, math.IsNaN) {
			r.warnf("channel %q: some samples are missing", c.Label)
		}
		r.Channels = append(r.Channels, c)
	}
	return r.setSamples(int64(len(samples[0])), options.Rate)
}

// textLayout is what the first rows say of a text recording.
type textLayout struct {
	preamble []table.Row
	first    table.Row // of samples
	width    int
	decimal  table.Decimal
	holes    *table.Holes
}

func layOutText(text string, delimiter byte) (textLayout, error) {
	const rowsToSettleOn = 2000
	var l textLayout
	rows := 0
	for row, err := range table.Scan(text, delimiter) {
		rows++
		if err != nil || rows > rowsToSettleOn || len(l.preamble) > maxPreamble {
			return l, err
		}
		for _, cell := range row.Cells {
			l.decimal.Observe(cell)
		}
		row.Cells = slices.Clone(row.Cells)
		switch {
		case l.width > 0:
			l.holes.Observe(row)
		case holdsSamples(row):
			l.first, l.width = row, l.widthUnderHeader(row)
			l.holes = table.NewHoles(l.width)
		case delimiter != table.Spaces && l.isFaultyRow(row):
			bad := slices.IndexFunc(row.Cells, isWord)
			return l, row.Errorf("%q is not a number: every column must hold samples", table.Excerpt(row.Cells[bad]))
		default:
			l.preamble = append(l.preamble, row)
		}
	}
	return l, nil
}

// widthUnderHeader lets the header set the number of columns, where the last of them start empty.
func (l textLayout) widthUnderHeader(row table.Row) int {
	width := filledCells(row)
	for _, header := range l.preamble[max(0, len(l.preamble)-2):] { // names, then perhaps units
		if filledCells(header) <= len(row.Cells) && isWord(header.Cells[filledCells(header)-1]) {
			width = max(width, filledCells(header))
		}
	}
	return width
}

// isFaultyRow tells samples with a word among them from a title, which they must not pass for.
func (l textLayout) isFaultyRow(row table.Row) bool {
	underHeader := len(l.preamble) > 0 && filledCells(l.preamble[len(l.preamble)-1]) == filledCells(row)
	mixed := slices.ContainsFunc(row.Cells, isWord) && slices.ContainsFunc(row.Cells, table.IsNumber)
	return underHeader && mixed && !strings.Contains(row.Cells[0], ":")
}

func isWord(cell string) bool { return !table.IsNumber(cell) && !table.Missing(cell) }

// missingLead counts the rows between the header and the first value, which say that there is none.
func (l textLayout) missingLead() int {
	rows := l.first.Empty
	for _, row := range slices.Backward(l.preamble) {
		if slices.ContainsFunc(row.Cells, isWord) {
			return rows
		}
		rows += 1 + row.Empty
	}
	return rows
}

func parseColumns(text string) (*textSamples, error) {
	delimiter, err := sampleDelimiter(text)
	if err != nil {
		return nil, err
	}
	l, err := layOutText(text, delimiter)
	switch {
	case err != nil:
		return nil, err
	case l.width == 0:
		return nil, ErrNotRecording
	case l.width > MaxChannels:
		return nil, l.first.Errorf("%d columns; the limit is %d", l.width, MaxChannels)
	}
	samples := &textSamples{columns: make(columns, l.width), formerWidth: filledCells(l.first)}
	samples.labels = headerLabels(l.preamble, l.width, delimiter)
	samples.addEmptyRows(l.missingLead())
	for row, err := range table.Scan(text, delimiter) {
		if err != nil {
			return nil, err
		}
		if row.Line > l.first.Line {
			if (len(samples.emptyRows)+l.holes.Before(row))*l.width > len(text) {
				return nil, row.Errorf("more empty rows than a recording of %d columns can have", l.width)
			}
			samples.addEmptyRows(l.holes.Before(row))
		}
		if row.Line < l.first.Line || table.IsComment(row.Cells[0]) {
			continue
		}
		if len(row.Cells) < l.width || filledCells(row) > l.width {
			return nil, row.Errorf("%d columns, where line %d has %d", filledCells(row), l.first.Line, l.width)
		}
		if err := samples.addRow(row, l.decimal); err != nil {
			return nil, err
		}
	}
	return samples, nil
}

func filledCells(row table.Row) int {
	n := len(row.Cells)
	for row.Cells[n-1] == "" {
		n--
	}
	return n
}

func holdsSamples(row table.Row) bool {
	return slices.ContainsFunc(row.Cells, table.IsNumber) && !slices.ContainsFunc(row.Cells, isWord)
}

// headerLabels takes the last row above the samples that has a cell for each
// column. A row of units under it is folded into the labels.
func headerLabels(preamble []table.Row, count int, delimiter byte) []string {
	labels := make([]string, count)
	units := make([]string, count)
	for _, row := range slices.Backward(preamble) {
		cells := row.Cells
		if count == 1 && table.Missing(cells[0]) {
			continue
		}
		if count == 1 && delimiter == table.Spaces {
			cells = []string{strings.Join(cells, " ")}
		} else if filledCells(row) != count || strings.HasPrefix(strings.ToLower(cells[0]), "sep=") {
			continue
		}
		if _, isUnit := Microvolts(strings.Trim(cells[0], "[]()")); isUnit || table.Missing(cells[0]) && cells[0] != "" {
			copy(units, cells)
			continue
		}
		copy(labels, cells)
		break
	}
	for i, unit := range units {
		unit = strings.Trim(unit, "[]()")
		if labelWithUnit.MatchString("x (" + unit + ")") {
			labels[i] = cmp.Or(labels[i], "#") + " (" + unit + ")"
		}
	}
	return labels
}

var commaPair = regexp.MustCompile(`^[-+]?\d+,\d+([eE][-+]?\d+)?$`)

// sampleDelimiter tells decimal commas from commas between columns.
func sampleDelimiter(text string) (byte, error) {
	delimiter := table.Delimiter(text)
	if delimiter != ',' {
		return delimiter, nil
	}
	header, pairs, onlyDecimal := "", 0, false
	var example table.Row
	for row, err := range table.Scan(text, table.Spaces) {
		if err != nil || pairs > 2000 {
			break
		}
		if !table.IsNumber(row.Cells[0]) && pairs == 0 && strings.Trim(row.Cells[0], "0123456789+-.,eE") != "" {
			header = strings.Join(row.Cells, " ")
			continue
		}
		for _, cell := range row.Cells {
			if !commaPair.MatchString(cell) {
				if strings.Contains(cell, ",") {
					return ',', nil
				}
				onlyDecimal = true // a whole number among decimals
				continue
			}
			whole, fraction, _ := strings.Cut(cell, ",")
			onlyDecimal = onlyDecimal || whole == "-0" || len(fraction) > 1 && fraction[0] == '0' || len(row.Cells) > 1
			pairs++
			if pairs == 1 {
				example = table.Row{Line: row.Line, Cells: []string{cell}}
			}
		}
	}
	switch {
	case pairs == 0:
		return ',', nil
	case onlyDecimal || header != "" && !strings.Contains(header, ","):
		return table.Spaces, nil
	case header != "":
		return ',', nil
	}
	return 0, example.Errorf("%q could be one decimal or two columns: add a header line that names the channels", example.Cells[0])
}
