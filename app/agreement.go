package app

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"huso/app/internal/output"
	"huso/internal/table"
)

var agreementColumns = []string{
	"recording", "reference", "other", "type", "matching", "tp", "fp", "fn", "precision", "recall", "f1", "epochs", "accuracy", "kappa",
}

// AgreementRows compares each pair of some opinions, a row for each type that both have marked.
func (s *Study) AgreementRows(recordingName string, scorers []string) (rows [][]string) {
	cell := func(f Figure) string {
		if !f.Known() {
			return ""
		}
		return f.String()
	}
	eventRule := fmt.Sprintf("one to one, at an intersection over union of %g or more; confirmed marks only", DefaultIoU)
	const stageRule = "epoch by epoch, over the epochs that both have scored"
	for i, reference := range scorers {
		for _, other := range scorers[i+1:] {
			pair := []string{table.Guard(recordingName), table.Guard(reference), table.Guard(other)}
			c := s.ComparePair(other, reference)
			if a := c.Stages; a.Epochs > 0 {
				rows = append(rows, slices.Concat(pair, []string{"stages", stageRule}, make([]string, 6),
					[]string{strconv.Itoa(a.Epochs), cell(a.Accuracy), cell(a.Kappa)}))
			}
			for k, a := range c.Events {
				counts := []string{
					strconv.Itoa(a.TP),
					strconv.Itoa(a.FP),
					strconv.Itoa(a.FN),
					cell(a.Precision),
					cell(a.Recall),
					cell(a.F1),
				}
				rows = append(rows, slices.Concat(pair, []string{table.Guard(string(c.Types[k])), eventRule}, counts, make([]string, 3)))
			}
		}
	}
	return rows
}

// ExportAgreement writes AgreementRows as CSV or as a workbook.
func ExportAgreement(path string, rows [][]string) error {
	if len(rows) == 0 {
		return errors.New("no two scorers have scored the same kind of mark in one night")
	}
	isText := func(column string) bool { return slices.Contains(agreementColumns[:5], column) }
	return output.WriteTable(path, output.Agreement, slices.Insert(rows, 0, agreementColumns), isText)
}
