package recording

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/internal/clock"
	"huso/internal/table"
)

// statedInText is what the lines above a text recording's samples say. Either may be zero.
type statedInText struct {
	rate  float64
	start time.Time
}

var (
	rateLine = regexp.MustCompile(
		`(?im)^[%#"\s]*(?:sampl(?:e|ing)[ _]?(?:rate|frequency)|fs)"?\s*(?:\(hz\))?[:=,;\t ]+(\d+(?:[.,]\d+)?) ?(?:hz)?[",;\t ]*$`,
	)
	dominoHeader = regexp.MustCompile(`(?s)^Signal (?:Type|ID): *([^\n]*)\n.*?Sample Rate:.*?\nData:[^\n]*\n`)
	dominoUnit   = regexp.MustCompile(`(?m)^Unit: *(\S+)`)
)

// withoutDeviceHeader rewrites the exports of some devices as plain tables.
func withoutDeviceHeader(text string) (string, statedInText) {
	const longestHeader = 4096
	head := text[:min(len(text), longestHeader)]
	var stated statedInText
	if line := rateLine.FindStringSubmatch(head); line != nil {
		stated.rate, _ = strconv.ParseFloat(strings.Replace(line[1], ",", ".", 1), 64) // it is digits
	}
	if strings.HasPrefix(head, "%OpenBCI") {
		text, stated.start = plainOpenBCI(text)
	} else if header := dominoHeader.FindStringSubmatch(head); header != nil {
		text = plainDomino(header[1], header[0], text[len(header[0]):])
	}
	return text, stated
}

// plainDomino names the columns of one signal's export, whose rows are a clock time and a value, or a value alone.
func plainDomino(signal, header, rows string) string {
	name := strings.TrimSuffix(strings.TrimSpace(signal), "_Type")
	if unit := dominoUnit.FindStringSubmatch(header); unit != nil && labelWithUnit.MatchString("x ("+unit[1]+")") {
		name += " (" + unit[1] + ")"
	}
	if first, _, _ := strings.Cut(strings.TrimSpace(rows), "\n"); strings.Contains(first, ";") {
		name = "Time;" + name
	}
	return name + "\n" + rows
}

// plainOpenBCI keeps the EEG's columns. The clock is when samples reached the computer, and gives only the start.
func plainOpenBCI(text string) (string, time.Time) {
	var plain strings.Builder
	var start time.Time
	channels := 0
	for line := range strings.Lines(text) {
		cells := strings.Split(strings.TrimSpace(line), ",")
		if !table.IsNumber(strings.TrimSpace(cells[0])) {
			channels = max(channels, strings.Count(line, "EXG Channel"))
			continue
		}
		if plain.Len() == 0 {
			channels, start = firstOpenBCIRow(cells, channels)
			for i := range channels {
				fmt.Fprintf(&plain, "EEG %d;", i+1)
			}
		}
		plain.WriteString("\n" + strings.Join(cells[1:min(len(cells), 1+channels)], ";"))
	}
	return plain.String(), start
}

// firstOpenBCIRow counts the EEG's columns where no header has: they follow an index, and three of movement may follow them.
func firstOpenBCIRow(cells []string, named int) (channels int, start time.Time) {
	const movement = 3
	channels = len(cells) - 1
	for i, cell := range cells {
		if stamp, isClock := clock.Parse(strings.TrimSpace(cell)); isClock {
			channels, start = i-1, startAt(stamp, true)
		}
	}
	if slices.Contains([]int{4, 8, 16}, channels-movement) {
		channels -= movement
	}
	return max(0, cmp.Or(named, channels)), start
}
