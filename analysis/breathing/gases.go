package breathing

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/recording"
)

// ErrNoCO2Unit is returned for a CO2 that could be in mmHg, kPa or per cent.
var ErrNoCO2Unit = errors.New(i18n.Later("the CO2 has no unit of pressure, and none is guessed"))

// ReadCO2 returns the CO2 in mmHg, a value a second; NaN where no body could give it. Of a capnogram it takes each breath's peak.
func ReadCO2(ctx context.Context, s recording.Signal) ([]float64, error) {
	const lowest, highest, breath = 15, 150, 4 // mmHg; seconds on either side
	perUnit := map[string]float64{"mmhg": 1, "torr": 1, "kpa": 7.5}[strings.ToLower(strings.ReplaceAll(s.Unit, " ", ""))]
	if perUnit == 0 {
		return nil, ErrNoCO2Unit
	}
	values, err := analysis.EverySecond(ctx, s)
	if s.Rate > 4 {
		peaks := slices.Clone(values)
		for i := range peaks {
			_, peaks[i] = series.Range(values[max(0, i-breath):min(len(values), i+breath+1)])
		}
		values = peaks
	}
	for i := range values {
		if values[i] *= perUnit; values[i] < lowest || values[i] > highest {
			values[i] = math.NaN()
		}
	}
	return values, err
}

// Pressure is a setting of a PAP device, in cmH2O. Lower is 0 unless it is bilevel.
type Pressure struct{ Upper, Lower float64 }

func (p Pressure) String() string {
	if p.Lower > 0 {
		return fmt.Sprintf("%g/%g", p.Upper, p.Lower)
	}
	return fmt.Sprintf("%g", p.Upper)
}

// Step is some time at one pressure.
type Step struct {
	recording.Span
	Pressure
}

// ReadPressures cuts a pressure channel into steps. A drift of under three quarters of a cmH2O from a step's level is no new step.
func ReadPressures(ctx context.Context, s recording.Signal) (steps []Step, _ error) {
	const cell, newStep, lowest, highest, leastSupport = 30, 0.75, 2.5, 35, 3
	values, err := analysis.EverySecond(ctx, s)
	var uppers, lowers []float64
	end := func(at int) {
		if len(uppers) > 0 {
			level := Pressure{setting(series.Median(uppers)), setting(series.Median(lowers))}
			steps = append(steps, Step{secondsSpan(at-cell*len(uppers), min(at, len(values))), level})
		}
		uppers, lowers = nil, nil
	}
	at := 0
	for ; at < len(values); at += cell {
		x := slices.DeleteFunc(slices.Clone(values[at:min(len(values), at+cell)]), math.IsNaN)
		upper, lower := series.Median(x), 0.0
		if high, low := series.Quantile(x, 0.85), series.Quantile(x, 0.15); high-low >= leastSupport && swingsOften(x, (high+low)/2) {
			upper, lower = high, low
		}
		if !(upper >= lowest && upper <= highest) {
			end(at)
			continue
		}
		if len(uppers) > 0 && max(math.Abs(upper-series.Median(uppers)), math.Abs(lower-series.Median(lowers))) >= newStep {
			end(at)
		}
		uppers, lowers = append(uppers, upper), append(lowers, lower)
	}
	end(at)
	return steps, err
}

// swingsOften tells breaths between two levels from one step.
func swingsOften(x []float64, middle float64) bool {
	rises := 0
	for range series.Runs(len(x), func(i int) bool { return x[i] > middle }) {
		rises++
	}
	return rises >= 3
}

// setting rounds to a whole cmH2O, unless the level is plainly a half.
func setting(level float64) float64 {
	if half := math.Round(2*level) / 2; math.Abs(level-half) < 0.1 {
		return half
	}
	return math.Round(level)
}
