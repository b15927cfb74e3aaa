// Package tabular reads the scorings that are tables of no particular system, and writes the events table.
package tabular

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/internal/clock"
	"huso/internal/table"
)

// tableReader reads any table with recognisable columns: the events table, BIDS,
// Luna, Polyman, RemLogic and Noxturnal exports among them.
type tableReader struct {
	layout
	*draft.Draft
	preamble, rows []table.Row
	decimal        table.Decimal
	stagesOnly     bool
	delimiter      byte
	epochLength    time.Duration
}

func readRows(sheet table.Sheet, options draft.Options) (*draft.Draft, error) {
	rows := sheet.Rows
	for i, row := range rows[:min(len(rows), draft.MaxPreamble)] {
		l, ok := headerLayout(row)
		if !ok || !l.timed() && laterHeader(rows[i+1:]) {
			continue
		}
		if len(row.Cells) == 1 ||
			sheet.Delimiter == table.Spaces && !l.timed() && i+1 < len(rows) && len(rows[i+1].Cells) != len(row.Cells) {
			break // a title
		}
		t := tableReader{
			layout:    l,
			Draft:     &draft.Draft{File: draft.File{Format: "table"}},
			preamble:  rows[:i],
			rows:      rows[i+1:],
			delimiter: sheet.Delimiter,
		}
		if len(t.rows) > 0 && t.readUnits(t.rows[0]) {
			t.rows = t.rows[1:]
		}
		return t.Draft, t.read(options)
	}
	return readHeaderless(rows, options)
}

// laterHeader reports whether a timed header follows, which makes a row such as "Sleep stages" a title.
func laterHeader(rows []table.Row) bool {
	return slices.ContainsFunc(rows[:min(len(rows), draft.MaxPreamble)], func(row table.Row) bool {
		l, ok := headerLayout(row)
		return ok && l.timed()
	})
}

func (t *tableReader) read(options draft.Options) error {
	t.useIndex()
	if err := readPreamble(t.Draft, t.preamble, !t.has(onsetField)); err != nil {
		return err
	}
	t.OwnTable = t.has(stateField) && t.has(confidenceField) && t.has(scorerField)
	if t.OwnTable && t.has(labelField) { // its column of stages only repeats its rows of them
		t.stages = nil
	}
	t.epochLength = step(t.Draft, options)
	var err error
	if !t.timed() && !t.has(runField) {
		if t.rows, err = t.WithHoles(t.rows, len(t.names), true); err != nil {
			return err
		}
	}
	t.rows = slices.DeleteFunc(t.rows, func(row table.Row) bool {
		return table.IsComment(row.Cells[0]) && !table.IsNumber(t.cell(row, onsetField)) || slices.Equal(row.Cells, t.names)
	})
	eventColumn := t.column[labelField]
	scorer, err := t.chooseScoring(options.Scorer)
	if err != nil || len(t.rows) == 0 {
		return err
	}
	for i, row := range t.rows {
		if t.rows[i], err = t.fitToHeader(row); err != nil {
			return err
		}
		for _, f := range []field{onsetField, durationField, endField, confidenceField, frequencyField, amplitudeField, depthField} {
			t.decimal.Observe(t.cell(t.rows[i], f))
		}
	}
	onsets, err := t.onsets()
	if err != nil {
		return err
	}
	t.Entries = make([]draft.Entry, 0, len(t.rows))
	for i, row := range t.rows {
		if err := t.readRow(row, onsets[i], scorer); err != nil {
			return err
		}
	}
	if t.stagesOnly {
		t.partEventsFromEpochs(eventColumn)
	} else if !t.has(durationField) && !t.has(endField) {
		t.noteUnreadTimes()
	}
	return t.refuseDateNumbers(onsets)
}

// useIndex takes a data frame's index for the epochs' numbers or times, in a table of stages that has neither.
func (t *tableReader) useIndex() {
	if !t.index || t.timed() || len(t.rows) == 0 {
		return
	}
	if _, isClock := clock.Parse(t.rows[0].Cell(0)); isClock {
		t.column[onsetField] = 0
	} else if table.IsNumber(t.rows[0].Cell(0)) {
		t.column[epochField] = 0
	}
}

func (t *tableReader) readRow(row table.Row, onset time.Duration, scorer string) (err error) {
	label := cmp.Or(t.text(row, labelField), t.cell(row, labelField), string(t.implied))
	if t.stagesOnly && table.Missing(label) {
		label = "?"
	} else if label = cmp.Or(label, t.text(row, detailField)); label == "" {
		return row.Errorf("the %q column is empty", t.names[t.column[labelField]])
	}
	label, state := draft.CutRejected(label)
	e := t.AddAt(row.Line, onset, 0, label, t.text(row, channelField))
	e.StageColumn, e.State = t.stagesOnly, state
	e.Scorer = cmp.Or(t.text(row, scorerField), scorer)
	e.Note = t.text(row, noteField)
	if e.Duration, err = t.duration(row, onset); err != nil {
		return err
	}
	return t.readDetails(row, e)
}

