package ui

import (
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"huso/app"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/desk"
	"huso/ui/internal/look"
	"huso/ui/internal/strip"
	"huso/ui/internal/traces"
	"huso/viewer"
)

// room wires an open study's desk to the widgets that show it.
type room struct {
	*desk.Desk
	window *window
	offers []string // scorings that lie beside the recording

	content fyne.CanvasObject
	traces  *traces.View
	strip   *strip.View
	toolbar *toolbar
	status  *statusBar
	notices *notices
	review  *reviewPanel
	panel   *sidePanel

	viewTimer *time.Timer
}

func newRoom(w *window, study *app.Study, montage string) *room {
	d := &room{Desk: desk.New(study), window: w}
	d.notices, d.status, d.review = newNotices(), newStatusBar(), newReviewPanel(d)
	d.traces, d.strip, d.toolbar, d.panel = d.newTraces(), strip.New(), newToolbar(d), newSidePanel(d)
	d.strip.Night = func() viewer.Night { return d.Study.Night(d.Overview, d.Review.Type, d.Display) }
	d.strip.OnJump = func(t time.Duration) { d.GoToEpoch(d.Study.Grid().Index(t)) }
	look.SetVisible(d.strip, !w.prefs.Window.HideStrip)

	montages, _ := study.Montages()
	if i := slices.IndexFunc(montages, func(m viewer.Montage) bool { return strings.EqualFold(m.Name, montage) }); i >= 0 {
		d.ShowMontage(montages[i])
	} else if montage != "" {
		d.notices.show("montage", notice{text: i18n.Tf("There is no montage named “%s”.", montage)})
	}
	d.Callbacks = desk.Callbacks{
		OnRefresh: d.show, OnRemark: d.status.say, OnModes: w.buildMenus, OnMoved: d.rememberViewSoon,
		OnWarnings: func() { d.warn("recording", d.Warnings) }, OnReadError: d.showReadError, KeyOf: w.keys.first,
	}
	study.OnSaved, study.Jobs.OnChange = d.showSaveStatus, d.toolbar.showJobs

	tight := layout.NewCustomPaddedVBoxLayout(0)
	top := container.New(tight, d.toolbar.content, widget.NewSeparator())
	centre := container.NewBorder(d.notices.content, nil, nil, nil, container.New(look.Stacked{}, d.strip, d.traces))
	d.content = container.NewBorder(top, d.status.content, nil, nil, d.panel.beside(centre))
	return d
}

// start begins what need not hold up the first page.
func (d *room) start() {
	d.showWarnings()
	d.ComputeOverview()
	d.askScoringFile()
	if !d.Study.SaveStatus().ReadOnly {
		d.offerScorings()
	}
	d.DetectWhatIsMissing()
	d.ComputeHeartRate()
}

func (d *room) close() error {
	if d.viewTimer != nil {
		d.viewTimer.Stop()
	}
	d.panel.close()
	d.RememberView()
	return d.Study.Close()
}

// rememberViewSoon waits for a pause, so that paging writes nothing.
func (d *room) rememberViewSoon() {
	const pause = 2 * time.Second
	if d.viewTimer == nil {
		d.viewTimer = time.AfterFunc(pause, func() {
			d.window.dispatch(func() {
				if d.window.desk == d {
					d.RememberView()
				}
			})
		})
	}
	d.viewTimer.Reset(pause)
}

// show brings every widget up to date.
func (d *room) show(marksChanged bool) {
	if d.window.desk != d { // a job may end after the room was rebuilt
		return
	}
	d.updateHighlights()
	d.traces.Refresh()
	if marksChanged {
		d.review.reload()
		if d.strip.Visible() {
			d.strip.Refresh()
		}
	}
	d.strip.ShowPage(d.Span())
	d.review.showSelection()
	d.panel.update(marksChanged)
	d.toolbar.update()
	d.showSaveStatus()
}

func (d *room) togglePanel() {
	hide := !d.window.prefs.Window.HidePanel
	d.window.remember(func(p *prefs.Preferences) { p.Window.HidePanel = hide })
	d.panel.setShown(!hide)
	d.window.buildMenus()
}

func (d *room) toggleStrip() {
	hide := d.strip.Visible()
	d.window.remember(func(p *prefs.Preferences) { p.Window.HideStrip = hide })
	look.SetVisible(d.strip, !hide)
	d.content.Refresh()
	d.window.buildMenus()
}
