package formats

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"huso/annotations"
	"huso/internal/table"
	"huso/recording"
)

// entry is a mark as a file words it. Its Type holds the label until finish has given it a meaning.
type entry struct {
	annotations.Mark
	line        int              // 0 in a file that has none
	rows        int              // how many of the file's rows it stands for
	stageColumn bool             // the file says that this is a stage, whatever the label
	toTheEnd    bool             // it lasts until the recording ends
	detail      string           // a second column that may give the kind or the side
	presumed    annotations.Type // what the format's habit makes of a label that says nothing

	label   string
	meaning *reading
	isStage bool
	fate    Fate
}

// where names an entry for a message.
func (e *entry) where() string {
	if e.line > 0 {
		return fmt.Sprintf("line %d", e.line)
	}
	return fmt.Sprintf("%g s", e.Onset.Seconds())
}

// draft is what every reader produces. finish gives labels and digits their meaning.
type draft struct {
	File
	entries []entry
	codes   string        // the convention for digits, if the format fixes one
	epoch   time.Duration // if the file states it
	byClock bool          // the onsets come from clock times
	// ownTable is true of Huso's events table, whose stages are spelled one way.
	ownTable bool
	// scorer stands in for Options.Scorer once a part of that has chosen a sheet.
	scorer *string
}

func (d *draft) add(onset, duration time.Duration, label, channel string) *entry {
	mark := annotations.Mark{Onset: onset, Duration: duration, Type: annotations.Type(cmp.Or(label, "unnamed")), Channel: channel}
	d.entries = append(d.entries, entry{Mark: mark, rows: 1})
	return &d.entries[len(d.entries)-1]
}

// addAt is add for a file that has lines.
func (d *draft) addAt(line int, onset, duration time.Duration, label, channel string) *entry {
	e := d.add(onset, duration, label, channel)
	e.line = line
	return e
}

// seconds converts a time from a file, refusing one that no recording reaches.
func seconds(value float64) (time.Duration, error) {
	if !(math.Abs(value) <= recording.MaxDuration.Seconds()) {
		return 0, fmt.Errorf("%g s is past the limit of %.0f days", value, recording.MaxDuration.Hours()/24)
	}
	return recording.Seconds(value), nil
}

func (d *draft) finish(options Options) (File, error) {
	if len(d.entries) > MaxMarks {
		return File{}, errTooManyMarks
	}
	if d.scorer != nil {
		options.Scorer = *d.scorer
	}
	if err := d.understand(options); err != nil {
		return File{}, err
	}
	d.findStages(options)
	if err := d.nameStages(options); err != nil {
		return File{}, err
	}
	d.nameEvents()
	if err := d.keepScorer(options.Scorer); err != nil {
		return File{}, err
	}
	for i := range d.entries {
		d.Account.Rows += d.entries[i].rows
	}
	d.mendClockChange()
	d.Marks = make([]annotations.Mark, 0, len(d.entries))
	d.keepEvents()
	if err := d.keepStages(cmp.Or(d.epoch, options.Epoch)); err != nil {
		return File{}, err
	}
	d.tally()
	return d.File, nil
}

func (d *draft) understand(options Options) error {
	if options.Offset != 0 && !d.Account.Untimed {
		d.warnf("the offset is for a plain hypnogram, and this file has times of its own")
		options.Offset = 0
	}
	in := interpreter{options.Labels, map[string]*reading{}}
	for i := range d.entries {
		e := &d.entries[i]
		in.understand(e)
		e.Onset += options.Offset
		e.State = cmp.Or(e.State, annotations.Manual)
		if stated := e.meaning.Seconds; stated.Known && e.Duration == 0 {
			e.Duration = recording.Seconds(min(stated.Value, 2*recording.MaxDuration.Seconds()))
		}
		if e.toTheEnd {
			e.Duration = max(0, d.Duration-e.Onset)
		}
		if _, err := seconds(max(e.Onset.Abs(), e.Duration).Seconds()); err != nil {
			return fmt.Errorf("%s: %q: %w", e.where(), table.Excerpt(e.label), err)
		}
	}
	return nil
}
