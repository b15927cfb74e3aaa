package report

import (
	"context"
	"fmt"

	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app/detectors"
	"huso/app/report/internal/count"
	"huso/app/report/internal/layout"
	"huso/recording"
)

// Summary is a night's figures. An undefined one is null in JSON.
type Summary count.Summary

// The parts of a summary.
type (
	Sleep      = count.Sleep
	Arousals   = count.Arousals
	Breathing  = count.Breathing
	EventKind  = count.EventKind
	Oxygen     = count.Oxygen
	Heart      = count.Heart
	Legs       = count.Legs
	Spindles   = count.Spindles
	Coupling   = count.Coupling
	CO2        = count.CO2
	Snoring    = count.Snoring
	Atonia     = count.Atonia
	Naps       = count.Naps
	Trial      = count.Trial
	Level      = count.Level
	Precision  = count.Precision
	Power      = count.Power
	ByStage    = count.ByStage
	ByPosition = count.ByPosition
	Part       = count.Part
	Basis      = count.Basis
	Progress   = count.Progress
	About      = count.About
	Protocol   = count.Protocol
	Check      = count.Check
	Ledger     = count.Ledger
	Account    = count.Account
	Heading    = count.Heading
	// Place is some time, or the mark that lies there.
	Place = count.Place
)

// The parts of a summary as a person reads it.
type (
	Headline = layout.Headline
	Section  = layout.Section
	Table    = layout.Table
	// WordedAccount is the ledger of one main index.
	WordedAccount = layout.Account
	Sum           = layout.Sum
	Entry         = layout.Entry
	// Line names one by its section and its name, and Lead is where its figure lies in the night.
	Line = layout.Line
	Lead = layout.Lead
)

// Options say how to count.
type Options = count.Options

// Signals is what a report needs of a recording. It is measured once, and serves any number of summaries on any goroutine.
type Signals = count.Signals

// BandEdges are the usual limits of a mild, a moderate and a severe AHI or REI.
var BandEdges = count.BandEdges

// Measure reads a recording's oximeter, heart and flow sensors. A channel that is missing or of no use is no error.
func Measure(ctx context.Context, night *detectors.Night) (*Signals, error) {
	return count.Measure(ctx, night)
}

// Summarise counts a scoring whose marks have been through an annotations.Filter.
func Summarise(file formats.File, o Options) Summary { return Summary(count.Summarise(file, o)) }

// RuleName returns a hypopnea rule as a person reads it.
func RuleName(rule int) string { return rules.HypopneasBy(float64(rule)).Name() }

func (s Summary) worded() layout.Report { return layout.Report{Summary: count.Summary(s)} }

// Headlines returns the main figures that can be had.
func (s Summary) Headlines() []Headline { return s.worded().Headlines() }

// Sections words the figures, leaving out those with nothing to say.
func (s Summary) Sections() []Section { return s.worded().Sections() }

// Tables returns those that have something to say.
func (s Summary) Tables() []Table { return s.worded().Tables() }

// Caution says what a reader must know before trusting the figures, or nothing.
func (s Summary) Caution() string { return s.worded().Caution() }

// Warnings says, in English, which marks break a rule and what was done with them, and which choices could not be followed.
func (s Summary) Warnings() []string { return s.worded().Warnings() }

// Notes says what the figures rest on, and why any cannot be had.
func (s Summary) Notes() []string { return s.worded().Notes() }

// Signed says who signed and when, or that nobody has.
func (s Summary) Signed() string { return s.worded().Signed() }

// Flat returns the JSON fields as one row of a table, named by their path. An undefined figure is an empty cell.
func (s Summary) Flat() (names, values []string) { return s.worded().Flat() }

// Signatures returns a line for each amendment and each signature.
func (s Summary) Signatures() []string { return s.worded().Signatures() }

// Interpretation returns the physician's, if it is of these figures.
func (s Summary) Interpretation() string { return s.worded().Interpretation() }

// Accounts words the ledger.
func (s Summary) Accounts() []WordedAccount { return s.worded().Accounts() }

// Leads returns the lines whose figure comes from one moment or one mark.
func (s Summary) Leads() map[Line]Lead { return s.worded().Leads() }

// Alerts returns the warnings and then the checks, in English, for standard error.
func (s Summary) Alerts() []string {
	alerts := append(s.Warnings(), s.worded().OutsideTheLights()...)
	for _, c := range s.Checks {
		alerts = append(alerts, "check "+c.ID+": "+c.Text)
	}
	if signed := s.About.Signature; signed != nil && signed.Changed {
		alerts = append(
			alerts,
			fmt.Sprintf("the report is not signed: its marks, options or figures are not those that %s signed", signed.By),
		)
	}
	return alerts
}

// ContextTypes are those of the marks that ContextOf reads.
var ContextTypes = count.ContextTypes

// ContextOf works out what an export says of each event beyond the mark itself. r may be nil.
func ContextOf(ctx context.Context, file formats.File, r *recording.Recording, o Options) (formats.Context, error) {
	return count.ContextOf(ctx, file, r, o)
}

// OptionalSections names, in English, those that a laboratory can leave out.
var OptionalSections = layout.OptionalSections
