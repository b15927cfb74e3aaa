package app

import (
	"fmt"
	"io"
	"slices"
	"time"

	"huso/annotations"
	"huso/app/internal/output"
	"huso/internal/table"
)

// HistoryColumns names the cells of History's rows.
var HistoryColumns = []string{"when", "who", "action", "detail", "from", "to"}

// History returns every scorer's changes, a mark a row, oldest first.
func (s *Study) History() (rows [][]string) {
	var entries []annotations.Entry
	for _, scoring := range s.scorings {
		entries = append(entries, scoring.Log()...)
	}
	slices.SortStableFunc(entries, func(a, b annotations.Entry) int { return a.At.Compare(b.At) })
	word := func(m *annotations.Mark) string {
		if m == nil {
			return ""
		}
		return fmt.Sprintf("%s %.3f–%.3f s %s %s %s", m.Type, m.Onset.Seconds(), m.End().Seconds(), m.State, m.Channel, m.Note)
	}
	for _, e := range entries {
		if len(e.Changes) == 0 {
			e.Changes = make([]annotations.Change, 1)
		}
		for _, c := range e.Changes {
			rows = append(rows, []string{e.At.Format(time.RFC3339), e.Scorer, string(e.Action), e.Detail, word(c.Before), word(c.After)})
		}
	}
	return rows
}

// ExportHistory writes History as CSV.
func (s *Study) ExportHistory(path string) error {
	rows := s.History()
	for _, row := range rows {
		for i := range row {
			row[i] = table.Guard(row[i])
		}
	}
	return output.Write(path, output.History, s.Inputs(), func(w io.Writer) error {
		return table.Write(w, ',', slices.Values(slices.Insert(rows, 0, HistoryColumns)))
	})
}
