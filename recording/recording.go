// Package recording reads polysomnograms a range at a time, at each channel's
// native rate. It never writes to a recording that it has opened.
package recording

import (
	"errors"
	"fmt"
	"math"
	"os"
	"sort"
	"strings"
	"time"

	"huso/internal/table"
)

// Limits, far above real use. A file past one is refused before its data is read.
const (
	MaxChannels    = 2048
	MaxDuration    = 60 * 24 * time.Hour
	MaxRate        = 100_000 // Hz
	MaxAnnotations = 2_000_000
	maxRecordBytes = 128 << 20
	maxTextBytes   = 1 << 30
)

// Channel describes one stored signal.
type Channel struct {
	Label      string
	Unit       string
	Rate       float64 // Hz
	Samples    int64   // stored samples; gaps hold none
	Role       Role
	Transducer string
	// Unplaced is true of a numbered cap's site, whose label does not say where it lies.
	Unplaced bool
}

// Annotation is a note stored inside a recording.
type Annotation struct {
	Onset, Duration time.Duration
	Text            string
}

// Recording is an open file. Reading is safe from several goroutines.
type Recording struct {
	Path      string
	Files     []string // every file that the recording is made of
	Format    string
	Start     time.Time     // wall clock, held as UTC; zero if unknown
	Duration  time.Duration // first to last sample, gaps included
	Runs      []Span        // the stretches between gaps
	Channels  []Channel
	Warnings  []string
	Synthetic bool // written by the demo generator

	stored []time.Duration // for each run, the recorded time before it
	source source
	beats  []time.Duration
	// toPercent is what each oximeter channel is multiplied by.
	toPercent map[int]float64
	inverted  map[string]bool  // by the signal's name
	leads     map[Place]Signal // that a person chose

	opened map[string]os.FileInfo // by path
}

// source is a file format: samples are counted as stored, without gaps.
type source interface {
	read(dst []float64, channel int, first int64) error
	annotations() ([]Annotation, error)
	fingerprint() (string, error)
	Close() error
}

// Options supply what a file does not say, or overrule what it says wrongly.
type Options struct {
	Rate  float64           // Hz, for text recordings
	Unit  string            // of every text channel; in other formats, of the electrical channels
	Units map[string]string // by channel
	Roles map[string]Role   // by channel
	Start time.Time
	// Inverted are the channels, derivations or roles that were recorded upside down.
	Inverted []string
	// Leads name the signals that serve at some places.
	Leads map[Place]string
	// Alone opens one part of a night that is stored in several, as if it were the whole.
	Alone bool
}

// ParseStart reads a date and time as a user types them.
func ParseStart(text string) (time.Time, error) {
	for _, layout := range []string{time.DateTime, "2006-01-02 15:04"} {
		if start, err := time.Parse(layout, strings.Replace(strings.TrimSpace(text), "T", " ", 1)); err == nil {
			return start, nil
		}
	}
	return time.Time{}, fmt.Errorf("%q is not a start time: write it as 2024-05-30 22:15:00", text)
}

// ErrNeedsRate is returned for a text recording opened without Options.Rate.
var ErrNeedsRate = errors.New("a text recording does not state its sampling rate: give it with --rate HZ")

// ErrNotRecording is returned for a file in no supported recording format.
var ErrNotRecording = errors.New("not a recording (EDF, BDF, FIF, EEGLAB, WFDB, BrainVision or columns of samples as text)")

