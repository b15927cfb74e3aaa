package ui

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/inspect"
	"huso/app/prefs"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/ui/internal/inspector"
	"huso/ui/internal/look"
	"huso/ui/internal/review"
	"huso/ui/internal/summary"
	"huso/viewer"
)

// The side panel's tabs, in order.
const (
	reviewTab = iota
	inspectTab
	summaryTab
)

func (d *room) makePanel() {
	d.review = review.New(review.Source{
		Row: d.row, Types: d.typeItems, Channels: d.channels,
		OnRow: func(i int) { d.ShowRow(d.Queue.Rows[i]) }, OnFilter: d.Filter, OnThreshold: d.SetThreshold, OnAll: d.DecideListed,
	})
	d.inspector = inspector.New(inspector.Source{
		Jobs: d.Study.Jobs, Window: d.window.Window, Subject: d.Subject, OnSave: d.askSaveFigure, Keys: d.window.keysFor,
		Explain: func(subject inspect.Subject, options inspect.Options) inspect.Work {
			return inspect.Prepare(d.Study, subject, options, d.Display)
		},
	})
	figures := summary.New(summary.Choices{
		OnHypopneaRule: func(rule int) { d.ChangeParticulars(func(p *app.Particulars) { p.HypopneaRule = rule }) },
		OnPLMRules:     func(r rules.PLMRules) { d.edit(func() { d.Study.SetPLMRules(r) })() },
		Further:        d.reportItems, OnEntry: d.Visit,
	})
	d.summary = &counter{panel: figures, onCounted: func(report.Summary) {}, request: func() report.Request {
		request := d.Request()
		request.ReviewedOnly = d.Display.Blind
		return request
	}}
	d.tabs = container.NewAppTabs(container.NewTabItem(i18n.T("Review"), look.Measured(d.review.Content)),
		container.NewTabItem(i18n.T("Inspect"), d.inspector.Content), container.NewTabItem(i18n.T("Summary"), figures.Content))
	d.tabs.OnSelected = func(*container.TabItem) { d.showPanel(true) }
	look.SetVisible(d.tabs, !d.window.prefs.Window.HidePanel)
}

func (d *room) showing(tab int) bool { return d.tabs.Visible() && d.tabs.SelectedIndex() == tab }

// showPanel works only for the tab in view, but for the queue, which is cheap.
func (d *room) showPanel(marksChanged bool) {
	if marksChanged {
		d.review.Show(d.queue())
	}
	d.review.ShowCurrent(d.CurrentRow())
	if d.showing(inspectTab) || d.inspector.Detached() {
		d.inspector.Follow(marksChanged)
	}
	if d.showing(summaryTab) && marksChanged {
		d.count(d.summary)
	}
}

func (d *room) queue() review.Queue {
	q := review.Queue{
		Review: d.Review, Title: viewer.TypeName(d.Review.Type), Threshold: d.Threshold(), Legend: d.Legend(),
		Rows: len(d.Queue.Rows), Open: d.Queue.Open, Sure: d.Queue.Sure, Hidden: d.Queue.Hidden,
	}
	if d.Review.Type.IsStage() {
		q.Title = i18n.T("Doubtful epochs")
	} else if d.InLessons() {
		q.Title = i18n.T("Spindles to learn from")
	} else if d.Review.WithKin {
		q.Title = i18n.T("Breathing events")
	}
	if q.Rows == 0 {
		q.Empty = d.WhyEmpty()
	}
	return q
}

func (d *room) row(i int) review.Row {
	if i >= len(d.Queue.Rows) { // the list is laid out before it hears of a shorter queue
		return review.Row{}
	}
	m, palette := d.Queue.Rows[i], look.Palette()
	row := review.Row{
		Clock: viewer.Clock(d.Study.Recording.Start, m.Onset), What: d.Describe(m), State: m.State, Confidence: m.Confidence,
		Tint: palette.Tint(m.Type, d.Study.Inks()), Broken: d.Study.Broken(m, d.Study.Filter()) != "",
	}
	if m.Type.IsStage() {
		row.Tint = palette.Stages[m.Type.Stage().DrawnAs()]
	}
	if m.Type == "" { // an epoch for which nothing is suggested is no candidate
		row.State = ""
	}
	return row
}

func (d *room) channels() []string {
	channels := []string{""}
	for _, m := range d.Study.Scoring.All(d.Review.Types()...) {
		if !slices.Contains(channels, m.Channel) && len(channels) < 40 {
			channels = append(channels, m.Channel)
		}
	}
	return channels
}

func (d *room) typeItems() []*fyne.MenuItem {
	items := []*fyne.MenuItem{
		look.ChoiceItem(i18n.T("Doubtful epochs"), d.Review.Type.IsStage(), func() { d.SetType(annotations.Wake.Type()) }),
	}
	for _, t := range d.TypeChoices() {
		label, types := viewer.TypeName(t), []annotations.Type{t}
		if t == annotations.Apnea {
			label, types = i18n.T("Breathing events"), t.Kin()
		} else if t.Kin()[0] == annotations.Apnea {
			continue
		}
		if count := len(d.Study.Scoring.All(types...)); count > 0 && !d.Display.Blind {
			label += fmt.Sprintf(" (%d)", count)
		}
		items = append(items, look.ChoiceItem(label, t == d.Review.Type, func() { d.SetType(t) }))
	}
	return items
}

func (d *room) togglePanel() {
	hide := d.tabs.Visible()
	d.window.remember(func(p *prefs.Preferences) { p.Window.HidePanel = hide })
	look.SetVisible(d.tabs, !hide)
	d.sides.Refresh()
	d.showPanel(true)
	d.window.buildMenus()
}

// toggleInspect opens the inspector, or goes back to the queue.
func (d *room) toggleInspect() {
	tab := inspectTab
	if d.showing(inspectTab) {
		tab = reviewTab
	}
	d.tabs.SelectIndex(tab)
	if !d.tabs.Visible() {
		d.togglePanel()
	}
}
