package recording

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"huso/internal/clock"
	"huso/internal/table"
)

// clockedLayout is a table such as an oximeter writes: a clock time on each row, and then its values.
type clockedLayout struct {
	delimiter  byte
	header     table.Row
	date, time int // columns; date is −1 if it has none of its own
	values     []int
	first      int // the line on which the values start
}

// layOutClocked needs a header that names a signal, which tells such a table from a scoring.
func layOutClocked(text string) (clockedLayout, bool) {
	l := clockedLayout{delimiter: table.Delimiter(text)}
	verdicts := map[string]bool{} // a guess is slow, and a table repeats its words
	namesSignal := func(cell string) bool {
		if _, known := verdicts[cell]; !known {
			verdicts[cell] = strings.ContainsFunc(cell, unicode.IsLetter) && namesSignal(cell)
		}
		return verdicts[cell]
	}
	rows := 0
	for row, err := range table.Scan(text, l.delimiter) {
		rows++
		if err != nil || rows > maxPreamble {
			break
		}
		l.time = slices.IndexFunc(row.Cells, func(cell string) bool {
			_, isClock := clock.Parse(cell)
			return isClock && strings.Contains(cell, ":")
		})
		if l.time < 0 || !slices.ContainsFunc(l.header.Cells, namesSignal) {
			l.first = row.Line + 1
			if slices.ContainsFunc(row.Cells, namesSignal) { // a row of units may follow
				l.header = table.Row{Line: row.Line, Cells: slices.Clone(row.Cells)}
			}
			if slices.ContainsFunc(row.Cells, table.IsNumber) && l.header.Line > 0 && row.Line > l.header.Line {
				break
			}
			continue
		}
		l.date = -1
		if s, _ := clock.ParseWithDate(row.Cell(l.time-1), row.Cells[l.time]); s.Dated {
			l.date = l.time - 1
		}
		for i, name := range l.header.Cells {
			if i != l.time && name != "" && (table.IsNumber(row.Cell(i)) || namesSignal(name)) {
				l.values = append(l.values, i)
			}
		}
		named := slices.ContainsFunc(l.values, func(i int) bool { return namesSignal(l.header.Cells[i]) })
		return l, named && !slices.ContainsFunc(l.header.Cells, scoringColumn.MatchString)
	}
	return l, false
}

var scoringColumn = regexp.MustCompile(`(?i)^(duration|duraci.n|dur.e|dauer|events?|evento|ereignis)\b`)

func namesSignal(name string) bool {
	role := GuessRole(strings.TrimSuffix(table.Fold(name), " bpm"), "", "")
	return role != Other && role != Position
}

func isBlank(cell string) bool { return table.Missing(cell) || strings.Trim(cell, "- ") == "" }

// clockedRows are the rows' values, and their times from the first.
type clockedRows struct {
	columns
	times       []time.Duration
	lines       []int
	first, last clock.Stamp
}

func (l clockedLayout) read(text string) (clockedRows, error) {
	rows := clockedRows{columns: make(columns, len(l.values))}
	for row, err := range table.Scan(text, l.delimiter) {
		if err != nil {
			return rows, err
		}
		if row.Line < l.first || table.IsComment(row.Cells[0]) || l.isRemark(row) {
			continue
		}
		stamp, ok := clock.ParseWithDate(row.Cell(l.date), row.Cell(l.time))
		if !ok {
			return rows, row.Errorf("%q is not a clock time", table.Excerpt(row.Cell(l.time)))
		}
		if filledCells(row) > len(l.header.Cells) {
			return rows, row.Errorf("%d columns, where line %d has %d", filledCells(row), l.header.Line, len(l.header.Cells))
		}
		at := time.Duration(0)
		if n := len(rows.times); n == 0 {
			rows.first = stamp
		} else {
			at = rows.times[n-1] + stamp.Since(rows.last)
		}
		rows.last = stamp
		rows.times = append(rows.times, at)
		rows.lines = append(rows.lines, row.Line)
		for k, i := range l.values {
			value, err := table.Point.Number(row.Cell(i))
			if err != nil && !isBlank(row.Cell(i)) {
				return rows, row.Errorf("%w", err)
			} else if err != nil {
				value = math.NaN()
			}
			rows.columns[k] = append(rows.columns[k], value)
		}
	}
	return rows, nil
}

// rate is one over the usual step. Where a second has several rows with one time, it is their usual number.
func (c clockedRows) rate() float64 {
	var rates []float64
	for from, to := 0, 1; to < len(c.times); to++ {
		if step := c.times[to] - c.times[from]; step != 0 {
			rates = append(rates, float64(to-from)/step.Abs().Seconds())
			from = to
		}
	}
	if len(rates) == 0 {
		return 0
	}
	slices.Sort(rates)
	return c.meanRate(rates[len(rates)/2])
}

