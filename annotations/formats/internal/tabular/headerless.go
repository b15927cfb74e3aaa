package tabular

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/vocabulary"
	"huso/internal/clock"
	"huso/internal/table"
)

// A DREAMS list is headed like [vis1_Spindles/C3-A1].
var dreamsHeading = regexp.MustCompile(`^\[(?:(\w+?)_)?([^/\]]+)(?:/([^\]]*))?\]$`)

// readHeaderless reads plain hypnograms and lists of onsets, whose columns have no names.
func readHeaderless(rows []table.Row, options draft.Options) (*draft.Draft, error) {
	comments := slices.DeleteFunc(
		slices.Clone(rows[:min(len(rows), draft.MaxPreamble)]),
		func(row table.Row) bool { return !table.IsComment(row.Cells[0]) },
	)
	rows = withoutComments(rows)
	for i := range rows {
		rows[i].Cells = slices.DeleteFunc(rows[i].Cells, func(cell string) bool { return cell == "" })
		if line := strings.Join(rows[i].Cells, " "); len(rows[i].Cells) > 1 && !table.IsNumber(rows[i].Cells[0]) && isStageLabel(line) {
			rows[i].Cells = []string{line}
		}
	}
	first := slices.IndexFunc(rows[:min(len(rows), draft.MaxPreamble)], func(row table.Row) bool {
		_, isHeader := headerLayout(row)
		_, isClock := clock.Parse(row.Cells[0])
		return !isHeader && (isClock || table.IsNumber(row.Cells[0]) || len(row.Cells) == 1 && isEpochLabel(row.Cells[0], options))
	})
	if first < 0 {
		for _, row := range rows {
			if heading := dreamsHeading.FindStringSubmatch(row.Cells[0]); heading != nil && heading[3] != "" {
				return &draft.Draft{File: draft.File{Format: "DREAMS list"}}, nil
			}
		}
		return nil, unknownLayout(rows)
	}
	title, rows := rows[:first:first], rows[first:]
	preamble := slices.Concat(comments, title)
	for _, row := range title {
		if heading := dreamsHeading.FindStringSubmatch(row.Cells[0]); heading != nil && len(rows[0].Cells) == 2 {
			for i := range rows {
				rows[i].Cells = append(rows[i].Cells, heading[2], heading[3], heading[1])
			}
			return readAs("DREAMS list", nil, rows, options, "onset", "duration", "trial_type", "channel", "scorer")
		}
	}
	_, isClock := clock.Parse(rows[0].Cells[0])
	switch width := len(rows[0].Cells); {
	case width == 1 || !isClock && !rising(rows):
		underHeader := false
		if len(title) > 0 {
			_, underHeader = headerLayout(title[len(title)-1])
		}
		return readHypnogram(preamble, rows, underHeader, options)
	case width == 2 && !isClock && countsEpochs(rows):
		return readAs("plain hypnogram", preamble, rows, options, "epoch", "stage")
	case width == 2 && !slices.ContainsFunc(rows, func(row table.Row) bool { return !isEpochLabel(row.Cell(1), options) }):
		return readAs("plain hypnogram", preamble, rows, options, "onset", "stage")
	case listsLabels(rows, isClock):
		return readAs("list of times and labels", preamble, rows, options, "onset", "event")
	case width >= 3 && table.IsNumber(rows[0].Cells[1]):
		if second := secondColumn(rows, isClock); second != "" {
			return readAs("table", preamble, rows, options, "onset", second, "event")
		} else if !table.IsNumber(rows[0].Cells[2]) {
			return nil, rows[0].Errorf(
				"the table has no header, so its second column could be a duration or an end: add the line onset, duration, trial_type",
			)
		}
	}
	return nil, unknownLayout(append(title[max(0, len(title)-1):], rows[0]))
}

func unknownLayout(rows []table.Row) error {
	if len(rows) == 0 {
		return fmt.Errorf("%w: it has no rows", draft.ErrNotScoring)
	}
	return fmt.Errorf(
		"%w: line %d reads %q, where a stage is expected, or a header with columns for the onset and the label, such as onset, duration and trial_type",
		draft.ErrNotScoring,
		rows[0].Line,
		table.Excerpt(strings.Join(rows[0].Cells, ", ")),
	)
}

// listsLabels is true of a time and then words on each row, among which some are known.
func listsLabels(rows []table.Row, byClock bool) bool {
	if _, endsByClock := clock.Parse(rows[0].Cell(1)); endsByClock || len(rows[0].Cells) > 2 && table.IsNumber(rows[0].Cell(1)) {
		return false
	}
	return (byClock || len(rows[0].Cells) == 2) && slices.ContainsFunc(rows[:min(len(rows), draft.MaxPreamble)], func(row table.Row) bool {
		m := vocabulary.Read(strings.Join(row.Cells[1:], " "))
		return m.IsStage || m.Type != "" && m.Strange == 0
	})
}

