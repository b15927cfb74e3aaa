package ui

import (
	"context"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"huso/app"
	"huso/app/prefs"
	"huso/recording"
	"huso/viewer"
)

// desk is an open study on screen: where the scorer is, what is selected, and the widgets that show it.
type desk struct {
	window *window
	study  *app.Study

	position     time.Duration // the page's start
	length       time.Duration
	epoch        int // the one that a key would score
	display      app.Display
	montage      viewer.Montage
	lanes        []viewer.Lane
	lane         int   // selected, or −1
	selected     int64 // a mark's ID, or 0
	ruler        *stretch
	disagreement time.Duration // the last one jumped to
	rulerOn      bool
	overview     *viewer.Overview
	heartRate    *viewer.Lane
	offers       []string // scorings that lie beside the recording
	warnings     []string // about the recording, the latest first

	content fyne.CanvasObject
	traces  *traceView
	strip   *stripView
	toolbar *toolbar
	status  *statusBar
	notices *notices
	review  *reviewPanel
	panel   *sidePanel

	marksChanged bool // since the last refresh
	batching     bool
	viewTimer    *time.Timer
}

func newDesk(w *window, study *app.Study, montage string) *desk {
	view := study.View()
	d := &desk{window: w, study: study, length: study.Grid().Epoch, lane: -1, marksChanged: true, display: app.Display{Blind: view.Blind}}
	if view.Page >= pageLengths[0] && view.Page <= pageLengths[len(pageLengths)-1] {
		d.length = view.Page
	}
	d.place(view.Position)
	d.notices, d.status, d.review = newNotices(), newStatusBar(), newReviewPanel(d)
	d.traces, d.strip, d.toolbar, d.panel = d.newTraces(), newStripView(), newToolbar(d), newSidePanel(d)
	d.strip.Night = func() viewer.Night { return d.study.Night(d.overview, d.review.Type, d.display) }
	d.strip.OnJump = func(t time.Duration) { d.goToEpoch(d.study.Grid().Index(t)) }
	d.strip.height = float32(d.strip.Night().Height())
	setVisible(d.strip, !w.prefs.Window.HideStrip)

	montages, current := study.Montages()
	if i := slices.IndexFunc(montages, func(m viewer.Montage) bool { return strings.EqualFold(m.Name, montage) }); i >= 0 {
		current = i
	} else if montage != "" {
		d.notices.show("montage", notice{text: trf("There is no montage named “%s”.", montage)})
	}
	d.montage, d.lanes = montages[current], montages[current].Lanes(study.Recording)

	study.OnMarks = func() {
		d.marksChanged = true
		d.refresh()
	}
	study.OnSaved, study.Jobs.OnChange = d.showSaveStatus, d.toolbar.showJobs
	tight := layout.NewCustomPaddedVBoxLayout(0)
	top := container.New(tight, d.toolbar.content, widget.NewSeparator())
	centre := container.NewBorder(d.notices.content, nil, nil, nil, container.New(stackedLayout{}, d.strip, d.traces))
	d.content = container.NewBorder(top, d.status.content, nil, nil, d.panel.beside(centre))
	return d
}

// start begins what need not hold up the first page.
func (d *desk) start() {
	d.showWarnings()
	d.computeOverview()
	d.askScoringFile()
	if !d.study.SaveStatus().ReadOnly {
		d.offerScorings()
	}
	d.detectWhatIsMissing()
	d.computeHeartRate()
}

func (d *desk) computeOverview() {
	r := d.study.Recording
	app.Aside(d.study.Jobs, func(ctx context.Context) (*viewer.Overview, error) { return viewer.NewOverview(ctx, r) },
		func(overview *viewer.Overview, err error) {
			d.showReadError(err)
			d.overview = overview
			d.strip.picture.redraw()
		})
}

func (d *desk) close() error {
	if d.viewTimer != nil {
		d.viewTimer.Stop()
	}
	d.panel.close()
	d.rememberView()
	return d.study.Close()
}

func (d *desk) rememberView() {
	d.study.SetView(app.View{Position: d.position, Page: d.length, Blind: d.display.Blind})
}

// rememberViewSoon waits for a pause, so that paging writes nothing.
func (d *desk) rememberViewSoon() {
	const pause = 2 * time.Second
	if d.viewTimer == nil {
		d.viewTimer = time.AfterFunc(pause, func() {
			d.window.dispatch(func() {
				if d.window.desk == d {
					d.rememberView()
				}
			})
		})
	}
	d.viewTimer.Reset(pause)
}

func (d *desk) span() recording.Span {
	return recording.Span{Start: d.position, End: d.position + d.length}
}

// batch makes several changes and then draws once.
func (d *desk) batch(changes func()) {
	outer := d.batching
	d.batching = true
	changes()
	d.batching = outer
	d.refresh()
}

// refresh brings every widget up to date.
func (d *desk) refresh() {
	if d.batching || d.window.desk != d { // a job may end after the desk was rebuilt
		return
	}
	d.updateHighlights()
	d.traces.picture.redraw()
	if d.marksChanged {
		d.review.reload()
		if d.strip.Visible() {
			d.strip.picture.redraw()
		}
	}
	d.strip.showPage(d.span())
	d.review.showSelection()
	d.panel.update(d.marksChanged)
	d.marksChanged = false
	d.toolbar.update()
	d.showSaveStatus()
}

// editable reports whether changes are allowed, and says so if they are not.
func (d *desk) editable() bool {
	readOnly := d.study.SaveStatus().ReadOnly
	if readOnly {
		d.say(tr("This window is read-only; the bar above says why."))
	}
	return !readOnly
}

// say shows a passing remark in the status bar.
func (d *desk) say(text string) { d.status.say(text) }

func (d *desk) togglePanel() {
	hide := !d.window.prefs.Window.HidePanel
	d.window.remember(func(p *prefs.Preferences) { p.Window.HidePanel = hide })
	d.panel.setShown(!hide)
	d.window.buildMenus()
}

func (d *desk) toggleStrip() {
	hide := d.strip.Visible()
	d.window.remember(func(p *prefs.Preferences) { p.Window.HideStrip = hide })
	setVisible(d.strip, !hide)
	d.content.Refresh()
	d.window.buildMenus()
}
