package viewer

import "slices"

// Sensitivities are the usual ones, in µV for each millimetre of the screen.
var Sensitivities = []float64{1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70}

// PlotWidth returns how much of a page's width the traces take, in device-independent pixels.
func PlotWidth(page float64) float64 { return max(0, page-marginWidth) }

// InMicrovolts reports whether a lane can be set in µV/mm.
func (l Lane) InMicrovolts() bool { return l.Source.Calibrated && UnitName(l.Source) == "µV" }

// Scaled returns the trace one step larger or smaller, by whichever measure it is set in.
func (l Lane) Scaled(larger bool) Trace {
	if l.PerMM == 0 {
		l.Range = StepRange(l.Range, !larger)
		return l.Trace
	}
	i, exact := slices.BinarySearch(Sensitivities, l.PerMM)
	if larger {
		i--
	} else if exact {
		i++
	}
	l.PerMM = Sensitivities[max(0, min(len(Sensitivities)-1, i))]
	return l.Trace
}

// atTrueScale returns the lanes, with the range that a sensitivity in µV/mm gives each at its height.
func (l Layout) atTrueScale(page Page) []Lane {
	lanes := slices.Clone(page.Lanes)
	for i, lane := range lanes {
		if lane.PerMM > 0 && page.Millimetre > 0 && l.Lanes[i].Height > 0 {
			lanes[i].Range = lane.PerMM * float64(l.Lanes[i].Height) / (page.Millimetre * l.Scale)
		}
	}
	return lanes
}
