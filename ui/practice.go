package ui

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"huso/analysis/learn"
	"huso/annotations"
	"huso/app"
	"huso/app/practice"
	"huso/internal/i18n"
	"huso/ui/internal/bars"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/viewer"
)

// askPractice asks for a pass, and for a reference if there are several.
func (d *room) askPractice() {
	if d.Practice != nil {
		return
	}
	references := d.Study.Workers()
	if d.Study.Recording.Synthetic {
		references = append([]string{""}, references...)
	}
	if len(references) == 0 {
		d.window.ask.Text(
			i18n.T("Practice"),
			i18n.T("Practice needs a reference. Open the demo, or overlay an expert's scoring from the Scorer menu."),
		)
		return
	}
	var passes []look.Action
	for _, p := range app.Passes {
		var choices []look.Action
		for _, name := range references {
			choices = append(
				choices,
				look.Action{Label: cmp.Or(name, i18n.T("What was planted in the demo")), Do: func() { d.startPractice(p, name) }},
			)
		}
		choose := func() { d.window.ask.Pick(i18n.T("Whose answers are right?"), choices) }
		if len(choices) == 1 {
			choose = choices[0].Do
		}
		if d.Study.Allows(p) {
			passes = append(passes, look.Action{Label: i18n.T(p.Title), Do: choose})
		}
	}
	d.window.ask.Pick(i18n.T("Practice"), passes)
}

// startPractice closes the study, and shows a copy of it that has no file.
func (d *room) startPractice(pass *app.Pass, reference string) {
	w := d.window
	candidates := slices.DeleteFunc(
		d.Study.Scoring.All(),
		func(m annotations.Mark) bool { return m.Origin.Detector == "" || m.Type.IsStage() },
	)
	round, err := practice.NewRound(pass, d.Reference(reference), d.Study.Filter().Apply(candidates), w.rounds)
	var copied *app.Study
	if err == nil {
		copied, err = app.Open(
			d.Study.Recording.Path,
			app.Options{Recording: w.launch.Options, Prefs: w.prefs, Dispatch: w.dispatch, ReadOnly: true},
		)
	}
	if err != nil {
		w.ask.Error(i18n.T("Practice"), err)
		return
	}
	w.whenSafe(func() {
		w.rounds++
		_ = w.closeStudy() // whenSafe has settled what is unsaved
		w.showStudy(copied, d.Montage.Name)
		w.desk.tabs.Hide()
		w.desk.StartPractice(round)
		w.desk.Start()
		w.desk.sides.Refresh()
	})
}

func (d *room) showPractice() {
	p := d.Practice
	end := look.Action{Label: i18n.T("End"), Do: d.endPractice}
	if f := p.Feedback; f != nil {
		next := look.Action{Label: i18n.T("Next") + " (Enter)", Do: d.nextQuestion}
		d.notices.Show("practice", bars.Notice{Text: f.Text, Alarm: !f.Right, Lasting: true, Actions: []look.Action{next, end}})
		return
	}
	answers := p.Answers()
	var actions []look.Action
	order := func(id string) int {
		return slices.Index(p.Pass.Types, answers[id]) + len(p.Pass.Types)*2*learn.Class(answers[id] == "")
	}
	for _, id := range slices.SortedFunc(maps.Keys(answers), func(a, b string) int { return order(a) - order(b) }) {
		label := fmt.Sprintf("%s (%s)", cmp.Or(viewer.TypeName(answers[id]), i18n.T("none")), d.KeyOf(id))
		actions = append(actions, look.Action{Label: label, Do: func() { d.Answer(answers[id]) }})
	}
	question := i18n.Tf("What is the shaded stretch? Left: %d.", p.Left())
	if p.Pass == app.StagesPass {
		question = i18n.Tf("What stage is epoch %d? Left: %d.", d.Epoch+1, p.Left())
	}
	d.notices.Show("practice", bars.Notice{Text: question, Lasting: true, Actions: append(actions, end)})
}

func (d *room) nextQuestion() {
	if d.Practice.Feedback != nil && !d.Ask() {
		d.endPractice()
	}
}

// practiceTakes leaves only the keys that change the view, so that the question stays on the page.
func (d *room) practiceTakes(key string) bool {
	id := ""
	if action := d.window.keys.Owner(key); action != nil {
		id = action.ID
	}
	switch answer, answers := d.Practice.Answers()[id]; {
	case answers:
		d.Answer(answer)
	case key == "Enter":
		d.nextQuestion()
	case key == "Escape":
		d.endPractice()
	default:
		return key != "" && !slices.Contains([]string{"gain-up", "gain-down", "inspect", "keys", "open", "studies", "strip"}, id)
	}
	return true
}

// endPractice opens the study again, and shows the result.
func (d *room) endPractice() {
	w, round, path := d.window, d.Practice.Round, d.Study.Recording.Path
	_ = w.closeStudy() // it has no file
	w.showStart()
	w.open(w.launch)
	if round.Asked == 0 {
		return
	}
	lines := append(
		[]string{i18n.Tf("You agreed with the reference on %d of %d, at the first attempt.", round.Right, round.Asked)},
		round.Confusions()...)
	student := w.prefs.ScorerName()
	saving := dialogs.Saving{
		Title: i18n.T("Practice"),
		Path:  filepath.Join(filepath.Dir(path), "practice-"+student+".csv"),
		Save: func(to string) {
			w.reportWritten(to, round.Save(to, student, filepath.Base(path), time.Now()))
		},
	}
	w.ask.Record(i18n.T("Practice"), lines, func() { w.ask.Path(saving) })
}
