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
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

// reviewPanel lists the marks of one type.
type reviewPanel struct {
	*app.Review
	desk    *room
	listing *app.Listing
	content fyne.CanvasObject

	kind, state, stage, channel, order *widget.Button
	acceptAll, rejectAll               *widget.Button
	threshold                          *look.Slider
	thresholdText                      *look.Caption
	list                               *widget.List
	empty                              *widget.Label
	shown                              int64 // the selection that the list last showed
	loading                            bool
	rows                               int // that the list knows of
	made                               []*markRow
}

func newReviewPanel(d *room) *reviewPanel {
	p := &reviewPanel{desk: d, Review: &d.Review, listing: &d.Listing, thresholdText: look.NewCaption("", look.Faint).Fixed(150), empty: look.Paragraph("")}
	p.empty.Importance = widget.LowImportance
	p.kind = look.Dropdown("", p.typeItems)
	p.kind.Importance, p.kind.Alignment = widget.MediumImportance, widget.ButtonAlignLeading
	p.state = filterMenu(p, &p.State, stateLabel, func() []annotations.State { return append([]annotations.State{""}, annotations.States...) })
	p.stage = filterMenu(p, &p.Stages, stageLabel, stageChoices)
	p.channel = filterMenu(p, &p.Channel, channelLabel, p.channels)
	p.order = filterMenu(p, &p.ByDoubt, orderLabel, func() []bool { return []bool{false, true} })
	p.threshold = look.NewSlider(d.window.Canvas(), 0, 1, 0.01)
	p.threshold.OnChanged = func(value float64) { p.setThreshold(value, false) }
	p.threshold.OnChangeEnded = func(value float64) { p.setThreshold(value, true) }
	p.list = widget.NewList(
		func() int { return len(p.listing.Marks) },
		func() fyne.CanvasObject { return newMarkRow(d.ShowMark) },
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
	p.acceptAll = widget.NewButton(i18n.T("Accept listed"), func() { d.DecideListed(true) })
	p.rejectAll = widget.NewButton(i18n.T("Reject listed"), func() { d.DecideListed(false) })
	bottom := container.NewGridWithColumns(2, p.acceptAll, p.rejectAll)
	p.content = container.NewBorder(top, bottom, nil, nil, container.NewStack(p.list, p.empty))
	return p
}

func (p *reviewPanel) fill(row *markRow, i int) {
	m := p.listing.Marks[i]
	row.index = i
	row.show(m, viewer.Clock(p.desk.Study.Recording.Start, m.Onset), m.ID == p.desk.Selected)
}

func (p *reviewPanel) setThreshold(value float64, final bool) {
	if !p.loading {
		p.desk.Study.SetThreshold(p.Type, value, final)
	}
}

func (p *reviewPanel) reload() {
	d := p.desk
	look.SetEnabled(p.acceptAll, p.listing.Open > 0)
	look.SetEnabled(p.rejectAll, p.listing.Open > 0)
	look.SetText(p.kind, fmt.Sprintf("%s  (%d)", viewer.TypeName(p.Type), len(p.listing.Marks)))
	look.SetText(p.state, stateLabel(p.State))
	look.SetText(p.stage, stageLabel(p.Stages))
	look.SetText(p.channel, channelLabel(p.Channel))
	look.SetText(p.order, orderLabel(p.ByDoubt))
	threshold := d.Study.Filter().MinConfidence[p.Type]
	p.thresholdText.Set(i18n.Tf("Confidence from %.2f", threshold), look.Faint)
	p.loading = true
	p.threshold.SetValue(threshold)
	p.loading = false
	progress := ""
	if l := p.listing; l.Proposed+l.Hidden > 0 {
		if progress = i18n.Tf("%s: %d of %d reviewed", viewer.TypeName(p.Type), l.Reviewed, l.Proposed); l.Hidden > 0 {
			progress += i18n.Tf(", %d hidden", l.Hidden)
		}
	}
	d.status.progress.Set(progress, look.Plain)
	if look.SetVisible(p.empty, len(p.listing.Marks) == 0); p.empty.Visible() {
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
	case d.Display.Blind:
		return i18n.T("Suggestions are hidden for blind scoring. Drag on a trace to draw a mark.")
	case len(d.Study.Scoring.OfType(p.Type)) > 0:
		return i18n.T("No mark passes these filters and this confidence.")
	case detector == nil:
		return i18n.T("No detector proposes these. Drag on a trace to draw one.")
	}
	if _, err := detector.Signals(d.Study.Recording, nil); err != nil {
		return words.Error(err)
	}
	if slices.Contains(d.Study.NotYetRun(), detector) || detector.OnRequest {
		return i18n.T("The detector has not finished yet; the Detect menu runs it. Drag on a trace to draw a mark.")
	}
	return i18n.T("The detector found none. Drag on a trace to draw one.")
}

func (p *reviewPanel) showSelection() {
	if p.shown == p.desk.Selected {
		return
	}
	p.shown = p.desk.Selected
	if m := p.desk.SelectedUnderReview(); m != nil {
		if i, listed := p.Position(*p.listing, m); listed {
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
