// Package studylist shows a folder's studies.
package studylist

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/app"
	"huso/app/studies"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

// Source is what the list's controls do.
type Source struct {
	Title                     string
	Folder, Learners          func() []*fyne.MenuItem
	OnOpen                    func(name string)
	OnDetect, OnTable, OnStop func()
}

// Panel is the list with its bars.
type Panel struct {
	Content *fyne.Container

	source      Source
	view        studies.View
	rows, shown []studies.Row
	selected    string

	list          *look.List
	headers       []*look.Button
	search        *look.Entry
	count, remark *look.Caption
	stop          *look.Button
}

// New returns an empty list.
func New(source Source) *Panel {
	p := &Panel{
		source: source, search: look.NewEntry(""), stop: look.NewButton("", source.OnStop),
		count: look.NewCaption("", look.Faint).Fixed(40), remark: look.NewCaption("", look.Faint).Fixed(40),
	}
	p.list = look.NewList(
		func() int { return len(p.shown) },
		func() *rowView { return newRowView(source.OnOpen) },
		func(i int, row *rowView) {
			row.show(p.shown[i], p.shown[i].Recording == p.selected)
		},
	)
	p.stop.Icon, p.stop.IconPlacement = theme.CancelIcon(), widget.ButtonIconTrailingText
	p.stop.Hide()
	top := container.NewVBox(p.toolbar(), widget.NewSeparator(), p.header())
	p.Content = container.NewBorder(top, container.NewBorder(nil, nil, nil, p.stop, p.remark), nil, nil, p.list)
	return p
}

func (p *Panel) toolbar() fyne.CanvasObject {
	p.search.SetPlaceHolder(i18n.T("Type to search"))
	p.search.OnChanged = func(text string) {
		p.view.Search = text
		p.Show(p.rows)
	}
	statusName := func(s studies.Status) string { return words.Sentence(cmp.Or(s.Name(), i18n.T("Any status"))) }
	var status *look.Button
	status = look.Dropdown(statusName(""), func() (items []*fyne.MenuItem) {
		for _, s := range append([]studies.Status{""}, studies.Statuses...) {
			items = append(items, look.ChoiceItem(statusName(s), s == p.view.Status, func() {
				p.view.Status = s
				status.SetText(statusName(s))
				p.Show(p.rows)
			}))
		}
		return items
	})
	tools := container.NewHBox(
		container.NewStack(look.Gap(170, 0), p.search), status, widget.NewSeparator(),
		look.NewButton(i18n.T("Detect all"), p.source.OnDetect),
		look.Dropdown(i18n.T("Learn from the reviews"), p.source.Learners),
		look.NewButton(i18n.T("Table…"), p.source.OnTable),
	)
	return container.NewBorder(nil, nil, look.Dropdown(viewer.OneLine(p.source.Title, 24), p.source.Folder), tools, p.count)
}

func (p *Panel) header() fyne.CanvasObject {
	header := container.New(columns{})
	for i, column := range studies.Columns {
		button := look.FlatButton(i18n.T(column.Title), func() {
			p.view.Descending, p.view.Column = p.view.Column == i && !p.view.Descending, i
			p.Show(p.rows)
		})
		button.Alignment, button.IconPlacement = widget.ButtonAlignLeading, widget.ButtonIconTrailingText
		p.headers = append(p.headers, button)
		header.Add(button)
	}
	return header
}

// Resume takes over an earlier list's order and rows. Its filters are not kept, lest they hide a study unnoticed.
func (p *Panel) Resume(earlier *Panel) {
	p.view.Column, p.view.Descending, p.selected = earlier.view.Column, earlier.view.Descending, earlier.selected
	p.Show(earlier.rows)
}

