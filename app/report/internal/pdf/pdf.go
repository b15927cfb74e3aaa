// Package pdf draws a report.
package pdf

import (
	"cmp"
	"io"
	"slices"
	"strings"
	"time"

	"huso/app/report/internal/count"
	"huso/app/report/internal/layout"
	"huso/internal/i18n"
)

// Options is what a PDF shows besides the figures.
type Options struct {
	Title  string
	Letter bool // US Letter paper, in place of A4
	// SpO2, with a value every SpO2Step, is drawn where the figures were counted without the recording.
	SpO2     []float64
	SpO2Step time.Duration
}

type document struct {
	*sheet
	Options
	layout.Report
	timeline count.Timeline
}

// Write writes a report.
func Write(w io.Writer, report layout.Report, o Options) error {
	d := &document{newSheet(o.Letter), o, report, report.Timeline()}
	d.SetHeaderFunc(func() {
		d.SetY(8)
		d.paragraph(d.Caution(), pen{8, true, ink.Expert})
		d.SetY(max(14, d.GetY()+1))
	})
	d.SetFooterFunc(func() {
		footer := i18n.Tf("Page %d", d.PageNo()) + " · " + d.Signed() + " · Huso · " + i18n.T(
			"Research and teaching software, not a medical device.",
		)
		d.label(footer, left, d.bottom+7, startsAt, d.width, faint)
	})
	d.AddPage()
	d.drawTitle()
	d.drawHeadlines()
	d.drawNight()
	d.Ln(2)
	d.columns(d.blocks())
	d.drawClosing()
	return d.Output(w)
}

func (d *document) drawTitle() {
	title, about := d.Heading(), d.About
	d.label(about.Laboratory, left+d.width, d.GetY()+4.5, endsAt, 0.4*d.width, pen{10.5, true, ink.Text})
	d.paragraph(title, pen{17, true, ink.Text})
	details := []string{d.Title, about.Study}
	if !d.Start().IsZero() {
		details = append(details, i18n.Tf("Recording starts %s", d.Start().Format(time.DateTime)))
	}
	joined := func(parts ...string) string {
		return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
	}
	if p := about.Patient; p != nil {
		d.paragraph(joined(p.Name, p.ID, p.Born), pen{10.5, true, ink.Text})
	}
	d.paragraph(joined(details...), pen{9, false, ink.Faint})
}

func (d *document) drawHeadlines() {
	const height, gap = 19, 2
	headlines := d.Headlines()
	if len(headlines) == 0 {
		return
	}
	y := d.GetY() + 2.5
	width := min(45, (d.width+gap)/float64(len(headlines))) - gap
	for i, h := range headlines {
		x := left + float64(i)*(width+gap)
		d.box(x, y, width, height, ink.Margin)
		d.label(h.Name, x+2, y+3.4, startsAt, width-4, pen{8, true, ink.Faint})
		d.label(h.Value, x+2, y+9.3, startsAt, width-4, pen{14.5, true, ink.Text})
		d.label(h.Remark, x+2, y+15, startsAt, width-4, faint)
		for band := 0; band <= len(layout.BandEdges) && h.Band >= 0; band++ {
			colour := ink.StrongGrid
			if band == h.Band {
				colour = ink.OfBand(band)
			}
			d.box(x+float64(band)*width/4, y+height-1.4, width/4-0.3, 1.4, colour)
		}
	}
	d.SetY(y + height)
}

func (d *document) blocks() (blocks []block) {
	for _, section := range d.Sections() {
		var rows [][]string
		for _, row := range section.Rows {
			rows = append(rows, row[:])
		}
		blocks = append(blocks, d.rows(section.Title, rows, false))
	}
	for _, t := range d.Tables() {
		blocks = append(blocks, d.rows(t.Title, t.Rows, true))
	}
	return append(blocks, d.charts()...)
}

func (d *document) drawClosing() {
	if notes := d.timeline.Notes; len(notes) > 0 {
		const most = 40
		d.heading(i18n.T("Notes"), 8)
		for _, m := range notes[:min(len(notes), most)] {
			d.paragraph(d.Clock(m.Onset)+" "+cmp.Or(m.Note, m.Label), plain)
		}
		if len(notes) > most {
			d.paragraph(i18n.Tf("(and %d more)", len(notes)-most), faint)
		}
	}
	notes := d.Notes()
	d.heading(i18n.T("What this report rests on"), min(60, 4.2*float64(len(notes)+len(d.Detectors)/3)))
	for _, note := range notes {
		d.paragraph(note, pen{8, false, ink.Text})
	}
	if len(d.Detectors) > 0 {
		d.paragraph(i18n.Tf("Detectors, with method, model and settings: %s.", strings.Join(d.Detectors, ", ")), faint)
	}
	if d.About.Comments != "" {
		d.heading(i18n.T("Comments"), 8)
		for line := range strings.Lines(d.About.Comments) {
			d.paragraph(line, pen{9.5, false, ink.Text})
		}
	}
	if d.About.Signature != nil {
		d.Ln(4)
		d.paragraph(d.Signed(), pen{9.5, true, ink.Text})
	}
}
