package report

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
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
	d.SetFont(family, map[bool]string{true: "B"}[bold && family == embeddedFamily], size)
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

var eventRows = []struct {
	name  string
	types []annotations.Type
}{
	{i18n.Later("Spindles"), []annotations.Type{annotations.Spindle}},
	{i18n.Later("Leg movements"), []annotations.Type{annotations.LegMovement}},
	{i18n.Later("Breathing"), annotations.RespiratoryTypes},
	{i18n.Later("Desaturations"), []annotations.Type{annotations.Desaturation}},
	{i18n.Later("Arousals"), []annotations.Type{annotations.Arousal}},
}

// drawNight draws the hypnogram, rows of events and SpO2 over the period that is counted.
func (d *document) drawNight() {
	p, marks := &viewer.Light, d.Scoring.Marks
	stages := annotations.NewHypnogram(marks)
	span := d.Period
	if span.Length() == 0 {
		for _, m := range marks {
			span.End = max(span.End, m.End(), d.Scoring.Duration)
		}
	}
	if d.heading(i18n.T("The night"), 0); span.Length() == 0 {
		d.line(i18n.T("Nothing is scored."), 9, false, p.Faint)
		return
	}
	x := func(t time.Duration) float64 {
		return plotLeft + plotWidth*max(0, min(1, float64(t-span.Start)/float64(span.Length())))
	}
	bar := func(s recording.Span, y, h float64, c color.RGBA) {
		if s.Widen(1).Overlaps(span) {
			d.box(x(s.Start), y, max(0.12, x(s.End)-x(s.Start)), h, c)
		}
	}
	top := d.GetY() + 2
	level := func(stage annotations.Stage) float64 { return top + 6*float64(viewer.HypnogramLevels[stage]) }
	for _, stage := range annotations.Stages {
		d.cell(left, level(stage)-2.4, 24, stage.String(), "R", 8, p.Faint)
		d.box(plotLeft, level(stage), plotWidth, 0.1, p.StrongGrid)
	}
	for from, to := 0, 0; from < len(stages.Stages); from = to {
		stage := stages.Stages[from]
		for to < len(stages.Stages) && stages.Stages[to] == stage {
			to++
		}
		if start := stages.EpochSpan(from).Start; stage != annotations.Unscored {
			if before := stages.At(start - 1); before != annotations.Unscored && span.Contains(start) {
				d.box(x(start), min(level(stage), level(before)), 0.1, math.Abs(level(stage)-level(before)), p.Faint)
			}
			bar(recording.Span{Start: start, End: stages.EpochSpan(to).Start}, level(stage)-0.7, 1.4, p.Stages[stage])
		}
	}
	y := top + 28
	for _, row := range eventRows {
		if events := annotations.OfTypes(marks, row.types...); len(events) > 0 {
			d.cell(left-4, y-0.9, 28, i18n.T(row.name), "R", 7, p.Faint)
			for _, m := range events {
				bar(m.Span(), y, 3, p.OfState(m.State))
			}
			y += 4.5
		}
	}
	if len(d.SpO2) > 0 {
		d.cell(left-4, y+5, 28, i18n.Tf("SpO2 %.0f–100 %%", 70.0), "R", 7, p.Faint)
		d.box(plotLeft, y, plotWidth, 15, p.Margin)
		step, height := d.Scoring.Duration/time.Duration(len(d.SpO2)), func(v float64) float64 { return y + (100-max(70, min(100, v)))/2 }
		for i, v := range d.SpO2[1:] {
			if t, before := step*time.Duration(i), d.SpO2[i]; !math.IsNaN(v + before) {
				bar(recording.Span{Start: t, End: t + step}, height(max(v, before)), 0.2+math.Abs(height(v)-height(before)), p.Inks[6])
			}
		}
		y += 16
	}
	step := time.Minute
	for _, factor := range []time.Duration{2, 5, 3, 2, 2, 3, 4, 7} {
		if span.Length()/step > 10 {
			step *= factor
		}
	}
	for t := d.Scoring.Start.Add(span.Start + step - 1).Truncate(step).Sub(d.Scoring.Start); t <= span.End; t += step {
		clock := viewer.Clock(d.Scoring.Start, t)
		d.box(x(t), y, 0.15, 1.2, p.Faint)
		d.cell(x(t)-8, y+0.6, 16, clock[:len(clock)-3], "C", 7, p.Faint)
	}
	d.SetXY(left, y+5)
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

func (d *document) picture(name string, panels ...figure.Panel) {
	const height, pointsPerMM, scale = 62, 72 / 25.4, 2.0
	var data bytes.Buffer
	drawn := figure.Figure{Columns: len(panels), Panels: panels}.Image(image.Pt(int(math.Round(1.3*width*pointsPerMM*scale)), int(math.Round(1.3*height*pointsPerMM*scale))), scale, &viewer.Light)
	_ = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, drawn) // memory cannot fail to be written
	d.RegisterImageOptionsReader(name, fpdf.ImageOptions{ImageType: "PNG"}, &data)
	d.ImageOptions(name, left, 0, width, height, true, fpdf.ImageOptions{}, 0, "")
}

