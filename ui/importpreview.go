package ui

import (
	"path/filepath"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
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

func (d *room) previewImport(path string, options formats.Options, file formats.File, take func(formats.File)) {
	p := &importPreview{
		read:    func(o formats.Options) (formats.File, error) { return app.ReadScoring(path, o, d.Study.Recording) },
		options: options, chosen: map[string]annotations.Type{},
		totals: look.Heading(""), warnings: look.Paragraph(""), lines: container.NewGridWithColumns(3),
	}
	top := container.NewVBox(p.totals, p.warnings)
	if file.Account.Untimed {
		top.Add(p.offsetField())
	}
	hint := look.Paragraph(i18n.T("A type that you choose is kept for the laboratory, and serves later imports and commands."))
	ask := dialog.NewCustomWithoutButtons(filepath.Base(path), container.NewBorder(nil, hint, nil, nil, container.NewVScroll(container.NewVBox(top, p.lines))), d.window)
	p.take = &widget.Button{Text: i18n.T("Import"), Importance: widget.HighImportance, OnTapped: func() {
		ask.Hide()
		d.ReportUnstored(app.KeepLabels(p.chosen))
		take(p.file)
	}}
	ask.SetButtons([]fyne.CanvasObject{widget.NewButton(i18n.T("Cancel"), ask.Hide), p.take})
	p.show(file, nil)
	d.window.present(ask, 820, 620)
}

func (p *importPreview) offsetField() fyne.CanvasObject {
	limit := recording.MaxDuration.Seconds()
	offset := look.NumberEntry(0, -limit, limit)
	offset.OnChanged = func(string) {
		if err := offset.Validate(); err != nil {
			p.show(p.file, err)
			return
		}
		p.options.Offset = recording.Seconds(look.NumberIn(offset))
		p.show(p.read(p.options))
	}
	return widget.NewForm(widget.NewFormItem(i18n.T("First epoch starts at (s)"), offset))
}

func (p *importPreview) show(file formats.File, err error) {
	if look.SetEnabled(p.take, err == nil); err != nil {
		p.warnings.SetText(words.Sentence(words.Error(err)))
		p.warnings.Show()
		return
	}
	p.file = file
	a := file.Account
	p.totals.SetText(i18n.Tf("%d rows read: %d counted, %d kept as notes, %d not counted", a.Rows, a.Count(formats.Counted), a.Count(formats.Noted), a.Count(formats.Reported)))
	p.warnings.SetText(words.Bulleted(file.Warnings))
	look.SetVisible(p.warnings, len(file.Warnings) > 0)
	p.lines.Objects = []fyne.CanvasObject{look.Heading(i18n.T("Label")), look.Heading(i18n.T("Rows")), look.Heading(i18n.T("Counts as"))}
	const mostLines = 120
	for _, line := range a.Lines[:min(len(a.Lines), mostLines)] {
		p.addLine(line)
	}
	if more := len(a.Lines) - mostLines; more > 0 {
		p.lines.Objects = append(p.lines.Objects, look.NewCaption(i18n.Tf("(and %d more)", more), look.Faint))
	}
	p.lines.Refresh()
}

func (p *importPreview) addLine(line formats.AccountLine) {
	colour, unmapped := look.Plain, i18n.T("Kept as written")
	if line.Fate == formats.Reported {
		colour, unmapped = look.Alarm, i18n.T("Not counted")
	}
	name := func(t annotations.Type) string {
		switch t {
		case "":
			return unmapped
		case formats.NoStage:
			return i18n.T("Unscored epoch")
		}
		return viewer.TypeName(t)
	}
	choices := slices.Concat(annotations.StageTypes, []annotations.Type{formats.NoStage}, annotations.EventTypes)
	if line.Type == "" || p.chosen[line.Label] != "" {
		choices = slices.Insert(choices, 0, "")
	}
	choice := look.ChoiceButton(choices, line.Type, name, func(t annotations.Type) {
		p.chosen[line.Label], p.options.Labels = t, p.options.Labels.With(line.Label, t)
		p.show(p.read(p.options))
	})
	p.lines.Objects = append(p.lines.Objects, look.NewCaption(viewer.OneLine(line.Label, 34), colour), look.NewCaption(strconv.Itoa(line.Rows), colour), choice)
}
