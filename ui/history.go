package ui

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/viewer"
)

// revert undoes or redoes, and turns to what changed.
func (d *desk) revert(step func() (annotations.Entry, bool), done string) {
	d.batch(func() {
		entry, ok := step()
		if !ok {
			d.say(tr("There is nothing to undo or redo."))
			return
		}
		if len(entry.Changes) > 0 {
			m := entry.Changes[0].Mark()
			if m.Type.IsStage() {
				d.goToEpoch(d.study.Grid().Index(m.Span().Middle()))
			} else {
				d.showMark(m)
			}
		}
		d.say(done + ": " + actionName(annotations.Action(entry.Detail)))
	})
}

func actionName(a annotations.Action) string {
	return map[annotations.Action]string{
		annotations.ActStage: tr("stage"), annotations.ActAdd: tr("new mark"), annotations.ActAccept: tr("accept"),
		annotations.ActReject: tr("reject"), annotations.ActMove: tr("move"), annotations.ActDescribe: tr("type or note"),
		annotations.ActDelete: tr("delete"), annotations.ActImport: tr("import"), annotations.ActRerank: tr("learning from the review"),
		annotations.ActUndo: tr("undo"), annotations.ActRedo: tr("redo"), annotations.ActDetect: tr("detector run"),
	}[a]
}

func (d *desk) showHistory() {
	rows := d.study.History()
	slices.Reverse(rows)
	list := widget.NewList(func() int { return len(rows) }, func() fyne.CanvasObject { return newCaption("", plainTone).fixed(600) },
		func(i widget.ListItemID, object fyne.CanvasObject) {
			if line, ok := object.(*caption); ok {
				r := rows[i]
				line.set(viewer.OneLine(fmt.Sprintf("%s · %s · %s %s: %s » %s",
					strings.Replace(r[0][:19], "T", " ", 1), r[1], actionName(annotations.Action(r[2])), r[3], r[4], r[5]), 200), plainTone)
			}
		})
	d.window.present(dialog.NewCustomConfirm(tr("Edit history"), tr("Export…"), tr("Close"), list, func(export bool) {
		if export {
			d.window.askPath(&saveRequest{title: tr("Edit history"), path: d.outputPath("_history.csv"), save: func(path string) {
				d.reportSaved(path, d.study.ExportHistory(path))
			}})
		}
	}, d.window), 1150, 600)
}
