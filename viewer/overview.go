package viewer

import (
	"context"
	"math"
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/spectrum"
	"huso/recording"
)

// The overview's resolution.
const (
	overviewColumns = 1600
	overviewTopHz   = 25
	overviewWindow  = 2 // s, which gives bins of 0.5 Hz
)

// Overview is a whole recording's spectrogram and oximetry, in a fixed number of columns.
type Overview struct {
	Channel string
	Levels  [][]float64 // for each column, from 0 to 1 by rising frequency; nil in a gap
	TopHz   float64
	SpO2    []float64 // the lowest in each column; NaN where there is none
}

// NewOverview reads at most 30 s a column, so a week takes no longer than a long night.
func NewOverview(ctx context.Context, r *recording.Recording) (*Overview, error) {
	o := &Overview{}
	columns, column := columnsOf(r)
	if eeg, ok := r.BestEEG(recording.Central, recording.Frontal); ok && eeg.Rate >= 20 {
		if err := o.addSpectrogram(ctx, eeg, columns, column); err != nil {
			return nil, err
		}
	}
	var err error
	o.SpO2, err = Oximetry(ctx, r)
	return o, err
}

func columnsOf(r *recording.Recording) (count int, column func(int) recording.Span) {
	count = max(1, min(overviewColumns, int(r.Duration/(overviewWindow*time.Second))))
	return count, func(i int) recording.Span {
		step := float64(r.Duration) / float64(count)
		return recording.Span{Start: time.Duration(step * float64(i)), End: time.Duration(step * float64(i+1))}
	}
}

// Oximetry returns the lowest SpO2 in each of some equal stretches of the recording; nil if it has no oximeter.
func Oximetry(ctx context.Context, r *recording.Recording) (lowest []float64, err error) {
	columns, column := columnsOf(r)
	if oximeters := r.WithRole(recording.SpO2); len(oximeters) > 0 {
		lowest, err = analysis.Each(ctx, columns, func(_ context.Context, i int) (float64, error) {
			x, _, err := oximeters[0].Samples(nil, column(i))
			x = slices.DeleteFunc(x, func(v float64) bool { return !(v >= 50 && v <= 101) })
			if len(x) == 0 {
				return math.NaN(), err
			}
			return slices.Min(x), err
		})
	}
	return lowest, err
}

func (o *Overview) addSpectrogram(ctx context.Context, eeg recording.Signal, columns int, column func(int) recording.Span) (err error) {
	type space struct {
		reader    analysis.Reader
		estimator *spectrum.Estimator
	}
	o.Channel = eeg.Name
	o.TopHz = min(overviewTopHz, math.Floor(eeg.Rate/2))
	o.Levels, err = analysis.Map(ctx, columns, func(_ context.Context, s *space, i int) ([]float64, error) {
		half := max(3*time.Second, min(15*time.Second, column(i).Length()/2))
		b, err := s.reader.Read(eeg, recording.Span{Start: column(i).Middle(), End: column(i).Middle()}, half, 0)
		if err != nil || len(b.X) < int(eeg.Rate) {
			return nil, err
		}
		if length := int(overviewWindow * eeg.Rate); s.estimator == nil {
			s.estimator = spectrum.NewEstimator(length, spectrum.FastLength(length), eeg.Rate)
		}
		density := s.estimator.Welch(nil, b.X)
		levels := slices.Clone(density[1:min(len(density), 1+int(o.TopHz/s.estimator.Step()))])
		for k, power := range levels {
			// Times the frequency: untilted, the slow waves would take the whole colour scale.
			levels[k] = math.Log(power*float64(k+2) + 1e-30)
		}
		return levels, nil
	})
	all := slices.DeleteFunc(slices.Concat(o.Levels...), func(v float64) bool { return v < -60 })
	lo := series.QuantileInPlace(all, 0.03)
	hi := series.QuantileInPlace(all, 0.99)
	for _, levels := range o.Levels {
		for k := range levels {
			levels[k] = (levels[k] - lo) / max(hi-lo, 1e-9)
		}
	}
	return err
}
