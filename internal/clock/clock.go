// Package clock reads dates and times of day as laboratories' systems write them.
package clock

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/internal/table"
)

// Day is a day without a clock change.
const Day = 24 * time.Hour

var (
	stampPattern = regexp.MustCompile(`(?i)^(?:(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})[ T,-]+)?` +
		`(\d{1,3})(?:[:.](\d\d)[:.](\d\d)(?:[.,:](\d{1,9}))?|:(\d\d))\s*(?:([ap])\.? ?m\.?|Z)?$`)
	zoneSuffix = regexp.MustCompile(`^(\d{4}-\d\d-\d\d[T ][\d:.]+)[-+]\d\d:?\d\d$`)
	timeFirst  = regexp.MustCompile(`(?i)^(\d\d?:\d\d:\d\d(?:[.,]\d+)? ?(?:[ap]m)?),? +(\S.{5,})$`)

	plainSpaces = strings.NewReplacer("\u202f", " ", "\u00a0", " ")
	namedMonth  = regexp.MustCompile(`^(?:(\d\d?)[-/. ]+(\pL{3,10})|(\pL{3,10})\.? (\d\d?))[-/., ]+(\d{4}|\d\d)\b`)
	// How each month starts in English, Spanish, French, German, Portuguese, Italian and Dutch.
	monthNames = []string{
		"jan ene gen",
		"feb fev",
		"mar maa mrt",
		"apr abr avr",
		"may mai mag mei",
		"jun juin giu",
		"jul juil lug",
		"aug ago aou",
		"sep set",
		"oct okt out ott",
		"nov",
		"dec dic dez",
	}
)

// Stamp is a clock time as written, before the order of day and month is settled.
type Stamp struct {
	Dated bool
	OfDay time.Duration
	// MayBeMonthFirst is false of a date with dots, which starts with its day. TwelveHour says that AM or PM follows.
	MayBeMonthFirst, TwelveHour bool
	date                        [3]int
	yearFirst                   bool
}

// Parse reads a time of day, with or without a date before or after it. A time zone is passed over.
func Parse(text string) (Stamp, bool) {
	const longest = 60
	if len(text) > longest || strings.Count(text, ":") == 0 && strings.Count(text, ".") < 2 {
		return Stamp{}, false
	}
	text = plainSpaces.Replace(text)
	parts := stampPattern.FindStringSubmatch(text)
	if parts == nil {
		text = timeFirst.ReplaceAllString(zoneSuffix.ReplaceAllString(text, "$1"), "$2 $1")
		parts = stampPattern.FindStringSubmatch(numberTheMonth(text))
	}
	if parts == nil {
		return Stamp{}, false
	}
	number := func(i int) int {
		n, _ := strconv.Atoi(parts[i]) // an absent part is 0
		return n
	}
	hour := number(4)
	minute := number(5) + number(8)
	second := number(6)
	switch strings.ToLower(parts[9]) {
	case "a":
		hour %= 12
	case "p":
		hour = hour%12 + 12
	}
	nanoseconds, _ := strconv.Atoi((parts[7] + "000000000")[:9])
	return Stamp{
		date: [3]int{number(1), number(2), number(3)}, Dated: parts[1] != "", yearFirst: len(parts[1]) == 4,
		MayBeMonthFirst: parts[1] != "" && text[len(parts[1])] != '.', TwelveHour: parts[9] != "",
		OfDay: time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(nanoseconds),
	}, minute < 60 && second < 60
}

// ParseWithDate is Parse for a table that may keep the date in a cell of its own.
func ParseWithDate(date, text string) (Stamp, bool) {
	s, ok := Parse(text)
	if ok && !s.Dated && date != "" {
		return Parse(date + " " + text)
	}
	return s, ok
}

// At returns the instant, and whether the date exists when it is read in that order.
func (s Stamp) At(dayFirst bool) (time.Time, bool) {
	day, month, year := s.date[0], s.date[1], s.date[2]
	if s.yearFirst {
		day, year = year, day
	} else if !dayFirst {
		day, month = month, day
	}
	date := time.Date(fullYear(year), time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return date.Add(s.OfDay), date.Day() == day && int(date.Month()) == month
}

// OfDay returns the time since midnight.
func OfDay(t time.Time) time.Duration { return t.Sub(t.Truncate(Day)) }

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

// Since returns the time from an earlier row's stamp, taking the nearest such time of day, so that midnight is crossed.
// Dates add the whole days between them, read in the order of day and month that makes those fewest.
func (s Stamp) Since(earlier Stamp) time.Duration {
	step := s.OfDay - earlier.OfDay
	if !s.Dated || !earlier.Dated {
		return step - step.Round(Day)
	}
	shortest := time.Duration(math.MaxInt64)
	for _, dayFirst := range []bool{true, false} {
		to, toValid := s.At(dayFirst)
		from, fromValid := earlier.At(dayFirst)
		if toValid && fromValid && to.Sub(from).Abs() < shortest {
			step = to.Sub(from)
			shortest = step.Abs()
		}
	}
	return step
}
