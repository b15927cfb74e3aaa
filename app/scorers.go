package app

import (
	"fmt"
	"io"
	"slices"
	"time"

	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/internal/atomicfile"
	"huso/internal/table"
	"huso/recording"
)

// Comparison is the current scorer's work against another's, which is the reference. Only confirmed marks take part.
type Comparison struct {
	Stages StageAgreement
	Types  []annotations.Type
	Events []EventAgreement // for each of Types
	// Disagreements are the epochs staged differently and the marks that only one has, by onset.
	Disagreements []annotations.Mark
}

// Compare measures the agreement with another scorer, on the types that both have marked.
func (s *Study) Compare(other string) (c Comparison) {
	confirmed := annotations.Filter{ReviewedOnly: true}
	mine, theirs := confirmed.Apply(s.Scoring.All()), confirmed.Apply(s.ScoringOf(other).All())
	c.Stages = CompareStages(theirs, mine)
	stages := annotations.NewHypnogram(theirs)
	for _, m := range annotations.OfTypes(mine, annotations.StageTypes...) {
		if stage := stages.At(m.Span().Middle()); stage != annotations.Unscored && stage != m.Type.Stage() {
			c.Disagreements = append(c.Disagreements, m)
		}
	}
	for _, t := range slices.DeleteFunc(s.Scoring.Types(), annotations.Type.IsStage) {
		a, b := annotations.OfTypes(theirs, t), annotations.OfTypes(mine, t)
		if len(a) > 0 && len(b) > 0 {
			c.Types, c.Events = append(c.Types, t), append(c.Events, CompareEvents(a, b, DefaultIoU))
			c.Disagreements = slices.Concat(c.Disagreements, unmatched(a, b), unmatched(b, a))
		}
	}
	slices.SortStableFunc(c.Disagreements, annotations.ByOnset)
	return c
}

func unmatched(marks, among []annotations.Mark) (lone []annotations.Mark) {
	partners, _ := metrics.Match(matchable(marks), matchable(among), DefaultIoU)
	for i, partner := range partners {
		if partner < 0 {
			lone = append(lone, marks[i])
		}
	}
	return lone
}

// matchable gives instants 0.2 s, so that they can overlap.
func matchable(marks []annotations.Mark) (spans []recording.Span) {
	for _, m := range marks {
		if spans = append(spans, m.Span()); m.Duration == 0 {
			spans[len(spans)-1] = m.Span().Widen(time.Second / 10)
		}
	}
	return spans
}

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
	if err := RefuseRecording(path); err != nil {
		return err
	}
	rows := s.History()
	for _, row := range rows {
		for i := range row {
			row[i] = table.Guard(row[i])
		}
	}
	return atomicfile.Write(path, s.Inputs(), func(w io.Writer) error {
		return table.Write(w, ',', slices.Values(slices.Insert(rows, 0, HistoryColumns)))
	})
}
