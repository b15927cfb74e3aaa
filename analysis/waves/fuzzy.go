package waves

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/dsp/wavelet"
)

// Db8 is the wavelet of the two-channel method.
var Db8 = sync.OnceValue(func() wavelet.Wavelet { return wavelet.Daubechies(8) })

// Padded returns x with zeros added up to a multiple of the 128 packets.
func Padded(x []float64) []float64 {
	padded := make([]float64, (len(x)+127)&^127)
	copy(padded, x)
	return padded
}

// Spindles is a Finder: at least 0.6 s of close sigma peaks, judged by six features.
func Spindles(b analysis.Block, o Options) []analysis.Event {
	sigma := Db8().Rebuild(Padded(b.X), 7, 11.0/(Rate/2), 16.0/(Rate/2))[:len(b.X)]
	x := o.steadied(b.Copy())
	var peaks []int
	for i := 1; i < len(sigma)-1; i++ {
		if sigma[i] >= 6 && sigma[i] <= o.limit(70, 200) && sigma[i] > sigma[i-1] && sigma[i] >= sigma[i+1] {
			peaks = append(peaks, i)
		}
	}
	var events []analysis.Event
	for first, last := range series.Runs(len(peaks)-1, func(k int) bool { return seconds(peaks[k+1]-peaks[k]) < 0.13 }) {
		from := max(0, peaks[first]-4)
		to := min(len(sigma), peaks[last]+4)
		if length := seconds(to - from); length < 0.6 || length > o.limit(3, 4) {
			continue
		}
		raw := x[from:to]
		burst := sigma[from:to]
		third := (to - from) / 3
		steps := floats.Distance(raw[1:], raw[:len(raw)-1], 2) // differences, so that slow waves weigh little
		height := series.PeakToPeak(burst)
		var ranges, means []float64
		for k := range 3 {
			ranges = append(ranges, series.PeakToPeak(burst[k*third:][:third]))
			means = append(means, series.Mean(raw[k*third:][:third]))
		}
		power := trapezoid(math.Pow(floats.Distance(burst[1:], burst[:len(burst)-1], 2)/steps, 2), 0.4, 0.62, 2, 3)
		certainty := overall(power,
			trapezoid(height, 14, 26, o.limit(110, 250), o.limit(150, 300)),
			trapezoid(math.Abs(series.Mean(raw)-series.Mean(x[max(0, from-5*Rate):to])), -1, 0, 20, 50),
			trapezoid(math.Abs(stat.Skew(raw, nil)), -1, 0, 0.5, 1.2),
			trapezoid(ranges[1]/max(ranges[0], ranges[2]), 0.6, 1, 4, 6),
			trapezoid(series.PeakToPeak(means), -1, 0, 25, 70))
		if certainty >= o.SpindleCertainty && power > 0.15 {
			frequency := float64(last-first) / seconds(peaks[last]-peaks[first])
			events = append(events, analysis.Event{Span: b.Span(from, to), Confidence: certainty, Frequency: frequency, Amplitude: height})
		}
	}
	return events
}
