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
)

func (d *desk) learnItems() (items []*fyne.MenuItem) {
	for _, detector := range detectors.All {
		if detector.Adapts {
			items = append(items, d.editItem(tr(detector.Title), func() { d.learn(detector) }))
		}
	}
	return items
}

func (d *desk) learn(detector *detectors.Detector) {
	d.study.Learn(detector, d.study.UsualRequest(detector), func(_ detectors.Result, model *detectors.Model, err error) {
		switch {
		case errors.Is(err, context.Canceled):
		case err != nil:
			d.notices.show("learn", notice{text: sentence(errorText(err))})
		default:
			d.notices.show("learn", notice{
				text:    trf("%s: the unreviewed candidates now follow your review. %s takes it back.", tr(detector.Title), d.window.keys.first("undo")),
				buttons: []noticeButton{{tr("Save as the laboratory's model…"), func() { d.askSaveModel(model) }}},
			})
		}
	})
}

// askSaveModel stores a model and makes it the one that this user's runs start from.
func (d *desk) askSaveModel(model *detectors.Model) {
	folder := filepath.Join(prefs.DataDir(), "models")
	_ = os.MkdirAll(folder, 0o755) // if this fails, so does the write, with a better message
	// The name is dated, since the model in use is never replaced.
	path := filepath.Join(folder, model.Detector+"-"+model.Method+time.Now().Format("-2006-01-02-150405")+".json")
	d.window.askPath(&saveRequest{title: tr("Save as the laboratory's model"), path: path, save: func(path string) {
		if err := model.Write(path, d.study.Inputs()); err != nil {
			d.window.showError(tr("The model was not saved"), err)
			return
		}
		d.window.remember(func(p *prefs.Preferences) {
			p.Detectors[model.Detector] = prefs.DetectorUse{Method: model.Method, Model: path, Settings: model.Settings}
		})
		d.notices.hide("learn")
		d.say(tr("This model is used from now on; the detector's settings can go back to the embedded one."))
	}})
}
