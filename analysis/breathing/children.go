package breathing

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"time"

	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// ChildrenKey is the setting that chooses their rules.
const ChildrenKey = "children"

// longCentral is the length from which a child's central apnea needs no arousal or desaturation.
const longCentral = 20 * time.Second

// shortestBefore returns the least that an event after some breaths lasts: 10 s, or two of a child's latest breaths.
func (t *Track) shortestBefore(last int, inEvent []bool, o Options) time.Duration {
	const latest = 30
	var periods []float64
	for k := last - 1; k >= 0 && len(periods) < latest && o.Children > 0; k-- {
		if inEvent == nil || !inEvent[k] {
			periods = append(periods, float64(t.breaths[k].to-t.breaths[k].from)/Rate)
		}
	}
	if len(periods) == 0 || o.pause > 0 {
		return cmp.Or(o.pause, shortest)
	}
	return min(shortest, recording.Seconds(2*series.Median(periods)))
}

func (t *Track) halfWindow() int {
	if t.period == 0 {
		return usualHalfWindow
	}
	return max(2, min(usualHalfWindow, int(math.Round(0.5*t.period*Rate))))
}

// window is the time over which a swing is measured.
func (t *Track) window() time.Duration { return recording.Time(int64(2*t.halfWindow()+1), Rate) }

// followFastBreaths smooths less where the sleeper breathes over 26 times a minute, since 1 Hz would halve an infant's breaths.
// rest is what the smoothing has taken away.
func (t *Track) followFastBreaths(rest []float32) {
	const slowest = 26.0 / 60 // Hz
	whole := func(from, to int) []float64 {
		x := slices.Clone(t.X[from:to])
		for i := range x {
			x[i] += float64(rest[from+i])
		}
		return x
	}
	const looks, length = 24, 20 * Rate
	var paces []float64
	for k := 0; k < looks && len(t.X) >= length; k++ {
		from := (len(t.X) - length) * k / looks
		paces = append(paces, paceOf(whole(from, from+length)))
	}
	if pace := series.Median(paces); pace > slowest {
		t.period = 1 / pace
	}
	for from, to := range series.Runs(len(t.X), func(i int) bool { return t.period > 0 && !math.IsNaN(t.X[i]) }) {
		x := whole(from, to)
		smooth := slices.Clone(x)
		filter.LowPass(4, 1.7, Rate).ZeroPhase(smooth)
		for i, v := range smooth {
			t.X[from+i], rest[from+i] = v, float32(x[i]-v)
		}
	}
}

// paceOf returns the frequency that holds much of a stretch's power, up to 66 a minute, or 0.
func paceOf(x []float64) (pace float64) {
	const leastShare = 0.35
	mean, sd := series.MeanSD(x)
	best := leastShare
	for hz := 0.1; hz <= 1.1; hz += 0.02 {
		var sum complex128
		for i, v := range x {
			sum += cmplx.Rect(v-mean, 2*math.Pi*hz*float64(i)/Rate)
		}
		if share := 2 * math.Pow(cmplx.Abs(sum)/float64(len(x))/sd, 2); share > best {
			best, pace = share, hz
		}
	}
	return pace
}
