package tabular

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/internal/table"
)

// readDetails reads the columns that a table need not have.
func (t *tableReader) readDetails(row table.Row, e *draft.Entry) error {
	if state := annotations.State(strings.ToLower(t.text(row, stateField))); slices.Contains(annotations.States, state) {
		e.State = state
	} else if state != "" && t.OwnTable {
		return row.Errorf("the state %q is none of candidate, accepted, edited, rejected and manual", table.Excerpt(string(state)))
	}
	t.Synthetic = t.Synthetic || strings.EqualFold(t.text(row, sourceField), draft.SyntheticWord)
	t.readWords(row, e)
	for _, f := range []field{confidenceField, frequencyField, amplitudeField, leastFallField} {
		cell, percent := strings.CutSuffix(t.cell(row, f), "%")
		if table.Missing(cell) {
			continue
		}
		value, err := t.decimal.Number(table.Trim(cell))
		if err != nil {
			return row.Errorf("%s: %w", t.names[t.column[f]], err)
		}
		switch {
		case f == frequencyField:
			e.Frequency = annotations.Known(value)
		case f == amplitudeField:
			e.Amplitude = annotations.Known(value)
		case f == leastFallField:
			e.Origin.LeastFall = value
		case percent:
			e.Confidence = annotations.Known(value / 100)
		default:
			e.Confidence = annotations.Known(value)
		}
	}
	ReadOxygen(e, t.cell(row, depthField), t.cell(row, nadirField), t.cell(row, baselineField))
	return nil
}

func (t *tableReader) readWords(row table.Row, e *draft.Entry) {
	e.Label = t.text(row, originalField)
	kind := t.text(row, kindField)
	side := t.text(row, sideField)
	cause := t.text(row, causeField)
	if t.OwnTable {
		e.Kind = annotations.Kind(kind)
		e.Side = annotations.Side(side)
		e.Cause = annotations.Cause(cause)
		e.Unjudged = annotations.Subject(t.text(row, unjudgedField))
	} else if detail := t.text(row, detailField); kind+side+cause+detail != "" {
		e.Detail = strings.Join(strings.Fields(detail+" "+kind+" "+side+" "+cause), " ")
	}
}

// ReadOxygen takes a fall of the SpO2 from whichever of its depth, its nadir and the level before it are numbers.
func ReadOxygen(e *draft.Entry, depth, nadir, baseline string) {
	measure := func(text string) annotations.Measure {
		if text == "" {
			return annotations.Measure{}
		}
		value, err := table.Point.Number(table.Trim(strings.TrimSuffix(text, "%")))
		if err != nil {
			return annotations.Measure{}
		}
		return annotations.Known(math.Abs(value))
	}
	if low := measure(nadir); low.Value > 0 {
		e.Nadir = low
		if high := measure(baseline); high.Value > 0 {
			e.Amplitude = annotations.Known(math.Round(max(0, high.Value-low.Value)*100) / 100)
		}
	}
	e.Amplitude = cmp.Or(measure(depth), e.Amplitude)
}
