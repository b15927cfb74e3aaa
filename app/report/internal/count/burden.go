package count

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/breathing"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// hypoxicArea returns, in %·min, the area between the SpO2 and its highest value in the 100 s before each event's end
// (Azarbarzin et al., 2019). No second counts twice. dips is false if the usual window had to stand in for the night's own.
func hypoxicArea(x breathing.Saturation, events []recording.Span) (area float64, dips bool) {
	if len(events) == 0 || x == nil {
		return 0, true
	}
	before, after, dips := dipWindow(x, events)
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
	return area / 60, dips
}

const dipReach = 100 // seconds

// dipWindow returns the seconds from an event's end to the two peaks around the night's average dip.
func dipWindow(x breathing.Saturation, events []recording.Span) (before, after int, dips bool) {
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
	before, after = climb(-1), climb(1)
	const leastDip = 0.4 // points on each side; under it the average's ripple would set the window
	if depth := min(average[dipReach+before], average[dipReach+after]) - average[nadir]; !(depth >= leastDip) {
		return usualWindowStart, usualWindowEnd, false
	}
	return before, after, true
}

// The usual window, in seconds from an event's end.
const usualWindowStart, usualWindowEnd = -5, 45
