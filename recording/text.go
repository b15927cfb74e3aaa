package recording

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"huso/internal/table"
)

// columns is a text recording, held in memory.
type columns [][]float64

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
	labels, samples, err := parseColumns(text)
	if err != nil {
		return err
	}
	if options.Rate == 0 {
		return ErrNeedsRate
	}
	r.Format, r.source = "text", samples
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

func parseColumns(text string) ([]string, columns, error) {
	delimiter, err := sampleDelimiter(text)
	if err != nil {
		return nil, nil, err
	}
	decimal := table.Unsettled
	var preamble []table.Row
	var samples columns
	firstLine, rows := 0, 0
	for row, err := range table.Scan(text, delimiter) {
		if err != nil || rows == 2000 {
			break
		}
		rows++
		for _, cell := range row.Cells {
			decimal.Observe(cell)
		}
	}
	for row, err := range table.Scan(text, delimiter) {
		if err != nil {
			return nil, nil, err
		}
		if samples == nil {
			if !holdsSamples(row) {
				// Under a header, a row with numbers in it is samples with a fault, and must not pass for a title.
				bad := slices.IndexFunc(row.Cells, func(cell string) bool { return !table.IsNumber(cell) && !table.Missing(cell) })
				if delimiter != table.Spaces && bad >= 0 && len(preamble) > 0 && slices.ContainsFunc(row.Cells, table.IsNumber) && filledCells(preamble[len(preamble)-1]) == filledCells(row) && filledCells(row) > 1 && !strings.Contains(row.Cells[0], ":") {
					return nil, nil, row.Errorf("%q is not a number: every column must hold samples", table.Excerpt(row.Cells[bad]))
				}
				if len(preamble) == maxPreamble {
					break
				}
				preamble = append(preamble, table.Row{Line: row.Line, Cells: slices.Clone(row.Cells)})
				continue
			}
			samples, firstLine = make(columns, filledCells(row)), row.Line
			if len(samples) > MaxChannels {
				return nil, nil, row.Errorf("%d columns; the limit is %d", len(samples), MaxChannels)
			}
		}
		if table.IsComment(row.Cells[0]) {
			continue
		}
		if len(row.Cells) < len(samples) || filledCells(row) > len(samples) {
			return nil, nil, row.Errorf("%d columns, where line %d has %d", filledCells(row), firstLine, len(samples))
		}
		for i := range samples {
			value, err := decimal.Number(row.Cells[i])
			if err != nil && !table.Missing(row.Cells[i]) {
				return nil, nil, row.Errorf("%w", err)
			} else if err != nil {
				value = math.NaN()
			} else if math.Abs(value) > 1e20 {
				return nil, nil, row.Errorf("%g is beyond any measurement", value)
			}
			samples[i] = append(samples[i], value)
		}
	}
	if samples == nil {
		return nil, nil, ErrNotRecording
	}
	return headerLabels(preamble, len(samples), delimiter), samples, nil
}

func filledCells(row table.Row) int {
	n := len(row.Cells)
	for row.Cells[n-1] == "" {
		n--
	}
	return n
}

func holdsSamples(row table.Row) bool {
	return slices.ContainsFunc(row.Cells, table.IsNumber) &&
		!slices.ContainsFunc(row.Cells, func(cell string) bool { return !table.IsNumber(cell) && !table.Missing(cell) })
}

// headerLabels takes the last row above the samples that has a cell for each
// column. A row of units under it is folded into the labels.
func headerLabels(preamble []table.Row, count int, delimiter byte) []string {
	labels, units := make([]string, count), make([]string, count)
	for _, row := range slices.Backward(preamble) {
		cells := row.Cells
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
		if unit = strings.Trim(unit, "[]()"); labelWithUnit.MatchString("x (" + unit + ")") {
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
			if pairs++; pairs == 1 {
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

func (c columns) read(dst []float64, channel int, first int64) error {
	if copy(dst, c[channel][first:]) < len(dst) {
		return errors.New("read past the last sample")
	}
	return nil
}

func (c columns) annotations() ([]Annotation, error) { return nil, nil }

// fingerprint hashes values, not bytes, so that saving the text another way keeps it.
func (c columns) fingerprint() (string, error) {
	var values []byte
	for _, column := range c {
		for i := 0; i < len(column); i += len(column)/4096 + 1 {
			values = fmt.Appendf(values, "%g ", column[i])
		}
	}
	sum := sha256.Sum256(values)
	return fmt.Sprintf("%d-%x", len(c[0]), sum[:12]), nil
}

func (c columns) Close() error { return nil }
