package recording

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"slices"

	"huso/internal/table"
)

// columns is a text recording, held in memory.
type columns [][]float64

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

// textSamples are columns with what release 0.1.0 left out of them.
type textSamples struct {
	columns
	labels      []string
	emptyRows   []int // ascending
	formerWidth int   // the first row's cells, up to its last value
}

func (t *textSamples) formerFingerprint() (string, error) {
	former := slices.Clone(t.columns[:t.formerWidth])
	for k := 0; k < len(former) && len(t.emptyRows) > 0; k++ {
		former[k] = nil
		from := 0
		for _, row := range t.emptyRows {
			former[k] = append(former[k], t.columns[k][from:row]...)
			from = row + 1
		}
		former[k] = append(former[k], t.columns[k][from:]...)
	}
	return former.fingerprint()
}

func (t *textSamples) addEmptyRows(count int) {
	for range count {
		t.emptyRows = append(t.emptyRows, len(t.columns[0]))
		for k := range t.columns {
			t.columns[k] = append(t.columns[k], math.NaN())
		}
	}
}

func (t *textSamples) addRow(row table.Row, decimal table.Decimal) error {
	for k := range t.columns {
		cell := row.Cell(k)
		value, err := decimal.Number(cell)
		switch {
		case err != nil && !table.Missing(cell):
			return row.Errorf("%w", err)
		case err != nil:
			value = math.NaN()
		case math.Abs(value) > 1e20:
			return row.Errorf("%g is beyond any measurement", value)
		}
		t.columns[k] = append(t.columns[k], value)
	}
	return nil
}
