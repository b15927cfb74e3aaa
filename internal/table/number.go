package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	numberCleaner = strings.NewReplacer("−", "-", "–", "-", "\u00a0", "", "\u202f", "", "\u2009", "", "'", "", "’", "")
	spaceGrouped  = regexp.MustCompile(`^[-+]?\d{1,3}( \d{3})+([.,]\d+)?$`)
	commaGrouped  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
	pointGrouped  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`)
)

// Decimal is the decimal mark of a table.
type Decimal uint8

// The marks. With Unsettled, a value such as 1,234 is refused as ambiguous.
const (
	Unsettled Decimal = iota
	Point
	Comma
)

// Observe settles the mark if cell can be read only one way.
func (d *Decimal) Observe(cell string) {
	if *d != Unsettled || !strings.ContainsAny(cell, ".,") {
		return
	}
	_, asPoint := Point.parse(cell)
	_, asComma := Comma.parse(cell)
	if asPoint && !asComma {
		*d = Point
	} else if asComma && !asPoint {
		*d = Comma
	}
}

// Number reads a finite number, with or without thousands separators.
func (d Decimal) Number(cell string) (float64, error) {
	if d == Unsettled && strings.Count(cell, ",") == 1 && !strings.Contains(cell, ".") && commaGrouped.MatchString(cell) {
		return 0, fmt.Errorf("%q could be a decimal or a thousand: save the numbers with a decimal point and no grouping", cell)
	}
	if value, ok := d.parse(cell); ok {
		return value, nil
	}
	other := Comma
	if d == Comma {
		other = Point
	}
	if value, ok := other.parse(cell); ok {
		return value, nil
	}
	return 0, fmt.Errorf("%q is not a number", Excerpt(cell))
}

// IsNumber reports whether cell is a number under either decimal mark.
func IsNumber(cell string) bool {
	_, err := Point.Number(cell)
	return err == nil
}

func (d Decimal) parse(cell string) (float64, bool) {
	if d != Comma {
		if value, ok := plainNumber(cell); ok {
			return value, true
		}
	}
	cell = numberCleaner.Replace(cell)
	if strings.Contains(cell, " ") && spaceGrouped.MatchString(cell) {
		cell = strings.ReplaceAll(cell, " ", "")
	}
	if d != Comma {
		if commaGrouped.MatchString(cell) {
			cell = strings.ReplaceAll(cell, ",", "")
		}
		return plainNumber(cell)
	}
	if strings.Contains(cell, ".") {
		if !pointGrouped.MatchString(cell) {
			return 0, false
		}
		cell = strings.ReplaceAll(cell, ".", "")
	}
	return plainNumber(strings.Replace(cell, ",", ".", 1))
}

func plainNumber(cell string) (float64, bool) {
	value, err := strconv.ParseFloat(cell, 64)
	return value, err == nil && !math.IsInf(value, 0) && !math.IsNaN(value) && !strings.ContainsAny(cell, "xX_")
}
