package ui

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/app"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/bars"
	"huso/ui/internal/desk"
	"huso/ui/internal/gallery"
	"huso/ui/internal/inspector"
	"huso/ui/internal/look"
	"huso/ui/internal/review"
	"huso/ui/internal/strip"
	"huso/ui/internal/traces"
	"huso/viewer"
)

// room wires an open study's desk to the widgets that show it.
type room struct {
	*desk.Desk
	window *window
	offers []string // scorings that lie beside the recording

	content      *fyne.Container
	upper, lower *traces.View
	panes, sides *container.Split
	strip        *strip.View
	gallery      *gallery.View
	toolbar      *bars.Toolbar
	status       *bars.Status
	notices      *bars.Notices

	tabs      *container.AppTabs
	review    *review.Panel
	inspector *inspector.Panel
	summary   *counter
	// preview is the report in Finish, while previewShown says so.
	preview      *counter
	previewShown func() bool

	screening *screening // nil without video
	viewTimer *time.Timer
}

func newRoom(w *window, study *app.Study, montage string) *room {
	d := &room{Desk: desk.New(study), window: w, notices: bars.NewNotices(), strip: strip.New()}
	montages, _ := study.Montages()
	if i := slices.IndexFunc(montages, func(m viewer.Montage) bool { return strings.EqualFold(m.Name, montage) }); i >= 0 {
		d.ShowMontage(montages[i])
	} else if montage != "" {
		d.notices.Show("montage", bars.Notice{Text: i18n.Tf("There is no montage named “%s”.", montage)})
	}
	d.makeBars()
	d.makePanes()
	d.makePanel()
	d.makeGallery()
	const roomy = 860 // the window's height from which the strip shows everything
	d.strip.Night = func() viewer.Night { return d.Night(w.Canvas().Size().Height < roomy) }
	d.strip.OnJump = func(t time.Duration) { d.GoToEpoch(study.Grid().Index(t)) }
	look.SetVisible(d.strip, !w.prefs.Window.HideStrip)
	d.Callbacks = desk.Callbacks{
		OnRefresh: d.show, OnRemark: d.showRemark, OnModes: w.bind, OnMoved: d.rememberViewSoon, OnWarnings: d.showWarnings,
		OnUndo: func(annotations.Action) { d.notices.Hide(learnNotice) }, OnReadError: d.showReadError, KeyOf: w.keys.First,
		OnStageAtHome: d.askIfNight,
	}
	study.OnSaved = d.showSaveStatus
	study.Jobs.OnChange = w.showJobs

	centre := container.NewBorder(d.notices.Content, nil, nil, nil, container.New(look.Stacked{}, d.strip, d.panes))
	d.sides = container.NewHSplit(centre, d.tabs)
	d.sides.Offset = 0.77
	top := container.New(layout.NewCustomPaddedVBoxLayout(0), look.Measured(d.toolbar.Content), widget.NewSeparator())
	d.content = container.NewBorder(top, look.Measured(d.status.Content), nil, nil, container.NewStack(d.sides, d.gallery.Content))
	return d
}

// start begins what need not hold up the first page.
func (d *room) start() {
	d.Start()
	d.window.prepareNext()
	d.askScoringFile()
	if d.Study.SaveStatus().ReadOnly || d.Study.Locked() {
		return
	}
	if d.Study.Recording.Synthetic && !d.window.prefs.TourSeen {
		d.offerTour()
	}
	d.offerScorings()
	if d.Study.Recording.GuessesLeads() && !d.Study.Locked() {
		d.notices.Show(leadsNotice, bars.Notice{
			Text:    i18n.T("This is no standard sleep montage, so Huso had to choose the leads. Look at them once."),
			Lasting: true,
			Actions: []look.Action{{Label: i18n.T("Leads…"), Do: d.edit(d.editLeads)}},
		})
	}
	if d.NeedsPositionCodes() {
		d.notices.Show(positionNotice, bars.Notice{
			Text:    i18n.T("This recording has a position sensor. Say what its codes mean, and the report gives figures by position."),
			Actions: []look.Action{{Label: i18n.T("Position codes…"), Do: d.askPositionCodes}},
		})
	}
}

// leave stops what the room itself has started, and keeps the study open.
func (d *room) leave() {
	if d.viewTimer != nil {
		d.viewTimer.Stop()
	}
	d.endVideo()
	d.inspector.Close()
	d.RememberView()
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
	d.Study.Jobs.Hush()
	d.window.jobs.Hush()
	d.window.alert.Changed()
	if d.showGallery(); d.Gallery.Open {
		d.showBars()
		return
	}
	if d.Practice != nil {
		d.showPractice()
	}
	d.followWithVideo()
	d.showPanes()
	if marksChanged && d.strip.Visible() {
		d.strip.Refresh()
	}
	d.strip.ShowPage(cmp.Or(d.Lower, d.Span()))
	d.showPanel(marksChanged)
	if marksChanged {
		d.showLock()
		d.recountPreview()
	}
	d.showBars()
}

// edit returns an action that a read-only window and a signed study refuse.
func (d *room) edit(do func()) func() {
	return func() {
		if d.Editable() {
			do()
		}
	}
}

func (d *room) editItem(label string, do func()) *fyne.MenuItem {
	return fyne.NewMenuItem(label, d.edit(do))
}

func (d *room) toggleStrip() {
	hide := d.strip.Visible()
	d.window.remember(func(p *prefs.Preferences) { p.Window.HideStrip = hide })
	look.SetVisible(d.strip, !hide)
	d.content.Refresh()
	d.window.buildMenus()
}

// sheetItem is for an action that leaves the current scorer's work as it is, and so may follow a signature.
func (d *room) sheetItem(label string, do func()) *fyne.MenuItem {
	return fyne.NewMenuItem(label, func() {
		if d.Writable() {
			do()
		}
	})
}
