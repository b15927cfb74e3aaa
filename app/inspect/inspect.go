package inspect

import (
	"cmp"
	"context"
	"slices"
	"time"

	"huso/analysis/dsp/tfmap"
	"huso/analysis/spindle"
	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
)

// Subject is what is inspected: a mark, a selection on a channel, or an epoch.
type Subject struct {
	Span    recording.Span
	Channel string
	Mark    *annotations.Mark
	Epoch   bool
}

// The ways of looking. The first picks by the kind of mark or channel.
var (
	detectorLens = i18n.Later("As the detector sees it")
	morletLens   = i18n.Later("Morlet fit")
	Lenses       = append([]string{detectorLens, morletLens}, mapLenses...)
)

// Options are the inspector's controls.
type Options struct {
	Lens   string // one of Lenses; empty for the first
	Morlet spindle.MorletOptions
	Atoms  int // the most that a zone shows; 0 for all
}

// LensName returns the lens in use.
func (o Options) LensName() string { return cmp.Or(o.Lens, detectorLens) }

// Explanation is what the inspector shows.
type Explanation struct {
	Text   string
	Figure figure.Figure
	Morlet bool // the Morlet controls apply
	Atoms  int  // in the zone that has most
}

// Work computes an explanation, on any goroutine.
type Work func(context.Context) (Explanation, error)

// Prepare takes what it needs from the study, on the study's goroutine, and returns the slow part.
func Prepare(study *app.Study, subject Subject, options Options, display app.Display) Work {
	lens := options.LensName()
	if subject.Epoch && lens == detectorLens {
		return prepareEpoch(study, subject.Span, display)
	}
	if subject.Mark != nil && lens == detectorLens && explainers[subject.Mark.Type.Kin()[0]] != nil {
		return prepareRule(study, *subject.Mark)
	}
	signal, err := signalOf(study.Recording, subject)
	if err != nil {
		return func(context.Context) (Explanation, error) { return Explanation{}, err }
	}
	if lens == detectorLens && (signal.Role.IsLeg() || subject.Mark != nil && subject.Mark.Type == annotations.LegMovement) {
		return prepareLeg(study, subject, signal, display)
	}
	if lens == detectorLens && subject.Mark != nil && subject.Mark.Type == annotations.ApneaMinute {
		return func(ctx context.Context) (Explanation, error) { return explainMinute(ctx, signal, subject.Span) }
	}
	spindleLike := subject.Mark != nil && subject.Mark.Type == annotations.Spindle || subject.Mark == nil && signal.Role == recording.EEG && subject.Span.Length() <= 5*time.Second
	if lens != morletLens && (lens != detectorLens || !spindleLike) {
		return func(context.Context) (Explanation, error) {
			drawn, err := TimeFrequency(signal, subject.Span, tfmap.Kinds[max(0, slices.Index(mapLenses, lens))])
			return Explanation{Figure: drawn}, err
		}
	}
	return func(ctx context.Context) (Explanation, error) {
		m, err := FitMorlet(ctx, signal, subject.Span, options.Morlet, nil)
		if err != nil {
			return Explanation{}, err
		}
		text := m.Verdict()
		for _, warning := range m.Warnings {
			text += " (" + i18n.Message(warning) + ")"
		}
		if mark := subject.Mark; mark != nil && mark.Confidence.Known && mark.Origin.Method == "default" {
			text = i18n.Tf("Proposed by the default detector, with confidence %.2f.", mark.Confidence.Value) + " " + text
		}
		return Explanation{Text: text, Figure: m.Figure(options.Atoms), Morlet: true, Atoms: m.MostAtoms()}, nil
	}
}

// signalOf returns the subject's channel, or else the one that its detector would read.
func signalOf(r *recording.Recording, subject Subject) (recording.Signal, error) {
	signal, err := r.Signal(subject.Channel)
	if err == nil {
		return signal, nil
	}
	d := detectors.ForType(annotations.Spindle)
	if subject.Mark != nil {
		d = cmp.Or(detectors.ForType(subject.Mark.Type), d)
	}
	groups, err := d.Signals(r, nil)
	if err != nil {
		return signal, err
	}
	return groups[0][0], nil
}
