package ui

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/viewer"
)

// reviewPanel lists the marks of one type.
type reviewPanel struct {
	app.Review
	desk    *desk
	listing app.Listing
	content fyne.CanvasObject

	kind, state, stage, channel, order *widget.Button
	acceptAll, rejectAll               *widget.Button
	threshold                          *slider
	thresholdText                      *caption
	list                               *widget.List
	empty                              *widget.Label
	shown                              int64 // the selection that the list last showed
	loading                            bool
	rows                               int // that the list knows of
	made                               []*markRow
}

func newReviewPanel(d *desk) *reviewPanel {
	p := &reviewPanel{desk: d, Review: app.Review{Type: annotations.Spindle}, thresholdText: newCaption("", faintTone).fixed(150), empty: paragraph("")}
	p.empty.Importance = widget.LowImportance
	p.kind = dropdown("", p.typeItems)
	p.kind.Importance, p.kind.Alignment = widget.MediumImportance, widget.ButtonAlignLeading
	p.state = filterMenu(p, &p.State, stateLabel, func() []annotations.State { return append([]annotations.State{""}, annotations.States...) })
	p.stage = filterMenu(p, &p.Stages, stageLabel, stageChoices)
	p.channel = filterMenu(p, &p.Channel, channelLabel, p.channels)
	p.order = filterMenu(p, &p.ByDoubt, orderLabel, func() []bool { return []bool{false, true} })
	p.threshold = newSlider(d.window.keys, 0, 1, 0.01)
	p.threshold.OnChanged = func(value float64) { p.setThreshold(value, false) }
	p.threshold.OnChangeEnded = func(value float64) { p.setThreshold(value, true) }
	p.list = widget.NewList(
		func() int { return len(p.listing.Marks) },
		func() fyne.CanvasObject { return newMarkRow(d.showMark) },
		func(i widget.ListItemID, row fyne.CanvasObject) {
			if r, ok := row.(*markRow); ok && i < len(p.listing.Marks) {
				if r.mark == nil {
					p.made = append(p.made, r)
				}
				p.fill(r, i)
			}
		})
	p.list.HideSeparators = true
	top := container.NewVBox(p.kind, container.NewGridWithColumns(2, p.state, p.stage, p.channel, p.order),
		container.NewBorder(nil, nil, p.thresholdText, nil, p.threshold), widget.NewSeparator())
	p.acceptAll = widget.NewButton(tr("Accept listed"), func() { p.decideListed(true) })
	p.rejectAll = widget.NewButton(tr("Reject listed"), func() { p.decideListed(false) })
	bottom := container.NewGridWithColumns(2, p.acceptAll, p.rejectAll)
	p.content = container.NewBorder(top, bottom, nil, nil, container.NewStack(p.list, p.empty))
	return p
}

func (p *reviewPanel) fill(row *markRow, i int) {
	m := p.listing.Marks[i]
	row.index = i
	row.show(m, viewer.Clock(p.desk.study.Recording.Start, m.Onset), m.ID == p.desk.selected)
}

// setType takes effect at the desk's next refresh.
func (p *reviewPanel) setType(t annotations.Type) {
	if t != p.Type {
		p.Type, p.Channel, p.desk.marksChanged = t, "", true
	}
}

func (p *reviewPanel) setThreshold(value float64, final bool) {
	if !p.loading {
		p.desk.study.SetThreshold(p.Type, value, final)
	}
}

func (p *reviewPanel) reload() {
	d := p.desk
	d.study.Relist(&p.listing, p.Review, d.display)
	setEnabled(p.acceptAll, p.listing.Open > 0)
	setEnabled(p.rejectAll, p.listing.Open > 0)
	setText(p.kind, fmt.Sprintf("%s  (%d)", viewer.TypeName(p.Type), len(p.listing.Marks)))
	setText(p.state, stateLabel(p.State))
	setText(p.stage, stageLabel(p.Stages))
	setText(p.channel, channelLabel(p.Channel))
	setText(p.order, orderLabel(p.ByDoubt))
	threshold := d.study.Filter().MinConfidence[p.Type]
	p.thresholdText.set(trf("Confidence from %.2f", threshold), faintTone)
	p.loading = true
	p.threshold.SetValue(threshold)
	p.loading = false
	progress := ""
	if l := p.listing; l.Proposed+l.Hidden > 0 {
		if progress = trf("%s: %d of %d reviewed", viewer.TypeName(p.Type), l.Reviewed, l.Proposed); l.Hidden > 0 {
			progress += trf(", %d hidden", l.Hidden)
		}
	}
	d.status.progress.set(progress, plainTone)
	if setVisible(p.empty, len(p.listing.Marks) == 0); p.empty.Visible() {
		p.empty.SetText(p.whyEmpty())
	}
	p.refreshRows()
}

// refreshRows updates the rows in view one by one: refreshing the list would redraw all their text.
func (p *reviewPanel) refreshRows() {
	if len(p.listing.Marks) != p.rows {
		p.rows = len(p.listing.Marks)
		p.list.Refresh()
		return
	}
	for _, row := range p.made {
		if row.index < p.rows {
			p.fill(row, row.index)
		}
	}
}

func (p *reviewPanel) whyEmpty() string {
	d := p.desk
	detector := detectors.ForType(p.Type)
	switch {
	case d.display.Blind:
		return tr("Suggestions are hidden for blind scoring. Drag on a trace to draw a mark.")
	case len(d.study.Scoring.OfType(p.Type)) > 0:
		return tr("No mark passes these filters and this confidence.")
	case detector == nil:
		return tr("No detector proposes these. Drag on a trace to draw one.")
	}
	if _, err := detector.Signals(d.study.Recording, nil); err != nil {
		return errorText(err)
	}
	if slices.Contains(d.study.NotYetRun(), detector) || detector.OnRequest {
		return tr("The detector has not finished yet; the Detect menu runs it. Drag on a trace to draw a mark.")
	}
	return tr("The detector found none. Drag on a trace to draw one.")
}

func (p *reviewPanel) showSelection() {
	if p.shown == p.desk.selected {
		return
	}
	p.shown = p.desk.selected
	if m := p.desk.selectedUnderReview(); m != nil {
		if i, listed := p.Position(p.listing, m); listed {
			p.scrollTo(i)
		}
	}
	p.refreshRows()
}

// scrollTo moves the list only when a row is out of view, and then by most of a screen, so that it seldom has to.
func (p *reviewPanel) scrollTo(i int) {
	step := float32(markRowHeight) + theme.Padding()
	top, view := float32(i)*step, p.list.Size().Height
	if offset := p.list.GetScrollOffset(); top < offset || top+step > offset+view {
		p.list.ScrollToOffset(max(0, min(top-2*step, float32(len(p.listing.Marks))*step-view)))
	}
}
