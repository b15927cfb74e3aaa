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
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// summaryPanel shows the night's figures as the marks change.
type summaryPanel struct {
	desk      *room
	content   fyne.CanvasObject
	legs      *fyne.Container // the rows above the histogram
	others    *fyne.Container
	intervals *look.FigureView
	cancel    context.CancelFunc
}

func newSummaryPanel(d *room) *summaryPanel {
	p := &summaryPanel{desk: d, legs: container.NewVBox(), others: container.NewVBox(), cancel: func() {}}
	p.intervals = look.NewFigureView(p.reload)
	choice := look.ChoiceButton(rules.AllPLMRules, d.Study.PLMRules(), func(r rules.PLMRules) string { return i18n.Tf("PLM rules: %s", r) }, d.Study.SetPLMRules)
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
	file, options := d.Study.Snapshot(annotations.Filter{ReviewedOnly: d.Display.Blind}), report.Options{PLMRules: d.Study.PLMRules()}
	scale, colours := float64(d.window.Canvas().Scale()), look.Palette()
	size := image.Pt(int(math.Ceil(float64(p.intervals.Size().Width)*scale)), int(height*scale))
	p.cancel()
	p.cancel = app.Aside(d.Study.Jobs, func(context.Context) (s summarised, _ error) {
		if s.Summary = report.Summarise(file, options); s.Legs.Movements > 1 {
			s.histogram = figure.Figure{Panels: []figure.Panel{s.Legs.IntervalPanel()}}.Image(size, scale, colours)
		}
		return s, nil
	}, func(s summarised, err error) {
		p.legs.Objects, p.others.Objects = nil, nil
		if err != nil {
			p.legs.Add(look.Paragraph(words.Error(err)))
		} else if caution := s.Caution(); caution != "" {
			p.legs.Add(look.Paragraph(caution))
		}
		for i, section := range s.Sections() {
			box := p.others
			if i == 0 {
				box = p.legs
			}
			box.Objects = append(box.Objects, look.Heading(section.Title))
			for _, row := range section.Rows {
				box.Objects = append(box.Objects, container.NewBorder(nil, nil, look.NewCaption(row[0], look.Faint), look.NewCaption(row[1], look.Plain)))
			}
		}
		if p.intervals.Display(s.histogram, 0); s.histogram != nil {
			p.intervals.Display(s.histogram, height)
		}
		p.content.Refresh()
	})
}
