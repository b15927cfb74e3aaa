package ui

import (
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/recording"
	"huso/viewer"
)

func (d *desk) newTraces() *traceView {
	v := newTraceView()
	v.Page = func() viewer.Page {
		page := d.study.Page(d.span(), d.shownLanes(), d.display)
		page.Selected = d.lane
		return page
	}
	v.Editable = func() int { return len(d.lanes) }
	v.Measuring = func() bool { return d.rulerOn }
	v.OnError, v.OnCreate, v.OnMove, v.OnMenu = d.showReadError, d.create, d.move, d.showMenu
	v.OnSelect = func(m *annotations.Mark, at time.Duration) {
		if grid := d.study.Grid(); d.length > grid.Epoch {
			d.epoch = grid.Index(at)
		}
		d.selectMark(m)
	}
	v.OnLane = func(lane int) {
		if lane == d.lane {
			lane = -1
		}
		d.lane = lane
		d.refresh()
	}
	v.OnMeasure = func(s stretch, final bool) {
		d.ruler, d.selected = &s, 0
		if d.updateHighlights(); final {
			d.refresh()
		}
	}
	v.OnWheel = func(lane int, forward bool) {
		if lane >= 0 {
			d.scaleLanes(!forward, lane)
		} else {
			d.turn(map[bool]int{true: 1, false: -1}[forward])
		}
	}
	return v
}

// selectMark selects a mark, or none, and puts its type under review.
func (d *desk) selectMark(m *annotations.Mark) {
	d.batch(func() {
		if d.selected, d.ruler = 0, nil; m != nil {
			d.selected = m.ID
			d.review.setType(m.Type)
		}
	})
}

func (d *desk) showMark(m *annotations.Mark) {
	d.batch(func() {
		d.selectMark(m)
		d.reveal(m.Span())
	})
}

func (d *desk) deselect() {
	d.lane = -1
	d.selectMark(nil)
}

func (d *desk) toggleRuler() {
	d.rulerOn = !d.rulerOn
	d.window.buildMenus()
	d.refresh()
}

func (d *desk) score(stage annotations.Stage) {
	d.batch(func() {
		d.study.Scoring.SetStage(d.study.Grid().Span(d.epoch), stage)
		if stage != annotations.Unscored {
			d.advance()
		}
	})
}

// advance goes to the next epoch that has signal.
func (d *desk) advance() {
	grid := d.study.Grid()
	next := d.epoch + 1
	for _, gap := range d.study.Recording.Gaps() {
		if gap.Intersect(grid.Span(next)).Length() == grid.Epoch {
			next = grid.Index(gap.End)
		}
	}
	skipped := next - d.epoch - 1
	d.goToEpoch(next)
	if next >= grid.Count() {
		d.say(tr("That was the last epoch."))
	} else if skipped > 0 {
		d.say(trf("Epochs with no signal were passed over: %d.", skipped))
	}
}

func (d *desk) nextCandidate(forward bool) {
	if next := d.review.NextCandidate(d.review.listing, d.selectedUnderReview(), d.position, forward); next != nil {
		d.showMark(next)
	} else {
		d.say(tr("No unreviewed candidate is listed."))
	}
}

func (d *desk) selectedUnderReview() *annotations.Mark {
	if m := d.selectedMark(); m != nil && m.Type == d.review.Type {
		return m
	}
	return nil
}

// withSelection runs an edit on the selected mark, or says that there is none.
func (d *desk) withSelection(edit func(m *annotations.Mark)) {
	if m := d.selectedMark(); m != nil {
		edit(m)
	} else {
		d.say(trf("No mark is selected: click one, or press %s for the next candidate.", d.window.keys.first("next-candidate")))
	}
}

func (d *desk) decide(accept bool) {
	d.withSelection(func(m *annotations.Mark) {
		if !accept && !m.Automatic() {
			d.say(trf("A person drew this mark: %s removes it.", d.window.keys.first("delete")))
			return
		}
		d.batch(func() {
			next := d.review.NextCandidate(d.review.listing, m, 0, true)
			if accept {
				d.study.Scoring.Accept(m.ID)
			} else {
				d.study.Scoring.Reject(m.ID)
			}
			if next != nil && next.ID != m.ID {
				d.showMark(next)
			} else {
				d.say(tr("No unreviewed candidate is listed."))
			}
		})
	})
}

func (d *desk) deleteSelected() {
	d.withSelection(func(m *annotations.Mark) { d.study.Scoring.Delete(m.ID) })
}

// What a drag draws on a channel that the type under review does not belong on.
var usualTypes = map[recording.Role]annotations.Type{
	recording.EEG: annotations.Spindle, recording.LegLeft: annotations.LegMovement, recording.LegRight: annotations.LegMovement,
	recording.Leg: annotations.LegMovement, recording.Flow: annotations.ObstructiveApnea, recording.SpO2: annotations.Desaturation,
}

func (d *desk) create(s stretch) {
	m := annotations.Mark{Type: d.review.Type}
	if s.lane >= 0 {
		source := d.lanes[s.lane].Source
		if usual, known := usualTypes[source.Role]; known && !viewer.SuitsRole(m.Type, source.Role) {
			m.Type = usual
		}
		m.Channel = source.Name
	}
	span := s.Intersect(recording.Span{End: d.study.Recording.Duration})
	if m.Onset, m.Duration = span.Start, span.Length(); m.Duration > 0 && d.editable() {
		d.batch(func() { d.selectMark(d.study.Scoring.Mark(d.study.AddMark(m))) })
	}
}

