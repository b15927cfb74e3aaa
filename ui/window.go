package ui

import (
	"errors"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app"
	"huso/app/cli"
	"huso/app/prefs"
	"huso/recording"
)

// window shows the welcome page or one study.
type window struct {
	fyne.Window
	app      fyne.App
	prefs    *prefs.Preferences
	dispatch func(func())
	keys     *keymap
	desk     *desk // nil on the welcome page
	prefsErr error
	shown    bool // false while the program starts, when background work would hold up the first frame
}

func newWindow(application fyne.App, dispatch func(func())) *window {
	w := &window{Window: application.NewWindow("Huso"), app: application, dispatch: dispatch, shown: true}
	w.prefs, w.prefsErr = prefs.Load()
	w.prefs.UseLanguage()
	application.Settings().SetTheme(husoTheme{theme.DefaultTheme(), w.prefs.Theme})
	w.keys = newKeymap(w)
	w.SetPadded(false)
	w.SetMaster()
	w.SetOnDropped(func(_ fyne.Position, files []fyne.URI) {
		if len(files) > 0 {
			w.dropped(files[0].Path())
		}
	})
	w.SetCloseIntercept(func() { w.whenSafe(w.quit) })
	w.Resize(fyne.NewSize(max(w.prefs.Window.Width, 1024), max(w.prefs.Window.Height, 640)))
	w.showWelcome("")
	return w
}

func (w *window) quit() {
	size := w.Canvas().Size()
	_ = w.prefs.Update(func(p *prefs.Preferences) { p.Window.Width, p.Window.Height = size.Width, size.Height }) // no reason to stay open
	w.Close()
}

// remember changes a setting, and says so if it cannot be stored.
func (w *window) remember(change func(*prefs.Preferences)) {
	if err := w.prefs.Update(change); err != nil && w.desk != nil {
		w.desk.say(trf("The setting could not be stored: %v", err))
	}
}

// whenSafe runs next at once if the work is saved, and otherwise asks first.
func (w *window) whenSafe(next func()) {
	if w.desk == nil {
		next()
		return
	}
	status := w.desk.study.Settle()
	if !status.Pending || status.Problem == nil {
		next()
		return
	}
	ask := dialog.NewCustomWithoutButtons(tr("Your work is not saved"), paragraph(status.Problem.Error()), w)
	ask.SetButtons([]fyne.CanvasObject{
		widget.NewButton(tr("Cancel"), ask.Hide),
		&widget.Button{Text: tr("Discard the changes"), Importance: widget.DangerImportance, OnTapped: func() { ask.Hide(); next() }},
		&widget.Button{Text: tr("Save elsewhere…"), Importance: widget.HighImportance, OnTapped: func() { ask.Hide(); w.desk.saveElsewhere() }},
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
	if w.desk != nil && w.desk.study.Recording.Path == path && !w.desk.study.SaveStatus().ReadOnly {
		return
	}
	for _, recent := range w.prefs.Recent {
		if recent.Path == path && launch.Options.Rate == 0 {
			launch.Options.Rate, launch.Options.Unit = recent.Rate, recent.Unit
		}
	}
	w.whenSafe(func() {
		study, err := app.Open(path, app.Options{Recording: launch.Options, Scorer: launch.Scorer, Prefs: w.prefs, Dispatch: w.dispatch})
		switch {
		case errors.Is(err, recording.ErrNeedsRate):
			w.askRate(launch)
		case err != nil && w.desk == nil:
			w.showWelcome(err.Error())
		case err != nil:
			w.showError(tr("This file cannot be opened"), err)
		default:
			_ = w.closeStudy() // whenSafe has settled what is unsaved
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
	w.desk = newDesk(w, study, montage)
	title := filepath.Base(study.Recording.Path)
	if study.Recording.Synthetic {
		title += " (" + tr("synthetic") + ")"
	}
	w.SetTitle(title + " — Huso")
	w.SetContent(w.desk.content)
	w.buildMenus()
	w.desk.refresh()
}

// dropped opens a recording, or imports a scoring into the open study.
func (w *window) dropped(path string) {
	if w.desk != nil && store.RecordingOf(path) == path {
		r, err := app.OpenRecording(path, recording.Options{})
		if err == nil {
			_ = r.Close()
		}
		// A scoring may carry one signal of its own, such as the oximetry.
		if err != nil || len(r.Channels) < min(2, len(w.desk.study.Recording.Channels)) {
			if _, err := formats.Read(path, formats.Options{}); err == nil || formats.IsQuestion(err) {
				w.desk.importScoring(path, formats.Options{})
				return
			}
		}
	}
	w.open(cli.Launch{Path: path})
}

// setLanguage builds the window again, at the same place in the same study.
func (w *window) setLanguage(language string) {
	w.remember(func(p *prefs.Preferences) { p.Language = language })
	w.prefs.UseLanguage()
	old := w.desk
	if old == nil {
		w.showWelcome("")
		return
	}
	old.rememberView()
	old.panel.close()
	old.study.Jobs.CancelAll()
	w.showStudy(old.study, old.montage.Name)
	w.desk.start()
}

func (w *window) setTheme(choice string) {
	w.remember(func(p *prefs.Preferences) { p.Theme = choice })
	w.app.Settings().SetTheme(husoTheme{theme.DefaultTheme(), choice})
	w.buildMenus()
}
