package table

// Holes counts the rows that are missing from a list whose rows have no times,
// so that what follows them keeps its place.
type Holes struct {
	oneColumn bool // a blank line is then an empty cell, which is how a spreadsheet saves one
	spacing   int  // blank lines before every row, which are layout
	rows      int
}

// NewHoles starts on a list with this many columns.
func NewHoles(columns int) *Holes { return &Holes{oneColumn: columns == 1} }

// Observe is shown the rows from the second on, to recognise a double-spaced file.
func (h *Holes) Observe(row Row) {
	if h.rows == 0 || row.Blank < h.spacing {
		h.spacing = row.Blank
	}
	h.rows++
}

// Before returns the number of rows that are missing just before one.
func (h *Holes) Before(row Row) int {
	const fewestToShowSpacing = 3
	switch {
	case !h.oneColumn:
		return row.Empty
	case h.rows < fewestToShowSpacing:
		return row.Empty + row.Blank
	}
	return row.Empty + row.Blank/(h.spacing+1)
}
