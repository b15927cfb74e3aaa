package report

import (
	"image/color"
	"io"
	"slices"
	"strings"

	"codeberg.org/go-pdf/fpdf"

	"huso/annotations/formats"
	"huso/internal/i18n"
	"huso/viewer"
)

// Study is what a report is made from.
type Study struct {
	Title   string
	Scoring formats.File // already filtered
	Options Options
	SpO2    []float64 // evenly spread over the recording; nil if there is none
}

// A4, in millimetres.
const (
	left      = 18.0
	width     = 174.0
	plotLeft  = left + 26
	plotWidth = width - 26
	bottom    = 275.0
)

type document struct {
	*fpdf.Fpdf
	Study
	Summary
	fonts fontSet
}

// WritePDF writes the report.
func (s Study) WritePDF(w io.Writer) error {
	d := &document{Fpdf: fpdf.New("P", "mm", "A4", ""), Study: s, Summary: Summarise(s.Scoring, s.Options)}
	d.fonts = loadFonts(d.Fpdf)
	d.SetMargins(left, 20, left)
	d.SetAutoPageBreak(true, 297-bottom)
	d.SetCreator("Huso", true)
	d.SetHeaderFuncMode(func() {
		d.SetY(9)
		d.line(d.Caution(), 8.5, true, viewer.Light.Expert)
	}, true)
	d.SetFooterFunc(func() {
		d.SetY(-15)
		d.line(i18n.Tf("Page %d", d.PageNo())+"  ·  Huso  ·  "+i18n.T("Research and teaching software, not a medical device."), 7.5, false, viewer.Light.Faint)
	})
	d.AddPage()
	d.line(i18n.T("Sleep study report"), 18, true, viewer.Light.Text)
	d.line(s.Title, 11, false, viewer.Light.Text)
	if !s.Scoring.Start.IsZero() {
		d.line(i18n.Tf("Recording starts %s", s.Scoring.Start.Format("2006-01-02 15:04:05")), 9, false, viewer.Light.Faint)
	}
	d.drawNight()
	d.drawSections()
	d.drawProvenance()
	d.drawDetails()
	return d.Output(w)
}

func (d *document) style(family string, size float64, bold bool, c color.RGBA) {
	weight := ""
	if bold && family == embeddedFamily {
		weight = "B"
	}
	d.SetFont(family, weight, size)
	d.SetTextColor(int(c.R), int(c.G), int(c.B))
}

func (d *document) line(text string, size float64, bold bool, c color.RGBA) {
	for _, r := range d.fonts.runs(text) {
		d.style(r.family, size, bold, c)
		d.Write(size*0.48, r.text)
	}
	d.Ln(size * 0.48)
}

func (d *document) cell(x, y, w float64, text, align string, size float64, c color.RGBA) {
	d.SetXY(x, y)
	d.style(embeddedFamily, size, false, c)
	d.CellFormat(w, 4.8, text, "", 0, align, false, 0, "")
}

func (d *document) box(x, y, w, h float64, c color.RGBA) {
	d.SetFillColor(int(c.R), int(c.G), int(c.B))
	d.Rect(x, y, w, h, "F")
}

// heading starts a new page unless there is room for this much under it.
func (d *document) heading(text string, room float64) {
	if d.Ln(4); d.GetY()+room+8 > bottom {
		d.AddPage()
	}
	d.SetX(left)
	d.line(text, 11.5, true, viewer.Light.Accent)
	d.Ln(1)
}

// drawSections sets the figures in two columns, sleep first.
func (d *document) drawSections() {
	sections := d.Sections()
	if d.Legs.Movements > 0 {
		sections[0], sections[1] = sections[1], sections[0]
	}
	ends := []float64{d.GetY() + 3, d.GetY() + 3}
	for _, section := range sections {
		column := slices.Index(ends, slices.Min(ends))
		x, y := left+float64(column)*(width/2+4), ends[column]
		d.cell(x, y, width/2-4, section.Title, "L", 10, viewer.Light.Accent)
		for _, row := range section.Rows {
			y += 4.8
			d.box(x+1, y, width/2-6, 0.1, viewer.Light.StrongGrid)
			d.cell(x, y, width/2-4, row[0], "L", 8.5, viewer.Light.Text)
			d.cell(x, y, width/2-4, row[1], "R", 8.5, viewer.Light.Text)
		}
		ends[column] = y + 8
	}
	d.SetXY(left, slices.Max(ends)-4)
}

func (d *document) drawProvenance() {
	d.heading(i18n.T("How it was scored"), 24)
	orNone := func(names []string) string {
		if len(names) == 0 {
			return i18n.T("none named")
		}
		return strings.Join(names, ", ")
	}
	for _, text := range []string{
		i18n.Tf("Scorers: %s.", orNone(d.Scorers)),
		i18n.Tf("Detectors, with method, model and settings: %s.", orNone(d.Detectors)),
		i18n.Tf("Leg movements follow the %s rules. Indices count the events that start in sleep.", d.Legs.Rules),
		i18n.T("Automatic hypopneas need a 3% desaturation or an arousal; with the setting desaturation=4, a 4% one."),
		i18n.Tf("Unreviewed marks and stages: %d. Unreviewed marks are drawn in blue, confirmed ones in red.", d.Unreviewed),
	} {
		d.line(text, 8, false, viewer.Light.Text)
	}
}
