package formats

import (
	"huso/annotations"
	"huso/annotations/formats/internal/draft"
)

// What every reader builds lives beneath them all, in draft. These are the parts of it that callers need.
type (
	// File is a scoring outside a study.
	File = draft.File
	// Context is what follows for each event from the rest of its night.
	Context = draft.Context
	// Circumstances are one event's.
	Circumstances = draft.Circumstances
	// EventKey names an event in a Context.
	EventKey = draft.EventKey
	// Options settle what a file leaves open.
	Options = draft.Options
	// Account says what became of each row of an imported file.
	Account = draft.Account
	// AccountLine is the rows that have one label and one fate.
	AccountLine = draft.AccountLine
	// Fate is what became of a row.
	Fate = draft.Fate
	// LabelMap is a laboratory's own meanings for labels.
	LabelMap = draft.LabelMap
	// Codes say what stage digits mean.
	Codes = draft.Codes
	// CodeSet is a named convention for them.
	CodeSet = draft.CodeSet
	// CodesError asks what a file's digits mean.
	CodesError = draft.CodesError
	// ChoiceError asks which of a file's scorers or runs to read.
	ChoiceError = draft.ChoiceError
)

// The fates.
const (
	Counted  = draft.Counted  // a stage, or an event of a known type
	Noted    = draft.Noted    // kept as a note
	Reported = draft.Reported // it looks like a stage or an event and is not counted, and a warning says so
)

// MaxMarks is the limit on one scoring, far above real use.
const MaxMarks = draft.MaxMarks

// NoStage is what a label map gives a label that leaves an epoch unscored.
const NoStage = draft.NoStage

// ErrNotScoring is returned for a file in no supported scoring format.
var ErrNotScoring = draft.ErrNotScoring

// CodeSets lists the conventions for stage digits.
var CodeSets = draft.CodeSets

// ParseCodes reads the name of a code set, or a list such as 0=W,1=R.
func ParseCodes(text string) (Codes, error) { return draft.ParseCodes(text) }

// ReadLabelMap reads a table of labels and their types.
func ReadLabelMap(path string) (*LabelMap, error) { return draft.ReadLabelMap(path) }

// TypeNamed returns the type that a label stands for; an unknown label stands for itself.
func TypeNamed(label string) annotations.Type { return draft.TypeNamed(label) }

// ListCounts words the commonest of some labels, each with its count.
func ListCounts(counts map[string]int, most int) string { return draft.ListCounts(counts, most) }

// CompareStarts orders two files of one night by their starts, whether or not they are dated.
func CompareStarts(a, b *File) int { return draft.CompareStarts(a, b) }