// partEventsFromEpochs keeps a table of events, which gives the stage that each lies in, from passing for a hypnogram.
// A row that is an epoch and names an event too gives both, and the event has no time of its own.
func (t *tableReader) partEventsFromEpochs(eventColumn int) {
	isEpoch := func(e *draft.Entry) bool {
		return e.Duration == 0 || e.Duration >= time.Second && (e.Duration-e.Duration.Round(10*time.Second)).Abs() < time.Second/10
	}
	epochs, joined := 0, 0
	for i := range t.Entries {
		if isEpoch(&t.Entries[i]) {
			epochs++
		}
		if i > 0 && (t.Entries[i].Onset-t.Entries[i-1].End()).Abs() < time.Second/10 {
			joined++
		}
	}
	hypnogram := 2*epochs > len(t.Entries) || 2*joined >= len(t.Entries)
	for i, row := range t.rows {
		e, event := &t.Entries[i], row.Cell(eventColumn)
		named := !table.Missing(event) && !isStageLabel(event)
		switch {
		case named && (!isEpoch(e) || e.Type == "?" && t.has(onsetField)), !hypnogram && eventColumn < 0:
			e.Type = annotations.Type(cmp.Or(event, "unnamed"))
			e.StageColumn = false
		case named:
			t.AddAt(row.Line, e.Onset, cmp.Or(e.Duration, t.epochLength), event+UntimedSuffix, "").Rows = 0
		}
	}
}

// UntimedSuffix follows the label of an event that is only known to lie in some epoch. Such a one may span two, and is not counted.
const UntimedSuffix = " (untimed)"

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
		!slices.ContainsFunc(t.rows, func(row table.Row) bool { return table.Missing(t.cell(row, labelField)) })
	t.stagesOnly = len(t.stages) > 0 && !timedEvents && t.implied == ""
	if t.stagesOnly {
		columns, t.column[detailField] = t.withoutCodesOfNames(wanted), -1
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
			names = append(names, strings.Join(parts, "/"))
			choices = append(choices, choice{run, column})
		}
	}
	i := 0
	if len(names) > 1 {
		var err error
		if i, err = draft.ChooseScorer(names, wanted); err != nil {
			return "", err
		}
	}
	t.column[labelField] = choices[i].column
	t.rows = slices.DeleteFunc(t.rows, func(row table.Row) bool { return t.cell(row, runField) != choices[i].run })
	return names[i], nil
}

// fitToHeader joins text that unquoted delimiters have split, and refuses any other surplus cell.
func (t *tableReader) fitToHeader(row table.Row) (table.Row, error) {
	for len(row.Cells) > len(t.names) && row.Cells[len(row.Cells)-1] == "" {
		row.Cells = row.Cells[:len(row.Cells)-1]
	}
	surplus := len(row.Cells) - len(t.names)
	at := t.column[labelField]
	last := len(t.names) - 1
	if surplus <= 0 {
		return row, nil
	}
	joint := " "
	if t.delimiter == ',' || t.delimiter == ';' {
		joint = string(t.delimiter) + " "
		if t.column[noteField] == last && !table.IsNumber(row.Cell(at)) {
			at = last
		}
	}
	var pieces []string
	if at >= 0 {
		pieces = row.Cells[at : at+surplus+1]
	}
	text := strings.Join(pieces, joint)
	_, isStage := draft.StageNamed(text)
	endsInText := at == last && !table.IsNumber(pieces[0]) && !isStageLabel(pieces[0])
	if at < 0 || !isStage && !endsInText && slices.ContainsFunc(pieces, table.IsNumber) {
		return row, row.Errorf(
			"%d cells under a header of %d: a decimal comma or an unquoted comma may have split one",
			len(row.Cells),
			len(t.names),
		)
	}
	row.Cells = slices.Replace(row.Cells, at, at+surplus+1, text)
	return row, nil
}

// withoutCodesOfNames returns the columns of stages, less those of digits that follow from another's names.
func (t *tableReader) withoutCodesOfNames(wanted string) []int {
	return slices.DeleteFunc(slices.Clone(t.stages), func(codes int) bool {
		return !strings.EqualFold(t.names[codes], wanted) &&
			slices.ContainsFunc(t.stages, func(names int) bool { return t.areCodesOf(codes, names) })
	})
}

func (t *tableReader) areCodesOf(codes, names int) bool {
	codeOf := map[string]string{}
	for _, row := range t.rows {
		code, name := row.Cell(codes), row.Cell(names)
		if !table.IsNumber(code) || table.IsNumber(name) || cmp.Or(codeOf[name], code) != code {
			return false
		}
		codeOf[name] = code
	}
	return true
}

// noteUnreadTimes is for a table with no known column of durations, where another may hold them.
func (t *tableReader) noteUnreadTimes() {
	for column, name := range t.names {
		if slices.Contains(t.column[:], column) || t.index && column == 0 {
			continue
		}
		rows := 0
		for i, row := range t.rows {
			number, err := t.decimal.Number(row.Cell(column))
			if _, isClock := clock.Parse(row.Cell(column)); isClock || err == nil && number > 0 {
				t.Entries[i].MayLast = true
				rows++
			}
		}
		if 2*rows >= len(t.rows) {
			t.Warnf("the column %q is not read, and events have no duration: if it gives one, name it duration or end", table.Excerpt(name))
		}
	}
}
