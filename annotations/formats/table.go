package formats

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/internal/table"
)

// How far down a title or a preamble may push the header, in rows.
const maxPreamble = 300

// tableReader reads any table with recognisable columns: the events table, BIDS,
// Luna, Polyman, RemLogic and Noxturnal exports among them.
type tableReader struct {
	layout
	*draft
	preamble, rows []table.Row
	decimal        table.Decimal
	stagesOnly     bool
	epochLength    time.Duration
}

func readRows(rows []table.Row, options Options) (*draft, error) {
	for i, row := range rows[:min(len(rows), maxPreamble)] {
		l, ok := headerLayout(row)
		if !ok || !l.has(onsetField) && !l.has(epochField) && laterHeader(rows[i+1:]) {
			continue
		}
		if len(row.Cells) == 1 {
			break
		}
		t := tableReader{layout: l, draft: &draft{File: File{Format: "table"}}, preamble: rows[:i], rows: rows[i+1:]}
		if len(t.rows) > 0 && t.readUnits(t.rows[0]) {
			t.rows = t.rows[1:]
		}
		return t.draft, t.read(options)
	}
	return readHeaderless(rows, options)
}

// laterHeader reports whether a timed header follows, which makes a row such as "Sleep stages" a title.
func laterHeader(rows []table.Row) bool {
	return slices.ContainsFunc(rows[:min(len(rows), maxPreamble)], func(row table.Row) bool {
		l, ok := headerLayout(row)
		return ok && (l.has(onsetField) || l.has(epochField))
	})
}

func (t *tableReader) read(options Options) error {
	t.epochLength = cmp.Or(options.Epoch, annotations.DefaultEpoch)
	if !t.has(onsetField) && !t.has(epochField) && !t.has(runField) {
		var err error
		if t.rows, err = t.withHoles(t.rows, len(t.names), true); err != nil {
			return err
		}
	}
	t.rows = slices.DeleteFunc(t.rows, func(row table.Row) bool {
		return table.IsComment(row.Cells[0]) && !table.IsNumber(t.cell(row, onsetField)) || slices.Equal(row.Cells, t.names)
	})
	scorer, err := t.chooseScoring(options.Scorer)
	if err != nil || len(t.rows) == 0 {
		return err
	}
	for i, row := range t.rows {
		if t.rows[i], err = t.fitToHeader(row); err != nil {
			return err
		}
		for _, f := range []field{onsetField, durationField, endField, confidenceField, frequencyField, amplitudeField} {
			t.decimal.Observe(t.cell(t.rows[i], f))
		}
	}
	onsets, err := t.onsets()
	if err != nil {
		return err
	}
	for i, row := range t.rows {
		label := cmp.Or(t.text(row, labelField), t.cell(row, labelField))
		if t.stagesOnly && table.Missing(label) {
			label = "?"
		} else if label == "" {
			return row.Errorf("the %q column is empty", t.names[t.column[labelField]])
		}
		label, state := cutRejected(label)
		e := t.add(onsets[i], 0, label, t.text(row, channelField))
		e.stageColumn, e.State, e.Scorer, e.Note = t.stagesOnly, state, cmp.Or(t.text(row, scorerField), scorer), t.text(row, noteField)
		if e.Duration, err = t.duration(row, onsets[i]); err != nil {
			return err
		}
		if err := t.readDetails(row, e); err != nil {
			return err
		}
	}
	return t.refuseDateNumbers(onsets)
}

// chooseScoring narrows the table to one column of stages and one run. It returns the choice, if there was one.
func (t *tableReader) chooseScoring(wanted string) (string, error) {
	type choice struct {
		run    string
		column int
	}
	runs, columns := []string{""}, []int{t.column[labelField]}
	if t.has(runField) && len(t.rows) > 0 {
		runs = nil
		for _, row := range t.rows {
			if run := t.cell(row, runField); !slices.Contains(runs, run) && len(runs) < 1000 {
				runs = append(runs, run)
			}
		}
	}
	timedEvents := t.has(labelField) && t.has(onsetField) &&
		!slices.ContainsFunc(t.rows, func(row table.Row) bool { return t.cell(row, labelField) == "" })
	if t.stagesOnly = len(t.stages) > 0 && !timedEvents; t.stagesOnly {
		columns = t.stages
		if t.has(labelField) {
			t.warnf("the table is read for its stages; its %q column is not read", t.names[t.column[labelField]])
		}
	}
	var names []string
	var choices []choice
	for _, run := range runs {
		for _, column := range columns {
			var parts []string
			if len(runs) > 1 {
				parts = append(parts, run)
			}
			if len(columns) > 1 {
				parts = append(parts, t.names[column])
			}
			names, choices = append(names, strings.Join(parts, "/")), append(choices, choice{run, column})
		}
	}
	i := 0
	if len(names) > 1 {
		var err error
		if i, err = choose(names, wanted); err != nil {
			return "", err
		}
	}
	t.column[labelField] = choices[i].column
	t.rows = slices.DeleteFunc(t.rows, func(row table.Row) bool { return t.cell(row, runField) != choices[i].run })
	return names[i], nil
}

// fitToHeader joins a label that spaces have split, and refuses any other surplus cell.
func (t *tableReader) fitToHeader(row table.Row) (table.Row, error) {
	for len(row.Cells) > len(t.names) && row.Cells[len(row.Cells)-1] == "" {
		row.Cells = row.Cells[:len(row.Cells)-1]
	}
	surplus, at := len(row.Cells)-len(t.names), t.column[labelField]
	if surplus <= 0 {
		return row, nil
	}
	label := strings.Join(row.Cells[at:at+surplus+1], " ")
	if _, isStage := stageNamed(label); !isStage && slices.ContainsFunc(row.Cells[at:at+surplus+1], table.IsNumber) {
		return row, row.Errorf("%d cells under a header of %d: a decimal comma or an unquoted comma may have split one", len(row.Cells), len(t.names))
	}
	row.Cells = slices.Replace(row.Cells, at, at+surplus+1, label)
	return row, nil
}

func (t *tableReader) readDetails(row table.Row, e *entry) error {
	if state := annotations.State(strings.ToLower(t.text(row, stateField))); slices.Contains(annotations.States, state) {
		e.State = state
	} else if state != "" && t.has(confidenceField) && t.has(scorerField) {
		return row.Errorf("the state %q is none of candidate, accepted, edited, rejected and manual", table.Excerpt(string(state)))
	}
	t.Synthetic = t.Synthetic || strings.EqualFold(t.text(row, sourceField), syntheticWord)
	for _, detail := range []struct {
		field   field
		measure *annotations.Measure
	}{{confidenceField, &e.Confidence}, {frequencyField, &e.Frequency}, {amplitudeField, &e.Amplitude}} {
		cell, percent := strings.CutSuffix(t.cell(row, detail.field), "%")
		if table.Missing(cell) {
			continue
		}
		value, err := t.decimal.Number(table.Trim(cell))
		if err != nil {
			return row.Errorf("%s: %w", t.names[t.column[detail.field]], err)
		}
		if percent {
			value /= 100
		}
		*detail.measure = annotations.Known(value)
	}
	return nil
}
