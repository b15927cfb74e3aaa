package studies

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/store"
	"huso/app"
	"huso/app/detectors"
)

// DetectAll runs the detectors that have not run on each study, and tells of each that it has changed, from any goroutine.
// It returns what went wrong.
func (f *Folder) DetectAll(ctx context.Context, tell func(Row)) (problems []string, _ error) {
	return f.detectEach(ctx, (*app.Study).NotYetRun, tell)
}

// Prepare runs the detectors that have not run on one study. The window does so itself if this fails.
func (f *Folder) Prepare(ctx context.Context, name string) {
	_, _ = f.detect(ctx, name, (*app.Study).NotYetRun)
}

func (f *Folder) detectEach(
	ctx context.Context,
	choose func(*app.Study) []*detectors.Detector,
	tell func(Row),
) (problems []string, _ error) {
	defer f.storeCache()
	all, err := each(ctx, f.Names(), func(ctx context.Context, name string) (bool, error) {
		changed, err := f.detect(ctx, name, choose)
		if changed {
			tell(f.Read(ctx, name))
		}
		return changed, err
	})
	for _, o := range all {
		if o.err != nil {
			problems = append(problems, o.name+": "+strings.TrimPrefix(f.why(o.err), o.name+": "))
		}
	}
	return problems, err
}

// detect locks the scoring file only to store the results, so that a person can open the study meanwhile.
func (f *Folder) detect(ctx context.Context, name string, choose func(*app.Study) []*detectors.Detector) (changed bool, err error) {
	study, err := f.read(name)
	if err != nil {
		return false, err
	}
	defer study.Close()
	chosen := choose(study)
	if len(chosen) == 0 || study.Locked() || study.IsConsensus() {
		return false, nil
	}
	if store.InUse(study.ScoringFile()) {
		return false, store.ErrInUse
	}
	found, warnings, err := study.RunAsUsual(ctx, chosen)
	if err := cmp.Or(ctx.Err(), study.CheckUnchanged(), err); err != nil {
		return false, err
	}
	f.Undisturbed(func() { err = f.store(name, study, found, warnings) })
	if err == nil && len(found) < len(chosen) {
		return true, errors.New(strings.Join(failuresIn(warnings, chosen), "; "))
	}
	return err == nil, err
}

func failuresIn(warnings []string, chosen []*detectors.Detector) []string {
	return slices.DeleteFunc(slices.Clone(warnings), func(warning string) bool {
		return !slices.ContainsFunc(chosen, func(d *detectors.Detector) bool { return strings.HasPrefix(warning, d.Name+": ") })
	})
}

// store proposes what was found, unless the study has changed since it was read.
func (f *Folder) store(name string, read *app.Study, found []annotations.Detection, warnings []string) error {
	study, err := app.OpenWritable(f.PathOf(name), app.Options{Recording: f.SignalsOf(name), Scorer: read.Scoring.Scorer})
	if err != nil {
		return err
	}
	if study.Locked() || len(study.Scoring.Log()) != len(read.Scoring.Log()) || len(study.AffectedSince(read.Recording)) > 0 {
		return errors.Join(store.ErrChanged, study.Close())
	}
	study.ProposeAll(found, warnings)
	return study.Close()
}

// Next returns the first study after one, going round, that has work and that nobody has open. It is empty if there is none.
func (f *Folder) Next(ctx context.Context, names []string, after string, hasWork func(*app.Study) bool) string {
	from := slices.Index(names, after) + 1
	for _, name := range slices.Concat(names[from:], names[:max(0, from-1)]) {
		if status := f.remembered(name).Status; status == Signed || status == NoStudy || ctx.Err() != nil {
			continue
		}
		if f.isWanted(name, hasWork) {
			return name
		}
	}
	return ""
}

// isWanted waits for results that are being stored, or that study would pass for one that is open elsewhere.
func (f *Folder) isWanted(name string, hasWork func(*app.Study) bool) bool {
	f.writing.Lock()
	defer f.writing.Unlock()
	study, err := f.read(name)
	if err != nil {
		return false // its row says why
	}
	defer study.Close()
	return !study.Locked() && !store.InUse(study.ScoringFile()) && hasWork(study)
}
