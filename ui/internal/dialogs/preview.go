package dialogs

import (
	"image"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/internal/i18n"
	"huso/internal/problem"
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
	take             *look.Button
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
	look.SetEnabled(p.take, err == nil)
	if err != nil {
		p.warnings.SetText(words.Sentence(words.Error(err)))
		p.warnings.Show()
		return
	}
	p.file = file
	a := file.Account
	p.totals.SetText(
		i18n.Tf(
			"Rows read: %d. Counted: %d, kept as notes: %d, not counted: %d",
			a.Rows,
			a.Count(formats.Counted),
			a.Count(formats.Noted),
			a.Count(formats.Reported),
		),
	)
	p.warnings.SetText(words.Bulleted(problem.ForWindow(file.Warnings, file.Problems)))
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
		p.chosen[line.Label] = t
		p.options.Labels = p.options.Labels.With(line.Label, t)
		p.show(p.read(p.options))
	})
	p.lines.Objects = append(
		p.lines.Objects,
		look.NewCaption(viewer.OneLine(line.Label, 34), colour),
		look.NewCaption(strconv.Itoa(line.Rows), colour),
		choice,
	)
}

// Importing is a scoring that is about to be imported.
type Importing struct {
	Name    string
	Options formats.Options
	Read    func(formats.Options) (formats.File, error)
}

// Preview shows what would become of each label, and lets the user map labels to types.
func (h *Host) Preview(in Importing, file formats.File, take func(file formats.File, mapped map[string]annotations.Type)) {
	p := &importPreview{
		read: in.Read, options: in.Options, chosen: map[string]annotations.Type{},
		totals: look.Heading(""), warnings: look.Paragraph(""), lines: container.NewGridWithColumns(3),
	}
	top := container.NewVBox(p.totals, p.warnings)
	if file.Account.Untimed {
		top.Add(p.offsetField())
	}
	hint := look.Paragraph(i18n.T("A type that you choose is kept for the laboratory, and serves later imports and commands."))
	body := container.NewBorder(nil, hint, nil, nil, container.NewVScroll(container.NewVBox(top, p.lines)))
	p.take = h.show(in.Name, body, 820, 620, cancel(), closing(i18n.T("Import"), func() { take(p.file, p.chosen) })).Confirm
	p.show(file, nil)
	body.Refresh()
}

// StageCodes shows the hypnogram under each convention: a scorer knows a real night at a glance.
func (h *Host) StageCodes(in Importing, use func(codes string)) {
	var d *Dialog
	rows := container.NewVBox(
		look.Paragraph(i18n.T("The stages are digits, and the file does not say what they mean. Choose the hypnogram that looks right.")),
	)
	for _, set := range formats.CodeSets {
		in.Options.StageCodes = set.Name
		file, err := in.Read(in.Options)
		if err != nil {
			continue
		}
		night := viewer.Night{Span: annotations.NewHypnogram(file.Marks).Span(), Start: file.Start}
		for _, m := range annotations.OfTypes(file.Marks, annotations.StageTypes...) {
			night.Stages = append(night.Stages, &m)
		}
		drawer := viewer.NewStrip(look.Fonts())
		preview := look.NewPicture(func(size image.Point, scale float64) image.Image {
			return drawer.Draw(night, look.Palette(), size, scale)
		})
		preview.Raster.SetMinSize(fyne.NewSize(560, float32(night.Height())))
		choose := look.NewButton(i18n.Tf("Use %s", set.Name), func() { d.Hide(); use(set.Name) })
		label := look.NewCaption(set.List+" · "+i18n.Tf("%d epochs", len(night.Stages)), look.Faint)
		rows.Add(container.NewBorder(container.NewHBox(choose, label), nil, nil, nil, preview.Raster))
	}
	own := look.NewEntry("")
	own.SetPlaceHolder("0=W,1=R,2=N1,3=N2,4=N3")
	d = h.show(i18n.T("Stage codes"), container.NewBorder(nil, own, nil, nil, container.NewVScroll(rows)), 860, 680,
		cancel(), closing(i18n.T("Use this list"), func() { use(own.Text) }))
}
