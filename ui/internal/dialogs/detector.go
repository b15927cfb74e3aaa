package dialogs

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/analysis"
	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// detectorForm edits a request; its fields follow from the registry.
type detectorForm struct {
	detector *detectors.Detector
	method   string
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
	request := detectors.Request{Method: f.method, ModelFile: strings.TrimSpace(f.model.Text), Settings: map[string]float64{}}
	for name := range strings.SplitSeq(f.channels.Text, ",") {
		name = strings.TrimSpace(name)
		if name != "" {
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

// Detector asks how to run a detector; its fields follow from the registry.
func (h *Host) Detector(
	detector *detectors.Detector,
	r *recording.Recording,
	usual detectors.Request,
	run func(detectors.Request, app.Scope),
) {
	f := &detectorForm{
		detector: detector,
		channels: look.NewEntry(strings.Join(usual.Channels, ", ")),
		model:    look.NewEntry(usual.ModelFile),
		summary:  look.Paragraph(""),
		fields:   container.NewStack(),
	}
	groups, err := detector.Signals(r, nil)
	var names []string
	for _, s := range slices.Concat(groups...) {
		names = append(names, s.Name)
	}
	f.channels.SetPlaceHolder(strings.Join(names, ", "))
	if err != nil {
		f.channels.SetPlaceHolder(words.Error(err))
	}
	f.model.SetPlaceHolder(i18n.T("The embedded one"))
	method, _ := detector.Method(usual.Method)
	f.method = cmp.Or(method.Name, detector.Methods[0].Name)
	f.showMethod(f.method, usual.Settings)
	choice := look.ChoiceButton(detector.MethodNames(), f.method, func(name string) string { return name }, func(name string) {
		f.method = name
		f.model.SetText("")
		f.showMethod(name, nil)
	})
	browse := look.IconButton(theme.FolderOpenIcon(), func() { h.File(i18n.T("Model"), Models, f.model.SetText) })
	scope := app.ThisStudy
	scopes := look.ChoiceButton([]app.Scope{app.ThisStudy, app.ThisFolder, app.AllStudies}, scope, func(s app.Scope) string {
		return []string{i18n.T("This study"), i18n.T("Every study of this folder"), i18n.T("All my studies")}[s]
	}, func(chosen app.Scope) { scope = chosen })
	fields := []field{{name: i18n.T("Keep for"), control: scopes}, {name: i18n.T("Method"), control: choice}}
	if slices.ContainsFunc(detector.Methods, detectors.Method.Learns) {
		fields = append(fields, field{name: i18n.T("Model"), control: container.NewBorder(nil, nil, nil, browse, f.model)})
	}
	hint := i18n.T("Labels or derivations, with commas between; empty for the usual ones.")
	if detector.TakesAllEEG() {
		hint += " " + i18n.T("“all” takes every EEG channel.")
	}
	top := container.NewVBox(formOf(append(fields, textField(i18n.T("Channels"), f.channels, hint))), f.summary)
	body := container.NewBorder(
		top,
		look.Paragraph(i18n.T("Marks that you have reviewed stay as they are.")),
		nil,
		nil,
		container.NewVScroll(f.fields),
	)
	restore := closing(i18n.T("Restore the defaults"), func() { h.Detector(detector, r, detectors.Request{}, run) })
	h.show(i18n.T(detector.Title), body, 680, 600, cancel(), restore, answer{i18n.T("Run"), func() error {
		request, err := f.request()
		if err == nil {
			_, err = detector.Signals(r, request.Channels)
		}
		if err == nil {
			run(request, scope)
		}
		return err
	}})
}
