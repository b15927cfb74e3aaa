package outside

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/internal/table"
	"huso/recording"
)

var probabilityColumns = []string{"p_w", "p_n1", "p_n2", "p_n3", "p_r"}

// line is a row of the table, read by the names of its columns. err is the first thing that is wrong with it.
type line struct {
	table.Row
	names []string
	err   error
}

func (l *line) text(name string) string {
	if cell := l.Cell(slices.Index(l.names, name)); !table.Missing(cell) {
		return cell
	}
	return ""
}

// number reads a cell that is empty, or holds a number from 0 to most.
func (l *line) number(name string, most float64) annotations.Measure {
	if l.text(name) == "" {
		return annotations.Measure{}
	}
	v, err := table.Point.Number(l.text(name))
	if l.err == nil && (err != nil || !(v >= 0 && v <= most)) {
		l.err = l.Errorf("the %s is %q, and not a number from 0 to %g", name, table.Excerpt(l.text(name)), most)
	}
	return annotations.Known(v)
}

func (j Job) read(output []byte) (marks []annotations.Mark, warnings []string, _ error) {
	text, err := table.Decode(output)
	if err != nil {
		return nil, nil, fmt.Errorf("it printed no table: %w", err)
	}
	var names []string
	for row, err := range table.Scan(text, table.Delimiter(text)) {
		switch {
		case err != nil:
			return nil, nil, err
		case len(marks) == formats.MaxMarks:
			return nil, nil, fmt.Errorf("it printed more than the limit of %d marks", formats.MaxMarks)
		case table.IsComment(row.Cells[0]):
		case names == nil:
			names = strings.Split(strings.ToLower(strings.Join(row.Cells, "\t")), "\t")
			if !slices.Contains(names, "onset") || !slices.Contains(names, "duration") {
				return nil, nil, row.Errorf(
					"%q is no header with onset, duration and trial_type",
					table.Excerpt(strings.Join(row.Cells, " ")),
				)
			}
		default:
			m, err := j.markOf(&line{Row: row, names: names})
			if err != nil {
				return nil, nil, err
			}
			marks = append(marks, m)
		}
	}
	if names == nil {
		return nil, nil, errors.New("it printed no table, not even a header")
	}
	slices.SortStableFunc(marks, annotations.ByOnset)
	if j.Epochs != nil {
		marks = j.onTheEpochs(marks)
	}
	printed := len(marks)
	marks = slices.DeleteFunc(marks, func(m annotations.Mark) bool {
		return !analysis.Touches(j.Signals[0].Runs, recording.Span{Start: m.Span().Middle(), End: m.Span().Middle() + 1})
	})
	if len(marks) < printed {
		warnings = append(
			warnings,
			fmt.Sprintf("%d of the program's marks lie where nothing was recorded, and are left out", printed-len(marks)),
		)
	}
	return marks, warnings, nil
}

func (j Job) markOf(l *line) (m annotations.Mark, _ error) {
	length := math.Ceil(j.Signals[0].Duration.Seconds())
	onset, duration := l.number("onset", length), l.number("duration", length+30)
	m.Onset, m.Duration = recording.Seconds(onset.Value), recording.Seconds(duration.Value)
	m.Confidence = l.number("confidence", 1)
	m.Frequency, m.Amplitude = l.number("frequency_hz", recording.MaxRate), l.number("amplitude", math.MaxFloat32)
	m.Type = formats.TypeNamed(l.text("trial_type"))
	if j.Epochs != nil {
		readProbabilities(l, &m)
	} else {
		m.Channel = j.channelNamed(l.text("channel"))
	}
	switch {
	case l.err != nil:
		return m, l.err
	case !onset.Known || len(l.Cells) > len(l.names):
		return m, l.Errorf("it has no onset, or more cells than the header")
	case !slices.Contains(j.Types, m.Type):
		return m, l.Errorf("the trial_type is %q, and not one of %v", table.Excerpt(l.text("trial_type")), j.Types)
	}
	return m, nil
}

// readProbabilities also gives the mark its stage and its confidence, where the table does not.
func readProbabilities(l *line, m *annotations.Mark) {
	for k, name := range probabilityColumns {
		m.Probabilities[k] = float32(l.number(name, 1).Value)
	}
	most := slices.Max(m.Probabilities[:])
	if most > 0 && m.Type == "" {
		m.Type = annotations.StageTypes[slices.Index(m.Probabilities[:], most)]
	}
	if k := m.Type.Stage().Index(); most > 0 && !m.Confidence.Known && k >= 0 && k < len(m.Probabilities) {
		m.Confidence = annotations.Known(math.Round(1000*float64(m.Probabilities[k])) / 1000)
	}
}

// channelNamed returns the signal that the EDF labelled so, or else the first.
func (j Job) channelNamed(label string) string {
	for i, s := range j.Signals {
		if strings.EqualFold(label, labelOf(j.Signals, i)) {
			return s.Name
		}
	}
	return j.Signals[0].Name
}

// onTheEpochs gives each epoch the stage that holds its middle.
func (j Job) onTheEpochs(stages []annotations.Mark) (marks []annotations.Mark) {
	for _, epoch := range j.Epochs {
		i := sort.Search(len(stages), func(i int) bool { return stages[i].Onset > epoch.Middle() }) - 1
		if i >= 0 && stages[i].Span().Contains(epoch.Middle()) {
			m := stages[i]
			m.Onset, m.Duration = epoch.Start, epoch.Length()
			marks = append(marks, m)
		}
	}
	return marks
}
