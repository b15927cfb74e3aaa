// Package summary shows a night's figures, in the report's order.
package summary

import (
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
	shape           string // of what is laid out, without its values
	values          []*look.Caption
	caution, notes  *widget.Label
}

// Choices are what its controls do. Without OnHypopneaRule it has none, and only shows.
type Choices struct {
	OnHypopneaRule func(rule int)
	OnPLMRules     func(rules.PLMRules)
	Further        func() []*fyne.MenuItem
	// OnEntry is called for a line of the ledger.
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
	p.Content = container.NewBorder(nil, controls, nil, nil, container.NewVScroll(figures))
	return p
}

// Fail says why there are no figures.
func (p *Panel) Fail(text string) {
	p.headlines.Objects, p.body.Objects, p.shape = nil, nil, ""
	p.ledger.show(nil)
	p.checks.Hide()
	p.caution.SetText(text)
	p.caution.Show()
	p.Content.Refresh()
}

// line is a name with some values; without values it is a heading.
type line struct {
	name   string
	values []string
	strong bool
}

func linesOf(s report.Summary) (lines []line) {
	for _, h := range s.Headlines() {
		name := h.Name
		if h.Band >= 0 {
			name += " (" + h.Remark + ")"
		}
		if h.Checked {
			h.Value = "! " + h.Value
		}
		lines = append(lines, line{name, []string{h.Value}, true})
	}
	for _, section := range s.Sections() {
		lines = append(lines, line{name: section.Title})
		for _, row := range section.Rows {
			lines = append(lines, line{name: row[0], values: row[1:]})
		}
	}
	for _, table := range s.Tables() {
		lines = append(lines, line{name: table.Title})
		for _, row := range table.Rows {
			lines = append(lines, line{name: row[0], values: row[1:]})
		}
	}
	return lines
}

// Show brings the panel up to a summary. Where only values change, nothing is laid out again.
func (p *Panel) Show(s report.Summary) {
	look.SetText(p.hypopneas, i18n.Tf("Hypopneas: %s", report.RuleName(s.Breathing.Rule)))
	look.SetText(p.legs, i18n.Tf("PLM rules: %s", s.Legs.Rules.Name()))
	lines := linesOf(s)
	var shape strings.Builder
	var values []string
	for _, l := range lines {
		fmt.Fprintln(&shape, l.name, len(l.values))
		values = append(values, l.values...)
	}
	if shape.String() != p.shape {
		p.shape = shape.String()
		p.layOut(lines)
	}
	for i, value := range values {
		p.values[i].Set(value, look.Plain)
	}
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

func (p *Panel) layOut(lines []line) {
	p.headlines.Objects, p.body.Objects, p.values = nil, nil, nil
	for _, l := range lines {
		name := look.NewCaption(l.name, look.Faint).Fixed(40)
		width := float32(108)
		if len(l.values) == 0 {
			p.body.Objects = append(p.body.Objects, look.Gap(0, 8), look.NewCaption(l.name, look.Accent).Bold().Fixed(40))
			continue
		}
		cells := container.NewGridWithRows(1)
		for range l.values {
			if len(l.values) > 1 {
				width = 48
			}
			value := look.NewCaption("", look.Plain).Fixed(width).Trailing()
			if l.strong {
				value.Bold()
			}
			p.values = append(p.values, value)
			cells.Objects = append(cells.Objects, value)
		}
		if l.strong {
			p.headlines.Objects = append(p.headlines.Objects, container.NewBorder(nil, nil, nil, cells, name))
		} else if len(l.values) == 1 {
			p.body.Objects = append(p.body.Objects, container.NewBorder(nil, nil, nil, cells, name))
		} else if l.name == "" { // a table's row has no room for its name beside its values
			p.body.Objects = append(p.body.Objects, cells)
		} else {
			p.body.Objects = append(p.body.Objects, name, cells)
		}
	}
	p.Content.Refresh()
}
