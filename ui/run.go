// Package ui is the window. It is the only code that imports Fyne.
package ui

import (
	"errors"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"time"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"

	"huso/app"
	"huso/app/cli"
	"huso/assets"
	"huso/internal/table"
	"huso/ui/internal/alert"
	"huso/ui/internal/look"
	"huso/ui/internal/quiet"
)

const (
	appID      = "org.huso.Huso"
	firstFrame = 600 * time.Millisecond // enough to draw it under software OpenGL
)

var icon = fyne.NewStaticResource("huso.png", assets.IconPixels)

// Run opens the window and returns when it is closed.
func Run(launch cli.Launch) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		if _, err := os.Stat(launch.Path); launch.Path != "" && err != nil {
			return err
		}
		return errors.New("there is no display to open a window on; the commands work without one, see 'huso --help'")
	}
	usualCollection := debug.SetGCPercent(800) // what is made before the first frame is kept
	fyneapp.SetMetadata(fyne.AppMetadata{ID: appID, Name: "Huso", Icon: icon, Migrations: map[string]bool{"fyneDo": true}})
	application := fyneapp.NewWithID(appID)
	awaitFonts := loadFonts()
	w := newWindow(application, fyne.Do)
	w.ask.Native = true
	dropUnusedBuffers()
	dropRoundCorners()
	dropLastHook(application)
	w.fillScreen() // before it is shown: a window that is resized as it appears may paint only its first size
	application.Lifecycle().SetOnStarted(func() {
		quiet.End()
		debug.SetGCPercent(usualCollection)
		w.alert = alert.New(awaitInput, fyne.Do)
		if w.Canvas().Scale() != 1 { // which is known only now
			w.fillScreen()
			if w.desk != nil {
				w.desk.measurePane()
			}
		}
		first := w.desk
		w.shown, look.Starting = true, false
		time.AfterFunc(firstFrame, func() {
			fyne.Do(func() {
				if w.desk == nil {
					w.Content().Refresh()
				}
				if first != nil && w.desk == first {
					first.start()
				}
			})
		})
	})
	w.shown, look.Starting = false, true
	awaitFonts()
	w.begin(launch)
	// A logout gets the same last write as the close button. Fyne sees to an interrupt and a termination.
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGHUP)
	go func() {
		<-signals
		fyne.Do(application.Driver().Quit) // unlike the application's Quit, safe after the loop has ended
	}()
	w.ShowAndRun()
	w.rememberSize()
	if w.desk != nil {
		w.desk.inspector.ForgetWindow()
	}
	defer app.CloseJobs(w.jobs)
	return w.closeStudy()
}

// begin shows the first page: what was asked for, else the folder that was last open, else the welcome.
func (w *window) begin(launch cli.Launch) {
	if launch.Path == "" && table.Exists(w.prefs.Folder) {
		launch.Path = w.prefs.Folder
	}
	if launch.Path != "" {
		w.open(launch)
	}
	if w.MainMenu() == nil { // every page has one
		w.showWelcome("")
	}
}

// dropLastHook keeps Fyne 2.7.1 from hanging at the end. It queues the saving of its own preferences
// just as it shuts that queue, and on a busy machine then waits for it for ever. Huso keeps nothing in those.
func dropLastHook(application fyne.App) {
	if lifecycle, ok := application.Lifecycle().(interface{ SetOnStoppedHookExecuted(hook func()) }); ok {
		lifecycle.SetOnStoppedHookExecuted(nil)
	}
}

// loadFonts reads them while the window is made. Nothing may be measured or drawn until the function that it returns has.
func loadFonts() (await func()) {
	var loading sync.WaitGroup
	for _, style := range []fyne.TextStyle{{}, {Bold: true}} {
		loading.Go(func() { fyne.MeasureText("Huso", 1, style) })
	}
	return loading.Wait
}
