package ui

import (
	"time"

	"huso/annotations"
	"huso/internal/i18n"
)

// action is something a user can do from a menu or a key. Exactly one of always, view and edit is set.
type action struct {
	id     string // its name in the settings file
	label  string // translatable
	keys   []string
	always func(*window) // works on the welcome page too
	view   func(*room)
	edit   func(*room) // refused in a read-only window
}

func scoreAs(stage annotations.Stage) func(*room) { return func(d *room) { d.Score(stage) } }

const nudgeStep = 50 * time.Millisecond

// actionGroup is a heading of the key sheet.
type actionGroup struct {
	title   string
	actions []action
}

func actionGroups() []actionGroup {
	return []actionGroup{
		{i18n.Later("Moving"), []action{
			{id: "next-page", label: i18n.Later("Next page"), keys: []string{"Right", "PageDown"}, view: func(d *room) { d.Turn(1) }},
			{id: "previous-page", label: i18n.Later("Previous page"), keys: []string{"Left", "PageUp"}, view: func(d *room) { d.Turn(-1) }},
			{id: "slide-on", label: i18n.Later("Forward a little"), keys: []string{"Shift+Right", "Shift+PageDown"}, view: func(d *room) { d.Slide(1) }},
			{id: "slide-back", label: i18n.Later("Back a little"), keys: []string{"Shift+Left", "Shift+PageUp"}, view: func(d *room) { d.Slide(-1) }},
			{id: "first-epoch", label: i18n.Later("First epoch"), keys: []string{"Home"}, view: func(d *room) { d.GoToEpoch(0) }},
			{id: "last-epoch", label: i18n.Later("Last epoch"), keys: []string{"End"}, view: func(d *room) { d.GoToEpoch(d.Study.Grid().Count() - 1) }},
			{id: "go-to", label: i18n.Later("Go to an epoch or a time…"), keys: []string{"G"}, view: (*room).askGoTo},
			{id: "next-unscored", label: i18n.Later("Next unscored or doubtful epoch"), keys: []string{"U"}, view: (*room).NextUnscored},
		}},
		{i18n.Later("Stages"), []action{
			{id: "score-w", label: i18n.Later("Score W"), keys: []string{"W", "0"}, edit: scoreAs(annotations.Wake)},
			{id: "score-n1", label: i18n.Later("Score N1"), keys: []string{"1"}, edit: scoreAs(annotations.N1)},
			{id: "score-n2", label: i18n.Later("Score N2"), keys: []string{"2"}, edit: scoreAs(annotations.N2)},
			{id: "score-n3", label: i18n.Later("Score N3"), keys: []string{"3"}, edit: scoreAs(annotations.N3)},
			{id: "score-r", label: i18n.Later("Score R"), keys: []string{"R", "5"}, edit: scoreAs(annotations.REM)},
			{id: "take", label: i18n.Later("Take the suggested stage"), keys: []string{"Enter"}, edit: (*room).TakeSuggestion},
			{id: "blind", label: i18n.Later("Blind scoring: hide suggestions"), keys: []string{"B"}, view: (*room).ToggleBlind},
			{id: "lights-off", label: i18n.Later("Lights off as this epoch starts"), keys: []string{"("}, edit: func(d *room) {
				d.SetLights(annotations.LightsOff, d.Study.Grid().Span(d.Epoch).Start)
			}},
			{id: "lights-on", label: i18n.Later("Lights on as this epoch ends"), keys: []string{")"}, edit: func(d *room) {
				d.SetLights(annotations.LightsOn, d.Study.Grid().Span(d.Epoch).End)
			}},
			{id: "unscore", label: i18n.Later("Clear the stage"), keys: []string{"9"}, edit: scoreAs(annotations.Unscored)},
		}},
		{i18n.Later("Marks"), []action{
			{id: "next-candidate", label: i18n.Later("Next candidate"), keys: []string{"N"}, view: func(d *room) { d.NextCandidate(true) }},
			{id: "previous-candidate", label: i18n.Later("Previous candidate"), keys: []string{"P"}, view: func(d *room) { d.NextCandidate(false) }},
			{id: "accept", label: i18n.Later("Accept"), keys: []string{"A"}, edit: func(d *room) { d.Decide(true) }},
			{id: "reject", label: i18n.Later("Reject"), keys: []string{"X"}, edit: func(d *room) { d.Decide(false) }},
			{id: "delete", label: i18n.Later("Delete the mark"), keys: []string{"Delete", "BackSpace"}, edit: (*room).DeleteSelected},
			{id: "describe", label: i18n.Later("Type and note…"), keys: []string{"T"}, edit: (*room).askDescription},
			{id: "new-mark", label: i18n.Later("New mark in the middle of the page"), keys: []string{"Insert"}, edit: (*room).AddInMiddle},
			{id: "nudge-earlier", label: i18n.Later("Nudge earlier"), keys: []string{"["}, edit: func(d *room) { d.Nudge(-nudgeStep, -nudgeStep) }},
			{id: "nudge-later", label: i18n.Later("Nudge later"), keys: []string{"]"}, edit: func(d *room) { d.Nudge(nudgeStep, nudgeStep) }},
			{id: "shorten", label: i18n.Later("Shorten"), keys: []string{"{"}, edit: func(d *room) { d.Nudge(0, -nudgeStep) }},
			{id: "lengthen", label: i18n.Later("Lengthen"), keys: []string{"}"}, edit: func(d *room) { d.Nudge(0, nudgeStep) }},
			{id: "inspect", label: i18n.Later("Inspect"), keys: []string{"I"}, view: func(d *room) { d.panel.toggleInspect() }},
			{id: "deselect", label: i18n.Later("Select nothing"), keys: []string{"Escape"}, view: (*room).Deselect},
		}},
		{i18n.Later("View"), []action{
			{id: "gain-up", label: i18n.Later("Larger traces"), keys: []string{"+", "="}, view: func(d *room) { d.ChangeGain(true) }},
			{id: "gain-down", label: i18n.Later("Smaller traces"), keys: []string{"-"}, view: func(d *room) { d.ChangeGain(false) }},
			{id: "page-shorter", label: i18n.Later("Shorter page"), keys: []string{"Up"}, view: func(d *room) { d.StepPageLength(-1) }},
			{id: "page-longer", label: i18n.Later("Longer page"), keys: []string{"Down"}, view: func(d *room) { d.StepPageLength(1) }},
			{id: "leg-page", label: i18n.Later("Leg page of 2 min"), keys: []string{"L"}, view: (*room).ToggleLegPage},
			{id: "breathing-page", label: i18n.Later("Breathing page of 5 min"), keys: []string{"K"}, view: (*room).ToggleBreathingPage},
			{id: "ruler", label: i18n.Later("Ruler (or Shift and drag)"), keys: []string{"M"}, view: (*room).ToggleRuler},
			{id: "panel", label: i18n.Later("Side panel"), keys: []string{"F9"}, view: (*room).togglePanel},
			{id: "strip", label: i18n.Later("Whole-night strip"), keys: []string{"F8"}, view: (*room).toggleStrip},
		}},
		{i18n.Later("Study"), []action{
			{id: "undo", label: i18n.Later("Undo"), keys: []string{"Ctrl+Z"}, edit: func(d *room) { d.Revert(d.Study.Scoring.Undo, i18n.T("Undone")) }},
			{id: "redo", label: i18n.Later("Redo"), keys: []string{"Ctrl+Shift+Z", "Ctrl+Y"}, edit: func(d *room) { d.Revert(d.Study.Scoring.Redo, i18n.T("Redone")) }},
			{id: "open", label: i18n.Later("Open…"), keys: []string{"Ctrl+O"}, always: (*window).chooseRecording},
			{id: "import", label: i18n.Later("Import a scoring…"), keys: []string{"Ctrl+I"}, edit: (*room).chooseScoring},
			{id: "export", label: i18n.Later("Export…"), keys: []string{"Ctrl+E"}, view: (*room).askExport},
			{id: "report", label: i18n.Later("Report…"), keys: []string{"Ctrl+P"}, view: (*room).askReport},
			{id: "disagreement", label: i18n.Later("Next disagreement"), keys: []string{"D"}, view: (*room).NextDisagreement},
			{id: "keys", label: i18n.Later("Keys"), keys: []string{"?", "F1"}, always: (*window).showKeys},
		}},
	}
}
