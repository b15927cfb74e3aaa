// Package summary shows a night's figures, in the report's order.
package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/ui/internal/look"
)

// Panel is the Summary tab.
type Panel struct {
	Content fyne.CanvasObject

	hypopneas, legs *look.Button
	headlines, body *fyne.Container
	ledger          *ledger
	checks          *widget.Label
	shape           string            // of what is laid out, without its values
	values          [][]*look.Caption // by line
	caution, notes  *widget.Label

	summary *report.Summary // nil while there is none to show
	leads   map[report.Line]report.Lead
	onEntry func(annotations.Type, report.Entry)
}

// Choices are what its controls do. Without OnHypopneaRule it has none, and only shows.
type Choices struct {
	OnHypopneaRule func(rule int)
	OnPLMRules     func(rules.PLMRules)
	Further        func() []*fyne.MenuItem
	// OnEntry is called for a line of the ledger, and for a figure that has a place in the night.
	OnEntry func(annotations.Type, report.Entry)
}

// New returns an empty panel.
func New(c Choices) *Panel {
	p := &Panel{
		headlines: container.New(layout.NewCustomPaddedVBoxLayout(0)),
		body:      container.New(layout.NewCustomPaddedVBoxLayout(0)),
		caution:   look.Paragraph(i18n.T("Counting…")),
		notes:     look.Paragraph(""),
		checks:    look.Paragraph(""),
		ledger:    newLedger(c.OnEntry),
		onEntry:   c.OnEntry,
	}
	p.checks.Importance = widget.DangerImportance
	p.checks.Hide()
	p.caution.Importance = widget.DangerImportance
	p.notes.SizeName = theme.SizeNameCaptionText
	p.hypopneas = look.Dropdown("", func() (items []*fyne.MenuItem) {
		for _, rule := range rules.HypopneaRules {
			items = append(items, fyne.NewMenuItem(rule.Name(), func() { c.OnHypopneaRule(rule.Points) }))
		}
		return items
	})
	p.legs = look.Dropdown("", func() (items []*fyne.MenuItem) {
		for _, r := range rules.AllPLMRules {
			items = append(items, fyne.NewMenuItem(r.Name(), func() { c.OnPLMRules(r) }))
		}
		return items
	})
	controls := container.NewVBox(
		widget.NewSeparator(),
		p.hypopneas,
		container.NewBorder(nil, nil, nil, look.Dropdown(i18n.T("Report"), c.Further), p.legs),
	)
	p.hypopneas.Alignment = widget.ButtonAlignLeading
	p.legs.Alignment = widget.ButtonAlignLeading
	look.SetVisible(controls, c.OnHypopneaRule != nil)
	figures := container.NewVBox(p.caution, p.headlines, p.checks, p.ledger.content, p.body, p.notes)
	p.Content = look.WatchWidth(container.NewBorder(nil, controls, nil, nil, container.NewVScroll(figures)), func() {
		if p.summary != nil {
			p.showLines()
		}
	})
	return p
}

// Fail says why there are no figures.
func (p *Panel) Fail(text string) {
	p.headlines.Objects, p.body.Objects = nil, nil
	p.summary, p.shape = nil, ""
	p.ledger.show(nil)
	p.checks.Hide()
	p.caution.SetText(text)
	p.caution.Show()
	p.Content.Refresh()
}

// Show brings the panel up to a summary.
func (p *Panel) Show(s report.Summary) {
	look.SetText(p.hypopneas, i18n.Tf("Hypopneas: %s", report.RuleName(s.Breathing.Rule)))
	look.SetText(p.legs, i18n.Tf("PLM rules: %s", s.Legs.Rules.Name()))
	p.summary, p.leads = &s, s.Leads()
	p.showLines()
	p.ledger.show(s.Accounts())
	var checks []string
	for _, c := range s.Checks {
		checks = append(checks, "! "+c.Words())
	}
	closing := slices.Concat(s.Notes(), strings.FieldsFunc(s.Interpretation(), func(r rune) bool { return r == '\n' }), s.Signatures())
	for label, text := range map[*widget.Label]string{p.caution: s.Caution(), p.checks: strings.Join(checks, "\n"), p.notes: strings.Join(closing, "\n")} {
		look.SetVisible(label, text != "")
		if label.Text != text {
			label.SetText(text)
		}
	}
}

// showLines lays nothing out again where only values change.
func (p *Panel) showLines() {
	const usualWidth = 300
	lines := linesOf(*p.summary, cmp.Or(p.Content.Size().Width, usualWidth))
	var shape strings.Builder
	for _, l := range lines {
		_, leads := p.leads[l.Line]
		fmt.Fprintln(&shape, l.Name, len(l.values), l.widths, leads)
	}
	if shape.String() != p.shape {
		p.shape = shape.String()
		p.layOut(lines)
	}
	for i, l := range lines {
		for k, value := range l.values {
			p.values[i][k].Set(value, p.toneOf(l, k))
		}
	}
}

// toneOf marks the last value of a line that leads somewhere.
func (p *Panel) toneOf(l line, value int) look.Tone {
	if _, leads := p.leads[l.Line]; leads && value == len(l.values)-1 {
		return look.Accent
	}
	if l.style == columnNames {
		return look.Faint
	}
	return look.Plain
}

func (p *Panel) layOut(lines []line) {
	p.headlines.Objects, p.body.Objects, p.values = nil, nil, nil
	for _, l := range lines {
		whole, values := l.build()
		p.values = append(p.values, values)
		if _, leads := p.leads[l.Line]; leads {
			whole = newLink(whole, func() { p.onEntry(p.leads[l.Line].Type, p.leads[l.Line].Entry) })
		}
		into := p.body
		if l.style == headline {
			into = p.headlines
		}
		into.Objects = append(into.Objects, whole)
	}
	p.Content.Refresh()
}