// secondColumn returns "duration" or "end" if the numbers allow only that reading, and else nothing.
func secondColumn(rows []table.Row, byClock bool) string {
	digits := table.IsNumber(rows[0].Cells[2])
	if byClock && !digits {
		return "duration"
	}
	chainsByDuration := len(rows) > 1
	chainsByEnd := len(rows) > 1
	endsEarly := false
	for i, row := range rows {
		onset, _ := table.Point.Number(row.Cells[0])
		second, _ := table.Point.Number(row.Cell(1))
		endsEarly = endsEarly || second < onset
		if digits && (len(row.Cells) != 3 || second < draft.ShortestStage.Seconds() || !isStageLabel(row.Cells[2])) {
			return ""
		}
		chainsByEnd = chainsByEnd && second > onset
		if i+1 < len(rows) {
			next, _ := table.Point.Number(rows[i+1].Cells[0])
			chainsByDuration = chainsByDuration && math.Abs(onset+second-next) < 0.05
			chainsByEnd = chainsByEnd && math.Abs(second-next) < 0.05
		}
	}
	switch {
	case chainsByDuration && !chainsByEnd, endsEarly && (chainsByDuration || !digits):
		return "duration"
	case chainsByEnd && !chainsByDuration:
		return "end"
	}
	return ""
}

// isEpochLabel is isStageLabel, and also true of what stands in for an epoch that has no stage.
func isEpochLabel(label string, options draft.Options) bool {
	_, mapped := options.Labels.LookUp(label)
	const longestCode = 2
	return isStageLabel(label) || table.Missing(label) || len(label) <= longestCode || mapped || vocabulary.Read(label).Spoilt
}

// withoutComments hands the empty rows before a comment on to the row after it.
func withoutComments(rows []table.Row) []table.Row {
	for i, row := range rows[:max(0, len(rows)-1)] {
		if table.IsComment(row.Cells[0]) {
			rows[i+1].Empty += row.Empty
		}
	}
	return slices.DeleteFunc(rows, func(row table.Row) bool { return table.IsComment(row.Cells[0]) })
}

func isStageLabel(label string) bool {
	if len(label) > 60 {
		return false
	}
	_, isDigit := draft.StageDigit(label)
	if isDigit {
		return true
	}
	_, named := draft.StageNamed(label)
	return named
}

// rising reports whether the first column grows from each row to the next, as times do and stages do not.
func rising(rows []table.Row) bool {
	for i := 1; i < len(rows); i++ {
		before, _ := table.Point.Number(rows[i-1].Cells[0])
		if now, err := table.Point.Number(rows[i].Cells[0]); err == nil && now <= before {
			return false
		}
	}
	return true
}

func countsEpochs(rows []table.Row) bool {
	first, _ := table.Point.Number(rows[0].Cells[0])
	second, _ := table.Point.Number(rows[min(1, len(rows)-1)].Cells[0])
	return second == first+1 && isStageLabel(rows[0].Cells[1])
}

func readAs(format string, preamble, rows []table.Row, options draft.Options, names ...string) (*draft.Draft, error) {
	l, _ := headerLayout(table.Row{Cells: names})
	t := tableReader{layout: l, Draft: &draft.Draft{File: draft.File{Format: format}}, preamble: preamble, rows: rows}
	return t.Draft, t.read(options)
}

// readHypnogram takes the first cell of each row as the next epoch's stage.
func readHypnogram(preamble, rows []table.Row, underHeader bool, options draft.Options) (*draft.Draft, error) {
	d := &draft.Draft{File: draft.File{Format: "plain hypnogram"}}
	columns := len(rows[0].Cells)
	rows, err := d.WithHoles(rows, columns, underHeader)
	if err := cmp.Or(err, readPreamble(d, preamble, true)); err != nil {
		return nil, err
	}
	step := step(d, options)
	labels, stages := map[string]bool{}, 0
	for i, row := range rows {
		label := row.Cells[0]
		if table.Missing(label) {
			label = "?"
		}
		if _, seen := labels[label]; !seen {
			_, mapped := options.Labels.LookUp(label)
			labels[label] = isStageLabel(label) || mapped
		}
		if labels[label] {
			stages++
		}
		const mostStages = 24
		if len(labels) > mostStages || i == len(rows)-1 && stages == 0 {
			return nil, fmt.Errorf("%w: line %d: %q is not a sleep stage", draft.ErrNotScoring, row.Line, table.Excerpt(label))
		}
		d.AddAt(row.Line, time.Duration(i)*step, step, label, "").StageColumn = true
	}
	if columns > 1 {
		if err := refuseEventTable(rows, labels); err != nil {
			return nil, err
		}
		d.Warnf("the first column is read as the stages; the others are not read")
	}
	return d, nil
}

// refuseEventTable keeps rows of events, whose first cells happen to be small numbers, from being read as epochs.
func refuseEventTable(rows []table.Row, stageLabels map[string]bool) error {
	for _, row := range rows[:min(len(rows), draft.MaxPreamble)] {
		if slices.ContainsFunc(
			row.Cells[1:],
			func(cell string) bool { return draft.TypeNamed(cell).IsKnown() && !draft.TypeNamed(cell).IsStage() },
		) ||
			table.IsNumber(row.Cells[0]) && !stageLabels[row.Cells[0]] {
			return unknownLayout([]table.Row{row})
		}
	}
	return nil
}
