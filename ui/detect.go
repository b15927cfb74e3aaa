package ui

import (
	"context"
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

func (d *desk) detectMenu() *fyne.Menu {
	items := []*fyne.MenuItem{d.editItem(tr("Run all"), func() {
		for _, detector := range detectors.Allowed(d.study.Recording) {
			d.detect(detector, d.study.UsualRequest(detector), false)
		}
	}), fyne.NewMenuItemSeparator()}
	for _, detector := range detectors.All {
		items = append(items, d.editItem(tr(detector.Title)+"…", func() { d.askDetector(detector) }))
	}
	items = append(items, fyne.NewMenuItemSeparator(), submenu(tr("Learn from my review"), d.learnItems()), fyne.NewMenuItem(tr("Stop"), d.study.Jobs.CancelAll))
	return fyne.NewMenu(tr("Detect"), items...)
}

func (d *desk) detectWhatIsMissing() {
	if d.study.SaveStatus().ReadOnly {
		return
	}
	for _, detector := range d.study.NotYetRun() {
		d.detect(detector, d.study.UsualRequest(detector), false)
	}
}

func noChannelText(err error) string {
	if missing, ok := errors.AsType[detectors.MissingChannel](err); ok {
		return trf("No %s channel: assign one under View, Channel roles.", tr(string(missing)))
	}
	return err.Error()
}

// detect runs a detector in the background. If it was asked for by name, its marks are put under review.
func (d *desk) detect(detector *detectors.Detector, request detectors.Request, byName bool) {
	d.study.Detect(detector, request, func(result detectors.Result, err error) {
		title := tr(detector.Title)
		switch {
		case errors.Is(err, context.Canceled):
			d.say(tr("Detection was stopped; the Detect menu starts it again."))
			return
		case err != nil:
			result.Warnings = []string{title + ": " + noChannelText(err)}
		case byName:
			d.batch(func() {
				if !detector.Types[0].IsStage() {
					d.review.setType(detector.Types[0])
				}
			})
			d.say(trf("%s: %d found.", title, len(result.Marks)))
		}
		for _, warning := range result.Warnings {
			if !slices.Contains(d.warnings, warning) || byName {
				d.warnings = slices.Insert(slices.DeleteFunc(d.warnings, func(old string) bool { return old == warning }), 0, warning)
				d.warn("recording", d.warnings)
			}
		}
	})
}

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
		f.channels.SetPlaceHolder(noChannelText(err))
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
				d.window.showError(tr(detector.Title), errors.New(noChannelText(err)))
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
