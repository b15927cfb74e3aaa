package recording

import (
	"strings"
)

// Microvolts returns how many µV one unit is, if the unit is a voltage.
func Microvolts(unit string) (float64, bool) {
	switch strings.TrimSuffix(strings.ToLower(strings.TrimSpace(unit)), "s") {
	case "uv", "µv", "μv", "microvolt", "microv", "ƒêv": // the last is Shift JIS read as Windows-1252
		return 1, true
	case "mv", "millivolt":
		return 1e3, true
	case "v", "volt":
		return 1e6, true
	case "nv":
		return 1e-3, true
	}
	return 1, false
}
