package desk

import (
	"time"

	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/viewer"
)

// Batch makes several changes and then draws once.
func (d *Desk) Batch(changes func()) {
	outer := d.batching
	d.batching = true
	changes()
	d.batching = outer
	d.Refresh()
}

// Editable reports whether changes are allowed, and says so if they are not.
func (d *Desk) Editable() bool {
	readOnly := d.Study.SaveStatus().ReadOnly
	if readOnly {
		d.Say(i18n.T("This window is read-only; the bar above says why."))
	}
	return !readOnly
}

func (d *Desk) RememberView() {
	d.Study.SetView(app.View{Position: d.Position, Page: d.Length, Blind: d.Display.Blind})
}

// Desk is an open study as a scorer has it before them. Its fields are for reading: methods change them, and then call OnRefresh.
type Desk struct {
	Study *app.Study

	Position time.Duration // the page's start
	Length   time.Duration
	Epoch    int // the one that a key would score
	Display  app.Display

	Montage viewer.Montage
	Lanes   []viewer.Lane
	Lane    int // selected, or −1

	Review   app.Review
	Listing  app.Listing
	Selected int64 // a mark's ID, or 0
	Ruler    *viewer.Stretch
	RulerOn  bool

	Overview *viewer.Overview
	Warnings []string // about the recording, the latest first

	Callbacks

	disagreement time.Duration // the last one jumped to
	heartRate    *viewer.Lane
	marksChanged bool // since the last refresh
	batching     bool
}

// Callbacks are how a desk reaches whoever shows it.
type Callbacks struct {
	OnRefresh   func(marksChanged bool)
	OnRemark    func(text string)
	OnModes     func() // something that a menu ticks has changed
	OnMoved     func()
	OnWarnings  func()
	OnReadError func(error)
	KeyOf       func(action string) string // for hints
}

// New opens a study where it was left, in the montage that was last in use.
func New(study *app.Study) *Desk {
	view, nothing := study.View(), func() {}
	d := &Desk{Study: study, Length: study.Grid().Epoch, Lane: -1, marksChanged: true, Display: app.Display{Blind: view.Blind}}
	d.Callbacks = Callbacks{func(bool) {}, func(string) {}, nothing, nothing, nothing, func(error) {}, func(action string) string { return action }}
	d.Review.Type = annotations.Spindle
	if view.Page >= PageLengths[0] && view.Page <= PageLengths[len(PageLengths)-1] {
		d.Length = view.Page
	}
	d.Place(view.Position)
	study.OnMarks = d.Reload
	d.ReloadMontage()
	return d
}

// Say makes a passing remark.
func (d *Desk) Say(text string) { d.OnRemark(text) }

// Refresh tells of a change that leaves the marks as they are.
func (d *Desk) Refresh() {
	if d.batching {
		return
	}
	changed := d.marksChanged
	if d.marksChanged = false; changed {
		d.Study.Relist(&d.Listing, d.Review, d.Display)
	}
	d.OnRefresh(changed)
}

// Reload tells of a change to the marks, or to which of them are listed.
func (d *Desk) Reload() {
	d.marksChanged = true
	d.Refresh()
}

// SetType puts a type under review, from the next refresh on.
func (d *Desk) SetType(t annotations.Type) {
	if t != d.Review.Type {
		d.Review.Type, d.Review.Channel, d.marksChanged = t, "", true
	}
}
