package tabular

import (
	"regexp"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/vocabulary"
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
	detailField // a second column of labels
	originalField
	kindField
	sideField
	causeField
	unjudgedField
	leastFallField
	depthField
	nadirField
	baselineField
	fieldCount
)

// Folded column names, the most telling first: a table with "Time" and "Recording onset" is read by the latter.
var columnNames = [fieldCount][]*regexp.Regexp{
	onsetField: {
		draft.WholePattern(
			`(?:recording |relative )?onset(?: time)?|latency|elapsed(?: time)?|(?:time |sec(?:ond)?s )?(?:from|since) (?:recording )?start`,
		),
		draft.WholePattern(
			`(?:epoch )?(?:start|begin)(?: ?(?:date )?time)?|(?:time|t) (?:start|begin)|(?:heure de )?debut|(?:hora de |tiempo de )?(?:inicio|comienzo)|beginn|anfang|(?:start|anfangs)zeit|(?:ora di |hora de )?inizio|(?:begin|start)tijd|aanvang|(?:开始|起始|開始)(?:时间|時間|時刻)?`,
		),
		draft.WholePattern(
			`(?:clock )?time(?: ?stamp)?|date ?time|hora|tiempo|heure|temps|(?:uhr)?zeit|tempo|ora|orario|tijd|tijdstip|时间|時間|時刻`,
		),
	},
	durationField: {
		draft.WholePattern(
			`(?:epoch )?(?:duration|length)|dur|duree|duracion|dauer|duracao|durata|duur|lange|zeitdauer|(?:持续|持続)(?:时间|時間)?|时长`,
		),
	},
	endField: {
		draft.WholePattern(
			`(?:epoch )?(?:end|stop)(?: ?(?:date )?time)?|(?:time|t) (?:end|stop)|(?:heure de |hora de )?fin(?:al)?|ende|endzeit|fim|fine|eind(?:e|tijd)?|(?:结束|終了)(?:时间|時間|時刻)?`,
		),
		draft.WholePattern(`offset`),
	},
	labelField: {
		draft.WholePattern(`trial ?type`),
		draft.WholePattern(
			`annotation|event(?: ?(?:type|name|concept))?|evenement|evento|ereignis|class|label|etiqueta|gebeurtenis|事件(?:类型|名称)?|イヘント名?`,
		),
		draft.WholePattern(
			`(?:sub ?)?(?:type|tipo|typ)|description|descripcion|beschreibung|name|nombre|nom|bezeichnung|text|concept|category|classification|descricao|descrizione|omschrijving|nome|naam|soort|类型|種類`,
		),
		draft.WholePattern(`value`),
	},
	dateField:  {draft.WholePattern(`date|fecha|datum|data|日期|日付`)},
	epochField: {draft.WholePattern(`(?:epoch|epoca|epoque|epoche)(?: (?:number|no|nr|num|index))?`)},
	channelField: {
		draft.WholePattern(`(?:linked )?channels?(?: name)?|ch(?: names?)?|(?:signal )?location|input|signal|canal|voie|kanal`),
	},
	stateField:      {draft.WholePattern(`state`)},
	confidenceField: {draft.WholePattern(`confidence|confianza`)},
	scorerField:     {draft.WholePattern(`scorer|rater|evaluador|scoreur|auswerter`)},
	runField:        {draft.WholePattern(`session|run`)},
	frequencyField:  {draft.WholePattern(`frequency(?: hz)?`)},
	amplitudeField:  {draft.WholePattern(`amplitude(?: [uμ]v)?`)},
	noteField:       {draft.WholePattern(`notes?|comments?|notas?|comentarios?|commentaires?|kommentar|meta`)},
	sourceField:     {draft.WholePattern(`source`)},
	originalField:   {draft.WholePattern(`original label`)},
	kindField:       {draft.WholePattern(`kind`)},
	unjudgedField:   {draft.WholePattern(`unjudged`)},
	leastFallField:  {draft.WholePattern(`least ?fall`)},
	sideField:       {draft.WholePattern(`side|lado|cote|seite`)},
	causeField:      {draft.WholePattern(`cause|causa|ursache`)},
	depthField: {
		draft.WholePattern(`(?:` + oxygenWord + ` |desat(?:uration)? )?(?:drop|depth|fall|caida|chute|abfall)|desat(?:uration)?`),
	},
	nadirField: {
		draft.WholePattern(
			`(?:` + oxygenWord + ` )?nadir(?: ` + oxygenWord + `)?|(?:min|low|lowest) ` + oxygenWord + `|` + oxygenWord + ` min`,
		),
	},
	baselineField: {draft.WholePattern(oxygenWord + ` (?:baseline|before)|baseline ` + oxygenWord)},
}

const oxygenWord = `(?:s[ap] ?)?o ?2`

