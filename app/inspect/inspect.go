package inspect

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"huso/analysis/dsp/tfmap"
	"huso/analysis/spindle"
	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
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
	Lens    string // one of Lenses; empty for the first
	Morlet  spindle.MorletOptions
	Zone    int  // of the Morlet view, from 0
	Atoms   int  // the pursuit's step, from 1; 0 for the first
	Hand    Atom // set by hand
	Columns int  // how many plots fit side by side
	// Memory may be nil. It spares fitting the same stretch again at each step.
	Memory *Memory
}

// LensName returns the lens in use.
func (o Options) LensName() string { return cmp.Or(o.Lens, detectorLens) }

// Explanation is what the inspector shows.
type Explanation struct {
	Text   string
	Figure figure.Figure
	Morlet bool // the Morlet controls apply
	Atoms  int  // in the selected zone
	Zones  []recording.Span
	Winner Atom // of this step
}

// ZoneAt returns the zone under a point of the drawn figure, given in shares of its size.
func (e Explanation) ZoneAt(x, y float64) (zone int, hit bool) {
	if e.Figure.Cache == nil {
		return 0, false
	}
	seconds, inside := e.Figure.ValueAt(fitPanelAt, x, y)
	zone = slices.IndexFunc(e.Zones, func(z recording.Span) bool { return z.Contains(recording.Seconds(seconds)) })
	return zone, inside && zone >= 0
}

// Memory keeps the last Morlet fit and its pictures. Its zero value is ready, and safe for concurrent use.
type Memory struct {
	mu    sync.Mutex
	key   fitKey
	fit   Morlet
	cache *figure.Cache
}

type fitKey struct {
	recording *recording.Recording
	channel   string
	span      recording.Span
	options   spindle.MorletOptions
}

func (m *Memory) recall(ctx context.Context, key fitKey, s recording.Signal) (_ Morlet, _ *figure.Cache, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if key != m.key {
		m.key = fitKey{}
		if m.fit, err = FitMorlet(ctx, s, key.span, key.options, nil); err == nil {
			m.key, m.cache = key, &figure.Cache{}
		}
	}
	return m.fit, m.cache, err
}

// Work computes an explanation, on any goroutine.
type Work func(context.Context) (Explanation, error)

// Prepare takes what it needs from the study, on the study's goroutine, and returns the slow part.
func Prepare(study *app.Study, subject Subject, options Options, display app.Display) Work {
	work := prepare(study, subject, options, display)
	start := study.Recording.Start
	return func(ctx context.Context) (Explanation, error) {
		e, err := work(ctx)
		e.Figure.Columns = options.Columns
		for i := range e.Figure.Panels {
			if panel := &e.Figure.Panels[i]; panel.XLabel == i18n.T("Time (s)") { // as on the page
				panel.XLabel = i18n.T("Time")
				panel.Clock = func(t time.Duration) string { return viewer.Clock(start, t) }
			}
		}
		return e, err
	}
}

func prepare(study *app.Study, subject Subject, options Options, display app.Display) Work {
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
	spindleLike := subject.Mark != nil && subject.Mark.Type == annotations.Spindle ||
		subject.Mark == nil && signal.Role == recording.EEG && subject.Span.Length() <= 5*time.Second
	if lens != morletLens && (lens != detectorLens || !spindleLike) {
		return func(context.Context) (Explanation, error) {
			drawn, err := TimeFrequency(signal, subject.Span, tfmap.Kinds[max(0, slices.Index(mapLenses, lens))])
			return Explanation{Figure: drawn}, err
		}
	}
	key := fitKey{study.Recording, signal.Name, subject.Span, options.Morlet}
	return func(ctx context.Context) (Explanation, error) {
		m, cache, err := cmp.Or(options.Memory, &Memory{}).recall(ctx, key, signal)
		if err != nil {
			return Explanation{}, err
		}
		e := m.Lesson(options)
		e.Figure.Cache = cache
		text := e.Text
		for _, warning := range m.Warnings {
			text += " (" + i18n.Message(warning) + ")"
		}
		if mark := subject.Mark; mark != nil && mark.Confidence.Known && mark.Origin.Method == "default" && options.Hand == (Atom{}) {
			text += " " + i18n.Tf("Proposed by the default detector, with confidence %.2f.", mark.Confidence.Value)
		}
		e.Text = text
		return e, nil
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
