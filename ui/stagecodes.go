package ui

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/viewer"
)

// askStageCodes shows the hypnogram under each convention: a scorer knows a real night at a glance.
func (d *room) askStageCodes(scorer, path string, options formats.Options) {
	rows := container.NewVBox(look.Paragraph(i18n.T("The stages are digits, and the file does not say what they mean. Choose the hypnogram that looks right.")))
	ask := dialog.NewCustom(i18n.T("Stage codes"), i18n.T("Cancel"), container.NewVScroll(rows), d.window)
	use := func(codes string) {
		ask.Hide()
		options.StageCodes = codes
		d.importAs(scorer, path, options)
	}
	for _, set := range formats.CodeSets {
		options.StageCodes = set.Name
		file, err := app.ReadScoring(path, options, d.Study.Recording)
		if err != nil {
			continue
		}
		night := viewer.Night{Span: annotations.NewHypnogram(file.Marks).Span(), Start: file.Start}
		for _, m := range annotations.OfTypes(file.Marks, annotations.StageTypes...) {
			night.Stages = append(night.Stages, &m)
		}
		strip := viewer.NewStrip(look.Fonts())
		preview := look.NewPicture(func(size image.Point, scale float64) image.Image {
			return strip.Draw(night, look.Palette(), size, scale)
		})
		preview.Raster.SetMinSize(fyne.NewSize(560, float32(night.Height())))
		label := look.NewCaption(set.List+"  ·  "+i18n.Tf("%d epochs", len(night.Stages)), look.Faint)
		rows.Add(container.NewBorder(container.NewHBox(widget.NewButton(i18n.Tf("Use %s", set.Name), func() { use(set.Name) }), label), nil, nil, nil, preview.Raster))
	}
	own := look.NewEntry("")
	own.SetPlaceHolder("0=W,1=R,2=N1,3=N2,4=N3")
	rows.Add(container.NewBorder(nil, nil, widget.NewButton(i18n.T("Use this list"), func() { use(own.Text) }), nil, own))
	d.window.present(ask, 860, 680)
}