// Show brings the list up to some rows.
func (p *Panel) Show(rows []studies.Row) {
	p.rows, p.shown = rows, p.view.Of(rows)
	counts := map[studies.Status]int{}
	for _, row := range rows {
		counts[row.Status]++
	}
	text := i18n.Tf("Studies: %d · signed: %d · in progress: %d", len(rows), counts[studies.Signed], counts[studies.InProgress])
	if counts[""] > 0 {
		text += " · " + i18n.Tf("still to read: %d", counts[""])
	}
	if len(p.shown) < len(rows) {
		text += " · " + i18n.Tf("shown: %d", len(p.shown))
	}
	p.count.Set(text, look.Faint)
	for i, header := range p.headers {
		icon := map[bool]fyne.Resource{false: theme.MenuDropUpIcon(), true: theme.MenuDropDownIcon()}[p.view.Descending]
		if i != p.view.Column {
			icon = nil
		}
		if header.Icon != nil || icon != nil {
			header.SetIcon(icon)
		}
	}
	if len(p.shown) > 0 && p.place() < 0 {
		p.selected = p.shown[0].Recording
	}
	p.showSelection()
}

func (p *Panel) place() int {
	return slices.IndexFunc(p.shown, func(row studies.Row) bool { return row.Recording == p.selected })
}

// Select puts the cursor on a study.
func (p *Panel) Select(name string) {
	p.selected = name
	if p.place() >= 0 {
		p.list.ScrollTo(p.place())
	}
	p.showSelection()
}

func (p *Panel) showSelection() {
	p.list.Refresh()
	switch i := p.place(); {
	case len(p.rows) == 0:
		p.remark.Set(i18n.T("No recording is in this folder, or in those within it."), look.Plain)
	case i >= 0 && p.shown[i].Problem != "":
		p.remark.Set(words.Message(p.shown[i].Problem), look.Alarm)
	case i >= 0 && len(p.shown[i].Checks) > 0:
		p.remark.Set("! "+i18n.Message(p.shown[i].Checks[0]), look.Alarm)
	default:
		p.remark.Set(i18n.T("Enter opens a study where it was left · an index in grey rests on marks that nobody has reviewed"), look.Faint)
	}
}

// Say makes a passing remark.
func (p *Panel) Say(text string) { p.remark.Set(text, look.Accent) }

// ShowJobs shows the first job's progress, on the button that stops it.
func (p *Panel) ShowJobs(jobs []*app.Job) {
	if len(jobs) > 0 {
		look.SetText(p.stop, fmt.Sprintf("%s %.0f %%", jobs[0].Title, 100*jobs[0].Progress()))
	}
	look.SetVisible(p.stop, len(jobs) > 0)
	p.Content.Refresh()
}

// Order returns the names of the studies that are shown, and of one more wherever it stands, in the list's order.
func (p *Panel) Order(also string) (names []string) {
	shown := map[string]bool{also: true}
	for _, row := range p.shown {
		shown[row.Recording] = true
	}
	for _, row := range (studies.View{Column: p.view.Column, Descending: p.view.Descending}).Of(p.rows) {
		if shown[row.Recording] {
			names = append(names, row.Recording)
		}
	}
	return names
}

// Takes moves the cursor, opens a study or searches, and reports whether the key was one for the list.
func (p *Panel) Takes(key string) bool {
	const page = 20
	step, moves := map[string]int{"Up": -1, "Down": 1, "PageUp": -page, "PageDown": page, "Home": -len(p.shown), "End": len(p.shown)}[key]
	typed := []rune(p.search.Text)
	switch {
	case moves && len(p.shown) > 0:
		p.Select(p.shown[max(0, min(len(p.shown)-1, p.place()+step))].Recording)
	case key == "Enter" && p.place() >= 0:
		p.source.OnOpen(p.selected)
	case key == "Escape":
		p.search.SetText("")
	case key == "BackSpace":
		p.search.SetText(string(typed[:max(0, len(typed)-1)]))
	case utf8.RuneCountInString(key) == 1 && key != "?":
		p.search.SetText(p.search.Text + strings.ToLower(key))
	default:
		return false
	}
	return true
}
