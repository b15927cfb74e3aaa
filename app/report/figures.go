package report

import (
	"context"

	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app/detectors"
	"huso/app/report/internal/count"
	"huso/app/report/internal/layout"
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
	Power      = count.Power
	ByStage    = count.ByStage
	ByPosition = count.ByPosition
	Part       = count.Part
	Basis      = count.Basis
	Progress   = count.Progress
	About      = count.About
)

// The parts of a summary as a person reads it.
type (
	Headline = layout.Headline
	Section  = layout.Section
	Table    = layout.Table
)

// Options say how to count.
type Options = count.Options

// Signals is what a report needs of a recording. It is measured once, and serves any number of summaries on any goroutine.
type Signals = count.Signals

// BandEdges are the usual limits of a mild, a moderate and a severe AHI or REI.
var BandEdges = layout.BandEdges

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
