package draft

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"huso/internal/clock"
	"huso/internal/table"
)

const Day = clock.Day

var DatePattern = regexp.MustCompile(`\d{1,4}[-/.]\d\d?[-/.]\d{1,4}`)

// PlaceStamps turns clock times into onsets from the earliest, and sets the file's start.
func (d *Draft) PlaceStamps(stamps []clock.Stamp) ([]time.Duration, error) {
	d.ByClock = true
	if !stamps[0].Dated {
		return d.placeUndated(stamps), nil
	}
	dayFirst, dayStart, daySpan := datedOnsets(stamps, true)
	if lead := dayStart.Sub(time.Unix(0, 0)); dayFirst != nil && lead >= 0 && lead < Day/2 {
		// MNE writes seconds from the first sample as dates from 1970.
		for i := range dayFirst {
			dayFirst[i] += lead
		}
		return dayFirst, nil
	}
	monthFirst, monthStart, monthSpan := datedOnsets(stamps, false)
	switch {
	case dayFirst == nil && monthFirst == nil:
		return nil, fmt.Errorf("the dates fit neither day/month/year nor month/day/year")
	case dayFirst == nil || monthFirst != nil && monthSpan < daySpan: // a night does not last a month
		d.Start = monthStart
		return monthFirst, nil
	case monthFirst != nil && monthSpan == daySpan && !monthStart.Equal(dayStart):
		d.OtherStart = monthStart
	}
	d.Start = dayStart
	return dayFirst, nil
}

func datedOnsets(stamps []clock.Stamp, dayFirst bool) (onsets []time.Duration, start time.Time, span time.Duration) {
	times := make([]time.Time, len(stamps))
	for i, s := range stamps {
		var valid bool
		times[i], valid = s.At(dayFirst)
		if !valid {
			return nil, start, 0
		}
		if i == 0 || times[i].Before(start) {
			start = times[i]
		}
	}
	for _, t := range times {
		onsets = append(onsets, t.Sub(start))
		span = max(span, t.Sub(start))
	}
	return onsets, start, span
}

// placeUndated takes each time as the nearest one to the row before, so midnight is crossed.
func (f *File) placeUndated(stamps []clock.Stamp) []time.Duration {
	onsets := make([]time.Duration, len(stamps))
	earliest := time.Duration(0)
	for i := 1; i < len(stamps); i++ {
		step := stamps[i].OfDay - stamps[i-1].OfDay
		onsets[i] = onsets[i-1] + step - step.Round(Day)
		earliest = min(earliest, onsets[i])
	}
	for i := range onsets {
		onsets[i] -= earliest
	}
	// A list that starts at 00:00:00 counts elapsed time.
	if start := stamps[0].OfDay + earliest; start != 0 {
		f.Start = UnknownStart.Add((start + Day) % Day)
		f.ClockOnly = true
	}
	return onsets
}

// ClockLength reads a duration written as h:mm:ss.
func ClockLength(cell string) (time.Duration, bool) {
	s, ok := clock.Parse(cell)
	return s.OfDay, ok && !s.Dated && strings.Count(cell, ":") >= 2
}

func NotATime(row table.Row, cell string) error {
	return row.Errorf("%q is neither seconds nor a clock time", table.Excerpt(cell))
}

// PlaceEntries gives each entry the onset of its stamp.
func (d *Draft) PlaceEntries(stamps []clock.Stamp) error {
	if len(stamps) == 0 {
		return nil
	}
	onsets, err := d.PlaceStamps(stamps)
	for i, onset := range onsets {
		d.Entries[i].Onset = onset
	}
	return err
}