func (d *document) table(rows ...[]string) {
	for i, row := range rows {
		y := d.GetY()
		for k, text := range row {
			d.cell(left+map[bool]float64{true: 44}[k > 0]+float64(k)*21, y, 21, text, map[bool]string{true: "R", false: "L"}[k > 0], 8.5,
				map[bool]color.RGBA{true: viewer.Light.Faint, false: viewer.Light.Text}[i == 0])
		}
		d.SetXY(left, y+4.8)
	}
}

func stageRow(name, format string, figures ByStage) []string {
	row := []string{name}
	for _, stage := range annotations.Stages {
		row = append(row, worded(figures[stage.String()], format))
	}
	return row
}

func (d *document) drawDetails() {
	stages := []string{"", "W", "N1", "N2", "N3", "R"}
	histogram := func(title, unit string, low, high float64, of func(annotations.Mark) annotations.Measure, types ...annotations.Type) figure.Panel {
		var values []float64
		for _, m := range annotations.OfTypes(d.counted, types...) {
			if of(m).Known {
				values = append(values, of(m).Value)
			}
		}
		return figure.Panel{Title: title, XLabel: unit, YLabel: i18n.T("Marks"), Series: []figure.Series{figure.Histogram("", values, low, high, 20, figure.Blue)}}
	}
	duration := func(m annotations.Mark) annotations.Measure { return annotations.Known(m.Duration.Seconds()) }
	amplitude := func(m annotations.Mark) annotations.Measure { return m.Amplitude }
	if l := d.Legs; l.Movements > 1 {
		d.heading(i18n.T("Leg movements"), 84)
		d.picture("legs", l.IntervalPanel())
		d.table(stages, stageRow(i18n.T("Periodic movements an hour"), "%.1f", l.IndexByStage),
			stageRow(i18n.T("With arousal, an hour"), "%.1f", l.ArousalByStage), stageRow(i18n.T("Periodicity index"), "%.2f", l.PeriodicityByStage))
	}
	if p := d.Spindles; p.Count > 0 {
		d.heading(i18n.T("Spindles"), 74)
		d.picture("spindles", histogram(i18n.T("Duration"), "s", 0.25, 2.75, duration, annotations.Spindle),
			histogram(i18n.T("Frequency"), "Hz", 10.5, 15.5, func(m annotations.Mark) annotations.Measure { return m.Frequency }, annotations.Spindle),
			histogram(i18n.T("Amplitude"), "µV", 0, 100, amplitude, annotations.Spindle))
		d.table([]string{"", "N2", "N3", "N2+N3", "< 13 Hz", "≥ 13 Hz"}, []string{
			i18n.T("Spindles a minute"), worded(p.DensityN2, "%.2f"), worded(p.DensityN3, "%.2f"), worded(p.Density, "%.2f"), worded(p.SlowDensity, "%.2f"), worded(p.FastDensity, "%.2f"),
		})
	}
	if b := d.Breathing; b.Apneas+b.Hypopneas > 0 {
		d.heading(i18n.T("Breathing"), 74)
		d.picture("breathing", histogram(i18n.T("Duration of apneas and hypopneas"), "s", 0, 80, duration, annotations.RespiratoryTypes...))
		d.table(stages, stageRow(i18n.T("Events an hour"), "%.1f", b.IndexByStage))
	}
}
