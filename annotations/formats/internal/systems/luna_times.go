package systems

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/clock"
	"huso/internal/table"
	"huso/recording"
)

// lunaSpans reads each row's start and stop, which may be seconds, elapsed times, epochs or clock times.
func lunaSpans(d *draft.Draft, rows []lunaRow) ([]recording.Span, error) {
	spans, err := lunaClockStarts(d, rows)
	if err != nil {
		return nil, err
	}
	for i, r := range rows {
		if _, isClock := clock.Parse(r.start); !isClock {
			if spans[i], err = lunaTime(r.Row, r.start); err != nil {
				return nil, err
			}
		}
	}
	for i, r := range rows {
		span := &spans[i]
		from, startsByClock := clock.Parse(r.start)
		to, stopsByClock := clock.Parse(r.stop)
		switch {
		case r.stop == "" || r.stop == lunaReadOn && i == len(rows)-1:
		case r.stop == lunaReadOn:
			span.End = spans[i+1].Start
		case startsByClock && stopsByClock:
			span.End = span.Start + (to.OfDay-from.OfDay+draft.Day)%draft.Day
		default:
			stop, err := lunaTime(r.Row, r.stop)
			if err != nil {
				return nil, err
			}
			span.End = stop.End
			if strings.HasPrefix(r.stop, "+") {
				span.End += span.Start
			}
		}
		if span.End < span.Start {
			return nil, tabular.EndsBeforeItStarts(r.Row, span.Length())
		}
	}
	return spans, nil
}

// lunaClockStarts places the rows that start at a clock time, against start_hms if the file gave one.
func lunaClockStarts(d *draft.Draft, rows []lunaRow) ([]recording.Span, error) {
	spans := make([]recording.Span, len(rows))
	var stamps []clock.Stamp
	var places []int
	for i, r := range rows {
		if s, isClock := clock.Parse(r.start); isClock {
			if len(stamps) > 0 && s.Dated != stamps[0].Dated {
				return nil, draft.NotATime(r.Row, r.start)
			}
			stamps, places = append(stamps, s), append(places, i)
		}
	}
	stated := d.Start
	switch {
	case len(stamps) == 0:
		return spans, nil
	case len(stamps) < len(rows) && stated.IsZero():
		return nil, rows[places[0]].Errorf("a clock time among seconds needs a start_hms row")
	}
	onsets, err := d.PlaceStamps(stamps)
	if err != nil {
		return nil, err
	}
	var lead time.Duration
	if !stated.IsZero() {
		lead = (stamps[slices.Index(onsets, 0)].OfDay - stated.Sub(draft.UnknownStart) + draft.Day) % draft.Day
		d.Start = stated
		d.ClockOnly = true
		d.OtherStart = time.Time{}
	}
	for k, i := range places {
		spans[i] = recording.Span{Start: onsets[k] + lead, End: onsets[k] + lead}
	}
	return spans, nil
}

// lunaTime reads an epoch as its bounds, and seconds or an elapsed 0+hh:mm:ss as an instant.
func lunaTime(row table.Row, cell string) (recording.Span, error) {
	if parts := lunaEpoch.FindStringSubmatch(cell); parts != nil {
		number := func(text string) float64 {
			value, _ := strconv.Atoi(cmp.Or(text, "30")) // Luna steps by 30 s unless told, whatever the length
			return float64(value)
		}
		start, err := draft.Seconds((number(parts[3]) - 1) * number(parts[2]))
		if err != nil {
			return recording.Span{}, row.Errorf("%w", err)
		}
		return recording.Span{Start: start, End: start + recording.Seconds(number(parts[1]))}, nil
	}
	at, isElapsed := draft.ClockLength(strings.TrimPrefix(cell, "0+"))
	if !isElapsed || !strings.HasPrefix(cell, "0+") {
		var err error
		if at, err = tabular.TypedSeconds(cell); err != nil {
			return recording.Span{}, row.Errorf("%w", err)
		}
	}
	return recording.Span{Start: at, End: at}, nil
}
