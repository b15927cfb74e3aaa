package pdf

import (
	"image/color"
	"io"
	"slices"

	"codeberg.org/go-pdf/fpdf"

	"huso/viewer"
)

// sheet is a PDF with the few things that a report draws. Lengths are in millimetres.
type sheet struct {
	*fpdf.Fpdf
	fonts         fontSet
	width, bottom float64
}

const (
	left      = 16.0
	rowHeight = 4.5
)

var ink = &viewer.Light

func newSheet(letter bool) *sheet {
	size := "A4"
	if letter {
		size = "Letter"
	}
	pdf := fpdf.New("P", "mm", size, "")
	width, height := pdf.GetPageSize()
	s := &sheet{Fpdf: pdf, fonts: loadFonts(pdf), width: width - 2*left, bottom: height - 17}
	s.SetMargins(left, 16, left)
	s.SetCellMargin(0)
	s.SetAutoPageBreak(true, height-s.bottom)
	s.SetCreator("Huso", true)
	return s
}

// pen is how text is set.
type pen struct {
	size   float64 // points
	bold   bool
	colour color.RGBA
}

var (
	plain   = pen{8.5, false, ink.Text}
	faint   = pen{7.5, false, ink.Faint}
	titling = pen{10.5, true, ink.Accent}
)

func (s *sheet) use(family string, p pen) {
	weight := ""
	if p.bold && family == embeddedFamily {
		weight = "B"
	}
	s.SetFont(family, weight, p.size)
	s.SetTextColor(int(p.colour.R), int(p.colour.G), int(p.colour.B))
}

// paragraph flows text from the left margin, over pages if need be.
func (s *sheet) paragraph(text string, p pen) {
	s.SetX(left)
	for _, r := range s.fonts.runs(text) {
		s.use(r.family, p)
		s.Write(p.size*0.48, r.text)
	}
	s.Ln(p.size * 0.48)
}

func (s *sheet) widthOf(text string, p pen) (width float64) {
	for _, r := range s.fonts.runs(text) {
		s.use(r.family, p)
		width += s.GetStringWidth(r.text)
	}
	return width
}

// Where a label lies against its x.
const (
	startsAt = 0.0
	centred  = 0.5
	endsAt   = 1.0
)

// label sets one line with the middle of its capitals at y, smaller if it is wider than room.
func (s *sheet) label(text string, x, y, anchor, room float64, p pen) {
	width := s.widthOf(text, p)
	if width > room {
		p.size, width = p.size*room/width, room
	}
	x -= anchor * width
	for _, r := range s.fonts.runs(text) {
		s.use(r.family, p)
		s.Text(x, y+p.size*0.125, r.text)
		x += s.GetStringWidth(r.text)
	}
}

func (s *sheet) box(x, y, w, h float64, c color.RGBA) {
	s.SetFillColor(int(c.R), int(c.G), int(c.B))
	s.Rect(x, y, w, h, "F")
}

// makeRoom starts a new page unless this much is left, and returns where to go on.
func (s *sheet) makeRoom(height float64) float64 {
	if s.GetY()+height > s.bottom {
		s.AddPage()
	}
	return s.GetY()
}

func (s *sheet) heading(text string, room float64) {
	s.Ln(3)
	s.makeRoom(room + 7)
	s.paragraph(text, titling)
	s.Ln(0.8)
}

// block is something that takes one of two columns.
type block struct {
	height float64
	draw   func(x, y, width float64)
}

// columns sets blocks in order, each in the column that is shorter so far.
func (s *sheet) columns(blocks []block) {
	const gutter, below = 8, 3.5
	width := (s.width - gutter) / 2
	ends := []float64{s.GetY(), s.GetY()}
	for _, b := range blocks {
		if slices.Min(ends)+b.height > s.bottom {
			s.AddPage()
			ends = []float64{s.GetY(), s.GetY()}
		}
		column := slices.Index(ends, slices.Min(ends))
		b.draw(left+float64(column)*(width+gutter), ends[column], width)
		ends[column] += b.height + below
	}
	s.SetY(slices.Max(ends) - below)
}

// rows is a block of named rows whose other cells are set to the right.
func (s *sheet) rows(title string, rows [][]string, header bool) block {
	return block{rowHeight*float64(len(rows)+1) + 1, func(x, y, width float64) {
		s.label(title, x, y+rowHeight/2, startsAt, width, titling)
		for i, row := range rows {
			top, p := y+1+rowHeight*float64(i+1), plain
			cell := min(24, 0.62*width/float64(len(row)-1))
			if header && i == 0 {
				p = faint
			} else {
				s.box(x, top, width, 0.1, ink.StrongGrid)
			}
			s.label(row[0], x, top+rowHeight/2, startsAt, width-cell*float64(len(row)-1), p)
			for k, text := range row[1:] {
				s.label(text, x+width-cell*float64(len(row)-2-k), top+rowHeight/2, endsAt, cell-1, p)
			}
		}
	}}
}

// WriteLines writes a title and some paragraphs.
func WriteLines(w io.Writer, lines []string) error {
	s := newSheet(false)
	s.AddPage()
	s.paragraph(lines[0], pen{17, true, ink.Text})
	for _, line := range lines[1:] {
		s.paragraph(line, pen{10, false, ink.Text})
	}
	return s.Output(w)
}
