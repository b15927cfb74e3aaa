// Package inspect explains marks: what a detector makes of a stretch, as figures.
package inspect

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"huso/analysis/spindle"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/recording"
)

// Morlet is a stretch fitted by the Morlet method.
type Morlet struct {
	spindle.Description
	Options     spindle.MorletOptions
	Probability float64 // the SVM's; 0 if there is no zone, and NaN if the stretch is unlike its examples
	Threshold   float64 // the probability from which the method marks a spindle
	Warnings    []string
	Weights     []Weight

	histograms []spindle.Histogram
}

var embeddedMorlet = sync.OnceValues(func() (spindle.MorletModel, error) { return detectors.MorletModel(nil) })

// FitMorlet fits a stretch of a signal. model is nil for the embedded one.
func FitMorlet(
	ctx context.Context,
	s recording.Signal,
	span recording.Span,
	options spindle.MorletOptions,
	model *detectors.Model,
) (Morlet, error) {
	classifier, err := embeddedMorlet()
	m := Morlet{Options: options, histograms: classifier.Histograms}
	if model != nil {
		classifier, err = detectors.MorletModel(model)
	}
	if err != nil {
		return m, err
	}
	run, recorded := s.RunAt(span.Middle())
	if !recorded {
		return m, fmt.Errorf("there is no signal at %.1f s: it lies in a gap or outside the recording", span.Middle().Seconds())
	}
	// The minutes around it tell whether the channel is sound, without reading the night.
	around := s
	around.Runs = []recording.Span{span.Widen(spindle.LevelReach).Intersect(run)}
	gain, warnings, err := spindle.Survey(ctx, around)
	if err != nil {
		return m, err
	}
	m.Warnings = warnings
	m.Threshold = cmp.Or(options.Threshold, classifier.Threshold)
	m.Description, err = (&spindle.Describer{KeepSteps: true}).Describe(s, span, gain, options)
	if err != nil || m.Features == nil {
		return m, err
	}
	if model != nil {
		options.Microvolts = max(options.Microvolts, model.Settings[detectors.MicrovoltsKey])
	}
	sizes, err := spindle.MeasureSizes(ctx, around, gain, options)
	m.judge(classifier, m.ForModel(sizes))
	return m, err
}

// MostAtoms returns the number of atoms in the zone that has most.
func (m Morlet) MostAtoms() int {
	most := 0
	for _, z := range m.Zones {
		most = max(most, len(z.Atoms))
	}
	return most
}

func (m Morlet) times(span recording.Span) []float64 {
	b := m.Block
	return figure.Steps(len(b.Slice(span)), b.Time(float64(b.Index(span.Start))).Seconds(), 1/b.Rate)
}

func (m Morlet) cut(x []float64, span recording.Span) []float64 {
	return x[m.Block.Index(span.Start):m.Block.Index(span.End)]
}

func band(span recording.Span, colour figure.Colour) figure.Band {
	return figure.Band{From: span.Start.Seconds(), To: span.End.Seconds(), Colour: colour}
}

// Figure is the lesson on the first zone, at the pursuit's step of this many atoms; 0 is the first.
func (m Morlet) Figure(atoms int) figure.Figure {
	return m.Lesson(Options{Atoms: atoms, Columns: 3}).Figure
}

// Lesson lays out the EEG and its fit, and then what led to it.
func (m Morlet) Lesson(o Options) Explanation {
	e := Explanation{Text: m.Verdict(), Morlet: true, Figure: figure.Figure{Columns: o.Columns}}
	f, wide := &e.Figure, o.Columns > 1
	add := func(height float64, perRow int, panels ...figure.Panel) {
		for row := range slices.Chunk(panels, perRow) {
			f.Panels = append(f.Panels, row...)
			f.Layout = append(f.Layout, figure.Row{Height: height, Widths: slices.Repeat([]float64{1 / float64(len(row))}, len(row))})
		}
	}
	across := min(3, max(1, o.Columns))
	if len(m.Zones) == 0 {
		add(200, min(2, across), m.preparation()...)
		return e
	}
	s := m.stepOf(o)
	for _, z := range m.Zones {
		e.Zones = append(e.Zones, z.Span)
	}
	e.Atoms, e.Winner = len(s.zone.Atoms), s.winner.Atom
	if s.own != nil {
		e.Text = s.contest()
	}
	preparation := m.preparation()
	add(140, 1, preparation[0])
	if wide {
		add(330, 2, s.fitPanel(), s.dictionaryPanel())
		f.Layout[1].Widths = []float64{0.64, 0.36}
		add(180, 2, s.residualPanel(), s.errorPanel())
		f.Layout[2].Widths = f.Layout[1].Widths
		add(135, 4, m.featurePanels()...)
		add(200, 3, preparation[1:]...)
		return e
	}
	add(290, 1, s.fitPanel())
	add(215, 1, s.dictionaryPanel())
	add(175, 1, s.residualPanel(), s.errorPanel())
	add(130, 2, m.featurePanels()...)
	add(200, 1, preparation[1:]...)
	return e
}

// fitPanelAt is the fit's place in a lesson, under the EEG.
const fitPanelAt = 1
