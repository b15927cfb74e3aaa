package systems

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/table"
	"huso/recording"
)

// Codes of the MIT annotation format. A word is 6 bits of code and 10 of time since the last.
const (
	wfdbNormal = 1
	wfdbApnea  = 8 // in a file of minutes; among beats it is an atrial premature one
	wfdbNote   = 22
	wfdbSkip   = 59
	wfdbAux    = 63
)

func isBeat(code int) bool {
	return code >= 1 && code <= 13 || code == 25 || code == 30 || code == 34 || code == 35 || code == 38 || code == 41
}

type wfdbAnnotation struct {
	sample int64
	code   int
	aux    string
}

func parseWFDB(data []byte) ([]wfdbAnnotation, error) {
	var all []wfdbAnnotation
	var sample int64
	word := func(at int) int { return int(data[at]) | int(data[at+1])<<8 }
	for len(data) >= 2 && len(all) <= draft.MaxMarks {
		code, value, size := word(0)>>10, word(0)&1023, 2
		switch {
		case code == 0 && value == 0:
			return all, nil
		case code == wfdbSkip && len(data) >= 6:
			sample, size = sample+int64(int32(word(2)<<16|word(4))), 6
		case code == wfdbAux && len(data) >= 2+value+value%2 && len(all) > 0:
			all[len(all)-1].aux = strings.TrimRight(strings.ToValidUTF8(string(data[2:2+value]), "?"), "\x00")
			size = 2 + value + value%2
		case code == wfdbSkip || code == wfdbAux:
			size = len(data)
		case code < wfdbSkip:
			sample += int64(value)
			if code != 0 {
				all = append(all, wfdbAnnotation{sample: sample, code: code})
			}
		}
		data = data[size:]
	}
	return nil, errors.New("the WFDB annotations are cut off, or the file is something else")
}

// withoutDefinitions drops the notes that describe the file, and returns the rate that its times count in.
func withoutDefinitions(all []wfdbAnnotation, recordRate float64) ([]wfdbAnnotation, float64) {
	rate := recordRate
	all = slices.DeleteFunc(all, func(a wfdbAnnotation) bool {
		if text, stated := strings.CutPrefix(a.aux, "## time resolution:"); stated {
			if resolution, err := table.Point.Number(strings.TrimSpace(text)); err == nil && resolution > 0 {
				rate = resolution
			}
		}
		return a.code == wfdbNote && strings.HasPrefix(a.aux, "##")
	})
	return all, rate
}

// ReadWFDB needs the record's header for the rate. The format has no signature, so that header is also what identifies it.
func ReadWFDB(path string, data []byte) (*draft.Draft, error) {
	header, err := recording.ReadWFDBHeader(path)
	if err != nil {
		return nil, fmt.Errorf(
			"%w: it holds bytes that are not text; if they are WFDB annotations, there is trouble with %w",
			draft.ErrNotScoring,
			err,
		)
	}
	all, err := parseWFDB(data)
	if err != nil {
		return nil, err
	}
	d := &draft.Draft{File: draft.File{Format: "WFDB", Start: header.Start}}
	d.Duration, _ = draft.Seconds(float64(header.Samples) / header.Rate)
	all, rate := withoutDefinitions(all, header.Rate)
	byMinute := len(all) > 1
	for i := 1; i < len(all); i++ {
		byMinute = byMinute && float64(all[i].sample-all[i-1].sample) == 60*rate && (all[i].code == wfdbNormal || all[i].code == wfdbApnea)
	}
	if listsSlpdbEpochs(all) {
		return d, readSlpdb(d, all, rate)
	}
	begun := map[string]int{} // the entries that a bracket has opened
	for _, a := range all {
		at, err := draft.Seconds(float64(a.sample) / rate)
		words := strings.Fields(a.aux)
		switch {
		case err != nil:
			return nil, err
		case byMinute:
			d.Duration = at + time.Minute
			if a.code == wfdbApnea {
				d.Add(at, time.Minute, string(annotations.ApneaMinute), "")
			}
		case isBeat(a.code):
			d.Add(at, 0, string(annotations.Heartbeat), "")
		case a.code == wfdbNote && strings.HasPrefix(a.aux, "("):
			begun[a.aux[1:]] = len(d.Entries)
			d.Add(at, 0, a.aux[1:], "")
		case a.code == wfdbNote && closeBracket(d, begun, a.aux, at):
		case a.code == wfdbNote && len(words) > 0:
			length := 0.0
			if len(words) > 1 { // sleep databases write a label, its seconds, and more
				length, _ = strconv.ParseFloat(words[1], 64)
			}
			if duration, err := draft.Seconds(length); err == nil && duration > 0 {
				d.Add(at, duration, words[0], "")
			} else {
				d.Add(at, 0, a.aux, "")
			}
		}
	}
	for _, label := range slices.Sorted(maps.Keys(begun)) {
		d.Warnf("%q begins at %g s and never ends, so it has no duration", table.Excerpt(label), d.Entries[begun[label]].Onset.Seconds())
	}
	return d, nil
}

// closeBracket ends the event that "(name" began at "name)", as the PhysioNet challenge of 2018 writes them.
func closeBracket(d *draft.Draft, begun map[string]int, aux string, at time.Duration) bool {
	label, closes := strings.CutSuffix(aux, ")")
	i, open := begun[label]
	if closes && open {
		e := &d.Entries[i]
		e.Duration, e.Rows = max(0, at-e.Onset), 2
		delete(begun, label)
	}
	return closes && open
}

// The MIT-BIH polysomnographic database gives each epoch its stage, then codes for the events within it.
var slpdbEpoch = regexp.MustCompile(`^(W|R|MT?|[1-4])( [A-Z]{1,3})*$`)

func listsSlpdbEpochs(all []wfdbAnnotation) bool {
	digits := false
	for _, a := range all {
		if a.code != wfdbNote || !slpdbEpoch.MatchString(strings.TrimSpace(a.aux)) {
			return false
		}
		digits = digits || a.aux[0] <= '4'
	}
	return digits
}

func readSlpdb(d *draft.Draft, all []wfdbAnnotation, rate float64) error {
	d.Codes = "1=N1,2=N2,3=N3,4=N3"
	for _, a := range all {
		if a.sample == 1 { // the first epoch is stamped one sample in
			a.sample = 0
		}
		at, err := draft.Seconds(float64(a.sample) / rate)
		if err != nil {
			return err
		}
		words := strings.Fields(a.aux)
		d.Add(at, annotations.DefaultEpoch, words[0], "").StageColumn = true
		for _, code := range words[1:] {
			d.Add(at, annotations.DefaultEpoch, code+tabular.UntimedSuffix, "").Rows = 0
		}
	}
	return nil
}
