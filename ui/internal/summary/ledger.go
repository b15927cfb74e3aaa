package summary

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/ui/internal/look"
)

// ledger shows what each index is counted from. Each of its lines leads to its time or its marks.
type ledger struct {
	content *fyne.Container
	onEntry func(annotations.Type, report.Entry)
	shape   string
	rows    []ledgerRow
	amounts []*look.Caption
}

// ledgerRow is an index's name with its totals, or one of its headings.
type ledgerRow struct {
	name, amount string
	t            annotations.Type
	entry        *report.Entry // nil for a name
}

func newLedger(onEntry func(annotations.Type, report.Entry)) *ledger {
	return &ledger{content: container.New(layout.NewCustomPaddedVBoxLayout(0)), onEntry: onEntry}
}

func rowsOf(accounts []report.WordedAccount) (rows []ledgerRow) {
	for _, a := range accounts {
		rows = append(rows, ledgerRow{name: a.Name, amount: a.Minutes.Total + " · " + a.Marks.Total})
		for _, e := range a.Minutes.Parts {
			rows = append(rows, ledgerRow{e.Heading, e.Amount + " min", a.Type, &e})
		}
		for _, e := range a.Marks.Parts {
			rows = append(rows, ledgerRow{e.Heading, marks(len(e.Places)), a.Type, &e})
		}
	}
	return rows
}

// show lays nothing out again where only amounts change.
func (l *ledger) show(accounts []report.WordedAccount) {
	l.rows = rowsOf(accounts)
	var shape strings.Builder
	for _, row := range l.rows {
		shape.WriteString(row.name + "\n")
	}
	if shape.String() != l.shape {
		l.shape = shape.String()
		l.layOut()
	}
	for i, row := range l.rows {
		l.amounts[i].Set(row.amount, look.Plain)
	}
}

func (l *ledger) layOut() {
	l.content.Objects, l.amounts = nil, nil
	if len(l.rows) > 0 {
		l.content.Objects = append(
			l.content.Objects,
			look.Gap(0, 8),
			look.NewCaption(i18n.T("What is counted"), look.Accent).Bold().Fixed(40),
		)
	}
	for i, row := range l.rows {
		name := look.NewCaption("  "+row.name, look.Faint).Fixed(40)
		amount := look.NewCaption("", look.Plain).Fixed(90).Trailing()
		if row.entry == nil {
			name = look.NewCaption(row.name, look.Plain).Bold().Fixed(40)
			amount.Fixed(160)
		}
		l.amounts = append(l.amounts, amount)
		var line fyne.CanvasObject = container.NewBorder(nil, nil, nil, amount, name)
		if row.entry != nil {
			line = newLink(line, func() { l.onEntry(l.rows[i].t, *l.rows[i].entry) })
		}
		l.content.Objects = append(l.content.Objects, line)
	}
	l.content.Refresh()
}

// link is a line of text that can be clicked, and is no taller than its neighbours.
type link struct {
	widget.BaseWidget
	content  fyne.CanvasObject
	hover    *canvas.Rectangle
	onTapped func()
}

func newLink(content fyne.CanvasObject, onTapped func()) *link {
	l := &link{content: content, hover: &canvas.Rectangle{}, onTapped: onTapped}
	l.ExtendBaseWidget(l)
	return l
}

func (l *link) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(l.hover, l.content))
}

func (l *link) Tapped(*fyne.PointEvent)        { l.onTapped() }
func (l *link) Cursor() desktop.Cursor         { return desktop.PointerCursor }
func (l *link) MouseIn(*desktop.MouseEvent)    { l.light(theme.Color(theme.ColorNameHover)) }
func (l *link) MouseMoved(*desktop.MouseEvent) {}
func (l *link) MouseOut()                      { l.light(color.Transparent) }

func (l *link) light(fill color.Color) {
	l.hover.FillColor = fill
	l.hover.Refresh()
}

func marks(count int) string {
	if count == 1 {
		return i18n.T("1 mark")
	}
	return i18n.Tf("%d marks", count)
}
