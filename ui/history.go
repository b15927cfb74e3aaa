package ui

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

func (d *room) showHistory() {
	rows := d.Study.History()
	slices.Reverse(rows)
	list := widget.NewList(func() int { return len(rows) }, func() fyne.CanvasObject { return look.NewCaption("", look.Plain).Fixed(600) },
		func(i widget.ListItemID, object fyne.CanvasObject) {
			if line, ok := object.(*look.Caption); ok {
				r := rows[i]
				line.Set(viewer.OneLine(fmt.Sprintf("%s · %s · %s %s: %s » %s",
					strings.Replace(r[0][:19], "T", " ", 1), r[1], words.Action(annotations.Action(r[2])), r[3], r[4], r[5]), 200), look.Plain)
			}
		})
	d.window.present(dialog.NewCustomConfirm(i18n.T("Edit history"), i18n.T("Export…"), i18n.T("Close"), list, func(export bool) {
		if export {
			d.window.askPath(&saveRequest{title: i18n.T("Edit history"), path: d.outputPath("_history.csv"), save: func(path string) {
				d.reportSaved(path, d.Study.ExportHistory(path))
			}})
		}
	}, d.window), 1150, 600)
}