// meanRate corrects a usual rate for a clock that is cut to milliseconds, on which 256 Hz steps by 3 and 4.
func (c clockedRows) meanRate(usual float64) float64 {
	const slowest, fewest = 10, 100 // Hz; steps
	longest := Seconds(2 / usual)
	var steps int
	var total time.Duration
	for i := 1; i < len(c.times); i++ {
		if step := c.times[i] - c.times[i-1]; step >= 0 && step < longest {
			steps++
			total += step
		}
	}
	mean := float64(steps) / total.Seconds()
	if usual < slowest || steps < fewest || 10*steps < 9*len(c.times) || total == 0 || math.Abs(mean/usual-1) < 0.002 {
		return usual
	}
	if whole := math.Round(mean); math.Abs(mean/whole-1) < 0.002 {
		return whole
	}
	return mean
}

// isRemark is true of a row with no value, which says something in another column, as a headband does of a blink.
func (l clockedLayout) isRemark(row table.Row) bool {
	last := filledCells(row) - 1
	return last > l.time && !slices.Contains(l.values, last) && isWord(row.Cells[last]) &&
		!slices.ContainsFunc(l.values, func(i int) bool { return row.Cell(i) != "" })
}

func startAt(stamp clock.Stamp, dayFirst bool) time.Time {
	if !stamp.Dated {
		return time.Date(1985, 1, 1, 0, 0, 0, 0, time.UTC).Add(stamp.OfDay) // as EDF+ writes an unknown date
	}
	start, _ := stamp.At(dayFirst)
	return start
}

// settleStart takes the order of day and month in which the last row's date follows from the first's.
func (r *Recording) settleStart(rows clockedRows) {
	const clockChange = 2 * time.Hour
	lasts := rows.times[len(rows.times)-1]
	fits := func(dayFirst bool) bool {
		first, firstValid := rows.first.At(dayFirst)
		last, lastValid := rows.last.At(dayFirst)
		return firstValid && lastValid && (last.Sub(first)-lasts).Abs() < clockChange
	}
	_, existsDayFirst := rows.first.At(true)
	dayFirst := fits(true) || existsDayFirst && !fits(false)
	open := fits(true) && fits(false) && rows.first.MayBeMonthFirst
	if open {
		dayFirst = !rows.first.TwelveHour
	}
	r.Start = startAt(rows.first, dayFirst)
	if other := startAt(rows.first, !dayFirst); open && !other.Equal(r.Start) {
		r.warnf(
			"its date is read as %s, and may be %s: correct the start if so",
			r.Start.Format(time.DateOnly),
			other.Format(time.DateOnly),
		)
	}
}

func (r *Recording) openClocked(text string, l clockedLayout, options Options) error {
	rows, err := l.read(text)
	if err != nil {
		return err
	}
	rate := cmp.Or(rows.rate(), options.Rate)
	if rate == 0 {
		return ErrNeedsRate
	}
	if options.Rate != 0 && math.Abs(options.Rate/rate-1) > 0.01 {
		r.warnf("its clock gives %g Hz, which is used, and not %g Hz", rate, options.Rate)
	}
	if rate > MaxRate {
		return r.setSamples(0, rate)
	}
	r.settleStart(rows)
	r.Format, r.source = "text with a clock", rows.columns
	for _, i := range l.values {
		r.Channels = append(r.Channels, clockedChannel(l.header.Cells[i], rate, len(rows.times)))
	}
	return r.setRuns(r.clockedRuns(rows, rate)...)
}

func clockedChannel(name string, rate float64, samples int) Channel {
	c := Channel{Label: name, Rate: rate, Samples: int64(samples)}
	if parts := labelWithUnit.FindStringSubmatch(name); parts != nil {
		c.Label, c.Unit = parts[1], parts[2]
	} else if role := GuessRole(name, "", ""); role == SpO2 {
		c.Unit = "%"
	} else if role.Electrical() {
		c.Unit = "µV"
	}
	return c
}

// clockedRuns leaves a gap wherever the clock has run ahead of the rows.
func (r *Recording) clockedRuns(rows clockedRows, rate float64) []Span {
	step := Time(1, rate)
	slack := max(step/2, min(time.Second, 4*step)) // a clock in whole seconds jitters by one
	runs := []Span{{}}
	var stepped time.Duration // what clock changes have added
	firstRow := 0
	for i, at := range rows.times {
		run := &runs[len(runs)-1]
		lead := at - stepped - run.End
		switch {
		case (lead.Abs() - time.Hour).Abs() <= slack, lead < -time.Minute:
			r.warnf(
				"line %d: the clock steps by %.0f min, as at a clock change; the rows are read as continuous",
				rows.lines[i],
				lead.Minutes(),
			)
			stepped += lead
		case lead > slack || lead == slack && step >= time.Second:
			runs, firstRow = append(runs, Span{Start: at - stepped}), i
			run = &runs[len(runs)-1]
		}
		run.End = run.Start + Time(int64(i+1-firstRow), rate)
	}
	return runs
}
