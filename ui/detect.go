package ui

import (
	"os"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/bars"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
)

func (d *room) detectMenu() *fyne.Menu {
	items := []*fyne.MenuItem{d.editItem(i18n.T("Run all"), func() {
		for _, detector := range detectors.Allowed(d.Study.Recording) {
			d.Detect(detector, d.Study.UsualRequest(detector), false)
		}
	}), fyne.NewMenuItemSeparator()}
	var learners []*fyne.MenuItem
	for _, detector := range detectors.All {
		items = append(items, d.editItem(i18n.T(detector.Title)+"…", func() { d.askDetector(detector) }))
		if detector.Adapts {
			learners = append(learners, d.editItem(i18n.T(detector.Title), func() { d.learn(detector) }))
		}
	}
	items = append(items, fyne.NewMenuItemSeparator(), d.editItem(i18n.T("Offer the spindles to learn most from"), d.OfferLessons),
		look.Submenu(i18n.T("Learn from my review"), learners),
		fyne.NewMenuItem(i18n.T("Published networks…"), d.askNetworks),
		fyne.NewMenuItem(i18n.T("Stop"), d.Study.Jobs.CancelAll))
	return fyne.NewMenu(i18n.T("Detect"), items...)
}

func (d *room) askDetector(detector *detectors.Detector) {
	d.window.ask.Detector(detector, d.Study.Recording, d.Study.UsualRequest(detector), func(request detectors.Request, scope app.Scope) {
		if err := d.Study.KeepRequest(detector, request, scope); err != nil {
			d.window.ask.Error(i18n.T("The setting is used now, and was not kept"), err)
		}
		d.Detect(detector, request, true)
	})
}

func (d *room) learn(detector *detectors.Detector) {
	d.Learn(detector, func(account string, model *detectors.Model) {
		notice := bars.Notice{Text: account}
		if model != nil {
			notice.Actions = []look.Action{
				{Label: i18n.T("Save as the laboratory's model…"), Do: func() { d.askSaveModel(detector, model) }},
			}
		}
		d.notices.Show(learnNotice, notice)
	})
}

// askSaveModel stores a model and makes it the one that this user's runs start from.
func (d *room) askSaveModel(detector *detectors.Detector, model *detectors.Model) {
	folder := filepath.Join(prefs.DataDir(), "models")
	_ = os.MkdirAll(folder, 0o755) // if this fails, so does the write, with a better message
	// The name is dated, since the model in use is never replaced.
	path := filepath.Join(folder, model.Detector+"-"+model.Method+time.Now().Format("-2006-01-02-150405")+".json")
	d.window.ask.Path(dialogs.Saving{Title: i18n.T("Save as the laboratory's model"), Path: path, Save: func(path string) {
		if err := model.Write(path, d.Study.Inputs()); err != nil {
			d.window.ask.Error(i18n.T("The model was not saved"), err)
			return
		}
		request := detectors.Request{Method: model.Method, ModelFile: path, Settings: model.Settings}
		d.ReportUnstored(d.Study.KeepRequest(detector, request, app.AllStudies))
		d.notices.Hide(learnNotice)
		d.Say(i18n.T("This model is used from now on; the detector's settings can go back to the embedded one."))
	}})
}

func (d *room) askNetworks() {
	added := detectors.Networks()
	text := i18n.Tf("RobustSleepNet's networks make the suggested stages surer. Download the folder pretrained_model from %s, and add it. "+
		"Huso keeps a copy, and never goes online.", detectors.NetworksSource)
	var choices []look.Action
	if len(added) > 0 {
		text += "\n\n" + i18n.Tf("Networks that are added: %d.", len(added))
		choices = append(choices, look.Action{Label: i18n.T("Remove them"), Do: func() {
			for _, name := range added {
				d.ReportUnstored(detectors.RemoveNetwork(name))
			}
		}})
	}
	add := func() { d.window.ask.File(i18n.T("Published networks"), nil, d.addNetworks) }
	d.window.ask.Choose(i18n.T("Published networks"), text, append(choices, look.Action{Label: i18n.T("Add a folder…"), Do: add}))
}

func (d *room) addNetworks(folder string) {
	added, err := detectors.AddNetworks(folder)
	if err != nil {
		d.window.ask.Error(i18n.T("Published networks"), err)
		return
	}
	d.Say(i18n.Tf("Networks that are added: %d.", len(added)))
	stages := detectors.ForType(annotations.Wake.Type())
	if d.Study.HasRun(stages) && !d.Study.Locked() && !d.Study.SaveStatus().ReadOnly {
		d.Detect(stages, d.Study.UsualRequest(stages), false)
	}
}
