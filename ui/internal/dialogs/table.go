package dialogs

import (
	"image"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"huso/app/studies"
	"huso/internal/i18n"
	"huso/internal/table"
	"huso/ui/internal/look"
)

// cohortView is a table of studies over the plot of one of its columns.
type cohortView struct {
	studies.Table
	shown   []int // columns
	plotted int
	grid    *look.Grid
	plot    *look.Picture
}

func (v *cohortView) filter(search string) {
	v.shown = v.Filled(search)
	isNumber := func(column int) bool { return len(v.Plot(column).Panels) > 1 }
	if i := slices.IndexFunc(v.shown, isNumber); i >= 0 && (v.plotted == 0 || !slices.Contains(v.shown, v.plotted)) {
		v.plotted = v.shown[i]
	}
	for i, column := range v.shown {
		v.grid.SetColumnWidth(i, max(150, 24+7*float32(len(v.Columns[column]))))
	}
	v.grid.ScrollToLeading()
	v.choose(v.plotted)
}

func (v *cohortView) choose(column int) {
	v.plotted = column
	v.grid.Refresh()
	v.plot.Redraw()
}

func (v *cohortView) fill(row, place int, cell *look.Caption) {
	if place >= len(v.shown) {
		return
	}
	column, tone := v.shown[place], look.Plain
	text := v.Columns[column]
	if row > 0 {
		text = rounded(table.Unguard(v.Rows[row-1][column]))
	} else {
		tone = look.Faint
	}
	if column == v.plotted {
		tone = look.Accent
	}
	cell.Set(text, tone)
}

// rounded keeps two decimals of a figure, or two digits of a small one. The export has them all.
func rounded(cell string) string {
	value, err := strconv.ParseFloat(cell, 64)
	switch {
	case err != nil || !strings.Contains(cell, "."):
		return cell
	case math.Abs(value) < 0.1:
		return strconv.FormatFloat(value, 'g', 2, 64)
	}
	return strconv.FormatFloat(value, 'f', 2, 64)
}

// Table shows every study's figures. A click on a column plots it.
func (h *Host) Table(t studies.Table, export, agreement func()) {
	v := &cohortView{Table: t}
	v.plot = look.NewPicture(func(size image.Point, scale float64) image.Image {
		return v.Plot(v.plotted).Image(size, scale, look.Palette())
	})
	v.grid = look.NewGrid(func() (int, int) { return len(t.Rows) + 1, len(v.shown) }, v.fill, func(place int) { v.choose(v.shown[place]) })
	search := look.NewEntry("")
	search.SetPlaceHolder(i18n.T("Find a column; a click on one plots it"))
	search.OnChanged = v.filter
	v.filter("")
	plot := container.NewStack(look.Gap(0, 220), v.plot.Raster)
	top := container.NewVBox(search)
	if len(t.Failed) > 0 {
		top.Add(look.NewCaption(i18n.Tf("Studies with no figures: %d. The column “error” says why.", len(t.Failed)), look.Alarm))
	}
	h.show(i18n.T("Table"), container.NewBorder(top, plot, nil, nil, v.grid), 1300, 860,
		closing(i18n.T("Agreement…"), agreement), closing(i18n.T("Export…"), export), dismiss())
}

// Copyable shows a text that can be taken elsewhere, over a remark that is no part of it.
func (h *Host) Copyable(title, text, remark string, take func(string)) {
	note := look.Paragraph(remark)
	note.Importance = widget.DangerImportance
	body := container.NewVScroll(container.NewVBox(look.Paragraph(text), note))
	h.show(title, body, 760, 480, dismiss(), closing(i18n.T("Copy"), func() { take(text) }))
}
