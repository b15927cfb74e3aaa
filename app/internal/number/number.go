// Package number holds the figure that may be undefined.
package number

import (
	"math"
	"strconv"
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
