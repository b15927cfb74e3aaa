// Package viewer turns a page of a study into pixels: montages, display
// filters, layout, hit testing and drawing. It knows no window toolkit.
package viewer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"huso/analysis/breathing"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// Trace is how one channel or derivation is shown. Its JSON form is part of the settings format.
type Trace struct {
	Signal   string  `json:"signal"`
	Range    float64 `json:"range,omitempty"`  // the signal's units across one lane; 0 fits it to the recording
	PerMM    float64 `json:"per_mm,omitempty"` // µV for each millimetre of the screen; it overrules Range
	HighPass float64 `json:"high_pass,omitempty"`
	LowPass  float64 `json:"low_pass,omitempty"`
	Notch    float64 `json:"notch,omitempty"`
	Colour   string  `json:"colour,omitempty"` // one of Inks; empty follows the role
	Invert   bool    `json:"invert,omitempty"`
	Hidden   bool    `json:"hidden,omitempty"`
}

// Montage is a named stack of traces.
type Montage struct {
	Name   string  `json:"name"`
	Traces []Trace `json:"traces"`
	// AsTicked shows all its traces in every pass. It is set once a person has chosen them.
	AsTicked bool `json:"as_ticked,omitempty"`
}

// Names of the montages that every recording has.
var (
	SleepMontage    = i18n.Later("Sleep")
	RecordedMontage = i18n.Later("As recorded")
)

// NewTrace returns the usual filters and gain for a signal's role.
func NewTrace(s recording.Signal) Trace {
	t := Trace{Signal: s.Name}
	switch {
	case s.Role == recording.EEG || s.Role == recording.EOG:
		t.HighPass, t.LowPass, t.Range = 0.3, 35, 150
	case (s.Role == recording.Chin || s.Role.IsLeg() || s.Role == recording.Snore) && s.Rate > 25:
		t.HighPass, t.LowPass, t.Range = 10, 100, 80
	case s.Role == recording.ECG:
		t.HighPass, t.LowPass = 0.3, 70
	case s.Role == recording.Flow && recording.IsPressure(s.Name):
		t.HighPass, t.LowPass = 0.03, 100
	case s.Role == recording.Flow || s.Role == recording.Effort:
		t.HighPass, t.LowPass = 0.1, 15
	case s.Role == recording.SpO2 || s.Role == recording.Position:
		t.Range = 20
		return t
	case s.Role == recording.PAP:
		t.Range = 20
		return t
	case s.Role == recording.Pulse:
		t.Range = 40
		return t
	}
	if !s.Calibrated || s.Role == recording.Snore {
		t.Range = 0
	}
	return t
}

// Montages returns the sleep montage, with standard derivations, and all the channels as recorded.
func Montages(r *recording.Recording) []Montage {
	sleep := Montage{Name: SleepMontage}
	recorded := Montage{Name: RecordedMontage}
	for i := range r.Channels {
		recorded.Traces = append(recorded.Traces, NewTrace(r.Channel(i)))
	}
	for _, role := range recording.Roles {
		signals := r.WithRole(role)
		switch role {
		case recording.EEG:
			signals = r.ScoringEEG()
		case recording.EOG:
			signals = r.ScoringEOG()
		case recording.LegLeft, recording.LegRight, recording.Leg:
			signals = slices.DeleteFunc(r.Legs(), func(s recording.Signal) bool { return s.Role != role })
		case recording.Other, recording.Movement:
			// A home test's accelerometer is only noise on the page.
			if len(sleep.Traces) > 0 && (len(r.Channels) > 8 || len(r.WithRole(recording.Flow, recording.Effort)) > 0) ||
				role == recording.Movement && isHomeTest(r) {
				continue
			}
		}
		const mostOfARole = 4
		if role != recording.Other {
			signals = signals[:min(len(signals), mostOfARole)]
		}
		for _, s := range signals[:min(len(signals), 16)] {
			sleep.Traces = append(sleep.Traces, NewTrace(s))
		}
	}
	return []Montage{sleep, recorded}
}

// Lane is a trace bound to its signal.
type Lane struct {
	Trace
	Source recording.Signal
	Index  int // in the montage's traces
	// Sigma shows the spindles' band, in place of what the trace's filters pass.
	Sigma bool
}

// SigmaBand returns a lane for laying under an EEG.
func (l Lane) SigmaBand() Lane {
	l.Sigma, l.Colour = true, "violet"
	l.Range, l.PerMM = l.Range/2, l.PerMM/2
	return l
}

