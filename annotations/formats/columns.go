package formats

import (
	"regexp"
	"slices"
	"strings"

	"huso/internal/table"
)

// field is what a column of a table holds.
type field int

const (
	onsetField field = iota
	durationField
	endField
	labelField
	dateField
	epochField
	channelField
	stateField
	confidenceField
	scorerField
	runField
	frequencyField
	amplitudeField
	noteField
	sourceField
	fieldCount
)

// Folded column names, the most telling first: a table with "Time" and "Recording onset" is read by the latter.
var columnNames = [fieldCount][]*regexp.Regexp{
	onsetField: {
		whole(`(?:recording )?onset(?: time)?|latency|elapsed(?: time)?`),
		whole(`(?:epoch |event )?(?:start|begin)(?: ?time)?|(?:heure de )?debut|(?:hora de |tiempo de )?(?:inicio|comienzo)|beginn|anfang|(?:start|anfangs)zeit`),
		whole(`(?:clock )?time(?: ?stamp)?|date ?time|hora|tiempo|heure|temps|(?:uhr)?zeit`),
	},
	durationField:   {whole(`duration|dur|length|duree|duracion|dauer`)},
	endField:        {whole(`(?:epoch |event )?(?:end|stop)(?: ?time)?|(?:heure de |hora de )?fin(?:al)?|ende|endzeit`), whole(`offset`)},
	labelField:      {whole(`trial ?type`), whole(`annotation|event(?: ?(?:type|name|concept))?|evenement|evento|ereignis|class|label|etiqueta`), whole(`type|tipo|typ|description|descripcion|beschreibung|name|value`)},
	dateField:       {whole(`date|fecha|datum`)},
	epochField:      {whole(`(?:epoch|epoca|epoque|epoche)(?: (?:number|no|nr|num|index))?`)},
	channelField:    {whole(`(?:linked )?channels?|ch|location|input|signal|canal|voie|kanal`)},
	stateField:      {whole(`state`)},
	confidenceField: {whole(`confidence|confianza`)},
	scorerField:     {whole(`scorer|rater|evaluador|scoreur|auswerter`)},
	runField:        {whole(`session|run`)},
	frequencyField:  {whole(`frequency(?: hz)?`)},
	amplitudeField:  {whole(`amplitude(?: [uμ]v)?`)},
	noteField:       {whole(`notes?|comments?|notas?|comentarios?|commentaires?|kommentar|meta`)},
	sourceField:     {whole(`source`)},
}

var (
	stageColumn = regexp.MustCompile(`\b(?:(?:sleep)?stages?|hypnogram|hipnograma|stade|etapa|estadio|fase|(?:schlaf)?stadium)\b`)
	unitSuffix  = regexp.MustCompile(` (?:in |en )?(s|secs?|seconds?|segundos|secondes|sekunden|ms|msec|min|minutes|minutos|minuten|hh mm ss(?: \w+)?|samples?)$`)
)

// layout says which column holds each field, or −1.
type layout struct {
	column [fieldCount]int
	unit   [fieldCount]string
	stages []int // columns of stages
	names  []string
}

func newLayout() layout {
	var l layout
	for f := range l.column {
		l.column[f] = -1
	}
	return l
}

func (l layout) has(f field) bool { return l.column[f] >= 0 }

func (l layout) cell(row table.Row, f field) string { return row.Cell(l.column[f]) }

// text returns a cell that may be absent, as the user wrote it.
func (l layout) text(row table.Row, f field) string {
	if cell := l.cell(row, f); !strings.EqualFold(cell, noValue) && cell != "." {
		return table.Unguard(cell)
	}
	return ""
}

// headerLayout reads a row as a header. It needs something to say and a time to say it at.
func headerLayout(row table.Row) (layout, bool) {
	l := newLayout()
	l.names = row.Cells
	var rank [fieldCount]int
	for i, cell := range row.Cells {
		if len(cell) > 80 {
			continue
		}
		name, unit := table.Fold(cell), ""
		if parts := unitSuffix.FindStringSubmatch(name); parts != nil {
			name, unit = strings.TrimSuffix(name, parts[0]), parts[1]
		}
		if stage, named := stageNamed(cell); stageColumn.MatchString(name) && (!named || stage == 0 && !strings.Contains(cell, "?") && name != "no stage") {
			l.stages = append(l.stages, i)
			continue
		}
		for f, patterns := range columnNames {
			r := slices.IndexFunc(patterns, func(p *regexp.Regexp) bool { return p.MatchString(name) })
			if r >= 0 && (l.column[f] < 0 || r < rank[f]) {
				l.column[f], l.unit[f], rank[f] = i, unit, r
			}
		}
	}
	timed := l.has(onsetField) || l.has(epochField)
	return l, timed && l.has(labelField) || len(l.stages) > 0 && (timed || len(row.Cells) <= len(l.stages)+1)
}

// readUnits takes a row such as "[],[],[s]" under the header.
func (l *layout) readUnits(row table.Row) bool {
	if slices.ContainsFunc(row.Cells, func(cell string) bool {
		folded := table.Fold(cell)
		return cell == "?" || folded != "" && folded != "hz" && !unitSuffix.MatchString(" "+folded) || strings.ContainsAny(cell, "0123456789")
	}) {
		return false
	}
	for f, column := range l.column {
		if unit := table.Fold(row.Cell(column)); unit != "" {
			l.unit[f] = unit
		}
	}
	return true
}

// perUnit returns the seconds in one unit of a time column, or 0 if it cannot be known.
func (l layout) perUnit(f field) float64 {
	switch unit := l.unit[f]; {
	case strings.HasPrefix(unit, "ms"):
		return 1e-3
	case strings.HasPrefix(unit, "min"):
		return 60
	case strings.HasPrefix(unit, "sample"):
		return 0
	}
	return 1
}
