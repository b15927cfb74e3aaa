package report

import (
	"bytes"
	"image"
	"image/png"
	"math"

	"codeberg.org/go-pdf/fpdf"

	"huso/annotations"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/viewer"
)

func (d *document) picture(name string, panels ...figure.Panel) {
	const height, pointsPerMM, scale = 52, 72 / 25.4, 2.0
	var data bytes.Buffer
	drawn := figure.Figure{Columns: len(panels), Panels: panels}.Image(image.Pt(int(math.Round(1.3*width*pointsPerMM*scale)), int(math.Round(1.3*height*pointsPerMM*scale))), scale, &viewer.Light)
	_ = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, drawn) // memory cannot fail to be written
	d.RegisterImageOptionsReader(name, fpdf.ImageOptions{ImageType: "PNG"}, &data)
	d.ImageOptions(name, left, 0, width, height, true, fpdf.ImageOptions{}, 0, "")
}

func (d *document) table(rows ...[]string) {
	const nameWidth, cellWidth = 65, 21
	for i, row := range rows {
		y, ink := d.GetY(), viewer.Light.Text
		if i == 0 {
			ink = viewer.Light.Faint
		}
		d.cell(left, y, nameWidth, row[0], "L", 8.5, ink)
		for k, text := range row[1:] {
			d.cell(left+nameWidth+float64(k)*cellWidth, y, cellWidth, text, "R", 8.5, ink)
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
		d.heading(i18n.T("Leg movements"), 72)
		d.picture("legs", l.IntervalPanel())
		d.table(stages, stageRow(i18n.T("Periodic movements an hour"), "%.1f", l.IndexByStage),
			stageRow(i18n.T("With arousal, an hour"), "%.1f", l.ArousalByStage), stageRow(i18n.T("Periodicity index"), "%.2f", l.PeriodicityByStage))
	}
	if p := d.Spindles; p.Count > 0 {
		d.heading(i18n.T("Spindles"), 62)
		d.picture("spindles", histogram(i18n.T("Duration"), "s", 0.25, 2.75, duration, annotations.Spindle),
			histogram(i18n.T("Frequency"), "Hz", 10.5, 15.5, func(m annotations.Mark) annotations.Measure { return m.Frequency }, annotations.Spindle),
			histogram(i18n.T("Amplitude"), "µV", 0, 100, amplitude, annotations.Spindle))
		d.table([]string{"", "N2", "N3", "N2+N3", "< 13 Hz", "≥ 13 Hz"}, []string{
			i18n.T("Spindles a minute"), worded(p.DensityN2, "%.2f"), worded(p.DensityN3, "%.2f"), worded(p.Density, "%.2f"), worded(p.SlowDensity, "%.2f"), worded(p.FastDensity, "%.2f"),
		})
	}
	if b := d.Breathing; b.Apneas+b.Hypopneas > 0 {
		d.heading(i18n.T("Breathing"), 62)
		d.picture("breathing", histogram(i18n.T("Duration of apneas and hypopneas"), "s", 0, 80, duration, annotations.RespiratoryTypes...))
		d.table(stages, stageRow(i18n.T("Events an hour"), "%.1f", b.IndexByStage))
	}
}
