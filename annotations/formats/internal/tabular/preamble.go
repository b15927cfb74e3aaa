package tabular

import (
	"cmp"
	"regexp"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/internal/clock"
	"huso/internal/table"
)

// Lines above a table, folded, in which a file says how long its epochs are and when they start.
var (
	statesEpoch = regexp.MustCompile(
		`(?i)^\W*(?:epoch|epoca|época|epoque|époque|epochen?|rate|time|duraci[oó]n de (?:la )?[eé]poca|dur[eé]e d.[eé]poque)` +
			`[ _-]?(?:length|len|duration|dur|size|l[aä]nge|dauer)?[ _]?\W*(?:s|secs?|seconds)?\W*?\s*(\d{1,3}(?:[.,]\d+)?) ?(?:s|secs?|seconds|segundos|secondes|sekunden)?\W*$`,
	)
	statesStart = regexp.MustCompile(
		`(?i)^\W*(?:(?:recording|scoring|hypnogram)[ _-]?)?(?:start(?:[ _-]?(?:date ?)?time|zeit)?|(?:hora de )?inicio|(?:heure de )?d[eé]but|beginn)[\s:=]+(\S.*)$`,
	)
)

// readPreamble obeys an epoch's length, and for a list of epochs its start, where the lines above a table give them.
func readPreamble(d *draft.Draft, rows []table.Row, untimed bool) error {
	d.Account.Untimed = untimed
	for _, row := range rows {
		line := strings.TrimSpace(strings.Join(row.Cells, " "))
		if parts := statesEpoch.FindStringSubmatch(line); parts != nil {
			if length, err := TypedSeconds(parts[1]); err == nil && length >= time.Second/10 {
				d.Epoch = length
			}
		}
		if parts := statesStart.FindStringSubmatch(line); parts != nil && untimed {
			if start, ok := clock.Parse(parts[1]); ok {
				if _, err := d.PlaceStamps([]clock.Stamp{start}); err != nil {
					return row.Errorf("%w", err)
				}
				d.Account.Untimed, d.ByClock = false, false
			}
		}
	}
	return nil
}

// step returns the time between two values of a list of epochs. Where that is a few seconds, it is no epoch's length.
func step(d *draft.Draft, options draft.Options) time.Duration {
	const longestSample = 10 * time.Second
	step := d.Epoch
	if step > 0 && step <= longestSample {
		d.Epoch = 0
	} else if step == 0 && strings.EqualFold(options.StageCodes, "dreams") {
		step = 5 * time.Second
	}
	return cmp.Or(step, options.Epoch, annotations.DefaultEpoch)
}
