package draft

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"huso/annotations"
	"huso/internal/table"
)

// NoStage is what a label is mapped to that stands for an unscored epoch.
const NoStage annotations.Type = "unscored"

// LabelMap is a laboratory's own meanings for labels. It overrules the vocabulary. A nil map is empty.
type LabelMap struct {
	byKey map[string]mapping
}

type mapping struct {
	label string
	to    annotations.Type
}

func labelKey(label string) string { return cmp.Or(table.Fold(label), label) }

func (m *LabelMap) LookUp(label string) (annotations.Type, bool) {
	if m == nil || len(m.byKey) == 0 {
		return "", false
	}
	found, mapped := m.byKey[labelKey(label)]
	return found.to, mapped
}

// With returns a map that also reads a label as a type, or no longer maps it if the type is empty.
func (m *LabelMap) With(label string, t annotations.Type) *LabelMap {
	next := &LabelMap{map[string]mapping{}}
	if m != nil {
		maps.Copy(next.byKey, m.byKey)
	}
	next.byKey[labelKey(label)] = (mapping{label, t})
	if t == "" {
		delete(next.byKey, labelKey(label))
	}
	return next
}

// String is the map as a file holds it.
func (m *LabelMap) String() string {
	rows := [][]string{{"label", "type"}}
	if m != nil {
		for _, key := range slices.Sorted(maps.Keys(m.byKey)) {
			rows = append(rows, []string{table.Guard(m.byKey[key].label), string(m.byKey[key].to)})
		}
	}
	var text strings.Builder
	_ = table.Write(&text, '\t', slices.Values(rows)) // memory cannot fail to be written
	return text.String()
}

// ReadLabelMap reads a table of two columns, a label and its type. The header is optional.
func ReadLabelMap(path string) (*LabelMap, error) {
	m, err := readLabelMap(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

var (
	labelHeading = WholePattern(`(?:original )?(?:label|etiqueta|etiquette|bezeichnung)`)
	typeHeading  = WholePattern(`(?:trial )?(?:type|tipo|typ)`)
)

func readLabelMap(path string) (*LabelMap, error) {
	const mostBytes, mostRows = 16 << 20, 100_000
	data, err := table.ReadFile(path, mostBytes)
	if err != nil {
		return nil, err
	}
	sheets, err := table.Sheets(data, mostRows)
	if err != nil {
		return nil, err
	}
	rows := slices.DeleteFunc(sheets[0].Rows, func(row table.Row) bool { return table.IsComment(row.Cells[0]) && row.Cell(1) == "" })
	header, labelAt, typeAt := -1, 0, 1
	for i, row := range rows[:min(len(rows), MaxPreamble)] {
		named := func(pattern *regexp.Regexp) int {
			return slices.IndexFunc(row.Cells, func(cell string) bool { return pattern.MatchString(table.Fold(cell)) })
		}
		if named(labelHeading) >= 0 && named(typeHeading) >= 0 {
			header, labelAt, typeAt = i, named(labelHeading), named(typeHeading)
			break
		}
	}
	m := &LabelMap{map[string]mapping{}}
	for _, row := range rows[header+1:] {
		if sheets[0].Delimiter == table.Spaces && len(row.Cells) > 2 {
			last := len(row.Cells) - 1
			row.Cells = []string{strings.Join(row.Cells[:last], " "), row.Cells[last]}
		}
		label := table.Unguard(row.Cell(labelAt))
		t := TypeNamed(row.Cell(typeAt))
		if stage, isStage := StageNamed(row.Cell(typeAt)); isStage && stage == annotations.Unscored {
			t = NoStage
		} else if !t.IsKnown() || label == "" {
			return nil, row.Errorf(
				"a label and its type are wanted, such as hypopnea, stage_N2 or note, and the row has %q and %q",
				table.Excerpt(label),
				table.Excerpt(row.Cell(typeAt)),
			)
		}
		if earlier, mapped := m.LookUp(label); mapped && earlier != t {
			return nil, row.Errorf("%q is given two types, %s and %s", table.Excerpt(label), earlier, t)
		}
		m.byKey[labelKey(label)] = mapping{label, t}
	}
	return m, nil
}

// How far down a title or a preamble may push the header, in rows.
const MaxPreamble = 300