func (d *desk) addInMiddle() {
	lane := d.lane
	if lane < 0 {
		lane = viewer.LaneOf(d.lanes, &annotations.Mark{Type: d.review.Type})
	}
	d.create(stretch{recording.Span{Start: d.span().Middle(), End: d.span().Middle() + time.Second}, lane})
}

func (d *desk) move(m *annotations.Mark, to recording.Span) {
	to = to.Intersect(recording.Span{End: d.study.Recording.Duration + 1})
	if (to.Length() >= shortestMark || to.Length() == m.Duration) && d.editable() {
		d.batch(func() {
			d.study.MoveMark(m.ID, to)
			d.selectMark(d.study.Scoring.Mark(m.ID))
		})
	}
}

// nudge moves the selection's ends, further on a long page.
func (d *desk) nudge(start, end time.Duration) {
	d.withSelection(func(m *annotations.Mark) {
		factor := max(1, d.length/annotations.DefaultEpoch)
		d.move(m, recording.Span{Start: m.Onset + factor*start, End: m.End() + factor*end})
	})
}

// revert undoes or redoes, and turns to what changed.
func (d *desk) revert(step func() (annotations.Entry, bool), done string) {
	d.batch(func() {
		entry, ok := step()
		if !ok {
			d.say(tr("There is nothing to undo or redo."))
			return
		}
		if len(entry.Changes) > 0 {
			m := entry.Changes[0].Mark()
			if m.Type.IsStage() {
				d.goToEpoch(d.study.Grid().Index(m.Span().Middle()))
			} else {
				d.showMark(m)
			}
		}
		d.say(done + ": " + actionName(annotations.Action(entry.Detail)))
	})
}

func actionName(a annotations.Action) string {
	return map[annotations.Action]string{
		annotations.ActStage: tr("stage"), annotations.ActAdd: tr("new mark"), annotations.ActAccept: tr("accept"),
		annotations.ActReject: tr("reject"), annotations.ActMove: tr("move"), annotations.ActDescribe: tr("type or note"),
		annotations.ActDelete: tr("delete"), annotations.ActImport: tr("import"), annotations.ActRerank: tr("learning from the review"),
		annotations.ActUndo: tr("undo"), annotations.ActRedo: tr("redo"), annotations.ActDetect: tr("detector run"),
	}[a]
}

// typeChoices returns the types that a person can draw, then any others in the scoring.
func (d *desk) typeChoices() []annotations.Type {
	types := slices.DeleteFunc(slices.Clone(annotations.EventTypes), func(t annotations.Type) bool {
		derived := t == annotations.PLMSeries || t == annotations.Heartbeat || t == annotations.LightsOff || t == annotations.LightsOn
		return derived && len(d.study.Scoring.OfType(t)) == 0
	})
	for _, t := range d.study.Scoring.Types() {
		if !t.IsStage() && !slices.Contains(types, t) && len(types) < 60 {
			types = append(types, t)
		}
	}
	return types
}

func (d *desk) askDescription() {
	d.withSelection(func(m *annotations.Mark) {
		types, names := append(d.typeChoices(), m.Type), []string{}
		for _, t := range types {
			names = append(names, viewer.TypeName(t))
		}
		kind, note := widget.NewSelectEntry(names[:len(names)-1]), newEntry(m.Note)
		kind.SetText(viewer.TypeName(m.Type))
		d.window.showForm(tr("Type and note"), tr("Save"), []*widget.FormItem{
			{Text: tr("Type"), Widget: kind, HintText: tr("Choose one, or type a label of your own.")}, {Text: tr("Note"), Widget: note},
		}, func() {
			t := annotations.Type(strings.TrimSpace(kind.Text))
			if i := slices.Index(names, kind.Text); i >= 0 {
				t = types[i]
			}
			if t == "" || t.IsStage() || kind.Text == viewer.TypeName(m.Type) {
				t = m.Type
			}
			d.batch(func() {
				d.study.Scoring.Describe(m.ID, t, strings.TrimSpace(note.Text))
				d.selectMark(d.study.Scoring.Mark(m.ID))
			})
		})
	})
}

// showMenu opens the menu of a mark, or else of a channel.
func (d *desk) showMenu(m *annotations.Mark, lane int, at time.Duration, where fyne.Position) {
	var items []*fyne.MenuItem
	if m != nil {
		d.selectMark(m)
		ids := []string{"describe", "delete", "inspect"}
		if m.Automatic() {
			ids = []string{"accept", "reject", "describe", "inspect"}
		}
		for _, id := range ids {
			items = append(items, fyne.NewMenuItem(tr(d.window.keys.byID[id].label), func() { d.window.keys.perform(d.window.keys.byID[id]) }))
		}
	} else if lane >= 0 {
		items = append(d.laneItems(lane), fyne.NewMenuItemSeparator(),
			d.editItem(tr("Lights off here"), func() { d.setLights(annotations.LightsOff, at) }),
			d.editItem(tr("Lights on here"), func() { d.setLights(annotations.LightsOn, at) }))
	}
	if len(items) > 0 {
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), d.window.Canvas(), where)
	}
}
