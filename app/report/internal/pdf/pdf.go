// Package pdf draws a report.
package pdf

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	_ "image/png"
	"io"
	"slices"
	"strings"
	"time"

	// for a logo

	"codeberg.org/go-pdf/fpdf"

	"huso/app"
	"huso/app/report/internal/count"
	"huso/app/report/internal/layout"
	"huso/internal/i18n"
	"huso/internal/table"
)

// Options is what a PDF shows besides the figures.
type Options struct {
	Title  string
	Letter bool // US Letter paper, in place of A4
	// Patient, if anything is typed in it, heads every page.
	Patient app.Patient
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

// Write writes a report, and warns of the characters that no font has.
func Write(w io.Writer, report layout.Report, o Options) (warnings []string, _ error) {
	d := &document{newSheet(o.Letter), o, report, report.Timeline()}
	d.SetHeaderFunc(func() {
		d.SetY(8)
		if patient := joined(o.Patient.Name, o.Patient.ID, o.Patient.Born); patient != "" {
			d.paragraph(patient, pen{9, true, ink.Text})
		}
		d.paragraph(d.Caution(), pen{8, true, ink.Expert})
		d.SetY(max(14, d.GetY()+1))
	})
	d.SetFooterFunc(func() {
		footer := i18n.Tf("Page %d", d.PageNo()) + " · " + d.Signed() + " · Huso " + d.Version + " · " + i18n.T(
			"Research and teaching software, not a medical device.",
		)
		d.label(footer, left, d.bottom+7, startsAt, d.width, faint)
	})
	d.AddPage()
	if err := d.drawLogo(); err != nil {
		warnings = append(warnings, fmt.Sprintf("the logo is left out: %v", err))
	}
	d.drawTitle()
	d.drawHeadlines()
	d.drawChecks()
	if len(d.timeline.Trials) > 0 {
		d.drawTrials()
	} else {
		d.drawNight()
	}
	d.Ln(2)
	d.columns(d.blocks())
	d.drawClosing()
	err := d.Output(w)
	if len(d.fonts.missing) > 0 {
		warnings = append(
			warnings,
			fmt.Sprintf(
				"no font here has some characters (%d), which are printed as question marks: name a TrueType font that has them in HUSO_FONT",
				len(d.fonts.missing),
			),
		)
	}
	return warnings, err
}

func joined(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

// drawChecks sets them right under the figures that they are about.
func (d *document) drawChecks() {
	if len(d.Checks) > 0 {
		d.Ln(2)
	}
	for _, c := range d.Checks {
		d.paragraph("! "+c.Words(), pen{8.5, true, ink.Expert})
	}
}

func (d *document) drawLedger() {
	accounts := d.Accounts()
	if len(accounts) > 0 {
		d.heading(i18n.T("What is counted"), 12*float64(min(3, len(accounts))))
	}
	for _, a := range accounts {
		d.makeRoom(12)
		d.paragraph(a.Name, pen{8, true, ink.Text})
		d.paragraph(a.Minutes.String(), pen{8, false, ink.Text})
		d.paragraph(a.Marks.String(), pen{8, false, ink.Text})
	}
}

func (d *document) drawTitle() {
	title, about := d.Heading(), d.About
	d.label(about.Laboratory, left+d.width, d.GetY()+4.5, endsAt, 0.4*d.width, pen{10.5, true, ink.Text})
	d.paragraph(title, pen{17, true, ink.Text})
	details := []string{d.Title, about.Study}
	if !d.Start().IsZero() {
		details = append(details, i18n.Tf("Recording starts %s", d.Start().Format(time.DateTime)))
	}
	d.paragraph(joined(details...), pen{9, false, ink.Faint})
	if body := joined(d.Patient.Sex, d.Patient.Height, d.Patient.Weight, d.Patient.Medication); body != "" {
		d.paragraph(body, pen{9, false, ink.Text})
	}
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
		if h.Checked {
			d.label("!", x+width-2, y+3.4, endsAt, 4, pen{11, true, ink.Expert})
		}
		d.label(h.Value, x+2, y+9.3, startsAt, width-4, pen{14.5, true, ink.Text})
		d.label(h.Remark, x+2, y+15, startsAt, width-4, faint)
		for band := 0; band <= len(count.BandEdges) && h.Band >= 0; band++ {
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
	d.drawLedger()
	notes := d.Notes()
	d.heading(i18n.T("What this report rests on"), min(60, 4.2*float64(len(notes)+len(d.Detectors)/3)))
	for _, note := range notes {
		d.paragraph(note, pen{8, false, ink.Text})
	}
	if len(d.Detectors) > 0 {
		d.paragraph(i18n.Tf("Detectors, with method, model and settings: %s.", strings.Join(d.Detectors, ", ")), faint)
	}
	d.drawText(i18n.T("Comments"), d.About.Comments)
	d.drawText(i18n.T("Interpretation"), d.Interpretation())
	if d.About.Signature != nil || len(d.Amendments) > 0 {
		d.Ln(4)
		for _, line := range d.Signatures() {
			d.paragraph(line, pen{9.5, true, ink.Text})
		}
	}
}

func (d *document) drawText(title, text string) {
	if text != "" {
		d.heading(title, 8)
	}
	for line := range strings.Lines(text) {
		d.paragraph(line, pen{9.5, false, ink.Text})
	}
}

// drawLogo decodes the picture itself, since one that the PDF library refuses would spoil the whole report.
func (d *document) drawLogo() error {
	const height = 12
	house := d.Report.Options().House
	if house == nil || house.Logo == "" {
		return nil
	}
	data, err := table.ReadFile(house.Logo, 8<<20)
	if err != nil {
		return err
	}
	if size, _, err := image.DecodeConfig(bytes.NewReader(data)); err != nil || size.Width*size.Height > 16e6 {
		return errors.New("it is no PNG or JPEG of up to 16 megapixels")
	}
	logo, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return err
	}
	flat := image.NewRGBA(logo.Bounds())
	draw.Draw(flat, flat.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(flat, flat.Rect, logo, flat.Rect.Min, draw.Over)
	var encoded bytes.Buffer
	_ = jpeg.Encode(&encoded, flat, &jpeg.Options{Quality: 92}) // memory cannot fail to be written
	d.RegisterImageOptionsReader("logo", fpdf.ImageOptions{ImageType: "JPEG"}, &encoded)
	width := min(d.width, height*float64(flat.Rect.Dx())/float64(flat.Rect.Dy()))
	d.ImageOptions("logo", left, d.GetY(), width, 0, true, fpdf.ImageOptions{}, 0, "")
	return nil
}
