// Package studies is work on a folder of studies: their list, their table, and detecting and learning for all.
package studies

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"huso/analysis"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app"
	"huso/app/internal/pairing"
	"huso/internal/table"
	"huso/recording"
)

// Folder is a laboratory's studies. It keeps nothing of its own but a cache: the scoring files are the truth.
// It is safe for concurrent use.
type Folder struct {
	Path string
	// Signals are for a recording that does not say how it is read, and Scorings for the scorings beside one.
	Signals  recording.Options
	Scorings formats.Options

	writing sync.Mutex
	cache   cache
}

// Open returns the studies under a folder.
func Open(path string) (*Folder, error) {
	path, err := filepath.Abs(path)
	if err == nil {
		_, err = os.ReadDir(path)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, table.WithoutPath(err))
	}
	return &Folder{Path: path}, nil
}

// PathOf returns where a study's recording is.
func (f *Folder) PathOf(name string) string { return filepath.Join(f.Path, filepath.FromSlash(name)) }

// NameOf returns a recording's name within the folder, and whether it lies there.
func (f *Folder) NameOf(path string) (string, bool) {
	name, err := filepath.Rel(f.Path, path)
	return filepath.ToSlash(name), err == nil && filepath.IsLocal(name)
}

// Names lists the files that may be recordings, sorted. It goes by their names alone, and opens none.
func (f *Folder) Names() (names []string) {
	_ = filepath.WalkDir(f.Path+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		name, _ := f.NameOf(path)
		switch hidden := name != "." && strings.HasPrefix(filepath.Base(path), "."); {
		case err != nil: // its row says why it cannot be read
			names = append(names, name)
		case hidden && entry.IsDir():
			return filepath.SkipDir
		case !hidden && !entry.IsDir() && f.mayBeARecording(path):
			names = append(names, name)
		}
		return nil
	})
	slices.Sort(names)
	return slices.Compact(names)
}

func (f *Folder) mayBeARecording(path string) bool {
	format, isCompanion, named := recording.FormatNamedBy(path)
	return named && !isCompanion && (!format.NeedsRate || f.Signals.Rate > 0 || table.Exists(path+store.Extension))
}

// SignalsOf returns how a study's recording is read. Text has the rate that it was scored at.
func (f *Folder) SignalsOf(name string) recording.Options {
	options, path := f.Signals, f.PathOf(name)
	if format, _, _ := recording.FormatNamedBy(path); !format.NeedsRate {
		return options
	}
	doc, err := store.Read(path + store.Extension)
	if err != nil || doc.Duration == 0 {
		return options
	}
	if r, err := recording.Open(path, recording.Options{Rate: recording.MaxRate}); err == nil {
		const steps = 1000
		options.Rate = math.Round(steps*float64(r.Channels[0].Samples)/doc.Duration.Seconds()) / steps
		_ = r.Close() // only ever read
	}
	return options
}

// errNoStudy is for a file that is a scoring, or a later part of a night.
var errNoStudy = errors.New("it is no study of its own")

// read opens a study without locking or changing it.
func (f *Folder) read(name string) (*app.Study, error) {
	path := f.PathOf(name)
	if pairing.HoldsOnlyAScoring(path) {
		return nil, errNoStudy
	}
	study, err := app.Open(path, app.Options{Recording: f.SignalsOf(name), ReadOnly: true})
	if err != nil {
		return nil, err
	}
	err = study.SaveStatus().Problem
	if parts := study.Recording.Parts(); len(parts) > 0 && !table.SameFile(parts[0], path) {
		err = errNoStudy
	}
	if err != nil {
		return nil, errors.Join(err, study.Close())
	}
	return study, nil
}

// gathered is read with the marks that every command would count: the stated scorer's, or those beside the recording.
func (f *Folder) gathered(name string, listings *listings) (*app.Study, app.Gathered, error) {
	study, err := f.read(name)
	if err != nil {
		return nil, app.Gathered{}, err
	}
	gathered, err := study.Gather(listings.beside(study.Recording), f.Scorings)
	if err != nil {
		return nil, gathered, errors.Join(err, study.Close())
	}
	return study, gathered, nil
}

// listings pairs each folder's files once, for all its studies.
type listings struct{ folders sync.Map }

func (l *listings) beside(r *recording.Recording) app.Beside {
	if r.Format == "text" {
		return app.FindBeside(r)
	}
	folder := filepath.Dir(r.Path)
	kept, _ := l.folders.LoadOrStore(folder, sync.OnceValue(func() *pairing.Folder {
		listed, _ := pairing.List(folder, false) // a folder that cannot be listed offers nothing
		return listed
	}))
	paths, unused := kept.(func() *pairing.Folder)().ScoringsOf(filepath.Base(r.Path))
	return app.Beside{Paths: paths, Unused: pairing.Reasons(unused)}
}

// Undisturbed runs a function while no background work has a scoring file locked, so that the window can open any.
func (f *Folder) Undisturbed(open func()) {
	f.writing.Lock()
	defer f.writing.Unlock()
	open()
}

// why words an error without the folder's path.
func (f *Folder) why(err error) string {
	return strings.ReplaceAll(err.Error(), f.Path+string(filepath.Separator), "")
}

// outcome is what came of some work on one study.
type outcome[T any] struct {
	name  string
	value T
	err   error
}

// each does some work on the named studies, a study a worker. Files that are no studies are left out.
func each[T any](ctx context.Context, names []string, work func(context.Context, string) (T, error)) ([]outcome[T], error) {
	all, err := analysis.Each(ctx, len(names), func(ctx context.Context, i int) (outcome[T], error) {
		o := outcome[T]{name: names[i]}
		func() {
			defer analysis.Recover(&o.err)
			o.value, o.err = work(analysis.WithWorkers(ctx, 1), names[i])
		}()
		return o, ctx.Err()
	})
	return slices.DeleteFunc(all, func(o outcome[T]) bool { return errors.Is(o.err, errNoStudy) }), err
}
