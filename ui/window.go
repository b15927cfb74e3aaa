package ui

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"huso/app"
	"huso/app/cli"
	"huso/app/prefs"
	"huso/ui/internal/alert"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/keys"
	"huso/ui/internal/look"
	"huso/ui/internal/manual"
)

// window shows the welcome page, the list of studies or one study.
type window struct {
	fyne.Window
	launch   cli.Launch // of the open study
	app      fyne.App
	prefs    *prefs.Preferences
	dispatch func(func())
	keys     *keys.Map
	ask      *dialogs.Host
	hosts    map[fyne.Window]*dialogs.Host // of further windows
	desk     *room                         // nil without a study
	shelf    *shelf                        // nil until a folder is opened
	jobs     *app.Jobs                     // of the folder
	// throughFolder makes the gallery go on to the next study.
	throughFolder bool
	// rounds seeds practice, so that a class gets the same questions in the same order.
	rounds   uint64
	alert    *alert.Watch // nil without a real window
	screen   fyne.Size    // the main one's
	prefsErr error
	shown    bool // false while the program starts, when background work would hold up the first frame
}

func newWindow(application fyne.App, dispatch func(func())) *window {
	w := &window{Window: application.NewWindow("Huso"), app: application, dispatch: dispatch, shown: true}
	w.prefs, w.prefsErr = prefs.Load()
	w.prefs.UseLanguage()
	application.Settings().SetTheme(look.NewTheme(w.prefs.Theme))
	w.ask = &dialogs.Host{Window: w.Window, Dispatch: dispatch, Folder: w.lastFolder}
	w.hosts = map[fyne.Window]*dialogs.Host{}
	w.keys = keys.NewMap(w.Canvas(), w.takes)
	w.jobs = app.NewJobs(dispatch)
	w.jobs.OnChange = w.showJobs
	w.SetPadded(false)
	w.SetMaster()
	w.SetOnDropped(func(_ fyne.Position, files []fyne.URI) {
		if len(files) > 0 {
			w.dropped(files[0].Path())
		}
	})
	w.SetCloseIntercept(func() { w.whenSafe(w.Close) })
	w.Resize(fyne.NewSize(max(w.prefs.Window.Width, 1024), max(w.prefs.Window.Height, 640)))
	return w
}

func (w *window) rememberSize() {
	size := w.Canvas().Size()
	// There is no window left to say it in.
	_ = w.prefs.Update(func(p *prefs.Preferences) { p.Window.Width, p.Window.Height = size.Width, size.Height })
}

// remember changes a setting, and says so if it cannot be stored.
func (w *window) remember(change func(*prefs.Preferences)) {
	if err := w.prefs.Update(change); w.desk != nil {
		w.desk.ReportUnstored(err)
	}
}

// setLanguage builds the window again, at the same place in the same study.
func (w *window) setLanguage(language string) {
	w.remember(func(p *prefs.Preferences) { p.Language = language })
	w.prefs.UseLanguage()
	old := w.desk
	if old == nil {
		w.showStart()
		return
	}
	if old.Practice != nil { // its copy of the study must not pass for the real one
		old.endPractice()
		return
	}
	old.leave()
	old.Study.Jobs.CancelAll()
	w.showStudy(old.Study, old.Montage.Name)
	w.desk.start()
}

func (w *window) setTheme(choice string) {
	w.remember(func(p *prefs.Preferences) { p.Theme = choice })
	w.app.Settings().SetTheme(look.NewTheme(choice))
	w.buildMenus()
}

func (w *window) lastFolder() string {
	if len(w.prefs.Recent) > 0 && filepath.Dir(w.prefs.Recent[0].Path) != prefs.DataDir() {
		return filepath.Dir(w.prefs.Recent[0].Path)
	}
	folder, _ := os.Getwd() // without one, the chooser starts at the root
	return folder
}

// hostOf returns what shows dialogs in a window.
func (w *window) hostOf(in fyne.Window) *dialogs.Host { return cmp.Or(w.hosts[in], w.ask) }

// keysFor gives a further window the main one's keys, and dialogs of its own.
func (w *window) keysFor(further fyne.Window) {
	host := &dialogs.Host{Window: further, Dispatch: w.dispatch, Folder: w.lastFolder, Native: w.ask.Native}
	w.hosts = map[fyne.Window]*dialogs.Host{further: host}
	keys.NewMap(further.Canvas(), func(key string) bool { return host.Takes(key) || w.ask.Takes("") }).Bind(w.actions(), w.prefs.Keys)
}

func (w *window) showManual() { manual.Show(w.app, w.prefs.LanguageInUse()) }

// takes gives a key to a dialog, the gallery or the list, and reports whether one of them has it.
func (w *window) takes(key string) bool {
	switch {
	case w.ask.Takes(key):
		return true
	case w.desk != nil && w.desk.Practice != nil:
		return w.desk.practiceTakes(key)
	case w.desk != nil:
		return w.desk.galleryTakes(key)
	}
	return w.listShown() && w.shelf.list.Takes(key)
}

// showJobs shows the study's work before the folder's.
func (w *window) showJobs() {
	if w.desk != nil {
		w.desk.status.ShowJobs(slices.Concat(w.desk.Study.Jobs.Active(), w.jobs.Active()))
	} else if w.listShown() {
		w.shelf.list.ShowJobs(w.jobs.Active())
	}
}

// stopJobs stops what showJobs shows first.
func (w *window) stopJobs() {
	if w.desk != nil && len(w.desk.Study.Jobs.Active()) > 0 {
		w.desk.Study.Jobs.CancelAll()
	} else {
		w.jobs.CancelAll()
	}
}
