package count

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/breathing"
	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// Oxygen is measured in sleep, or in a home test in the whole period, where the oximeter has a value.
// A lost flow sensor hides none of it.
type Oxygen struct {
	Mean    number.Figure `json:"mean_pct"`
	Lowest  number.Figure `json:"min_pct"`
	Below90 number.Figure `json:"below_90_min"`
	ODI3    number.Figure `json:"odi3"`
	ODI4    number.Figure `json:"odi4"`
	Burden  number.Figure `json:"hypoxic_burden"` // %·min an hour
	Minutes number.Figure `json:"measured_min"`

	marked, shallow int
}

// Heart is in beats a minute, over the same time.
type Heart struct {
	Mean    number.Figure `json:"mean_bpm"`
	Lowest  number.Figure `json:"min_bpm"`
	Highest number.Figure `json:"max_bpm"`
}

var needsRecording = i18n.Later("it is measured on the recording, which is not at hand")

func (n *night) oxygen(e events) Oxygen {
	var saturation breathing.Saturation
	if n.signals != nil {
		saturation = n.signals.oxygen
	}
	all := n.asleep(slices.DeleteFunc(n.desaturations(), func(m annotations.Mark) bool { return !n.inPeriod(m.Onset) }))
	fallsBy := func(points float64) int {
		return countWhere(all, func(m *annotations.Mark) bool { return m.FallsBy(points) })
	}
	scored := n.scored(annotations.Desaturation) || saturation != nil
	depthsKnown := saturation != nil || !slices.ContainsFunc(all, func(m annotations.Mark) bool { return !m.Amplitude.Known })
	judged := n.judged(n.base, annotations.OfOxygen, all)
	values := valuesIn(saturation, analysis.Without(n.base, n.lost(annotations.OfOxygen)))

	const rounding = 0.05 // stored percentages are seldom whole
	below := floats.Count(func(v float64) bool { return v < 90-rounding }, values)
	o := Oxygen{
		Mean:    meanOf(values),
		Below90: number.KnownIf(len(values) > 0, float64(below)/60),
		Minutes: number.KnownIf(len(values) > 0, float64(len(values))/60),
		ODI3:    hourly(number.KnownIf(scored, fallsBy(3)), judged),
		ODI4:    hourly(number.KnownIf(scored && depthsKnown, fallsBy(4)), judged),
		Burden:  hourly(number.KnownIf(len(values) > 0 && e.scored, hypoxicArea(saturation, annotations.Spans(e.marks))), judged),
	}
	o.Lowest, _ = extremesOf(values)
	if n.scored(annotations.Desaturation) {
		o.marked, o.shallow = fallsBy(3), len(all)-fallsBy(3)
	}
	n.because("oxygen", n.signals == nil, needsRecording)
	n.because("oxygen", saturation == nil, i18n.Later("no oximeter has a value"))
	n.explainTime("oxygen", n.base)
	n.because("oxygen", len(values) == 0, i18n.Later("its sensors are lost throughout"))
	n.because("oxygen.odi4", scored && !depthsKnown, i18n.Later("the desaturations' depths are not known"))
	n.because("oxygen.hypoxic_burden", len(values) > 0 && !e.scored, i18n.Later("breathing has not been scored"))
	return o
}

// hypoxicArea returns, in %·min, the area between the SpO2 and its highest value in the 100 s before each event's end
// (Azarbarzin et al., 2019). No second counts twice.
func hypoxicArea(x breathing.Saturation, events []recording.Span) (area float64) {
	if len(events) == 0 || x == nil {
		return 0
	}
	before, after := dipWindow(x, events)
	done := 0
	for _, event := range events {
		end := min(len(x), max(0, int(event.End.Seconds())))
		_, baseline := series.Range(x[max(0, end-dipReach):min(len(x), end+1)])
		for i := max(done, end+before); i <= end+after && i < len(x); i++ {
			if x[i] < baseline {
				area += baseline - x[i]
			}
		}
		done = max(done, end+after+1)
	}
	return area / 60
}

const dipReach = 100 // seconds

// dipWindow returns the seconds from an event's end to the two peaks around the night's average dip.
func dipWindow(x breathing.Saturation, events []recording.Span) (before, after int) {
	average := make([]float64, 2*dipReach+1)
	for k := range average {
		sum, counted := 0.0, 0.0
		for _, event := range events {
			if i := int(event.End/time.Second) + k - dipReach; i >= 0 && i < len(x) && !math.IsNaN(x[i]) {
				sum, counted = sum+x[i], counted+1
			}
		}
		average[k] = sum / counted
	}
	series.Bridge(average)
	const earliest, latest = -10, 50 // where a nadir can lie
	nadir := dipReach + earliest + floats.MinIdx(average[dipReach+earliest:dipReach+latest])
	climb := func(step int) int {
		const ripple = 0.1 // points by which the average may fall again before its peak
		peak := nadir
		for k := nadir; k >= 0 && k < len(average) && average[k] >= average[peak]-ripple; k += step {
			if average[k] > average[peak] {
				peak = k
			}
		}
		return peak - dipReach
	}
	return climb(-1), climb(1)
}

func (n *night) heart() Heart {
	var rates []float64
	if n.signals != nil {
		rates = valuesIn(n.signals.heartRate, n.base)
	}
	h := Heart{Mean: meanOf(rates)}
	h.Lowest, h.Highest = extremesOf(rates)
	n.because("heart", n.signals == nil, needsRecording)
	n.explainTime("heart", n.base)
	n.because("heart", len(rates) == 0, i18n.Later("no ECG or pulse has a value"))
	return h
}
