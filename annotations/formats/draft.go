package formats

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"huso/annotations"
	"huso/internal/table"
	"huso/recording"
)

// entry is a mark as a file words it. Its Type holds the label.
type entry struct {
	annotations.Mark
	stageColumn bool   // the file says that this is a stage, whatever the label
	toTheEnd    bool   // it lasts until the recording ends
	detail      string // a second column that may give the kind or the side
}

// draft is what every reader produces. finish gives labels and digits their meaning.
type draft struct {
	File
	entries []entry
	codes   string        // the convention for digits, if the format fixes one
	epoch   time.Duration // if the file states it
}

func (d *draft) add(onset, duration time.Duration, label, channel string) *entry {
	d.entries = append(d.entries, entry{Mark: annotations.Mark{Onset: onset, Duration: duration, Type: annotations.Type(cmp.Or(label, "unnamed")), Channel: channel}})
	return &d.entries[len(d.entries)-1]
}

// seconds converts a time from a file, refusing one that no recording reaches.
func seconds(value float64) (time.Duration, error) {
	if !(math.Abs(value) <= recording.MaxDuration.Seconds()) {
		return 0, fmt.Errorf("%g s is past the limit of %.0f days", value, recording.MaxDuration.Hours()/24)
	}
	return recording.Seconds(value), nil
}

// spoiltEpoch matches what systems write among stages for an epoch that cannot be scored. Anywhere else these name events.
var spoiltEpoch = whole(`(?:movement|bewegung|mouvement|movimiento|art[ei]fa[ck]to?)(?: \d)?`)

// takeDetail adds the detail to the label where the two together name an event.
func (e *entry) takeDetail() {
	if e.detail == "" {
		return
	}
	if both := string(e.Type) + " " + e.detail; slices.Contains(annotations.EventTypes, meaningOf(both).kind) {
		e.Type = annotations.Type(both)
	}
}

func (d *draft) finish(options Options) (File, error) {
	if len(d.entries) > MaxMarks {
		return File{}, errTooManyMarks
	}
	for i := range d.entries {
		d.entries[i].takeDetail()
	}
	meanings := map[annotations.Type]meaning{}
	for _, e := range d.entries {
		if _, seen := meanings[e.Type]; !seen {
			meanings[e.Type] = meaningOf(string(e.Type))
		}
	}
	digitsAreStages := d.digitsAreStages(options)
	codes, err := d.codesFor(options, meanings, digitsAreStages)
	if err != nil {
		return File{}, err
	}
	var stretches []stretch
	unknown := map[annotations.Type]int{}
	for _, e := range d.entries {
		if _, err := seconds(max(e.Onset.Abs(), e.Duration).Seconds()); err != nil {
			return File{}, fmt.Errorf("%q: %w", table.Excerpt(string(e.Type)), err)
		}
		e.State = cmp.Or(e.State, annotations.Manual)
		m := meanings[e.Type]
		if e.toTheEnd {
			e.Duration = max(0, d.Duration-e.Onset)
		}
		code, isDigit := stageDigit(string(e.Type))
		// A short note such as "R" or "M" at one instant is no stage, unless it stands among stages.
		namesStage := m.isStage && (e.stageColumn || e.Duration >= 5*time.Second || e.Duration == 0 && m.stage != annotations.Unscored || len(e.Type) > 6)
		switch {
		case namesStage:
			stretches = append(stretches, stretch{e.Mark, m.stage})
		case e.stageColumn || isDigit && digitsAreStages:
			stage, known := codes[code]
			if !isDigit || !known {
				if stage = annotations.Unscored; !spoiltEpoch.MatchString(table.Fold(string(e.Type))) {
					unknown[e.Type]++
				}
			}
			stretches = append(stretches, stretch{e.Mark, stage})
		default:
			if !m.isStage {
				e.Type, e.Channel = m.typeFor(e.Duration), cmp.Or(e.Channel, m.side)
			}
			d.Marks = append(d.Marks, e.Mark)
		}
		if e.toTheEnd && e.Duration == 0 {
			d.open = &annotations.Mark{Onset: e.Onset, Type: TypeNamed(string(e.Type))}
		}
	}
	for _, label := range slices.Sorted(maps.Keys(unknown)) {
		d.warnf("the stage %q has no known meaning; its %d entries are left unscored", table.Excerpt(string(label)), unknown[label])
	}
	if err := d.cutIntoEpochs(stretches, cmp.Or(options.Epoch, d.epoch)); err != nil {
		return File{}, err
	}
	err = d.keepScorer(options.Scorer)
	return d.File, err
}

// digitsAreStages reports whether bare digits outside a stage column are stages:
// the user says so, or they all last whole epochs.
func (d *draft) digitsAreStages(options Options) bool {
	found := false
	for _, e := range d.entries {
		if _, isDigit := stageDigit(string(e.Type)); isDigit && !e.stageColumn {
			if e.Duration == 0 || e.Duration%(10*time.Second) != 0 {
				return options.StageCodes != ""
			}
			found = true
		}
	}
	return found
}

func (d *draft) codesFor(options Options, meanings map[annotations.Type]meaning, digitsAreStages bool) (Codes, error) {
	if list := cmp.Or(d.codes, options.StageCodes); list != "" {
		return ParseCodes(list)
	}
	digits, named := map[int]bool{}, map[annotations.Stage]bool{}
	for _, e := range d.entries {
		if code, isDigit := stageDigit(string(e.Type)); isDigit && (e.stageColumn || digitsAreStages) {
			digits[code] = true
		} else if m := meanings[e.Type]; m.isStage {
			named[m.stage] = true
		}
	}
	// Beside a lettered W, the digits can only be the numbered stages.
	codes := Codes{1: annotations.N1, 2: annotations.N2, 3: annotations.N3}
	if named[annotations.REM] {
		codes[4] = annotations.N3
	}
	for code := range digits {
		if _, known := codes[code]; !known || !named[annotations.Wake] {
			return nil, &CodesError{slices.Sorted(maps.Keys(digits))}
		}
	}
	return codes, nil
}
