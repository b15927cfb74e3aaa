// Package number holds the figure that may be undefined.
package number

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"
)

// Figure is a number that is NaN when undefined, and then null in JSON.
type Figure float64

// MarshalJSON keeps six decimals.
func (f Figure) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(f)) || math.IsInf(float64(f), 0) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, math.Round(float64(f)*1e6)/1e6, 'f', -1, 64), nil
}

func (f Figure) String() string {
	if math.IsNaN(float64(f)) {
		return "undefined"
	}
	return strconv.FormatFloat(float64(f), 'f', 3, 64)
}

// Known reports whether the figure is defined.
func (f Figure) Known() bool { return !math.IsNaN(float64(f)) }

// KnownIf returns a value, or no figure.
func KnownIf[N int | float64 | Figure](holds bool, value N) Figure {
	if !holds {
		return Figure(math.NaN())
	}
	return Figure(value)
}

// CountKnown returns how many of some values are not NaN.
func CountKnown(values []float64) int {
	return floats.Count(func(v float64) bool { return !math.IsNaN(v) }, values)
}
