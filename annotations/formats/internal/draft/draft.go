// Package draft is what every reader of scorings builds: rows as the file words them, which Finish gives
// their meaning, and an account of what became of each.
package draft

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"huso/annotations"
	"huso/internal/table"
	"huso/recording"
)

// Entry is a mark as a file words it. Its Type holds the label until finish has given it a meaning.
type Entry struct {
	annotations.Mark
	line        int              // 0 in a file that has none
	Rows        int              // how many of the file's rows it stands for
	StageColumn bool             // the file says that this is a stage, whatever the label
	ToTheEnd    bool             // it lasts until the recording ends
	MayLast     bool             // a column that is not read may give its duration
	Detail      string           // a second column that may give the kind or the side
	Presumed    annotations.Type // what the format's habit makes of a label that says nothing

	label   string
	meaning *reading
	isStage bool
	fate    Fate
}

// where names an entry for a message.
func (e *Entry) where() string {
	if e.line > 0 {
		return fmt.Sprintf("line %d", e.line)
	}
	return fmt.Sprintf("%g s", e.Onset.Seconds())
}

// Draft is what every reader produces. finish gives labels and digits their meaning.
type Draft struct {
	File
	Entries []Entry
	Codes   string        // the convention for digits, if the format fixes one
	Epoch   time.Duration // if the file states it
	ByClock bool          // the onsets come from clock times
	// OwnTable is true of Huso's events table, whose stages are spelled one way.
	OwnTable bool
	// ChosenScorer stands in for Options.Scorer once a part of that has chosen a sheet.
	ChosenScorer *string
}

func (d *Draft) Add(onset, duration time.Duration, label, channel string) *Entry {
	mark := annotations.Mark{Onset: onset, Duration: duration, Type: annotations.Type(cmp.Or(label, "unnamed")), Channel: channel}
	d.Entries = append(d.Entries, Entry{Mark: mark, Rows: 1})
	return &d.Entries[len(d.Entries)-1]
}

// AddAt is add for a file that has lines.
func (d *Draft) AddAt(line int, onset, duration time.Duration, label, channel string) *Entry {
	e := d.Add(onset, duration, label, channel)
	e.line = line
	return e
}

// Seconds converts a time from a file, refusing one that no recording reaches.
func Seconds(value float64) (time.Duration, error) {
	if !(math.Abs(value) <= recording.MaxDuration.Seconds()) {
		return 0, fmt.Errorf("%g s is past the limit of %.0f days", value, recording.MaxDuration.Hours()/24)
	}
	return recording.Seconds(value), nil
}

func (d *Draft) Finish(options Options) (File, error) {
	if len(d.Entries) > MaxMarks {
		return File{}, ErrTooManyMarks
	}
	if d.ChosenScorer != nil {
		options.Scorer = *d.ChosenScorer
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
	for i := range d.Entries {
		d.Account.Rows += d.Entries[i].Rows
	}
	d.mendClockChange()
	d.Marks = make([]annotations.Mark, 0, len(d.Entries))
	d.keepEvents()
	if err := d.keepStages(cmp.Or(d.Epoch, options.Epoch)); err != nil {
		return File{}, err
	}
	d.tally()
	return d.File, nil
}

func (d *Draft) understand(options Options) error {
	if options.Offset != 0 && !d.Account.Untimed {
		d.Warnf("the offset is for a plain hypnogram, and this file has times of its own")
		options.Offset = 0
	}
	in := interpreter{options.Labels, map[string]*reading{}}
	for i := range d.Entries {
		e := &d.Entries[i]
		in.understand(e)
		e.Onset += options.Offset
		e.State = cmp.Or(e.State, annotations.Manual)
		if stated := e.meaning.Seconds; stated.Known && e.Duration == 0 {
			e.Duration = recording.Seconds(min(stated.Value, 2*recording.MaxDuration.Seconds()))
		}
		if e.ToTheEnd {
			e.Duration = max(0, d.Duration-e.Onset)
		}
		if _, err := Seconds(max(e.Onset.Abs(), e.Duration).Seconds()); err != nil {
			return fmt.Errorf("%s: %q: %w", e.where(), table.Excerpt(e.label), err)
		}
	}
	return nil
}
