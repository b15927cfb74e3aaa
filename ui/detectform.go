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
)

// detectorForm edits a request; its fields follow from the registry.
type detectorForm struct {
	detector *detectors.Detector
	method   *widget.Select
	channels *entry
	model    *entry
	summary  *widget.Label
	fields   *fyne.Container
	settings []analysis.Setting
	entries  []*entry
}

func (f *detectorForm) showMethod(name string, values map[string]float64) {
	method, _ := f.detector.Method(name) // the name comes from the list of methods
	f.summary.SetText(tr(method.Summary))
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
		f.entries = append(f.entries, numberEntry(value, s.Min, s.Max))
		form.Append(tr(s.Label), f.entries[len(f.entries)-1])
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
			return request, errors.New(tr(s.Label) + ": " + err.Error())
		}
		if value := numberIn(f.entries[i]); value != *s.Value {
			request.Settings[s.Key] = value
		}
	}
	return request, nil
}

func (d *desk) askDetector(detector *detectors.Detector) {
	usual := d.study.UsualRequest(detector)
	f := &detectorForm{detector: detector, channels: newEntry(""), model: newEntry(""), summary: paragraph(""), fields: container.NewStack()}
	groups, err := detector.Signals(d.study.Recording, nil)
	var names []string
	for _, s := range slices.Concat(groups...) {
		names = append(names, s.Name)
	}
	if f.channels.SetPlaceHolder(strings.Join(names, ", ")); err != nil {
		f.channels.SetPlaceHolder(errorText(err))
	}
	f.method = widget.NewSelect(detector.MethodNames(), func(name string) {
		f.model.SetText("")
		f.showMethod(name, nil)
	})
	method, _ := detector.Method(usual.Method)
	f.method.SetSelectedIndex(max(0, slices.Index(detector.MethodNames(), method.Name)))
	f.showMethod(f.method.Selected, usual.Settings)
	f.model.SetText(usual.ModelFile)
	f.model.SetPlaceHolder(tr("The embedded one"))
	browse := iconButton(theme.FolderOpenIcon(), func() { d.window.chooseFile(f.model.SetText) })
	top := widget.NewForm(widget.NewFormItem(tr("Method"), f.method), widget.NewFormItem(tr("Model"), container.NewBorder(nil, nil, nil, browse, f.model)),
		&widget.FormItem{Text: tr("Channels"), Widget: f.channels, HintText: tr("Labels or derivations, with commas between; empty for the usual ones.")})
	body := container.NewBorder(container.NewVBox(top, f.summary), paragraph(tr("Marks that you have reviewed stay as they are.")), nil, nil,
		container.NewVScroll(f.fields))
	ask := dialog.NewCustomWithoutButtons(tr(detector.Title), body, d.window)
	ask.SetButtons([]fyne.CanvasObject{
		widget.NewButton(tr("Cancel"), ask.Hide),
		widget.NewButton(tr("Restore the defaults"), func() { f.method.SetSelectedIndex(0); f.method.OnChanged(f.method.Selected) }),
		&widget.Button{Text: tr("Run"), Importance: widget.HighImportance, OnTapped: func() {
			request, err := f.request()
			if err == nil {
				_, err = detector.Signals(d.study.Recording, request.Channels)
			}
			if err != nil {
				d.window.showError(tr(detector.Title), err)
				return
			}
			ask.Hide()
			d.window.remember(func(p *prefs.Preferences) {
				p.Detectors[detector.Name] = prefs.DetectorUse{Method: request.Method, Model: request.ModelFile, Settings: request.Settings}
			})
			d.detect(detector, request, true)
		}},
	})
	d.window.present(ask, 620, 600)
}