var (
	// What a name may say besides, as in "Event start" or "Tipo de evento".
	nameFiller  = regexp.MustCompile(`\b(?:event|evento|evenement|ereignis|annotation|marker|scored|of|the|del?|d|l)\b ?`)
	indexColumn = draft.WholePattern(`|unnamed 0|index|idx`)
	// What a table of stages may hold besides, without being about anything else.
	besideStages = draft.WholePattern(`confidence|confianza|probability|proba?(?: \w+)*|w|wake|n [123]|r|rem|comments?|notes?`)
	stageColumn  = regexp.MustCompile(
		`\b(?:(?:sleep)?stages?|hypnogram|hipnograma|stade|etapa|estadio|fase|estagio|stadio|(?:schlaf|slaap)?stadium)\b|分期|睡眠阶段|睡眠段階|ステーシ`,
	)
	unitSuffix = regexp.MustCompile(
		` (?:in |en )?(s|secs?|seconds?|seg|segundos|secondes|sek|sekunden|秒|ms|msecs?|milliseconds?|mins?|minutes|minutos|minuten|minuti|secondi|seconden|h|hrs?|hours|hh? mm ss(?: \w+)?|samples?|pct|percent)$`,
	)
)

// layout says which column holds each field, or −1.
type layout struct {
	column [fieldCount]int
	unit   [fieldCount]string
	stages []int // columns of stages
	names  []string
	index  bool // the first column is a data frame's index
	// implied is the type of every row, in a table with no column of labels.
	implied annotations.Type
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
	strangers := 0
	for i, cell := range row.Cells {
		const longestName = 80
		if len(cell) > longestName || table.IsNumber(cell) {
			strangers++
			continue
		}
		if namesStageColumn(cell) {
			l.stages = append(l.stages, i)
			continue
		}
		f, r, unit := fieldNamed(cell)
		if name := vocabulary.Spaced(cell); i == 0 && indexColumn.MatchString(name) {
			l.index = true
		} else if !besideStages.MatchString(name) && cell != "" {
			strangers++
		}
		if r < 0 {
			continue
		}
		if f == labelField && l.has(labelField) {
			l.column[detailField] = i
			if r < rank[f] {
				l.column[detailField] = l.column[labelField]
			}
		}
		if !l.has(f) || r < rank[f] {
			l.column[f], l.unit[f], rank[f] = i, unit, r
		}
	}
	l.implied = impliedType(row.Cells)
	labelled := l.has(labelField) || l.implied != ""
	return l, l.timed() && labelled || len(l.stages) > 0 && (l.timed() || strangers <= 1)
}

func (l layout) timed() bool { return l.has(onsetField) || l.has(epochField) }

func namesStageColumn(cell string) bool {
	if !stageColumn.MatchString(table.Fold(cell)) && !stageColumn.MatchString(vocabulary.Spaced(cell)) {
		return false
	}
	if f, rank, _ := fieldNamed(stageColumn.ReplaceAllString(vocabulary.Spaced(cell), "")); rank >= 0 && f <= endField {
		return false // "Stage start"
	}
	_, isStage := draft.StageNamed(cell)
	return !isStage
}

// fieldNamed returns the field that a column's name stands for, how telling the name is or else −1, and its unit.
func fieldNamed(cell string) (_ field, rank int, unit string) {
	spaced := vocabulary.Spaced(cell)
	plain := strings.TrimSpace(stageColumn.ReplaceAllString(nameFiller.ReplaceAllString(spaced, ""), ""))
	for _, name := range []string{table.Fold(cell), spaced, plain} {
		names := [][2]string{{name, ""}}
		if parts := unitSuffix.FindStringSubmatch(name); parts != nil {
			names = append(names, [2]string{strings.TrimSuffix(name, parts[0]), parts[1]})
		}
		for _, n := range names {
			for f, patterns := range columnNames {
				if r := slices.IndexFunc(patterns, func(p *regexp.Regexp) bool { return p.MatchString(n[0]) }); r >= 0 {
					return field(f), r, n[1]
				}
			}
		}
	}
	return 0, -1, ""
}

// YASA's tables have no label, but each has columns of its own.
var tellingColumns = map[string]annotations.Type{
	"oscillations": annotations.Spindle, "midcrossing": annotations.SlowWave, "locabsvalpeak": annotations.EyeMovement,
}

func impliedType(names []string) annotations.Type {
	for _, name := range names {
		if t, telling := tellingColumns[strings.ToLower(name)]; telling {
			return t
		}
	}
	return ""
}

// readUnits takes a row such as "[],[],[s]" under the header.
func (l *layout) readUnits(row table.Row) bool {
	if slices.ContainsFunc(row.Cells, func(cell string) bool {
		folded := table.Fold(cell)
		return cell == "?" || folded != "" && folded != "hz" && !unitSuffix.MatchString(" "+folded) ||
			strings.ContainsAny(cell, "0123456789")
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
	case strings.HasPrefix(unit, "ms"), strings.HasPrefix(unit, "milli"):
		return 1e-3
	case slices.Contains([]string{"h", "hr", "hrs", "hours"}, unit):
		return 3600
	case strings.HasPrefix(unit, "min"):
		return 60
	case strings.HasPrefix(unit, "sample"):
		return 0
	}
	return 1
}
