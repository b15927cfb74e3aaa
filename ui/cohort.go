package ui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"huso/app"
	"huso/app/detectors"
	"huso/app/studies"
	"huso/internal/i18n"
	"huso/ui/internal/bars"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

func (w *window) folderItems() []*fyne.MenuItem {
	s := w.shelf
	recipe, _ := app.RecipeFor(s.Path) // showRecipe says what is wrong with it
	var kinds []*fyne.MenuItem
	for _, kind := range append([]app.Kind{""}, app.Kinds...) {
		if kind == app.SplitNight { // each has its own time
			continue
		}
		kinds = append(kinds, look.ChoiceItem(cmp.Or(kind.Name(), i18n.T("As the channels suggest")), kind == recipe.Kind, func() {
			w.changeRecipe(func(r *app.Recipe) { r.Kind = kind })
		}))
	}
	return []*fyne.MenuItem{
		fyne.NewMenuItem(i18n.T("Open a folder…"), w.chooseFolder),
		fyne.NewMenuItem(i18n.T("Look again"), w.readList),
		fyne.NewMenuItemSeparator(),
		look.Submenu(i18n.T("Kind of its new studies"), kinds),
		fyne.NewMenuItem(i18n.T("The folder's recipe…"), w.showRecipe),
		fyne.NewMenuItem(i18n.T("Methods for a paper…"), w.showMethods),
	}
}

func (w *window) changeRecipe(change func(*app.Recipe)) {
	if err := app.ChangeRecipe(w.shelf.Path, change); err != nil {
		w.ask.Error(i18n.T("The folder's recipe"), err)
	}
	w.readList()
}

func (w *window) showRecipe() {
	title := i18n.T("The folder's recipe")
	recipe, err := app.RecipeFor(w.shelf.Path)
	if err != nil {
		w.ask.Error(title, err)
		return
	}
	text := i18n.T("A detector's dialog, in any study, can keep its settings for the whole folder.")
	for _, d := range detectors.All {
		if r, given := recipe.Request(d); given {
			facts := append([]string{cmp.Or(r.Method, d.Methods[0].Name), r.ModelFile}, r.Channels...)
			for _, key := range slices.Sorted(maps.Keys(r.Settings)) {
				facts = append(facts, key+"="+words.Number(r.Settings[key]))
			}
			text += "\n" + i18n.T(
				d.Title,
			) + ": " + strings.Join(
				slices.DeleteFunc(facts, func(fact string) bool { return fact == "" }),
				", ",
			)
		}
	}
	if len(recipe.Detectors) == 0 {
		w.ask.Text(title, text)
		return
	}
	forget := func() { w.changeRecipe(func(r *app.Recipe) { r.Detectors = nil }) }
	w.ask.Choose(title, text, []look.Action{{Label: i18n.T("Forget these"), Do: forget}, {Label: i18n.T("Keep them"), Do: func() {}}})
}

// offer shows the end of some work on the folder. Over a study it waits in a bar, since a dialog would take the scorer's keys.
func (w *window) offer(title string, show func()) {
	if d := w.desk; d != nil {
		d.notices.Show(
			"folder",
			bars.Notice{Text: i18n.Tf("Finished: %s.", title), Actions: []look.Action{{Label: i18n.T("Details…"), Do: func() {
				d.notices.Hide("folder")
				show()
			}}}},
		)
	} else {
		show()
	}
}

// onFolder runs some work once, however often it is asked for, and shows its result or its failure.
func onFolder[T any](w *window, title string, work func(context.Context) (T, error), show func(T)) {
	if slices.ContainsFunc(w.jobs.Active(), func(j *app.Job) bool { return j.Title == title }) {
		return
	}
	app.Start(w.jobs, title, work, func(result T, err error) {
		switch {
		case errors.Is(err, context.Canceled):
		case err != nil:
			w.offer(title, func() { w.ask.Error(title, err) })
		default:
			show(result)
		}
	})
}

func (w *window) showProblems(title string) func([]string) {
	return func(problems []string) {
		if len(problems) > 0 {
			w.offer(title, func() { w.ask.Text(title, words.Bulleted(problems)) })
		}
	}
}

func (w *window) detectAll() {
	s, title := w.shelf, i18n.T("Detect all")
	onFolder(w, title, func(ctx context.Context) ([]string, error) { return s.DetectAll(ctx, w.tellRow(s)) }, w.showProblems(title))
}

func (w *window) learnerItems() (items []*fyne.MenuItem) {
	for _, d := range detectors.All {
		if d.Adapts {
			items = append(items, fyne.NewMenuItem(i18n.T(d.Title), func() { w.learnFromFolder(d) }))
		}
	}
	return items
}

