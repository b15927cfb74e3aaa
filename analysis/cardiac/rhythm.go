package cardiac

import (
	"math"
	"time"

	"gonum.org/v1/gonum/interp"

	"huso/analysis/dsp/series"
	"huso/recording"
)

// RhythmRate is the rate of a Rhythm, in Hz.
const RhythmRate = 2

const (
	perMinute    = 60 * RhythmRate
	longestPause = 3 * time.Second
)

// Rhythm is the RR interval in seconds, evenly sampled; NaN where there are no beats to go by.
type Rhythm []float64

// NewRhythm replaces each interval that is more than half off the median of five by that median, and interpolates without overshoot.
func NewRhythm(beats []time.Duration, duration time.Duration) Rhythm {
	rhythm := make(Rhythm, recording.Index(duration, RhythmRate))
	for i := range rhythm {
		rhythm[i] = math.NaN()
	}
	for from, to := range series.Runs(len(beats)-1, func(k int) bool { return beats[k+1] > beats[k] && beats[k+1]-beats[k] <= longestPause }) {
		if to-from < 5 {
			continue
		}
		var times, intervals []float64
		for k := from; k < to; k++ {
			times = append(times, beats[k+1].Seconds())
			intervals = append(intervals, (beats[k+1] - beats[k]).Seconds())
		}
		for k, median := range series.MovingQuantile(intervals, 2, 1, 0.5) {
			if math.Abs(intervals[k]-median) > median/2 {
				intervals[k] = median
			}
		}
		var curve interp.FritschButland
		if curve.Fit(times, intervals) != nil {
			continue
		}
		for i := max(0, recording.Index(beats[from], RhythmRate)); i < min(int64(len(rhythm)), recording.Index(beats[to], RhythmRate)); i++ {
			rhythm[i] = curve.Predict(float64(i) / RhythmRate)
		}
	}
	return rhythm
}

// Minutes returns the number of minutes that are at least half recorded.
func (r Rhythm) Minutes() int { return (len(r) + perMinute/2) / perMinute }

// Judged reports whether there are beats for most of a minute.
func (r Rhythm) Judged(minute int) bool {
	known := 0
	for _, v := range r[minute*perMinute : min(len(r), (minute+1)*perMinute)] {
		if !math.IsNaN(v) {
			known++
		}
	}
	return known > perMinute*3/4
}

// around returns some minutes of rhythm centred in a minute, with holes bridged.
func (r Rhythm) around(minute int, minutes float64) []float64 {
	x := make([]float64, int(minutes*perMinute))
	for k := range x {
		i := minute*perMinute + labelCentre - len(x)/2 + k
		x[k] = math.NaN()
		if i >= 0 && i < len(r) {
			x[k] = r[i]
		}
	}
	series.Bridge(x)
	return x
}

// labelCentre is where in its minute a window is centred, in samples: the heart answers an apnea late.
const labelCentre = perMinute / 4

// Signal returns the heart rate, in beats a minute, as a trace.
func (r Rhythm) Signal(name string) recording.Signal {
	rates := make([]float64, len(r))
	for i, interval := range r {
		rates[i] = 60 / interval
	}
	s := recording.FromSamples(name, recording.Other, RhythmRate, rates)
	s.Unit, s.Calibrated = "bpm", false
	return s
}
