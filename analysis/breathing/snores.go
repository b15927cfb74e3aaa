package breathing

import (
	"context"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// SnoreRate is the least that shows a snore's vibration, in Hz.
const SnoreRate = 50

const snoreSteps = 20 // values of the envelope a second

// Snores returns the bursts of vibration in a microphone's signal or a nasal pressure. They are judged against the
// night's own background and, on a pressure, against its breaths, so that no gain matters.
func Snores(ctx context.Context, s recording.Signal) ([]analysis.Event, error) {
	if err := analysis.NeedRate(s, SnoreRate, i18n.Later("snores")); err != nil {
		return nil, err
	}
	const (
		lowest         = 15  // Hz
		background     = 0.3 // the quantile of the envelope that stands for it
		overBackground = 4
		ofTheBreaths   = 0.065 // of the pressure's standard deviation
	)
	envelope := make([]level, recording.Index(s.Duration, snoreSteps))
	plan := analysis.Plan{Length: 10 * time.Minute, Margin: 5 * time.Second, Rate: min(s.Rate, 500)}
	type work struct{ band, mean []float64 }
	swings, _, err := analysis.Blocks(ctx, s, plan, func(w *work, b analysis.Block) float64 {
		w.band = append(w.band[:0], b.X...)
		filter.HighPass(4, lowest, b.Rate).ZeroPhase(w.band)
		floats.Mul(w.band, w.band)
		w.mean = series.MovingMean(w.mean, w.band, int(0.1*b.Rate))
		for i := recording.Index(b.Core.Start, snoreSteps); i < min(int64(len(envelope)), recording.Index(b.Core.End, snoreSteps)); i++ {
			if k := b.Index(recording.Time(i, snoreSteps)); k < len(w.mean) && w.mean[k] > 0 {
				envelope[i] = levelOf(math.Sqrt(w.mean[k]))
			}
		}
		_, sd := series.MeanSD(b.X)
		return sd
	})
	usual := quantileOfLevels(envelope, background)
	if err != nil || usual == 0 {
		return nil, err
	}
	threshold := overBackground * usual.value()
	if s.Role == recording.Flow {
		threshold = max(threshold, ofTheBreaths*series.Median(swings))
	}
	var bursts []recording.Span
	for from, to := range series.Runs(len(envelope), func(i int) bool { return envelope[i].value() > threshold }) {
		bursts = append(bursts, recording.Span{Start: recording.Time(int64(from), snoreSteps), End: recording.Time(int64(to), snoreSteps)})
	}
	var snores []analysis.Event
	for _, span := range analysis.Union(bursts, 200*time.Millisecond) {
		if span.Length() >= 350*time.Millisecond && span.Length() <= 4*time.Second {
			snores = append(snores, analysis.Event{Span: span})
		}
	}
	return snores, nil
}

// level is a positive number to 0.2%, in a quarter of a float64's room: a float32 without its sign and its last 15 bits.
// 0 is for no signal.
type level uint16

const droppedBits = 15

func levelOf(v float64) level {
	return level((math.Float32bits(float32(v)) + 1<<(droppedBits-1)) >> droppedBits)
}

func (l level) value() float64 { return float64(math.Float32frombits(uint32(l) << droppedBits)) }

// quantileOfLevels leaves out those without a signal, and returns 0 if all are.
func quantileOfLevels(levels []level, share float64) level {
	counts := make([]int, math.MaxUint16+1)
	for _, l := range levels {
		counts[l]++
	}
	below := int(share * float64(len(levels)-counts[0]))
	for l := 1; l < len(counts); l++ {
		if below -= counts[l]; below < 0 {
			return level(l)
		}
	}
	return 0
}

// SnoringEpisodes returns the runs of three or more snores, which are sorted, at most 10 s apart.
func SnoringEpisodes(snores []recording.Span) (episodes []recording.Span) {
	for _, run := range runsOf(snores, func(last, next recording.Span) bool { return next.Start-last.End <= 10*time.Second }) {
		episodes = append(episodes, hullOf(run))
	}
	return episodes
}
