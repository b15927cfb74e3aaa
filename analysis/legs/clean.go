// Package legs detects leg movements in tibial EMG.
package legs

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/internal/problem"
	"huso/internal/simd"
	"huso/recording"
)

// Channels are the signals that one leg is judged by. ECG and Sensor may be nil.
type Channels struct {
	EMG         recording.Signal
	ECG, Sensor *recording.Signal
}

const (
	fastestRate = 256 // Hz; a faster channel is brought down to it
	usualRest   = 1.5 // µV
)

// workingRate keeps a channel's own rate where it can: resampling would only cost time.
func (c Channels) workingRate() float64 { return min(c.EMG.Rate, fastestRate) }

func emgBand(rate float64) filter.Cascade { return filter.BandPass(4, 10, min(100, 0.46*rate), rate) }

// mains removes 50 and 60 Hz, or the frequency that each folds to at this rate.
func mains(rate float64) filter.Cascade {
	return slices.Concat(filter.Notch(min(50, rate-50), rate), filter.Notch(min(60, rate-60), rate))
}

// survey looks at a few stretches. It returns the gain that brings the EMG to plausible µV, and what is wrong with it.
func (c Channels) survey(ctx context.Context) (gain float64, warnings []string, err error) {
	s := c.EMG
	if err := analysis.NeedRate(s, leastEMGRate, i18n.Later("leg EMG")); err != nil {
		return 0, nil, err
	}
	cores := analysis.Cores(s.Runs, 10*time.Second)
	var reader analysis.Reader
	var raw, clean, seconds []float64
	for i := 0; i < len(cores) && ctx.Err() == nil; i += len(cores)/60 + 1 {
		b, err := reader.Read(s, cores[i], time.Second, c.workingRate())
		if err != nil {
			return 0, nil, err
		}
		if len(b.Dead) == 0 {
			emgBand(b.Rate).ZeroPhase(b.X)
			_, before := series.MeanSD(b.Slice(b.Core))
			mains(b.Rate).ZeroPhase(b.X)
			_, after := series.MeanSD(b.Slice(b.Core))
			raw, clean = append(raw, before), append(clean, after)
			for second := range slices.Chunk(b.Slice(b.Core), int(b.Rate)) {
				_, spread := series.MeanSD(second)
				seconds = append(seconds, spread)
			}
		}
	}
	rest := series.Quantile(clean, 0.3)
	if series.Median(raw) > 2*series.Median(clean) {
		warnings = append(warnings, fmt.Sprintf("channel %q carries mains hum, which is filtered out; check its electrodes", s.Name))
	}
	switch {
	case rest == 0:
	case !s.Calibrated:
		unitless := problem.GiveUnit.Newf("channel %q has no voltage unit, so its resting level is taken as %g µV", s.Name, usualRest)
		return usualRest / rest, append(warnings, problem.Warn(ctx, unitless)), nil
	case rest < 0.04 || rest > 200 && series.Quantile(seconds, 0.05) > 100: // and not just restless
		misscaled := problem.CorrectUnit.Newf("channel %q rests at %.2g µV: its unit is probably wrong, and it is rescaled", s.Name, rest)
		warnings = append(warnings, problem.Warn(ctx, misscaled))
		return math.Pow(1000, math.Round(math.Log10(usualRest/rest)/3)), warnings, nil
	}
	return 1, warnings, ctx.Err()
}

// clean filters a block in place, and takes the heartbeat out if there is an ECG.
func (w *work) clean(b analysis.Block, ecg *recording.Signal, gain float64) error {
	floats.Scale(gain, b.X)
	band := append(emgBand(b.Rate), mains(b.Rate)...)
	band.ZeroPhase(b.X)
	if ecg == nil || len(b.X) < int(10*b.Rate) {
		return nil
	}
	heart, err := w.reader.Read(*ecg, b.Span(0, len(b.X)), 0, b.Rate)
	if err != nil || heart.First != b.First || len(heart.X) < len(b.X)-1 {
		return err
	}
	band.ZeroPhase(heart.X)
	n := min(len(b.X), len(heart.X))
	subtractHeart(b.X[:n], heart.X[:n], b.Rate)
	return nil
}

// subtractHeart fits the EMG, second by quiet second, as a short filter of the ECG, and subtracts that.
// A filter, not one gain, because the leg sees the heart from another angle.
func subtractHeart(emg, ecg []float64, rate float64) {
	const taps = 9
	second := int(rate)
	step := max(1, int(math.Round(rate/128)))
	reach := step * (taps / 2)
	var levels []float64
	for at := reach; at+second+reach <= len(emg); at += second {
		levels = append(levels, norm(emg[at:at+second]))
	}
	quiet := series.Quantile(levels, 0.6)
	heartLevel := norm(ecg) / math.Sqrt(float64(len(levels)))
	gram := mat.NewSymDense(taps, nil)
	cross := mat.NewVecDense(taps, nil)
	var autocorrelation [taps]float64
	energy := 0.0
	for k, level := range levels {
		at := reach + k*second
		if level > quiet || norm(ecg[at:at+second]) > 3*heartLevel {
			continue
		}
		energy += level * level
		for i := range taps {
			shifted := ecg[at-reach+i*step:][:second]
			cross.SetVec(i, cross.AtVec(i)+simd.Dot(shifted, emg[at:at+second]))
			autocorrelation[i] += simd.Dot(shifted, ecg[at-reach:][:second])
		}
	}
	for i := range taps {
		for j := i; j < taps; j++ {
			gram.SetSym(i, j, autocorrelation[j-i])
		}
		gram.SetSym(i, i, 1.01*autocorrelation[0])
	}
	var factors mat.Cholesky
	var weights mat.VecDense
	// A fit that explains next to nothing would only carry the ECG's own noise over.
	if !factors.Factorize(gram) || factors.SolveVecTo(&weights, cross) != nil || mat.Dot(&weights, cross) < 0.05*energy {
		return
	}
	inner := emg[reach : len(emg)-reach]
	for i := range taps {
		floats.AddScaled(inner, -weights.AtVec(i), ecg[i*step:][:len(inner)])
	}
}

func norm(x []float64) float64 { return math.Sqrt(simd.Dot(x, x)) }