// Lanes returns the visible traces that the recording can supply, each with a range.
func (m Montage) Lanes(r *recording.Recording) []Lane {
	var lanes []Lane
	for i, t := range m.Traces {
		s, err := r.Signal(t.Signal)
		if t.Hidden || err != nil {
			continue
		}
		lanes = append(lanes, Lane{Trace: t, Source: s, Index: i})
	}
	parallel(len(lanes), func(i int) {
		if !(lanes[i].Range > 0) {
			lanes[i].Range = lanes[i].fittedRange()
		}
	})
	return lanes
}

func (l Lane) filter() filter.Cascade {
	rate := l.Source.Rate
	if l.Sigma {
		return filter.BandPass(6, 10.5, 16.5, rate)
	}
	return slices.Concat(filter.HighPass(2, l.HighPass, rate), filter.LowPass(2, l.LowPass, rate), filter.Notch(l.Notch, rate))
}

// Filtered returns the displayed values of span, reusing buffer, and the index
// of the first. Enough is read on both sides for the filters to settle, so that
// a page's edge shows no transient. all is the whole buffer, for the next call.
func (l Lane) Filtered(buffer []float64, span recording.Span) (x []float64, first int64, all []float64, err error) {
	cascade, rate := l.filter(), l.Source.Rate
	margin := min(recording.Time(int64(cascade.Settling()), rate), 2*time.Minute)
	all, start, err := l.Source.Samples(buffer, span.Widen(margin))
	if err != nil {
		return nil, 0, all, err
	}
	for from, to := range series.Runs(len(all), func(i int) bool { return !math.IsNaN(all[i]) }) {
		cascade.ZeroPhase(all[from:to])
	}
	first = recording.Index(span.Start, rate)
	return all[first-start : recording.Index(span.End, rate)-start], first, all, nil
}

// fittedRange looks at a few stretches spread over the recording.
func (l Lane) fittedRange() float64 {
	const probes, length = 15, 20 * time.Second
	var heights []float64
	for i := range probes {
		start := max(0, l.Source.Duration-length) / (probes + 1) * time.Duration(i+1)
		x, _, _, _ := l.Filtered(nil, recording.Span{Start: start, End: start + length}) // a failed read shows when the page is drawn
		if height := series.PeakToPeak(x); height > 0 {
			heights = append(heights, height)
		}
	}
	if len(heights) == 0 {
		return 100
	}
	if l.Source.Role == recording.Flow || l.Source.Role == recording.Effort { // an ordinary breath fills most of the lane
		return roundDown(1.7 * series.Quantile(heights, 0.4))
	}
	return roundDown(2 * series.Median(heights))
}

var rangeSteps = []float64{1, 1.5, 2, 3, 5, 7.5, 10}

// roundDown returns the greatest round number that is not above x.
func roundDown(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	step := 1.0
	for _, s := range rangeSteps {
		if s*decade <= x*(1+1e-9) {
			step = s
		}
	}
	return step * decade
}

// StepRange returns the next round range above or below.
func StepRange(current float64, up bool) float64 {
	if !up {
		return max(1e-9, roundDown(current*0.99))
	}
	next := current
	for factor := 1.3; next <= current*1.001; factor *= 1.2 {
		next = roundDown(current * factor)
	}
	return min(1e12, next)
}

// HasValue is false for the numbers by which an oximeter says that it has no reading, such as 0, 127 and 511.
func HasValue(role recording.Role, v float64) bool {
	switch role {
	case recording.SpO2:
		return v >= breathing.LowestSaturation && v <= 100.5
	case recording.Pulse:
		return v >= 20 && v < 250
	default:
		return true
	}
}

func isHomeTest(r *recording.Recording) bool {
	return len(r.WithRole(recording.Flow, recording.Effort)) > 0 && len(r.WithRole(recording.EEG)) == 0
}

// FilteredAs returns the trace with another's filters and polarity.
func (t Trace) FilteredAs(other Trace) Trace {
	t.HighPass, t.LowPass, t.Notch, t.Invert = other.HighPass, other.LowPass, other.Notch, other.Invert
	return t
}

// Departure words how a lane's filters and polarity differ from the standard ones, or is empty.
func (l Lane) Departure() string {
	if l.Sigma {
		return "11–16 Hz"
	}
	var said []string
	if standard := NewTrace(l.Source); l.HighPass != standard.HighPass || l.LowPass != standard.LowPass {
		said = append(said, fmt.Sprintf("%g–%g Hz", l.HighPass, cmp.Or(l.LowPass, l.Source.Rate/2)))
	}
	if l.Notch != 0 {
		said = append(said, i18n.Tf("notch %g", l.Notch))
	}
	if l.Invert {
		said = append(said, i18n.T("inverted"))
	}
	return strings.Join(said, ", ")
}
