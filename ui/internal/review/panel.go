// Package review shows the queue: a row for each decision, its filters and its legend.
package review

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/ui/internal/look"
)

// Source is where the panel gets what it needs only now and then, and what its controls do.
type Source struct {
	Row      func(i int) Row
	Types    func() []*fyne.MenuItem
	Channels func() []string

	OnRow       func(i int)
	OnFilter    func(change func(*app.Review))
	OnThreshold func(confidence float64, final bool)
	OnAll       func(accept bool)
}

// Queue is what the panel shows.
type Queue struct {
	app.Review
	Title            string
	Rows, Open, Sure int
	Hidden           int
	Threshold        float64
	Empty            string // why there is no row
	Legend           []annotations.Type
}

// Panel is the Review tab.
type Panel struct {
	Content *fyne.Container

	source  Source
	queue   Queue
	current int

	kind, state, stage, channel, order *look.Button
	acceptAll, rejectAll               *look.Button
	threshold                          *look.Slider
	thresholdText                      *look.Caption
	legend                             *legend
	list                               *look.List
	empty                              *widget.Label
	made                               []*rowView
}

// New returns an empty panel.
func New(source Source) *Panel {
	p := &Panel{
		source:        source,
		current:       -1,
		thresholdText: look.NewCaption("", look.Faint).Fixed(190),
		empty:         look.Paragraph(""),
		legend:        newLegend(),
	}
	p.empty.Importance = widget.LowImportance
	p.kind = look.Dropdown("", source.Types)
	p.kind.Importance, p.kind.Alignment = widget.MediumImportance, widget.ButtonAlignLeading
	p.makeFilters()
	p.threshold = look.NewSlider(0, 1, 0.01)
	p.threshold.OnChanged = func(value float64) { source.OnThreshold(value, false) }
	p.threshold.OnChangeEnded = func(value float64) { source.OnThreshold(value, true) }
	p.list = look.NewList(
		func() int { return p.queue.Rows },
		func() *rowView { return newRowView(source.OnRow) },
		func(i int, row *rowView) {
			if !slices.Contains(p.made, row) {
				p.made = append(p.made, row)
			}
			row.show(i, source.Row(i), i == p.current)
		},
	)
	p.acceptAll = look.NewButton("", func() { source.OnAll(true) })
	p.rejectAll = look.NewButton(
		i18n.T("Reject listed"),
		func() { source.OnAll(false) },
	)
	top := container.NewVBox(p.kind, container.NewGridWithColumns(2, p.order, p.state, p.stage, p.channel),
		container.NewBorder(nil, nil, p.thresholdText, nil, p.threshold), widget.NewSeparator())
	bottom := container.NewVBox(p.legend, container.NewGridWithRows(1, p.acceptAll, p.rejectAll))
	p.Content = container.NewBorder(top, bottom, nil, nil, container.NewStack(p.list, p.empty))
	return p
}

// Show brings the panel up to a queue.
func (p *Panel) Show(q Queue) {
	before, epochs := p.queue, q.Type.IsStage()
	p.queue = q
	look.SetText(p.kind, fmt.Sprintf("%s (%d)", q.Title, q.Rows))
	p.showFilters()
	accept := i18n.T("Accept listed")
	threshold := i18n.Tf("Confidence from %.2f", q.Threshold)
	acceptable := q.Open
	if epochs {
		accept = i18n.Tf("Accept the rest (%d)", q.Sure)
		threshold = i18n.Tf("Doubtful under %.2f", q.Threshold)
		acceptable = q.Sure
	} else if q.Hidden > 0 {
		threshold += i18n.Tf(", %d hidden", q.Hidden)
	}
	look.SetText(p.acceptAll, accept)
	look.SetEnabled(p.acceptAll, acceptable > 0)
	look.SetEnabled(p.rejectAll, q.Open > 0)
	look.SetVisible(p.rejectAll, !epochs)
	p.thresholdText.Set(threshold, look.Faint)
	p.threshold.Put(q.Threshold)
	look.SetVisible(p.empty, q.Rows == 0)
	if q.Rows == 0 && p.empty.Text != q.Empty {
		p.empty.SetText(q.Empty)
	}
	p.legend.show(q.Legend)
	if before.Type != q.Type {
		p.Content.Refresh()
	} else if before.Rows != q.Rows {
		p.list.Refresh()
	}
	p.refreshRows()
}

// refreshRows updates the rows in view one by one: refreshing the list would redraw all their text.
func (p *Panel) refreshRows() {
	for _, row := range p.made {
		if row.index < p.queue.Rows {
			row.show(row.index, p.source.Row(row.index), row.index == p.current)
		}
	}
}

// ShowCurrent highlights a row, or none for −1. The list moves only when it is out of view, and then by most of a screen.
func (p *Panel) ShowCurrent(i int) {
	if i == p.current {
		return
	}
	p.current = i
	step := float32(rowHeight) + theme.Padding()
	top, view := float32(i)*step, p.list.Size().Height
	if offset := p.list.GetScrollOffset(); i >= 0 && (top < offset || top+step > offset+view) {
		p.list.ScrollToOffset(max(0, min(top-2*step, float32(p.queue.Rows)*step-view)))
	}
	p.refreshRows()
}
