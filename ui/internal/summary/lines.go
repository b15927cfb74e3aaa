package summary

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"huso/app/report"
	"huso/ui/internal/look"
)

// line is a name with its values, on one line of the panel.
type line struct {
	report.Line
	values []string
	style  style
	// widths are those of a table's columns, and nil outside one.
	widths []float32
}

type style int

const (
	figure style = iota
	headline
	heading
	columnNames
)

// linesOf words a summary for a panel of some width.
func linesOf(s report.Summary, width float32) (lines []line) {
	for _, h := range s.Headlines() {
		if h.Band >= 0 {
			h.Name += " (" + h.Remark + ")"
		}
		if h.Checked {
			h.Value = "! " + h.Value
		}
		lines = append(lines, line{Line: report.Line{Name: h.Name}, values: []string{h.Value}, style: headline})
	}
	for _, section := range s.Sections() {
		lines = append(lines, line{Line: report.Line{Name: section.Title}, style: heading})
		for _, row := range section.Rows {
			lines = append(lines, line{Line: report.Line{Title: section.Title, Name: row[0]}, values: row[1:]})
		}
	}
	for _, table := range s.Tables() {
		lines = append(lines, line{Line: report.Line{Name: table.Title}, style: heading})
		lines = append(lines, tableLines(table, width)...)
	}
	return lines
}

// tableLines keeps each row on one line. Columns that have no room follow in a block of their own, with the rows' names again.
func tableLines(table report.Table, width float32) (lines []line) {
	const gap = 7
	widths := make([]float32, len(table.Rows[0]))
	for _, row := range table.Rows {
		for i, cell := range row {
			widths[i] = max(widths[i], look.SmallWidth(cell)+gap)
		}
	}
	room := width - 2*theme.InnerPadding() - min(widths[0]-gap, width/2)
	for from, to := 1, 2; from < len(widths); from, to = to, to+1 {
		for to < len(widths) && sum(widths[from:to+1]) <= room {
			to++
		}
		block := spread(widths[from:to], room)
		for i, row := range table.Rows {
			l := line{Line: report.Line{Title: table.Title, Name: row[0]}, values: row[from:to], widths: block}
			if i == 0 {
				l.style = columnNames
			}
			lines = append(lines, l)
		}
	}
	return lines
}

// spread widens some columns as far as their room allows, and the eye can follow a row.
func spread(widths []float32, room float32) (wider []float32) {
	const most = 16
	extra := max(0, min(most, int(room-sum(widths))/len(widths)))
	for _, width := range widths {
		wider = append(wider, width+float32(extra))
	}
	return wider
}

func sum(widths []float32) (total float32) {
	for _, width := range widths {
		total += width
	}
	return total
}

// build returns the line's widgets, and among them those that show its values.
func (l line) build() (whole fyne.CanvasObject, values []*look.Caption) {
	if l.style == heading {
		return container.NewVBox(look.Gap(0, 4), look.NewCaption(l.Name, look.Accent).Bold().Fixed(40)), nil
	}
	name := look.NewCaption(l.Name, look.Faint).Fixed(40)
	if l.widths == nil {
		value := look.NewCaption("", look.Plain).Fixed(108).Trailing()
		if l.style == headline {
			value.Bold()
		}
		return container.NewBorder(nil, nil, nil, value, name), []*look.Caption{value}
	}
	row := container.New(columns(l.widths), name.Small())
	for range l.values {
		values = append(values, look.NewCaption("", look.Plain).Small().Fixed(1).Trailing())
		row.Objects = append(row.Objects, values[len(values)-1])
	}
	return row, values
}

// columns lays cells out from the right by their widths, and gives what is left to the name before them.
type columns []float32

func (c columns) Layout(cells []fyne.CanvasObject, size fyne.Size) {
	padding := 2 * theme.InnerPadding() // a caption's own, which may lie over its neighbour's
	x := size.Width - padding
	for i, width := range slices.Backward(c) {
		x -= width
		cells[i+1].Move(fyne.NewPos(x, 0))
		cells[i+1].Resize(fyne.NewSize(width+padding, size.Height))
	}
	cells[0].Resize(fyne.NewSize(x+padding, size.Height))
}

func (columns) MinSize(cells []fyne.CanvasObject) fyne.Size { return cells[0].MinSize() }
