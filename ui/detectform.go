package ui

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/analysis"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// detectorForm edits a request; its fields follow from the registry.
type detectorForm struct {
	detector *detectors.Detector
	method   *widget.Select
	channels *look.Entry
	model    *look.Entry
	summary  *widget.Label
	fields   *fyne.Container
	settings []analysis.Setting
	entries  []*look.Entry
}

func (f *detectorForm) showMethod(name string, values map[string]float64) {
	method, _ := f.detector.Method(name) // the name comes from the list of methods
	f.summary.SetText(i18n.T(method.Summary))
	f.settings, f.entries = nil, nil
	if method.Settings != nil {
		f.settings = method.Settings()
	}
	form := widget.NewForm()
	for _, s := range f.settings {
		value, changed := values[s.Key]
		if !changed {
			value = *s.Value
		}
		f.entries = append(f.entries, look.NumberEntry(value, s.Min, s.Max))
		form.Append(i18n.T(s.Label), f.entries[len(f.entries)-1])
	}
	f.fields.Objects = []fyne.CanvasObject{form}
	f.fields.Refresh()
}

func (f *detectorForm) request() (detectors.Request, error) {
	request := detectors.Request{Method: f.method.Selected, ModelFile: strings.TrimSpace(f.model.Text), Settings: map[string]float64{}}
	for name := range strings.SplitSeq(f.channels.Text, ",") {
		if name = strings.TrimSpace(name); name != "" {
			request.Channels = append(request.Channels, name)
		}
	}
	for i, s := range f.settings {
		if err := f.entries[i].Validate(); err != nil {
			return request, errors.New(i18n.T(s.Label) + ": " + err.Error())
		}
		if value := look.NumberIn(f.entries[i]); value != *s.Value {
			request.Settings[s.Key] = value
		}
	}
	return request, nil
}

func (d *room) askDetector(detector *detectors.Detector) {
	usual := d.Study.UsualRequest(detector)
	f := &detectorForm{detector: detector, channels: look.NewEntry(""), model: look.NewEntry(""), summary: look.Paragraph(""), fields: container.NewStack()}
	groups, err := detector.Signals(d.Study.Recording, nil)
	var names []string
	for _, s := range slices.Concat(groups...) {
		names = append(names, s.Name)
	}
	if f.channels.SetPlaceHolder(strings.Join(names, ", ")); err != nil {
		f.channels.SetPlaceHolder(words.Error(err))
	}
	f.method = widget.NewSelect(detector.MethodNames(), func(name string) {
		f.model.SetText("")
		f.showMethod(name, nil)
	})
	method, _ := detector.Method(usual.Method)
	f.method.SetSelectedIndex(max(0, slices.Index(detector.MethodNames(), method.Name)))
	f.showMethod(f.method.Selected, usual.Settings)
	f.model.SetText(usual.ModelFile)
	f.model.SetPlaceHolder(i18n.T("The embedded one"))
	browse := look.IconButton(theme.FolderOpenIcon(), func() { d.window.chooseFile(f.model.SetText) })
	top := widget.NewForm(widget.NewFormItem(i18n.T("Method"), f.method), widget.NewFormItem(i18n.T("Model"), container.NewBorder(nil, nil, nil, browse, f.model)),
		&widget.FormItem{Text: i18n.T("Channels"), Widget: f.channels, HintText: i18n.T("Labels or derivations, with commas between; empty for the usual ones.")})
	body := container.NewBorder(container.NewVBox(top, f.summary), look.Paragraph(i18n.T("Marks that you have reviewed stay as they are.")), nil, nil,
		container.NewVScroll(f.fields))
	ask := dialog.NewCustomWithoutButtons(i18n.T(detector.Title), body, d.window)
	ask.SetButtons([]fyne.CanvasObject{
		widget.NewButton(i18n.T("Cancel"), ask.Hide),
		widget.NewButton(i18n.T("Restore the defaults"), func() { f.method.SetSelectedIndex(0); f.method.OnChanged(f.method.Selected) }),
		&widget.Button{Text: i18n.T("Run"), Importance: widget.HighImportance, OnTapped: func() {
			request, err := f.request()
			if err == nil {
				_, err = detector.Signals(d.Study.Recording, request.Channels)
			}
			if err != nil {
				d.window.showError(i18n.T(detector.Title), err)
				return
			}
			ask.Hide()
			d.window.remember(func(p *prefs.Preferences) {
				p.Detectors[detector.Name] = prefs.DetectorUse{Method: request.Method, Model: request.ModelFile, Settings: request.Settings}
			})
			d.Detect(detector, request, true)
		}},
	})
	d.window.present(ask, 620, 600)
}
