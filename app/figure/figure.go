// Package figure describes plots and draws them as PNG or SVG, in either theme.
package figure

import (
	"slices"
	"time"
)

// Figure is panels in a grid, filled row by row.
type Figure struct {
	Columns int // 0 for one
	Panels  []Panel
	// Layout, if it is not nil, takes the place of the grid.
	Layout []Row
	// Cache may be nil. It spares drawing a panel that has a Key again.
	Cache *Cache
}

// Row is the next few panels, side by side.
type Row struct {
	Height float64   // the least, in points
	Widths []float64 // each panel's share
}

// Tile is where a panel lies, in shares of the figure's width and height from its top left.
type Tile struct{ Left, Top, Right, Bottom float64 }

func (f Figure) layout() []Row {
	if f.Layout != nil {
		return f.Layout
	}
	const height = 190
	columns := max(1, f.Columns)
	row := Row{height, slices.Repeat([]float64{1 / float64(columns)}, columns)}
	return slices.Repeat([]Row{row}, (len(f.Panels)+columns-1)/columns)
}

// LeastHeight returns the points that the figure needs.
func (f Figure) LeastHeight() (height float64) {
	for _, row := range f.layout() {
		height += row.Height
	}
	return height
}

// Tiles returns each panel's place.
func (f Figure) Tiles() (tiles []Tile) {
	top, whole := 0.0, f.LeastHeight()
	for _, row := range f.layout() {
		left, bottom := 0.0, top+row.Height/whole
		for _, width := range row.Widths {
			tiles = append(tiles, Tile{left, top, left + width, bottom})
			left = left + width
		}
		top = bottom
	}
	return tiles[:min(len(tiles), len(f.Panels))]
}

// Panel is one plot with labelled axes.
type Panel struct {
	Title, Caption string // the caption explains the panel in one short line
	XLabel, YLabel string
	X, Y           [2]float64 // limits; zero to fit the data
	XNames, YNames []string   // labels for 0, 1, 2… in place of numbers
	Bands          []Band
	Heat           *Heat
	BarRoom        bool // leave the room of a colour bar, to line up with a map
	Series         []Series
	Text           []string                   // lines of text, in place of a plot
	Footer         string                     // a line under the plot
	Downward       bool                       // Y grows downward, as an EEG does on the page
	Clock          func(time.Duration) string // if it is not nil, words an X that is seconds
	Key            string                     // names a panel that is always drawn alike
}

// Colour is a role in the palette.
type Colour int

// The colours.
const (
	Ink Colour = iota
	Faint
	Blue
	Red
	Amber
	Green
	Violet
)

// Style is how a series is drawn.
type Style int

// The styles. Bars are centred on their X.
const (
	Line Style = iota
	Dashed
	Points
	Bars
)

// Series is one set of points. A named one appears in the legend.
type Series struct {
	Name   string
	X, Y   []float64
	Colour Colour
	Style  Style
}

// Band shades a range of X, or of Y if it is Level.
type Band struct {
	From, To float64
	Level    bool
	Colour   Colour
}

// Heat is a map of values over the panel's limits: Values[row][column], the first row at the bottom.
type Heat struct {
	Values    [][]float64
	Low, High float64
	Unit      string // of the colour bar
}

// Steps returns n values from start, step apart.
func Steps(n int, start, step float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = start + float64(i)*step
	}
	return x
}

// Histogram counts values in equal bins from low to high; the first and last take what lies beyond.
func Histogram(name string, values []float64, low, high float64, bins int, colour Colour) Series {
	width := max(high-low, 1e-9) / float64(bins)
	s := Series{Name: name, X: Steps(bins, low+width/2, width), Y: make([]float64, bins), Colour: colour, Style: Bars}
	for _, v := range values {
		s.Y[max(0, min(bins-1, int((v-low)/width)))]++
	}
	return s
}

// Rows returns how many rows of panels there are.
func (f Figure) Rows() int { return len(f.layout()) }
