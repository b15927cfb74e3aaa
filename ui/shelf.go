package ui

import (
	"context"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/app"
	"huso/app/cli"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/app/studies"
	"huso/internal/i18n"
	"huso/ui/internal/studylist"
)

// shelf is the folder of studies that the window has open. Its work goes on while one of them is scored.
type shelf struct {
	*studies.Folder
	launch cli.Launch
	list   *studylist.Panel
	rows   []studies.Row
	// stopReading ends the filling of the rows.
	stopReading context.CancelFunc
	next        preparedStudy
}

// preparedStudy is the one that follows another in a queue.
type preparedStudy struct {
	after, name string
	queue       annotations.Type
}

func (w *window) listShown() bool {
	return w.shelf != nil && w.shelf.list != nil && w.Content() == w.shelf.list.Content
}

func (w *window) chooseFolder() {
	w.ask.File(i18n.T("Open a folder"), nil, func(path string) { w.open(cli.Launch{Path: path}) })
}

func (w *window) openFolder(path string, launch cli.Launch) {
	w.whenSafe(func() {
		if w.shelve(path, launch) {
			_ = w.closeStudy() // whenSafe has settled what is unsaved
			w.remember(func(p *prefs.Preferences) { p.Folder = path })
			w.showList()
		}
	})
}

// shelve makes a folder the open one, or says why it cannot.
func (w *window) shelve(path string, launch cli.Launch) bool {
	if w.shelf != nil && w.shelf.Path == path {
		return true
	}
	folder, err := studies.Open(path)
	if err != nil {
		w.ask.Error(i18n.T("This folder cannot be opened"), err)
		return false
	}
	if w.shelf != nil {
		w.shelf.stopReading()
		w.jobs.CancelAll()
	}
	folder.Signals = launch.Options
	folder.Scorings.Labels, _ = app.Labels() // an import says what is wrong with them
	w.shelf = &shelf{Folder: folder, launch: launch, stopReading: func() {}}
	return true
}

// showStart shows the list if a folder is open, and else the welcome page.
func (w *window) showStart() {
	if w.shelf == nil {
		w.showWelcome("")
	} else {
		w.showList()
	}
}

// folderInUse is the open one if it holds the study, and else the study's own.
func (w *window) folderInUse() string {
	if w.shelf != nil && w.desk == nil {
		return w.shelf.Path
	}
	if w.desk == nil {
		return ""
	}
	if w.shelf != nil {
		if _, within := w.shelf.NameOf(w.desk.Study.Recording.Path); within {
			return w.shelf.Path
		}
	}
	return filepath.Dir(w.desk.Study.Recording.Path)
}

func (w *window) backToList() {
	if folder := w.folderInUse(); folder == "" {
		w.chooseFolder()
	} else {
		w.openFolder(folder, cli.Launch{Scorer: w.launch.Scorer})
	}
}

func (w *window) showList() {
	s := w.shelf
	panel := studylist.New(studylist.Source{
		Title: filepath.Base(s.Path), Folder: w.folderItems, Learners: w.learnerItems,
		OnOpen: w.openRow, OnDetect: w.detectAll, OnTable: w.showTable, OnStop: w.stopJobs,
	})
	if s.list != nil {
		panel.Resume(s.list)
	}
	s.list = panel
	if name, within := s.NameOf(w.launch.Path); within {
		s.list.Select(name)
	}
	w.SetTitle(filepath.Base(s.Path) + " — Huso")
	w.SetContent(s.list.Content)
	w.bind()
	w.showJobs()
	w.readList()
}

// readList shows the rows that are known at once, and the others as they are read.
func (w *window) readList() {
	s := w.shelf
	s.stopReading()
	s.Reconsider()
	s.stopReading = app.Aside(
		w.jobs,
		func(context.Context) ([]studies.Row, error) { return s.Rows(), nil },
		func(rows []studies.Row, _ error) {
			s.rows = slices.Clone(rows)
			s.list.Show(s.rows)
			s.stopReading = app.Aside(
				w.jobs,
				func(ctx context.Context) (bool, error) { return true, s.Fill(ctx, rows, w.tellRow(s)) },
				func(bool, error) {},
			)
		},
	)
}

// tellRow returns what takes a row that has been read, on any goroutine.
func (w *window) tellRow(s *shelf) func(studies.Row) {
	return func(row studies.Row) {
		w.dispatch(func() {
			i := slices.IndexFunc(s.rows, func(old studies.Row) bool { return old.Recording == row.Recording })
			switch {
			case i < 0:
				return
			case row.Status == studies.NoStudy:
				s.rows = slices.Delete(s.rows, i, i+1)
			default:
				s.rows[i] = row
			}
			if w.shelf == s && w.listShown() {
				s.list.Show(s.rows)
			}
		})
	}
}

func (w *window) openRow(name string) {
	s := w.shelf
	w.open(cli.Launch{Path: s.PathOf(name), Options: s.SignalsOf(name), Scorer: s.launch.Scorer, Montage: s.launch.Montage})
}

// findNext looks, in the list's order, for the study that has work in the queue that is under review.
func (w *window) findNext(then func(name string)) {
	s, d := w.shelf, w.desk
	after, _ := s.NameOf(d.Study.Recording.Path)
	pass, queue := d.Pass, d.Review.Type
	var names []string
	if s.list != nil {
		names = s.list.Order(after)
	}
	hasWork := func(study *app.Study) bool {
		if queue == annotations.KComplex && study.HasRun(detectors.ForType(queue)) { // no pass counts them
			return slices.ContainsFunc(
				study.Scoring.OfType(queue),
				func(m *annotations.Mark) bool { return m.State == annotations.Candidate },
			)
		}
		return study.Allows(pass) && (pass == app.WavesPass || !study.Skips(pass)) && study.HasWork(pass, study.Progress(pass))
	}
	app.Aside(w.jobs, func(ctx context.Context) (string, error) {
		if len(names) == 0 {
			names = s.Names()
		}
		return s.Next(ctx, names, after, hasWork), nil
	}, func(name string, _ error) {
		if w.desk == d {
			s.next = preparedStudy{after, name, queue}
			then(name)
		}
	})
}

// prepareNext runs the next study's detectors while this one is scored.
func (w *window) prepareNext() {
	s := w.shelf
	if s == nil || w.folderInUse() != s.Path {
		return
	}
	w.findNext(func(name string) {
		if name != "" && len(w.jobs.Active()) == 0 {
			app.Start(w.jobs, i18n.T("The next study"), func(ctx context.Context) (bool, error) {
				s.Prepare(ctx, name)
				return true, nil
			}, func(bool, error) {})
		}
	})
}

// nextStudy goes to the next study that has work, in the same pass, and in the gallery if that is open.
func (w *window) nextStudy() {
	d := w.desk
	if !w.shelve(w.folderInUse(), cli.Launch{Scorer: w.launch.Scorer}) {
		return
	}
	open := func(name string) {
		if name == "" {
			d.Say(i18n.Tf("No other study of this folder has work in the pass %s.", i18n.T(d.Pass.Title)))
			return
		}
		if w.openRow(name); w.desk != d && w.desk != nil {
			w.desk.Follow(d.Desk)
		}
	}
	after, _ := w.shelf.NameOf(d.Study.Recording.Path)
	if next := w.shelf.next; next.name != "" && next == (preparedStudy{after, next.name, d.Review.Type}) {
		open(next.name)
	} else {
		w.findNext(open)
	}
}
