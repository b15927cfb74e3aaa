package ui

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/keys"
	"huso/viewer"
)

const nudgeStep = 50 * time.Millisecond

// actions returns everything that a key can do. Without a study most of it cannot be done.
func (w *window) actions() []keys.Group {
	d := w.desk
	always := func(id, label, bound string, do func()) keys.Action {
		return keys.Action{ID: id, Label: label, Keys: strings.Fields(bound), Do: do}
	}
	view := func(id, label, bound string, do func()) keys.Action {
		if d == nil {
			do = nil
		}
		return always(id, label, bound, do)
	}
	edit := func(id, label, bound string, do func()) keys.Action {
		return view(id, label, bound, func() { d.edit(do)() })
	}
	score := func(id, label, bound string, stage annotations.Stage) keys.Action {
		return edit(id, label, bound, func() { d.Score(stage) })
	}
	kind := func(id, bound string, t annotations.Type) keys.Action {
		return edit(id, viewer.TypeName(t), bound, func() { d.Retype(t) })
	}
	var passes, own []keys.Action
	for i, p := range app.Passes {
		passes = append(passes, view("pass-"+p.ID, i18n.T(p.Title), fmt.Sprint("F", i+2), func() { d.SetPass(p) }))
	}
	for _, t := range w.prefs.Types {
		own = append(own, edit(ownPrefix+t.Name, t.Name, t.Key, func() { d.UseOwnType(annotations.Type(t.Name)) }))
	}
	return []keys.Group{
		{Title: i18n.T("Passes"), Actions: append(passes,
			view("leg-page", i18n.T("To the legs, and back"), "L", func() { d.TogglePass(app.LegsPass) }),
			view("breathing-page", i18n.T("To breathing, and back"), "K", func() { d.TogglePass(app.BreathingPass) }),
			view("gallery", i18n.T("Gallery"), "V", func() { d.ToggleGallery() }),
			view("finish", i18n.T("Finish…"), "F", func() { d.askFinish() }),
		)},
		{Title: i18n.T("Stages"), Actions: []keys.Action{
			score("score-w", i18n.T("Score W"), "W 0", annotations.Wake),
			score("score-n1", i18n.T("Score N1"), "1", annotations.N1),
			score("score-n2", i18n.T("Score N2"), "2", annotations.N2),
			score("score-n3", i18n.T("Score N3"), "3", annotations.N3),
			score("score-r", i18n.T("Score R"), "R 5", annotations.REM),
			edit("take", i18n.T("Take the suggested stage"), "Enter", func() { d.TakeSuggestion() }),
			view("blind", i18n.T("Blind scoring: hide suggestions"), "B", func() { d.ToggleBlind() }),
			edit(
				"lights-off",
				i18n.T("Lights off as this epoch starts"),
				"(",
				func() { d.SetLights(annotations.LightsOff, d.Study.Grid().Span(d.Epoch).Start) },
			),
			edit(
				"lights-on",
				i18n.T("Lights on as this epoch ends"),
				")",
				func() { d.SetLights(annotations.LightsOn, d.Study.Grid().Span(d.Epoch).End) },
			),
			score("unscore", i18n.T("Clear the stage"), "9", annotations.Unscored),
			edit("position", i18n.T("Body position from here on…"), "Q", func() { d.askPosition() }),
			edit(
				"pressure",
				i18n.T("Pressure from here on…"),
				keyIf(d != nil && d.Study.Protocol().Kind.Titrates(), "Z"),
				func() { d.askPressure() },
			),
			view("next-trial", i18n.T("Next trial"), keyIf(d != nil && hasTrials(d.Study), "J"), func() { d.NextTrial() }),
			edit("note", i18n.T("Leave a note…"), ".", func() { d.askNote() }),
		}},
		{Title: i18n.T("Marks"), Actions: append([]keys.Action{
			view("next-candidate", i18n.T("Next candidate"), "N", func() { d.NextCandidate(true) }),
			view("previous-candidate", i18n.T("Previous candidate"), "P", func() { d.NextCandidate(false) }),
			edit("accept", i18n.T("Accept"), "A", func() { d.Decide(true) }),
			edit("reject", i18n.T("Reject"), "X", func() { d.Decide(false) }),
			kind("obstructive", "O", annotations.ObstructiveApnea),
			kind("central", "C", annotations.CentralApnea),
			kind("mixed", "Y", annotations.MixedApnea),
			kind("hypopnea", "H", annotations.Hypopnea),
			kind("rera", "E", annotations.RERA),
			edit("delete", i18n.T("Delete the mark"), "Delete BackSpace", func() { d.DeleteSelected() }),
			edit("describe", i18n.T("Type and note…"), "T", func() { d.askDescription() }),
			edit("new-mark", i18n.T("New mark in the middle of the page"), "Insert", func() { d.AddInMiddle() }),
			edit("nudge-earlier", i18n.T("Nudge earlier"), "[", func() { d.Nudge(-nudgeStep, -nudgeStep) }),
			edit("nudge-later", i18n.T("Nudge later"), "]", func() { d.Nudge(nudgeStep, nudgeStep) }),
			edit("shorten", i18n.T("Shorten"), "{", func() { d.Nudge(0, -nudgeStep) }),
			edit("lengthen", i18n.T("Lengthen"), "}", func() { d.Nudge(0, nudgeStep) }),
			view("inspect", i18n.T("Inspect"), "I", func() { d.toggleInspect() }),
			view("deselect", i18n.T("Select nothing"), "Escape", func() { d.escape() }),
		}, own...)},
		{Title: i18n.T("Moving"), Actions: []keys.Action{
			view("next-page", i18n.T("Next page"), "Right PageDown", func() { d.Turn(1) }),
			view("previous-page", i18n.T("Previous page"), "Left PageUp", func() { d.Turn(-1) }),
			view("slide-on", i18n.T("Forward a little"), "Shift+Right Shift+PageDown", func() { d.Slide(1) }),
			view("slide-back", i18n.T("Back a little"), "Shift+Left Shift+PageUp", func() { d.Slide(-1) }),
			view("next-lower", i18n.T("Next lower page"), "Ctrl+Right", func() { d.TurnLower(1) }),
			view("previous-lower", i18n.T("Previous lower page"), "Ctrl+Left", func() { d.TurnLower(-1) }),
			view("first-epoch", i18n.T("First epoch"), "Home", func() { d.GoToEpoch(0) }),
			view("last-epoch", i18n.T("Last epoch"), "End", func() { d.GoToEpoch(d.Study.Grid().Count() - 1) }),
			view("go-to", i18n.T("Go to an epoch or a time…"), "G", func() { d.askGoTo() }),
			view("next-unscored", i18n.T("Next unscored or doubtful epoch"), "U", func() { d.NextUnscored() }),
		}},
		{Title: i18n.T("View"), Actions: []keys.Action{
			view("gain-up", i18n.T("Larger traces"), "+ =", func() { d.ChangeGain(true) }),
			view("gain-down", i18n.T("Smaller traces"), "-", func() { d.ChangeGain(false) }),
			view("page-shorter", i18n.T("Shorter page"), "Up", func() { d.StepPageLength(-1) }),
			view("page-longer", i18n.T("Longer page"), "Down", func() { d.StepPageLength(1) }),
			view("split", i18n.T("Two panes"), "S", func() { d.ToggleSplit() }),
			view("lower-shorter", i18n.T("Shorter lower page"), "Shift+Up", func() { d.StepLowerLength(-1) }),
			view("lower-longer", i18n.T("Longer lower page"), "Shift+Down", func() { d.StepLowerLength(1) }),
			view("ruler", i18n.T("Ruler (or Shift and drag)"), "M", func() { d.ToggleRuler() }),
			view("sigma", i18n.T("Sigma band under the EEG"), "Ctrl+B", func() { d.ToggleSigma() }),
			view("video", i18n.T("Video"), "Ctrl+K", func() { d.toggleVideo() }),
			view("atonia", i18n.T("REM atonia on the chin"), "", func() { d.ToggleAtonia() }),
			view("panel", i18n.T("Side panel"), "F9", func() { d.togglePanel() }),
			view("strip", i18n.T("Whole-night strip"), "F8", func() { d.toggleStrip() }),
		}},
		{Title: i18n.T("Study"), Actions: []keys.Action{
			edit("undo", i18n.T("Undo"), "Ctrl+Z", func() { d.Undo() }),
			edit("redo", i18n.T("Redo"), "Ctrl+Shift+Z Ctrl+Y", func() { d.Redo() }),
			always("open", i18n.T("Open…"), "Ctrl+O", w.chooseRecording),
			always("studies", i18n.T("The list of studies"), "Ctrl+L", w.backToList),
			view("next-study", i18n.T("Next study with work"), "F7", w.nextStudy),
			edit("import", i18n.T("Import a scoring…"), "Ctrl+I", func() { d.chooseScoring(d.Study.Scoring.Scorer) }),
			view("export", i18n.T("Export…"), "Ctrl+E", func() { d.askExport() }),
			view("report", i18n.T("Report…"), "Ctrl+P", func() { d.askReport() }),
			view("save-page", i18n.T("Save the page as a picture…"), "Ctrl+Shift+E", func() { d.askSavePage() }),
			view("disagreement", i18n.T("Next disagreement"), "D", func() { d.NextDisagreement() }),
			always("keys", i18n.T("Keys"), "? F1", w.showKeys),
		}},
	}
}

