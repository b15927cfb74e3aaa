package detectors

import (
	"context"
	"slices"
	"sync"
	"time"

	"huso/analysis/arousal"
	"huso/analysis/breathing"
	"huso/analysis/cardiac"
	"huso/analysis/quality"
	"huso/annotations"
	"huso/recording"
)

// Night keeps what is learnt of one recording, so that each channel is judged once for all detectors. It is safe for concurrent use.
type Night struct {
	recording *recording.Recording

	judging     sync.Mutex // held over leads, for as long as one is being judged
	leads       map[string]quality.Lead
	beats       memo[foundBeats]
	tracks      memo[*breathing.Track]
	saturations memo[breathing.Saturation]
	evidence    latest[arousal.Night]
	networks    latest[[][]float64]
	results     memo[*latest[Result]] // by detector
}

// NewNight returns a night of which nothing is known yet.
func NewNight(r *recording.Recording) *Night {
	return &Night{recording: r, leads: map[string]quality.Lead{}}
}

// nightOf returns the request's night if it is this recording's.
func (r Request) nightOf(rec *recording.Recording) *Night {
	if r.Night != nil && r.Night.recording == rec {
		return r.Night
	}
	return NewNight(rec)
}

// forgetSamples frees what grows with the recording's length. It is measured again if anyone asks.
func (n *Night) forgetSamples() {
	n.tracks.forget()
	n.evidence.forget()
}

func keyOf(s recording.Signal) string { return string(s.Role) + "/" + s.Name }

// Recording returns the recording that the night is of.
func (n *Night) Recording() *recording.Recording { return n.recording }

// Oximetry returns the SpO2 from the first oximeter that has a value, second by second.
func (n *Night) Oximetry(ctx context.Context) (breathing.Saturation, error) {
	return Input{night: n, Signals: n.recording.WithRole(recording.SpO2)}.Saturation(ctx)
}

// WithoutFlow returns the time in which no sensor shows breathing.
func (n *Night) WithoutFlow(ctx context.Context) ([]recording.Span, error) {
	night, err := n.breathing(ctx)
	if err != nil {
		return nil, err
	}
	return night.Unjudged(), nil
}

// ClippedFlow returns the time in which only a clipped sensor could show a hypopnea.
func (n *Night) ClippedFlow(ctx context.Context) []recording.Span {
	night, err := n.breathing(ctx)
	if err != nil { // no flow is not a clipped one
		return nil
	}
	return night.Clipped()
}

func (n *Night) breathing(ctx context.Context) (breathing.Night, error) {
	return Input{night: n}.breathingNight(ctx, n.recording.WithRole(recording.Flow, recording.Effort))
}

// Heartbeats returns the beats of the first ECG that has any, or nil.
func (n *Night) Heartbeats(ctx context.Context) ([]time.Duration, error) {
	for _, ecg := range n.recording.WithRole(recording.ECG) {
		if found, err := n.beatsOf(ctx, ecg); err != nil || found.failure == nil {
			return found.times, err
		}
	}
	return nil, nil
}

// foundBeats keeps the failure of an ECG that shows none, so that it is not searched again.
type foundBeats struct {
	times    []time.Duration
	warnings []string
	failure  error
}

func (n *Night) beatsOf(ctx context.Context, ecg recording.Signal) (foundBeats, error) {
	return n.beats.get(ctx, keyOf(ecg), func(ctx context.Context) (found foundBeats, _ error) {
		found.times, found.warnings, found.failure = cardiac.Beats(ctx, ecg)
		return found, ctx.Err()
	})
}

func (n *Night) lead(ctx context.Context, s recording.Signal) (quality.Lead, error) {
	leads, err := n.judge(unreported(ctx), s)
	return leads[0], err
}

// judge returns each channel's lead. Those that have not been judged are judged in one pass.
func (n *Night) judge(ctx context.Context, signals ...recording.Signal) ([]quality.Lead, error) {
	n.judging.Lock()
	defer n.judging.Unlock()
	leads := make([]quality.Lead, len(signals))
	fresh := slices.DeleteFunc(slices.Clone(signals), func(s recording.Signal) bool {
		_, judged := n.leads[keyOf(s)]
		return judged
	})
	if len(fresh) > 0 {
		var beats []time.Duration
		if slices.ContainsFunc(fresh, func(s recording.Signal) bool { return s.Role == recording.EEG }) {
			beats, _ = n.Heartbeats(ctx) // only a cancellation fails, and that stops the pass too
		}
		judged, err := quality.JudgeEach(ctx, fresh, beats)
		if err != nil {
			return leads, err
		}
		for k, s := range fresh {
			n.leads[keyOf(s)] = judged[k]
		}
	}
	for k, s := range signals {
		leads[k] = n.leads[keyOf(s)]
	}
	return leads, nil
}

// Track returns a flow or effort signal as the breathing rules see it.
func (n *Night) Track(ctx context.Context, s recording.Signal) (*breathing.Track, error) {
	return n.tracks.get(ctx, keyOf(s), func(ctx context.Context) (*breathing.Track, error) {
		track, err := breathing.Measure(ctx, s)
		if err != nil {
			return nil, err
		}
		saturation, _ := n.Oximetry(unreported(ctx)) // without one, nothing is borne out
		track.BearOut(saturation.Falls(annotations.SmallestFall))
		return track, ctx.Err()
	})
}

// Saturation returns an oximeter's values that can be trusted.
func (n *Night) Saturation(ctx context.Context, s recording.Signal) (breathing.Saturation, error) {
	return n.saturations.get(
		ctx,
		keyOf(s),
		func(ctx context.Context) (breathing.Saturation, error) { return breathing.ReadSaturation(ctx, s) },
	)
}
