package ui

import (
	"errors"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app"
	"huso/app/cli"
	"huso/app/demo"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// whenSafe runs next at once if the work is saved, and otherwise asks first.
func (w *window) whenSafe(next func()) {
	if w.desk == nil {
		next()
		return
	}
	status := w.desk.Study.Settle()
	if !status.Pending || status.Problem == nil {
		next()
		return
	}
	ask := dialog.NewCustomWithoutButtons(i18n.T("Your work is not saved"), look.Paragraph(words.Sentence(words.Error(status.Problem))), w)
	ask.SetButtons([]fyne.CanvasObject{
		widget.NewButton(i18n.T("Cancel"), ask.Hide),
		&widget.Button{Text: i18n.T("Discard the changes"), Importance: widget.DangerImportance, OnTapped: func() { ask.Hide(); next() }},
		&widget.Button{Text: i18n.T("Save elsewhere…"), Importance: widget.HighImportance, OnTapped: func() { ask.Hide(); w.desk.saveElsewhere() }},
	})
	ask.Resize(fyne.NewSize(520, 0))
	ask.Show()
}

func (w *window) closeStudy() error {
	d := w.desk
	if d == nil {
		return nil
	}
	w.desk = nil
	return d.close()
}

// open shows a study, or says why it cannot and leaves the window as it was.
func (w *window) open(launch cli.Launch) {
	path, _ := filepath.Abs(store.RecordingOf(launch.Path))
	if w.desk != nil && w.desk.holds(path) && !w.desk.Study.SaveStatus().ReadOnly {
		return
	}
	for _, recent := range w.prefs.Recent {
		if recent.Path == path && launch.Options.Rate == 0 {
			launch.Options.Rate, launch.Options.Unit = recent.Rate, recent.Unit
		}
	}
	w.whenSafe(func() {
		study, err := app.Open(path, app.Options{Recording: launch.Options, Scorer: launch.Scorer, ScoringFile: launch.ScoringFile, Prefs: w.prefs, Dispatch: w.dispatch})
		switch {
		case errors.Is(err, recording.ErrNeedsRate):
			launch.Path = path
			w.askRate(launch)
		case err != nil && w.desk == nil:
			w.showWelcome(words.Error(err))
		case err != nil:
			w.showError(i18n.T("This file cannot be opened"), err)
		default:
			_ = w.closeStudy() // whenSafe has settled what is unsaved
			w.launch = launch
			w.showStudy(study, launch.Montage)
			w.remember(func(p *prefs.Preferences) {
				p.Remember(prefs.Recent{Path: path, Rate: launch.Options.Rate, Unit: launch.Options.Unit})
			})
			if w.shown {
				w.desk.start()
			}
		}
	})
}

func (w *window) showStudy(study *app.Study, montage string) {
	w.desk = newRoom(w, study, montage)
	title := filepath.Base(study.Recording.Path)
	if study.Recording.Synthetic {
		title += " (" + i18n.T("synthetic") + ")"
	}
	w.SetTitle(title + " — Huso")
	w.SetContent(w.desk.content)
	w.buildMenus()
	w.desk.Reload()
}

// dropped opens a recording, or imports a scoring into the open study.
func (w *window) dropped(path string) {
	if w.desk != nil && store.RecordingOf(path) == path {
		r, err := app.OpenRecording(path, recording.Options{})
		if err == nil {
			_ = r.Close()
		}
		// A scoring may carry one signal of its own, such as the oximetry.
		if err != nil || len(r.Channels) < min(2, len(w.desk.Study.Recording.Channels)) {
			if _, err := formats.Read(path, formats.Options{}); err == nil || formats.IsQuestion(err) {
				w.desk.importScoring(path, formats.Options{})
				return
			}
		}
	}
	w.open(cli.Launch{Path: path})
}

func (w *window) chooseRecording() {
	w.chooseFile(func(path string) { w.open(cli.Launch{Path: path}) })
}

func (w *window) openDemo() {
	waiting := w.showWaiting(i18n.T("Generating a synthetic night…"))
	go func() {
		path, err := demo.Ensure(demo.DefaultHours, demo.DefaultSeed)
		w.dispatch(func() {
			if waiting.Hide(); err != nil {
				w.showError(i18n.T("The demo could not be written"), err)
				return
			}
			w.open(cli.Launch{Path: path})
		})
	}()
}

// holds reports whether a file is the open recording, or a part of it.
func (d *room) holds(path string) bool {
	r := d.Study.Recording
	return r.Path == path || slices.Contains(r.Parts(), path)
}
