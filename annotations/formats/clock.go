package formats

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/internal/table"
)

const day = 24 * time.Hour

var (
	clockPattern = regexp.MustCompile(`(?i)^(?:(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})[ T,-]+)?` +
		`(\d{1,3})(?:[:.](\d\d)[:.](\d\d)(?:[.,:](\d{1,9}))?|:(\d\d))\s*(?:([ap])\.? ?m\.?|Z)?$`)
	datePattern = regexp.MustCompile(`\d{1,4}[-/.]\d\d?[-/.]\d{1,4}`)
)

// stamp is a clock time as written, before the order of day and month is settled.
type stamp struct {
	date      [3]int
	dated     bool
	yearFirst bool
	ofDay     time.Duration
}

var (
	plainSpaces = strings.NewReplacer("\u202f", " ", "\u00a0", " ")
	namedMonth  = regexp.MustCompile(`^(?:(\d\d?)[-/. ]+(\pL{3,10})|(\pL{3,10})\.? (\d\d?))[-/., ]+(\d{4}|\d\d)\b`)
	// How each month starts in English, Spanish, French and German.
	monthNames = []string{"jan ene", "feb fev", "mar", "apr abr avr", "may mai", "jun juin", "jul juil", "aug ago aou", "sep set", "oct okt", "nov", "dec dic dez"}
)

// numberTheMonth rewrites a leading 28-Jan-2010 or Jan 28, 2010 with the year first.
func numberTheMonth(text string) string {
	parts := namedMonth.FindStringSubmatch(text)
	if parts == nil {
		return text
	}
	name := table.Fold(parts[2] + parts[3])
	month := slices.IndexFunc(monthNames, func(starts string) bool {
		return slices.ContainsFunc(strings.Fields(starts), func(start string) bool { return strings.HasPrefix(name, start) })
	})
	if month < 0 {
		return text
	}
	year, _ := strconv.Atoi(parts[5])
	return fmt.Sprintf("%04d-%d-%s%s", fullYear(year), month+1, parts[1]+parts[4], text[len(parts[0]):])
}

// fullYear reads two digits as EDF does, from 1985 to 2084.
func fullYear(year int) int {
	if year < 85 {
		return year + 2000
	} else if year < 100 {
		return year + 1900
	}
	return year
}

func parseStamp(text string) (stamp, bool) {
	parts := clockPattern.FindStringSubmatch(numberTheMonth(plainSpaces.Replace(text)))
	if parts == nil {
		return stamp{}, false
	}
	number := func(i int) int {
		n, _ := strconv.Atoi(parts[i]) // an absent part is 0
		return n
	}
	hour, minute, second := number(4), number(5)+number(8), number(6)
	if half := strings.ToLower(parts[9]); half != "" {
		if hour %= 12; half == "p" {
			hour += 12
		}
	}
	nanoseconds, _ := strconv.Atoi((parts[7] + "000000000")[:9])
	return stamp{
		date: [3]int{number(1), number(2), number(3)}, dated: parts[1] != "", yearFirst: len(parts[1]) == 4,
		ofDay: time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(nanoseconds),
	}, minute < 60 && second < 60
}

func (s stamp) at(dayFirst bool) (time.Time, bool) {
	d, month, year := s.date[0], s.date[1], s.date[2]
	if s.yearFirst {
		d, year = year, d
	} else if !dayFirst {
		d, month = month, d
	}
	date := time.Date(fullYear(year), time.Month(month), d, 0, 0, 0, 0, time.UTC)
	return date.Add(s.ofDay), date.Day() == d && int(date.Month()) == month
}

// placeStamps turns clock times into onsets from the earliest, and sets the file's start.
func (f *File) placeStamps(stamps []stamp) ([]time.Duration, error) {
	if !stamps[0].dated {
		return f.placeUndated(stamps), nil
	}
	dayFirst, dayStart, daySpan := datedOnsets(stamps, true)
	monthFirst, monthStart, monthSpan := datedOnsets(stamps, false)
	switch {
	case dayFirst == nil && monthFirst == nil:
		return nil, fmt.Errorf("the dates fit neither day/month/year nor month/day/year")
	case dayFirst == nil || monthFirst != nil && monthSpan < daySpan: // a night does not last a month
		f.Start = monthStart
		return monthFirst, nil
	case monthFirst != nil && monthSpan == daySpan && !monthStart.Equal(dayStart):
		f.otherStart = monthStart
	}
	f.Start = dayStart
	return dayFirst, nil
}

func datedOnsets(stamps []stamp, dayFirst bool) (onsets []time.Duration, start time.Time, span time.Duration) {
	times := make([]time.Time, len(stamps))
	for i, s := range stamps {
		var valid bool
		if times[i], valid = s.at(dayFirst); !valid {
			return nil, start, 0
		}
		if i == 0 || times[i].Before(start) {
			start = times[i]
		}
	}
	for _, t := range times {
		onsets, span = append(onsets, t.Sub(start)), max(span, t.Sub(start))
	}
	return onsets, start, span
}

// placeUndated takes each time as the nearest one to the row before, so midnight is crossed.
func (f *File) placeUndated(stamps []stamp) []time.Duration {
	onsets := make([]time.Duration, len(stamps))
	earliest := time.Duration(0)
	for i := 1; i < len(stamps); i++ {
		step := stamps[i].ofDay - stamps[i-1].ofDay
		onsets[i] = onsets[i-1] + step - step.Round(day)
		earliest = min(earliest, onsets[i])
	}
	for i := range onsets {
		onsets[i] -= earliest
	}
	// A list that starts at 00:00:00 counts elapsed time.
	if start := stamps[0].ofDay + earliest; start != 0 {
		f.Start, f.clockOnly = unknownStart.Add((start+day)%day), true
	}
	return onsets
}

// clockLength reads a duration written as h:mm:ss.
func clockLength(cell string) (time.Duration, bool) {
	s, ok := parseStamp(cell)
	return s.ofDay, ok && !s.dated && strings.Count(cell, ":") >= 2
}

func notATime(row table.Row, cell string) error {
	return row.Errorf("%q is neither seconds nor a clock time", table.Excerpt(cell))
}
