package count

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/breathing"
	"huso/analysis/cardiac"
	"huso/analysis/dsp/series"
	"huso/analysis/eegstats"
	"huso/annotations"
	"huso/app/detectors"
	"huso/app/internal/number"
	"huso/recording"
	"huso/viewer"
)

// Signals is what a report needs of a recording. It is measured once, and serves any number of summaries on any goroutine.
type Signals struct {
	recording   *recording.Recording
	oxygen      breathing.Saturation // nil without an oximeter that ever has a value
	heartRate   []float64            // a value a second; NaN where there is none
	heartFrom   string
	fingerprint string
	steps       []step
	oxygenLost  []recording.Span
	clippedFlow []recording.Span
	// flaws are the artifacts that the signals show, whichever detectors have run.
	flaws   []annotations.Mark
	sensors map[annotations.Subject][]sensor
	falls   []breathing.Fall

	further further

	mu       sync.Mutex
	peaks    map[place]*eegstats.Peak
	powers   map[place]*eegstats.Powers
	sigmas   map[place]*sigma
	channels map[string]namedChannel
}

// place is a stretch of a channel.
type place struct {
	channel string
	recording.Span
}

// Measure reads a recording's oximeter and heart, and finds where its sensors are lost. A channel that is missing or of no use is no error.
func Measure(ctx context.Context, night *detectors.Night) (*Signals, error) {
	r := night.Recording()
	s := &Signals{
		recording: r,
		peaks:     map[place]*eegstats.Peak{},
		powers:    map[place]*eegstats.Powers{},
		sigmas:    map[place]*sigma{},
		channels:  map[string]namedChannel{},
	}
	s.fingerprint, _ = r.Fingerprint() // a file that cannot be read fails below
	if oxygen, err := night.Oximetry(ctx); err == nil {
		s.oxygen = oxygen
		s.falls = oxygen.Falls(annotations.SmallestFall)
		s.steps = findSteps(oxygen)
	}
	if err := s.findLosses(ctx, night); err != nil {
		return nil, err
	}
	if err := s.measureHeart(ctx, night); err != nil {
		return nil, err
	}
	if err := s.further.measure(ctx, r); err != nil {
		return nil, err
	}
	// A file that can no longer be read must not pass for one without sensors.
	_, _, err := r.Channel(0).Samples(nil, recording.Span{Start: max(0, r.Duration-time.Second), End: r.Duration})
	return s, cmp.Or(ctx.Err(), err)
}

func (s *Signals) measureHeart(ctx context.Context, night *detectors.Night) error {
	beats, err := night.Heartbeats(ctx)
	if err != nil {
		return err
	}
	rhythm := cardiac.NewRhythm(beats, s.recording.Duration)
	var fromECG []float64
	for i := 0; i < len(rhythm); i += cardiac.RhythmRate {
		const reach = 3 * cardiac.RhythmRate // one odd beat is no rate
		around := rhythm[max(0, i-reach):min(len(rhythm), i+reach+1)]
		fromECG = append(fromECG, math.NaN())
		if !floats.HasNaN(around) {
			fromECG[len(fromECG)-1] = 60 / series.Median(around)
		}
	}
	if number.CountKnown(fromECG) > 0 {
		s.heartRate, s.heartFrom = fromECG, "ECG"
	}
	for _, pulse := range s.recording.WithRole(recording.Pulse) {
		values, err := analysis.EverySecond(ctx, pulse)
		if err != nil {
			return err
		}
		for i, v := range values {
			if !viewer.HasValue(recording.Pulse, v) {
				values[i] = math.NaN()
			}
		}
		values = settled(values)
		if number.CountKnown(values) > 2*number.CountKnown(s.heartRate) {
			s.heartRate, s.heartFrom = values, pulse.Name
		}
	}
	return nil
}

// settled leaves out an oximeter's pulse where it jumps, and around its dropouts, where it is still searching.
func settled(pulse []float64) []float64 {
	const searching = 20   // seconds
	const longestStep = 30 // beats a minute, in a second
	var unsure []recording.Span
	for i, v := range pulse {
		if math.IsNaN(v) || i > 0 && math.Abs(v-pulse[i-1]) > longestStep {
			second := recording.Span{Start: time.Duration(i) * time.Second, End: time.Duration(i+1) * time.Second}
			unsure = append(unsure, second.Widen(searching*time.Second))
		}
	}
	return without(pulse, union(unsure))
}

// without returns a value a second, with none in some spans.
func without(perSecond []float64, spans []recording.Span) []float64 {
	kept := slices.Clone(perSecond)
	for _, span := range spans {
		for i := max(0, int(span.Start/time.Second)); i < len(kept) && time.Duration(i)*time.Second < span.End; i++ {
			kept[i] = math.NaN()
		}
	}
	return kept
}

// remembered returns what is known of some stretches of a signal, and measures the others first.
func remembered[T any](s *Signals, cache map[place]*T, signal recording.Signal, spans []recording.Span,
	measure func(context.Context, recording.Signal, []recording.Span) ([]*T, error),
) ([]*T, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	missing := slices.DeleteFunc(slices.Clone(spans), func(span recording.Span) bool {
		_, done := cache[place{signal.Name, span}]
		return done
	})
	if len(missing) > 0 {
		measured, err := measure(context.Background(), signal, missing)
		if err != nil {
			return nil, err
		}
		for i, span := range missing {
			cache[place{signal.Name, span}] = measured[i]
		}
	}
	values := make([]*T, len(spans))
	for i, span := range spans {
		values[i] = cache[place{signal.Name, span}]
	}
	return values, nil
}

// secondsIn yields the seconds of a recording that start in some spans.
func secondsIn(spans []recording.Span, length int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, span := range spans {
			for i := max(0, int(math.Ceil(span.Start.Seconds()))); i < length && time.Duration(i)*time.Second < span.End; i++ {
				if !yield(i) {
					return
				}
			}
		}
	}
}

// valuesIn returns the known ones of a value a second that lie in some spans.
func valuesIn(perSecond []float64, spans []recording.Span) []float64 {
	values := make([]float64, 0, len(perSecond))
	for i := range secondsIn(spans, len(perSecond)) {
		if !math.IsNaN(perSecond[i]) {
			values = append(values, perSecond[i])
		}
	}
	return values
}
