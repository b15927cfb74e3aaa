package ui

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app"
	"huso/app/cli"
	"huso/app/demo"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

func (w *window) closeStudy() (err error) {
	d := w.desk
	if d == nil {
		return nil
	}
	w.desk = nil
	defer func() { err = d.Study.Close() }() // the last write must not hang on the widgets
	d.leave()
	return nil
}

// open shows a study, or says why it cannot and leaves the window as it was.
func (w *window) open(launch cli.Launch) {
	path, _ := filepath.Abs(store.RecordingOf(launch.Path))
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		w.openFolder(path, launch)
		return
	}
	if w.desk != nil && holds(w.desk.Study.Recording, path) && !w.desk.Study.SaveStatus().ReadOnly && w.desk.Practice == nil {
		return
	}
	for _, recent := range w.prefs.Recent {
		if recent.Path == path && launch.Options.Rate == 0 {
			launch.Options.Rate, launch.Options.Unit = recent.Rate, recent.Unit
		}
	}
	w.whenSafe(func() {
		study, err := w.openStudy(path, launch)
		switch {
		case errors.Is(err, recording.ErrNeedsRate):
			launch.Path = path
			w.askRate(launch)
		case err != nil && w.desk == nil && !w.listShown():
			w.showWelcome(words.Error(err))
		case err != nil:
			w.ask.Error(i18n.T("This file cannot be opened"), err)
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

func (w *window) openStudy(path string, launch cli.Launch) (study *app.Study, err error) {
	open := func() {
		study, err = app.Open(path, app.Options{
			Recording: launch.Options, Scorer: launch.Scorer, ScoringFile: launch.ScoringFile, Prefs: w.prefs, Dispatch: w.dispatch,
		})
	}
	if w.shelf == nil {
		open()
	} else {
		w.shelf.Undisturbed(open)
	}
	return study, err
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

// openDemo calls then, which may be nil, once the demo is open.
func (w *window) openDemo(then func(*room)) {
	waiting := w.ask.Waiting(i18n.T("Generating a synthetic night…"))
	go func() {
		path, err := demo.Ensure(demo.DefaultHours, demo.DefaultSeed)
		w.dispatch(func() {
			waiting.Hide()
			if err != nil {
				w.ask.Error(i18n.T("The demo could not be written"), err)
				return
			}
			w.open(cli.Launch{Path: path})
			if then != nil && w.desk != nil && w.desk.Study.Recording.Synthetic {
				then(w.desk)
			}
		})
	}()
}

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
	w.ask.Choose(i18n.T("Your work is not saved"), words.Sentence(words.Error(status.Problem)), []look.Action{
		{Label: i18n.T("Discard the changes"), Do: next}, {Label: i18n.T("Save elsewhere…"), Do: w.desk.saveElsewhere},
	})
}

func (w *window) showStudy(study *app.Study, montage string) {
	w.desk = newRoom(w, study, montage)
	title := filepath.Base(study.Recording.Path)
	if study.Recording.Synthetic {
		title += " (" + i18n.T("synthetic") + ")"
	}
	w.SetTitle(title + " — Huso")
	w.bind() // first, since the menu takes some of the page's room
	w.SetContent(w.desk.content)
	w.desk.Reload()
	w.showJobs()
}

func (w *window) chooseRecording() {
	w.ask.File(i18n.T("Open a recording"), dialogs.Recordings, func(path string) { w.open(cli.Launch{Path: path}) })
}

// askRate asks for what a text recording does not say.
func (w *window) askRate(launch cli.Launch) {
	r, err := recording.Open(launch.Path, recording.Options{Rate: recording.MaxRate})
	if err != nil {
		w.ask.Error(i18n.T("This file cannot be opened"), err)
		return
	}
	defer r.Close()
	w.ask.Rate(filepath.Base(launch.Path), r.Channels[0].Samples, func(rate float64, unit string) {
		launch.Options.Rate, launch.Options.Unit = rate, unit
		w.open(launch)
	})
}

// holds reports whether a file is a recording, or a part of it.
func holds(r *recording.Recording, path string) bool {
	return r.Path == path || slices.Contains(r.Parts(), path)
}
