package desk

import (
	"context"
	"errors"
	"slices"

	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/internal/problem"
	"huso/recording"
	"huso/ui/internal/words"
	"huso/viewer"
)

func (d *Desk) detectWhatIsMissing() {
	if d.Study.SaveStatus().ReadOnly || d.Study.Locked() || d.Study.IsConsensus() {
		return
	}
	if codes := d.Study.PositionCodes(); len(codes) > 0 && len(d.Study.Positions()) == 0 &&
		len(d.Study.Recording.WithRole(recording.Position)) > 0 {
		d.readPositions(codes)
	}
	for _, detector := range d.Study.NotYetRun() {
		d.Detect(detector, d.Study.UsualRequest(detector), false)
	}
}

// Detect runs a detector in the background. If it was asked for by name, its marks are put under review.
func (d *Desk) Detect(detector *detectors.Detector, request detectors.Request, byName bool) {
	if detector.HasQuickerRun(request) {
		quick := request
		quick.Quick = true
		d.Study.Detect(detector, quick, func(_ detectors.Result, err error) {
			if !errors.Is(err, context.Canceled) { // the whole run says what else is wrong
				d.detectWhole(detector, request, byName)
			}
		})
		return
	}
	d.detectWhole(detector, request, byName)
}

func (d *Desk) detectWhole(detector *detectors.Detector, request detectors.Request, byName bool) {
	d.Study.Detect(detector, request, func(result detectors.Result, err error) {
		title := i18n.T(detector.Title)
		switch {
		case errors.Is(err, context.Canceled):
			d.Say(i18n.T("Detection was stopped; the Detect menu starts it again."))
			return
		case err != nil:
			result.Warnings = []string{title + ": " + words.Error(err)}
		case byName:
			d.Batch(func() {
				if !detector.Types[0].IsStage() {
					d.SetType(detector.Types[0])
				}
			})
			d.Say(i18n.Tf("%s: %d found.", title, len(result.Marks)))
		}
		d.warn(problem.ForWindow(result.Warnings, result.Problems), byName)
	})
}

// warn adds warnings that are new; with again, also those that were said before.
func (d *Desk) warn(warnings []string, again bool) {
	for _, warning := range warnings {
		if !slices.Contains(d.Warnings, warning) || again {
			d.Warnings = slices.Insert(slices.DeleteFunc(d.Warnings, func(old string) bool { return old == warning }), 0, warning)
			d.OnWarnings()
		}
	}
}

func (d *Desk) computeOverview() {
	r := d.Study.Recording
	app.Aside(d.Study.Jobs, func(ctx context.Context) (*viewer.Overview, error) { return viewer.NewOverview(ctx, r) },
		func(overview *viewer.Overview, err error) {
			d.OnReadError(err)
			d.Overview = overview
			d.marksChanged = true
			d.Refresh()
		})
}