// Open reads a recording's header. The format is recognised by content.
func Open(path string, options Options) (*Recording, error) {
	r := &Recording{Path: path, Files: []string{path}}
	err := r.open(options)
	if err == nil && !options.Alone {
		err = r.joinParts()
	}
	if err == nil {
		err = r.apply(options)
	}
	if err != nil {
		if r.source != nil {
			_ = r.source.Close()
		}
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	r.noteFiles()
	return r, nil
}

// apply guesses the roles and then lets the options overrule the file.
func (r *Recording) apply(options Options) error {
	for i := range r.Channels {
		c := &r.Channels[i]
		c.Role = GuessRole(c.Label, c.Unit, c.Transducer)
	}
	guessTogether(r.Channels)
	for i := range r.Channels {
		c := &r.Channels[i]
		if options.Unit != "" && (c.Role.Electrical() || len(r.Channels) == 1) {
			c.Unit = options.Unit
		}
	}
	for name, unit := range options.Units {
		i, ok := r.Find(name)
		if !ok {
			return r.unknownChannel(name)
		}
		r.Channels[i].Unit = unit
	}
	for name, role := range options.Roles {
		i, ok := r.Find(name)
		if !ok {
			return r.unknownChannel(name)
		}
		r.Channels[i].Role = role
	}
	if !options.Start.IsZero() {
		r.Start = options.Start
	}
	r.toPercent = map[int]float64{}
	for i, c := range r.Channels {
		if c.Role == SpO2 {
			r.toPercent[i] = r.oximeterGain(i)
		}
		if first, _ := r.Find(c.Label); first != i && c.Label != "" {
			r.warnf("channel %q: the label is used twice; name the later one as #%d", c.Label, i+1)
		}
		if _, isVoltage := Microvolts(c.Unit); !isVoltage && c.Role.Electrical() {
			r.warnf("channel %q: the unit (%q) is not a voltage, so amplitudes are uncalibrated", c.Label, c.Unit)
		}
	}
	if err := r.invert(options.Inverted); err != nil {
		return err
	}
	return r.chooseLeads(options.Leads)
}

// setRuns records the stretches that hold samples.
func (r *Recording) setRuns(runs ...Span) error {
	r.Runs, r.stored = runs, make([]time.Duration, len(runs))
	var recorded time.Duration
	for i, run := range runs {
		r.stored[i] = recorded
		recorded += run.Length()
		r.Duration = run.End
	}
	return checkDuration(r.Duration.Seconds())
}

// setSamples is setRuns for one unbroken stretch.
func (r *Recording) setSamples(samples int64, rate float64) error {
	if !(rate > 0 && rate <= MaxRate) {
		return fmt.Errorf("a sampling rate of %g Hz is outside the limits (above 0, up to %d)", rate, MaxRate)
	}
	if err := checkDuration(float64(samples) / rate); err != nil {
		return err
	}
	return r.setRuns(Span{0, Time(samples, rate)})
}

func checkDuration(seconds float64) error {
	if seconds > MaxDuration.Seconds() {
		return fmt.Errorf("it lasts %.0f days; the limit is %.0f", seconds/86400, MaxDuration.Hours()/24)
	}
	return nil
}

func (r *Recording) warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// Gaps returns the stretches without samples.
func (r *Recording) Gaps() []Span {
	var gaps []Span
	for i := 1; i < len(r.Runs); i++ {
		gaps = append(gaps, Span{r.Runs[i-1].End, r.Runs[i].Start})
	}
	return gaps
}

// Read fills dst with physical values in the channel's unit. dst[k] is the
// sample at (first + k) / rate seconds, or NaN in a gap or outside the recording.
func (r *Recording) Read(dst []float64, channel int, first int64) error {
	c := r.Channels[channel]
	nearest := func(t time.Duration) int64 { return int64(math.Round(t.Seconds() * c.Rate)) }
	end, filled := first+int64(len(dst)), first
	from := sort.Search(len(r.Runs), func(i int) bool { return nearest(r.Runs[i].End) >= first })
	for i := from; i < len(r.Runs) && nearest(r.Runs[i].Start) < end; i++ {
		start := nearest(r.Runs[i].Start)
		stored := nearest(r.stored[i])
		count := min(nearest(r.Runs[i].Length()), c.Samples-stored)
		lo, hi := max(filled, start), min(end, start+count)
		if lo >= hi {
			continue
		}
		fillMissing(dst[filled-first : lo-first])
		if err := r.source.read(dst[lo-first:hi-first], channel, stored+lo-start); err != nil {
			return fmt.Errorf("%s can no longer be read: %w", r.Path, table.WithoutPath(err))
		}
		filled = hi
	}
	fillMissing(dst[filled-first:])
	return nil
}

func fillMissing(dst []float64) {
	for i := range dst {
		dst[i] = math.NaN()
	}
}

// Annotations returns the notes in the file, sorted by onset. It may read the whole file.
func (r *Recording) Annotations() ([]Annotation, error) {
	notes, err := r.source.annotations()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Path, err)
	}
	sort.SliceStable(notes, func(i, j int) bool { return notes[i].Onset < notes[j].Onset })
	return notes, nil
}

// Close releases the file.
func (r *Recording) Close() error { return r.source.Close() }