func (w *window) learnFromFolder(d *detectors.Detector) {
	s, title := w.shelf, i18n.T("Learn from the reviews")
	var leftOut []string
	learn := func(ctx context.Context) (learnt detectors.Adaptation, err error) {
		learnt, leftOut, err = s.Learn(ctx, d, detectors.Request{})
		if err != nil && len(leftOut) > 0 {
			err = fmt.Errorf("%w; %s", err, leftOut[0])
		}
		return learnt, err
	}
	onFolder(w, title, learn, func(learnt detectors.Adaptation) {
		text := strings.TrimSpace(learnt.Account() + "\n" + words.Bulleted(leftOut[:min(len(leftOut), 5)]))
		adopt := func(ctx context.Context) ([]string, error) { return s.Adopt(ctx, learnt.Model, w.tellRow(s)) }
		use := look.Action{
			Label: i18n.T("Use it for this folder"),
			Do:    func() { onFolder(w, i18n.T(d.Title), adopt, w.showProblems(title)) },
		}
		w.offer(title, func() {
			if !learnt.Measured() || learnt.Worse() {
				w.ask.Text(title, text)
			} else {
				w.ask.Choose(title, text+"\n\n"+i18n.T("Using it replaces unreviewed candidates only."), []look.Action{use})
			}
		})
	})
}

func (w *window) showMethods() {
	s, title := w.shelf, i18n.T("Methods for a paper")
	var leftOut []string
	onFolder(w, title, func(ctx context.Context) (paragraph string, err error) {
		paragraph, leftOut, err = s.Methods(ctx, s.Names())
		return paragraph, err
	}, func(paragraph string) {
		w.offer(title, func() { w.ask.Copyable(title, paragraph, words.Bulleted(leftOut), w.app.Clipboard().SetContent) })
	})
}

// showTable first asks whose work to take, if any study has several scorers.
func (w *window) showTable() {
	s := w.shelf
	nights, double := map[string]int{}, false
	for _, row := range s.rows {
		double = double || len(row.Scorers) > 1
		for _, name := range row.Scorers {
			nights[name]++
		}
	}
	if !double {
		w.countTable()
		return
	}
	names := slices.SortedFunc(maps.Keys(nights), func(a, b string) int { return cmp.Or(nights[b]-nights[a], cmp.Compare(a, b)) })
	w.ask.Line(dialogs.Question{
		Title: i18n.T(
			"Table",
		),
		Confirm: i18n.T("Count"),
		Name:    i18n.T("Scorers"),
		Text:    cmp.Or(s.Scorings.Scorer, strings.Join(names, ", ")),
		Hint:    i18n.T("A study with several scorers takes the first of these."),
		Answer: func(order string) error {
			if len(w.jobs.Active()) > 0 {
				return errors.New(i18n.T("the folder is still being worked on: wait for that, or stop it"))
			}
			w.orderScorers(order)
			w.countTable()
			return nil
		},
	})
}

// orderScorers takes the folder anew, since work in the background may still read the old one.
func (w *window) orderScorers(order string) {
	old := w.shelf
	old.stopReading()
	w.shelf = nil
	if !w.shelve(old.Path, old.launch) {
		w.shelf = old
		return
	}
	w.shelf.Scorings.Scorer, w.shelf.list = order, old.list
	w.readList()
}

func (w *window) countTable() {
	s, title := w.shelf, i18n.T("Table")
	saveAs := func(title, name string, save func(path string)) func() {
		return func() {
			w.ask.Picture(dialogs.Saving{Title: title, Path: filepath.Join(s.Path, name), Save: save}, ".csv", ".xlsx")
		}
	}
	onFolder(w, title, s.Table, func(t studies.Table) {
		export := saveAs(title, "table.csv", func(path string) { w.reportWritten(path, t.Save(path)) })
		agreement := saveAs(i18n.T("Agreement"), "agreement.csv", func(path string) {
			onFolder(w, i18n.T("Agreement"), func(ctx context.Context) ([]string, error) {
				rows, leftOut, err := s.Agreement(ctx)
				if err == nil {
					err = app.ExportAgreement(path, rows)
				}
				return leftOut, err
			}, func(leftOut []string) {
				w.reportWritten(path, nil)
				w.showProblems(i18n.T("Agreement"))(leftOut)
			})
		})
		w.offer(title, func() { w.ask.Table(t, export, agreement) })
	})
}

func (w *window) reportWritten(path string, err error) {
	switch {
	case w.desk != nil:
		w.desk.reportSaved(path, err)
	case err != nil:
		w.ask.Error(i18n.T("Nothing was exported"), err)
	default:
		w.shelf.list.Say(i18n.Tf("Saved %s", path))
	}
}
