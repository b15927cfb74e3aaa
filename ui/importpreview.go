package ui

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/recording"
	"huso/viewer"
)

// importPreview shows what would become of each label of a file, and reads it again as the user maps them.
type importPreview struct {
	read    func(formats.Options) (formats.File, error)
	options formats.Options
	file    formats.File
	chosen  map[string]annotations.Type

	totals, warnings *widget.Label
	lines            *fyne.Container
	take             *widget.Button
}

func (d *desk) previewImport(path string, options formats.Options, file formats.File, take func(formats.File)) {
	p := &importPreview{
		read:    func(o formats.Options) (formats.File, error) { return app.ReadScoring(path, o, d.study.Recording) },
		options: options, chosen: map[string]annotations.Type{},
		totals: heading(""), warnings: paragraph(""), lines: container.NewGridWithColumns(3),
	}
	top := container.NewVBox(p.totals, p.warnings)
	if file.Account.Untimed {
		top.Add(p.offsetField())
	}
	hint := paragraph(tr("A type that you choose is kept for the laboratory, and serves later imports and commands."))
	ask := dialog.NewCustomWithoutButtons(filepath.Base(path), container.NewBorder(nil, hint, nil, nil, container.NewVScroll(container.NewVBox(top, p.lines))), d.window)
	p.take = &widget.Button{Text: tr("Import"), Importance: widget.HighImportance, OnTapped: func() {
		ask.Hide()
		d.reportUnstored(app.KeepLabels(p.chosen))
		take(p.file)
	}}
	ask.SetButtons([]fyne.CanvasObject{widget.NewButton(tr("Cancel"), ask.Hide), p.take})
	p.show(file, nil)
	d.window.present(ask, 820, 620)
}

func (p *importPreview) offsetField() fyne.CanvasObject {
	limit := recording.MaxDuration.Seconds()
	offset := numberEntry(0, -limit, limit)
	offset.OnChanged = func(string) {
		if err := offset.Validate(); err != nil {
			p.show(p.file, err)
			return
		}
		p.options.Offset = recording.Seconds(numberIn(offset))
		p.show(p.read(p.options))
	}
	return widget.NewForm(widget.NewFormItem(tr("First epoch starts at (s)"), offset))
}

func (p *importPreview) show(file formats.File, err error) {
	if setEnabled(p.take, err == nil); err != nil {
		p.warnings.SetText(sentence(errorText(err)))
		p.warnings.Show()
		return
	}
	p.file = file
	a := file.Account
	p.totals.SetText(trf("%d rows read: %d counted, %d kept as notes, %d not counted", a.Rows, a.Count(formats.Counted), a.Count(formats.Noted), a.Count(formats.Reported)))
	p.warnings.SetText(bulleted(file.Warnings))
	setVisible(p.warnings, len(file.Warnings) > 0)
	p.lines.Objects = []fyne.CanvasObject{heading(tr("Label")), heading(tr("Rows")), heading(tr("Counts as"))}
	const mostLines = 120
	for _, line := range a.Lines[:min(len(a.Lines), mostLines)] {
		p.addLine(line)
	}
	if more := len(a.Lines) - mostLines; more > 0 {
		p.lines.Objects = append(p.lines.Objects, newCaption(trf("(and %d more)", more), faintTone))
	}
	p.lines.Refresh()
}

func (p *importPreview) addLine(line formats.AccountLine) {
	colour, unmapped := plainTone, tr("Kept as written")
	if line.Fate == formats.Reported {
		colour, unmapped = alarmTone, tr("Not counted")
	}
	name := func(t annotations.Type) string {
		switch t {
		case "":
			return unmapped
		case formats.NoStage:
			return tr("Unscored epoch")
		}
		return viewer.TypeName(t)
	}
	choices := slices.Concat(annotations.StageTypes, []annotations.Type{formats.NoStage}, annotations.EventTypes)
	if line.Type == "" || p.chosen[line.Label] != "" {
		choices = slices.Insert(choices, 0, "")
	}
	choice := choiceButton(choices, line.Type, name, func(t annotations.Type) {
		p.chosen[line.Label], p.options.Labels = t, p.options.Labels.With(line.Label, t)
		p.show(p.read(p.options))
	})
	p.lines.Objects = append(p.lines.Objects, newCaption(viewer.OneLine(line.Label, 34), colour), newCaption(strconv.Itoa(line.Rows), colour), choice)
}

func bulleted(warnings []string) string {
	var lines []string
	for _, warning := range warnings {
		lines = append(lines, "• "+sentence(messageText(warning)))
	}
	return strings.Join(lines, "\n")
}