// ownPrefix starts the action of one of the laboratory's own types.
const ownPrefix = "type/"

func (w *window) showKeys() {
	w.ask.Keys(w.keys, func(own map[string][]string) {
		w.remember(func(p *prefs.Preferences) { p.Keys = own })
		w.bind()
	})
}

// bind gives the keys and the menus to whatever the window shows now.
func (w *window) bind() {
	own := maps.Clone(w.prefs.Keys)
	for _, t := range w.prefs.Types { // they keep their keys when a later release wants one
		if _, rebound := own[ownPrefix+t.Name]; !rebound {
			own[ownPrefix+t.Name] = strings.Fields(t.Key)
		}
	}
	w.keys.Bind(w.actions(), own)
	w.buildMenus()
}

func (w *window) editOwnTypes() {
	w.ask.OwnTypes(w.prefs.Types, func(types []prefs.OwnType) error {
		var used []string
		for i, t := range types {
			bound, err := keys.Parse(t.Key)
			if err != nil {
				return err
			}
			for _, key := range bound {
				if owner := w.keys.Owner(key); owner != nil && !strings.HasPrefix(owner.ID, ownPrefix) {
					return errors.New(i18n.Tf("%s is given to both “%s” and “%s”.", key, owner.Label, t.Name))
				}
			}
			types[i].Key = strings.Join(bound, " ")
			bound = append(bound, ownPrefix+t.Name)
			if annotations.Type(t.Name).IsKnown() || slices.ContainsFunc(bound, func(s string) bool { return slices.Contains(used, s) }) {
				return errors.New(i18n.Tf("The name or the key of “%s” is taken.", t.Name))
			}
			used = append(used, bound...)
		}
		w.remember(func(p *prefs.Preferences) { p.Types = types })
		w.bind()
		if w.desk != nil {
			w.desk.Reload()
		}
		return nil
	})
}

// keyIf leaves a key free in the studies that have no use for its action.
func keyIf(useful bool, key string) string {
	if useful {
		return key
	}
	return ""
}

func hasTrials(study *app.Study) bool {
	_, has := study.Protocol().Kind.Naps()
	return has
}
