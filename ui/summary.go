package ui

import (
	"context"
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/figure"
	"huso/app/report"
)

// summaryPanel shows the night's figures as the marks change.
type summaryPanel struct {
	desk      *desk
	content   fyne.CanvasObject
	legs      *fyne.Container // the rows above the histogram
	others    *fyne.Container
	intervals *figureView
	cancel    context.CancelFunc
}

func newSummaryPanel(d *desk) *summaryPanel {
	p := &summaryPanel{desk: d, legs: container.NewVBox(), others: container.NewVBox(), cancel: func() {}}
	p.intervals = newFigureView(p.reload)
	choice := choiceButton(rules.AllPLMRules, d.study.PLMRules(), func(r rules.PLMRules) string { return trf("PLM rules: %s", r) }, d.study.SetPLMRules)
	p.content = container.NewBorder(choice, nil, nil, nil, container.NewVScroll(container.NewVBox(p.legs, p.intervals, p.others)))
	return p
}

type summarised struct {
	report.Summary
	histogram image.Image
}

func (p *summaryPanel) reload() {
	const height = 170
	d := p.desk
	file, options := d.study.Snapshot(annotations.Filter{ReviewedOnly: d.display.Blind}), report.Options{PLMRules: d.study.PLMRules()}
	scale, colours := float64(d.window.Canvas().Scale()), palette()
	size := image.Pt(int(math.Ceil(float64(p.intervals.Size().Width)*scale)), int(height*scale))
	p.cancel()
	p.cancel = app.Aside(d.study.Jobs, func(context.Context) (s summarised, _ error) {
		if s.Summary = report.Summarise(file, options); s.Legs.Movements > 1 {
			s.histogram = figure.Figure{Panels: []figure.Panel{s.Legs.IntervalPanel()}}.Image(size, scale, colours)
		}
		return s, nil
	}, func(s summarised, err error) {
		p.legs.Objects, p.others.Objects = nil, nil
		if err != nil {
			p.legs.Add(paragraph(errorText(err)))
		} else if caution := s.Caution(); caution != "" {
			p.legs.Add(paragraph(caution))
		}
		for i, section := range s.Sections() {
			box := p.others
			if i == 0 {
				box = p.legs
			}
			box.Objects = append(box.Objects, heading(section.Title))
			for _, row := range section.Rows {
				box.Objects = append(box.Objects, container.NewBorder(nil, nil, newCaption(row[0], faintTone), newCaption(row[1], plainTone)))
			}
		}
		if p.intervals.show(s.histogram, 0); s.histogram != nil {
			p.intervals.show(s.histogram, height)
		}
		p.content.Refresh()
	})
}
