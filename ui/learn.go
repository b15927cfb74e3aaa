package ui

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"

	"huso/app/detectors"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/words"
)

func (d *room) learnItems() (items []*fyne.MenuItem) {
	for _, detector := range detectors.All {
		if detector.Adapts {
			items = append(items, d.editItem(i18n.T(detector.Title), func() { d.learn(detector) }))
		}
	}
	return items
}

func (d *room) learn(detector *detectors.Detector) {
	d.Study.Learn(detector, d.Study.UsualRequest(detector), func(_ detectors.Result, model *detectors.Model, err error) {
		switch {
		case errors.Is(err, context.Canceled):
		case err != nil:
			d.notices.show("learn", notice{text: words.Sentence(words.Error(err))})
		default:
			d.notices.show("learn", notice{
				text:    i18n.Tf("%s: the unreviewed candidates now follow your review. %s takes it back.", i18n.T(detector.Title), d.window.keys.first("undo")),
				buttons: []noticeButton{{i18n.T("Save as the laboratory's model…"), func() { d.askSaveModel(model) }}},
			})
		}
	})
}

// askSaveModel stores a model and makes it the one that this user's runs start from.
func (d *room) askSaveModel(model *detectors.Model) {
	folder := filepath.Join(prefs.DataDir(), "models")
	_ = os.MkdirAll(folder, 0o755) // if this fails, so does the write, with a better message
	// The name is dated, since the model in use is never replaced.
	path := filepath.Join(folder, model.Detector+"-"+model.Method+time.Now().Format("-2006-01-02-150405")+".json")
	d.window.askPath(&saveRequest{title: i18n.T("Save as the laboratory's model"), path: path, save: func(path string) {
		if err := model.Write(path, d.Study.Inputs()); err != nil {
			d.window.showError(i18n.T("The model was not saved"), err)
			return
		}
		d.window.remember(func(p *prefs.Preferences) {
			p.Detectors[model.Detector] = prefs.DetectorUse{Method: model.Method, Model: path, Settings: model.Settings}
		})
		d.notices.hide("learn")
		d.Say(i18n.T("This model is used from now on; the detector's settings can go back to the embedded one."))
	}})
}
