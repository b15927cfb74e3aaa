// Package desk is a scorer's state and what each action does to it: the pass, the page, the queue and the selection.
// It knows no window toolkit.
package desk

import (
	"slices"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// Desk is an open study as a scorer has it before them. Its fields are for reading: methods change them, and then call OnRefresh.
type Desk struct {
	Study   *app.Study
	Pass    *app.Pass
	Display app.Display

	Position time.Duration // the page's start
	Length   time.Duration
	Epoch    int            // the one that a key would score
	Lower    recording.Span // the second pane's page; empty if there is one pane

	Montage viewer.Montage
	Lanes   []viewer.Lane // the pass's, the upper pane's first
	Upper   int           // how many the upper pane has
	Lane    int           // selected, or −1

	Review   app.Review
	Queue    app.Queue
	Practice *Practice // nil outside practice
	Gallery  Gallery
	Selected int64             // a mark's ID, or 0
	Theirs   *annotations.Mark // an overlaid mark that is selected in its place, and can only be inspected
	Ruler    *viewer.Stretch
	RulerOn  bool

	Overview *viewer.Overview
	Warnings []string // about the recording, the latest first
	Remark   string   // about the last action

	Callbacks

	screen        Screen
	sigmaOf       string // the channel that has its sigma band under it
	allLanes      []viewer.Lane
	queues        map[*app.Pass]*queueing
	filteredQueue queueing             // for a review that is no pass's usual one
	left          map[*app.Pass]layout // how each pass was last laid out
	drawn         map[drawingPlace]annotations.Type
	lessons       []int64       // if it is not nil, the only marks that are listed
	following     bool          // the epoch was reached from the queue, so scoring it goes on in the queue
	disagreement  time.Duration // the last one jumped to
	trends        trends
	heartRate     *viewer.Lane
	channels      *detectors.Night // that source measures
	source        report.Source
	visited       report.Place // the last that a line of the ledger led to
	marksChanged  bool         // since the last refresh
	batching      bool
}

// Callbacks are how a desk reaches whoever shows it.
type Callbacks struct {
	OnRefresh   func(marksChanged bool)
	OnRemark    func()
	OnModes     func() // something that a menu ticks has changed
	OnMoved     func()
	OnWarnings  func()
	OnUndo      func(annotations.Action)
	OnReadError func(error)
	// OnStageAtHome asks whether a home test is a night after all, and calls yes if it is.
	OnStageAtHome func(yes func())
	KeyOf         func(action string) string // for hints
}

// New opens a study where it was left, or else in the first pass that has work.
func New(study *app.Study) *Desk {
	view, nothing := study.View(), func() {}
	d := &Desk{
		Study: study, Length: study.Grid().Epoch, Lane: -1, Display: app.Display{Blind: view.Blind},
		queues: map[*app.Pass]*queueing{}, left: map[*app.Pass]layout{}, drawn: map[drawingPlace]annotations.Type{},
	}
	d.Callbacks = Callbacks{
		OnRefresh: func(bool) {}, OnRemark: nothing, OnModes: nothing, OnMoved: nothing, OnWarnings: nothing,
		OnStageAtHome: func(func()) {},
		OnUndo:        func(annotations.Action) {}, OnReadError: func(error) {}, KeyOf: func(action string) string { return action },
	}
	study.OnMarks = d.Reload
	d.Batch(func() {
		d.place(view.Position)
		d.Pass = app.StagesPass
		d.ReloadMontage()
		pass := d.firstPass(view.Pass)
		d.enter(pass)
		if resumed := view.Pass == pass.ID ||
			view.Pass == "" && pass == app.StagesPass; resumed &&
			slices.Contains(PageLengths, view.Page) {
			d.Length = view.Page
		}
		d.GoTo(view.Position)
	})
	return d
}

// Start begins what need not hold up the first page.
func (d *Desk) Start() {
	d.Warnings = slices.Concat(d.Study.Recording.Warnings, d.Study.KeptWarnings())
	d.OnWarnings()
	d.computeOverview()
	if d.Practice != nil {
		return
	}
	d.computeTrends()
	d.detectWhatIsMissing()
	d.computeHeartRate()
}

// Say makes a passing remark, which goes when the page is turned.
func (d *Desk) Say(text string) {
	d.Remark = text
	d.OnRemark()
}

// Batch makes several changes and then refreshes once.
func (d *Desk) Batch(changes func()) {
	outer := d.batching
	d.batching = true
	changes()
	d.batching = outer
	d.Refresh()
}

// Refresh tells of a change that leaves the marks as they are.
func (d *Desk) Refresh() {
	if d.batching {
		return
	}
	changed := d.marksChanged
	d.marksChanged = false
	if changed {
		d.requeue()
	}
	if changed && d.Gallery.Open {
		d.fillGallery()
	}
	d.OnRefresh(changed)
}

// Reload tells of a change to the marks, or to which of them are listed.
func (d *Desk) Reload() {
	d.marksChanged = true
	d.Refresh()
}

// Writable reports whether the scoring file takes changes, and says so if it does not.
func (d *Desk) Writable() bool {
	if d.Practice != nil {
		d.Say(i18n.T("Practice changes no scoring."))
		return false
	}
	readOnly := d.Study.SaveStatus().ReadOnly
	if readOnly {
		d.Say(i18n.T("This window is read-only; the bar above says why."))
	}
	return !readOnly
}

// Editable reports whether the scorer's work may be changed, and says so if it may not.
func (d *Desk) Editable() bool {
	if d.Study.Locked() {
		d.Say("! " + i18n.T("This study is signed, and so locked. Amend it, in the bar above, to change it."))
		return false
	}
	return d.Writable()
}

// RememberView stores where the scorer is.
func (d *Desk) RememberView() {
	d.Study.SetView(app.View{Position: d.Position, Page: d.Length, Blind: d.Display.Blind, Pass: d.Pass.ID})
}
