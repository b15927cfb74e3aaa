package formats

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/internal/table"
)

// A DREAMS list is headed like [vis1_Spindles/C3-A1].
var dreamsHeading = regexp.MustCompile(`^\[(?:(\w+?)_)?([^/\]]+)(?:/([^\]]*))?\]$`)

// readHeaderless reads plain hypnograms and lists of onsets, whose columns have no names.
func readHeaderless(rows []table.Row, options Options) (*draft, error) {
	rows = withoutComments(rows)
	for i := range rows {
		rows[i].Cells = slices.DeleteFunc(rows[i].Cells, func(cell string) bool { return cell == "" })
		if line := strings.Join(rows[i].Cells, " "); len(rows[i].Cells) > 1 && isStageLabel(line) {
			rows[i].Cells = []string{line}
		}
	}
	first := slices.IndexFunc(rows[:min(len(rows), maxPreamble)], func(row table.Row) bool {
		_, isHeader := headerLayout(row)
		_, isClock := parseStamp(row.Cells[0])
		return !isHeader && (isClock || table.IsNumber(row.Cells[0]) || len(row.Cells) == 1 && (isStageLabel(row.Cells[0]) || table.Missing(row.Cells[0])))
	})
	if first < 0 {
		for _, row := range rows {
			if heading := dreamsHeading.FindStringSubmatch(row.Cells[0]); heading != nil && heading[3] != "" {
				return &draft{File: File{Format: "DREAMS list"}}, nil
			}
		}
		return nil, fmt.Errorf("%w: a table needs columns for the onset and the label, such as onset, duration and trial_type", ErrNotScoring)
	}
	title, rows := rows[:first], rows[first:]
	for _, row := range title {
		if heading := dreamsHeading.FindStringSubmatch(row.Cells[0]); heading != nil && len(rows[0].Cells) == 2 {
			for i := range rows {
				rows[i].Cells = append(rows[i].Cells, heading[2], heading[3], heading[1])
			}
			return readAs("DREAMS list", rows, options, "onset", "duration", "trial_type", "channel", "scorer")
		}
	}
	_, isClock := parseStamp(rows[0].Cells[0])
	switch width := len(rows[0].Cells); {
	case width == 1 || !isClock && !rising(rows):
		underHeader := false
		if len(title) > 0 {
			_, underHeader = headerLayout(title[len(title)-1])
		}
		return readHypnogram(rows, underHeader, options)
	case width == 2 && !isClock && countsEpochs(rows):
		return readAs("plain hypnogram", rows, options, "epoch", "stage")
	case width == 2 && isStageLabel(rows[0].Cells[1]):
		return readAs("plain hypnogram", rows, options, "onset", "stage")
	case width >= 3 && !isClock && !table.IsNumber(rows[0].Cells[2]) && table.IsNumber(rows[0].Cells[1]):
		return nil, rows[0].Errorf("the table has no header, so its second column could be a duration or an end: add the line onset, duration, trial_type")
	}
	return nil, fmt.Errorf("%w: line %d starts a table with no header that names its columns", ErrNotScoring, rows[0].Line)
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
	_, isDigit := stageDigit(label)
	if isDigit {
		return true
	}
	_, named := stageNamed(label)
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

func readAs(format string, rows []table.Row, options Options, names ...string) (*draft, error) {
	l, _ := headerLayout(table.Row{Cells: names})
	t := tableReader{layout: l, draft: &draft{File: File{Format: format}}, rows: rows}
	return t.draft, t.read(options)
}

// readHypnogram takes the first cell of each row as the next epoch's stage.
func readHypnogram(rows []table.Row, underHeader bool, options Options) (*draft, error) {
	d := &draft{File: File{Format: "plain hypnogram"}}
	columns := len(rows[0].Cells)
	rows, err := d.withHoles(rows, columns, underHeader)
	if err != nil {
		return nil, err
	}
	step := cmp.Or(options.Epoch, annotations.DefaultEpoch)
	if strings.EqualFold(options.StageCodes, "dreams") {
		step = 5 * time.Second
	}
	labels := map[string]bool{}
	for i, row := range rows {
		label := row.Cells[0]
		if table.Missing(label) {
			label = "?"
		}
		if _, seen := labels[label]; !seen {
			labels[label] = isStageLabel(label)
		}
		const mostStages = 24
		if len(labels) > mostStages || i == 0 && !labels[label] {
			return nil, fmt.Errorf("%w: line %d: %q is not a sleep stage", ErrNotScoring, row.Line, table.Excerpt(label))
		}
		d.add(time.Duration(i)*step, step, label, "").stageColumn = true
	}
	if columns > 1 {
		d.warnf("the first column is read as the stages; the others are not read")
	}
	return d, nil
}
