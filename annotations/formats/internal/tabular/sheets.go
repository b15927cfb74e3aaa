package tabular

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"huso/annotations/formats/internal/draft"
	"huso/internal/table"
)

// sheetChoice is one scoring of a workbook: a sheet, and within it perhaps a column or a scorer.
type sheetChoice struct {
	sheet  table.Sheet
	within string
}

func (c sheetChoice) name() string { return strings.TrimSuffix(c.sheet.Name+"/"+c.within, "/") }

// read leaves the sheet as it is, so that it can be read again.
func (c sheetChoice) read(options draft.Options) (*draft.Draft, error) {
	sheet := c.sheet
	sheet.Rows = slices.Clone(sheet.Rows)
	for i := range sheet.Rows {
		sheet.Rows[i].Cells = slices.Clone(sheet.Rows[i].Cells)
	}
	options.Scorer = c.within
	return readRows(sheet, options)
}

// ReadSheets reads a table; among a workbook's sheets, those that hold a scoring are a choice.
func ReadSheets(sheets []table.Sheet, options draft.Options) (*draft.Draft, error) {
	if len(sheets) == 1 {
		return readRows(sheets[0], options)
	}
	scorings := slices.DeleteFunc(slices.Clone(sheets), func(s table.Sheet) bool { return !holdsScoring(s.Rows) })
	if len(scorings) < 2 {
		return readRows(append(scorings, sheets[0])[0], options)
	}
	chosen, err := chooseSheet(sheetChoices(scorings, options), options.Scorer)
	if err != nil {
		return nil, err
	}
	d, err := chosen.read(options)
	if err != nil {
		return nil, fmt.Errorf("sheet %q: %w", chosen.sheet.Name, err)
	}
	d.ChosenScorer = &chosen.within
	for _, sheet := range scorings {
		if sheet.Name != chosen.sheet.Name {
			d.Warnf("the sheet %q holds a scoring too, and is not read", sheet.Name)
		}
	}
	return d, nil
}

func holdsScoring(rows []table.Row) bool {
	return slices.ContainsFunc(rows[:min(len(rows), draft.MaxPreamble)], func(row table.Row) bool {
		l, isHeader := headerLayout(row)
		return isHeader && (l.timed() || row.Line == rows[0].Line && len(rows) > 1 && isStageLabel(rows[1].Cell(l.stages[0])))
	})
}

func sheetChoices(sheets []table.Sheet, options draft.Options) (choices []sheetChoice) {
	options.Scorer = ""
	options.StageCodes = cmp.Or(options.StageCodes, "rk") // only the scorers are wanted
	for _, sheet := range sheets {
		d, err := sheetChoice{sheet: sheet}.read(options)
		if err == nil {
			_, err = d.Finish(options)
		}
		question, several := errors.AsType[*draft.ChoiceError](err)
		if !several {
			question = &draft.ChoiceError{Choices: []string{""}}
		}
		for _, within := range question.Choices {
			choices = append(choices, sheetChoice{sheet, within})
		}
	}
	return choices
}

// chooseSheet takes a choice's whole name, or a part of it that no other has.
func chooseSheet(choices []sheetChoice, wanted string) (sheetChoice, error) {
	fitting := slices.DeleteFunc(slices.Clone(choices), func(c sheetChoice) bool {
		return wanted == "" ||
			!slices.ContainsFunc(
				[]string{c.name(), c.sheet.Name, c.within},
				func(name string) bool { return strings.EqualFold(name, wanted) },
			)
	})
	if len(fitting) == 1 {
		return fitting[0], nil
	} else if len(fitting) > 1 {
		choices = fitting
	}
	question := &draft.ChoiceError{}
	for _, c := range choices {
		question.Choices = append(question.Choices, c.name())
	}
	return sheetChoice{}, question
}
