package draft

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"huso/annotations"
	"huso/internal/problem"
	"huso/recording"
)

// UnknownStart is what EDF+ writes when the start is not known.
var UnknownStart = time.Date(1985, 1, 1, 0, 0, 0, 0, time.UTC)

// SameSamples reports whether two Huso scoring files were made on one recording.
func (f *File) SameSamples(other *File) bool {
	return f.Fingerprint == other.Fingerprint || f.FormerFingerprint == other.FormerFingerprint
}

// MaxMarks is the limit on one scoring, far above real use.
const MaxMarks = recording.MaxAnnotations

// SyntheticWord is how an export says that no person was recorded.
const SyntheticWord = "synthetic"

// File is a scoring outside a study.
type File struct {
	Format string
	Marks  []annotations.Mark
	// Start is the wall clock at onset 0. It is zero when the onsets count from
	// the first sample of whatever recording they belong to.
	Start     time.Time
	Duration  time.Duration // of the recording, if the file states it
	Synthetic bool
	Warnings  []string
	// Problems are those of the warnings that have a remedy.
	Problems []*problem.Problem
	Account  Account
	// Unread are the epochs whose stage was not understood, each with its label as its type.
	Unread []annotations.Mark
	// Settings are those of a Huso scoring file, and nil for any other format.
	Settings map[string]string
	// Scorer is whose marks these are, and Ran the detectors that have run for them, in a Huso scoring file.
	Scorer string
	Ran    []string
	// LeftOut are the marks that a filter has taken from Marks, which a report accounts for.
	LeftOut []annotations.Mark
	// Thresholds are the confidences under which candidates were left out.
	Thresholds map[annotations.Type]float64
	// Reading is a digest of how the recording is read, where a study has joined the file to it.
	Reading string
	// GrownFrom is the length that the recording had when it was scored, if it has grown since; else 0.
	GrownFrom time.Duration
	Context   Context // may be nil
	// ReviewedOnly says that a filter has left the candidates out.
	ReviewedOnly bool
	// Fingerprint is that of the samples that a Huso scoring file was made on.
	Fingerprint string

	FormerFingerprint string
	Open              *annotations.Mark // lasts until the recording ends, which the file does not say
	ClockOnly         bool              // Start's date is a placeholder
	OtherStart        time.Time         // Start with day and month swapped, where the file allows both
}

// Options settle what a file leaves open.
type Options struct {
	StageCodes string        // a name from CodeSets, or a list such as 0=W,1=R
	Scorer     string        // one of several scorers or runs; names the scorer of a file that has none
	Epoch      time.Duration // where the file does not say; 0 for 30 s
	Offset     time.Duration // where a plain hypnogram starts, from the first sample
	Labels     *LabelMap
}

// ErrNotScoring is returned for a file in no supported scoring format.
var ErrNotScoring = errors.New("not a scoring that Huso can read")

var ErrTooManyMarks = fmt.Errorf("more than the limit of %d marks", MaxMarks)

func (f *File) Warnf(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// Filtered returns the file with the marks that pass a filter.
func (f File) Filtered(filter annotations.Filter) File {
	kept, leftOut := filter.Part(f.Marks)
	f.Marks = kept
	f.LeftOut = slices.Concat(f.LeftOut, leftOut)
	if filter.MinConfidence != nil {
		f.Thresholds = filter.MinConfidence
	}
	f.ReviewedOnly = f.ReviewedOnly || filter.ReviewedOnly
	return f
}

// Warn adds a warning that has a remedy.
func (f *File) Warn(p *problem.Problem) {
	f.Warnings = append(f.Warnings, p.Error())
	f.Problems = append(f.Problems, p)
}
