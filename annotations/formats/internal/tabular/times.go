package tabular

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"huso/annotations/formats/internal/draft"
	"huso/internal/clock"
	"huso/internal/table"
)

func (t *tableReader) onsets() ([]time.Duration, error) {
	onsets := make([]time.Duration, len(t.rows))
	if !t.has(onsetField) {
		return onsets, t.epochOnsets(onsets)
	}
	if _, isClock := clock.Parse(t.cell(t.rows[0], onsetField)); isClock {
		return t.clockOnsets()
	}
	for i, row := range t.rows {
		var err error
		if onsets[i], err = t.time(row, onsetField); err != nil {
			return nil, err
		}
	}
	// Polyman gives the clock beside the onset, which fixes the start.
	if column := slices.IndexFunc(t.names, func(name string) bool { return table.Fold(name) == "time" }); column >= 0 &&
		column != t.column[onsetField] {
		defer func(own int) { t.column[onsetField], t.ByClock = own, false }(t.column[onsetField])
		t.column[onsetField] = column
		if byClock, err := t.clockOnsets(); err == nil && !t.Start.IsZero() {
			t.ShiftStart(byClock[0] - onsets[0].Truncate(time.Second))
		}
	}
	return onsets, nil
}

// epochOnsets places rows by their epoch number, counted from 0 or 1, or one after another.
func (t *tableReader) epochOnsets(onsets []time.Duration) error {
	if length, err := t.duration(t.rows[0], 0); err == nil && length == draft.ShortEpoch && t.stagesOnly {
		t.epochLength = length // a column states it
	}
	first := 1.0
	for i, row := range t.rows {
		number := float64(i) + first
		if t.has(epochField) {
			var err error
			if number, err = table.Point.Number(t.cell(row, epochField)); err != nil {
				return row.Errorf("epoch: %w", err)
			}
		}
		if i == 0 {
			first = min(first, number)
		}
		var err error
		if onsets[i], err = draft.Seconds((number - first) * t.epochLength.Seconds()); err != nil {
			return row.Errorf("%w", err)
		}
	}
	return nil
}

func (t *tableReader) clockOnsets() ([]time.Duration, error) {
	stamps := make([]clock.Stamp, len(t.rows))
	for i, row := range t.rows {
		text := t.cell(row, onsetField)

		var ok bool
		stamps[i], ok = clock.ParseWithDate(t.cell(row, dateField), text)
		if !ok || stamps[i].Dated != stamps[0].Dated {
			return nil, draft.NotATime(row, text)
		}
	}
	onsets, err := t.PlaceStamps(stamps)
	if err == nil && !stamps[0].Dated {
		t.dateFromPreamble(stamps[0].OfDay - onsets[0])
	}
	return onsets, err
}

// dateFromPreamble completes undated times with a line such as "Recording Date: 28/01/2010".
func (t *tableReader) dateFromPreamble(ofDay time.Duration) {
	for _, row := range t.preamble {
		line := strings.Join(row.Cells, " ")
		if s, ok := clock.Parse(
			draft.DatePattern.FindString(line) + " 00:00:00",
		); ok &&
			strings.HasPrefix(table.Fold(line), "recording date") {
			s.OfDay = ofDay
			if _, err := t.PlaceStamps([]clock.Stamp{s}); err == nil {
				t.ClockOnly = false
			}
			return
		}
	}
}

// time reads a cell of seconds, or of the unit that its column states.
func (t *tableReader) time(row table.Row, f field) (time.Duration, error) {
	name := t.names[t.column[f]]
	if t.perUnit(f) == 0 {
		return 0, fmt.Errorf("the column %q counts samples, and the table gives no rate", name)
	}
	value, err := t.decimal.Number(strings.TrimSuffix(strings.TrimSuffix(t.cell(row, f), "s"), " "))
	if err != nil {
		return 0, row.Errorf("%s: %w", name, err)
	}
	length, err := draft.Seconds(value * t.perUnit(f))
	if err != nil {
		return 0, row.Errorf("%s: %w", name, err)
	}
	return length, nil
}

func (t *tableReader) duration(row table.Row, onset time.Duration) (length time.Duration, err error) {
	end := t.cell(row, endField)
	switch cell := t.cell(row, durationField); {
	case !table.Missing(cell):
		var isClock bool
		length, isClock = draft.ClockLength(cell)
		if !isClock {
			length, err = t.time(row, durationField)
		}
	case !table.Missing(end) && !t.has(durationField):
		to, isClock := clock.Parse(end)
		if from, ok := clock.Parse(t.cell(row, onsetField)); ok && isClock {
			length = ((to.OfDay-from.OfDay)%draft.Day + draft.Day) % draft.Day
		} else if length, err = t.time(row, endField); !strings.HasPrefix(end, "+") { // +30 is a duration
			length -= onset
		}
	case !t.has(onsetField):
		length = t.epochLength
	}
	if err == nil && length < 0 {
		err = EndsBeforeItStarts(row, length)
	}
	return length, err
}

func EndsBeforeItStarts(row table.Row, length time.Duration) error {
	return row.Errorf("the mark ends %g s before it starts", -length.Seconds())
}

// refuseDateNumbers catches dates that a spreadsheet saved as days since 1900. Read
// as seconds, a whole night would start after 8 h and be over within a second or two.
func (t *tableReader) refuseDateNumbers(onsets []time.Duration) error {
	first := slices.Min(onsets)
	last := slices.Max(onsets)
	length := t.Entries[0].Duration
	crowded := first > 30000*time.Second && last < 70000*time.Second && last-first <= 2*time.Second &&
		(len(onsets) > 1 && length >= 5*time.Second || len(onsets) > 3)
	tiny := !t.has(durationField) && length > 0 && length < 10*time.Millisecond && onsets[0] > 20000*time.Second
	if crowded || tiny {
		return t.rows[0].Errorf(
			"%q looks like a spreadsheet's date number: format the column as a date and time",
			t.cell(t.rows[0], onsetField),
		)
	}
	return nil
}

func TypedSeconds(text string) (time.Duration, error) {
	value, err := table.Point.Number(strings.Replace(text, ",", ".", 1))
	if err != nil {
		return 0, err
	}
	return draft.Seconds(value)
}
