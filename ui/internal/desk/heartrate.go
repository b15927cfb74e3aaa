package desk

import (
	"context"

	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// computeHeartRate finds the beats in the background, for the heart-rate trace of long pages.
func (d *Desk) computeHeartRate() {
	ecgs := d.Study.Recording.WithRole(recording.ECG)
	d.heartRate = nil
	if len(ecgs) == 0 {
		return
	}
	app.Start(d.Study.Jobs, i18n.T("Heart rate"), func(ctx context.Context) (recording.Signal, error) {
		rhythm, _, err := detectors.Rhythm(ctx, ecgs[0])
		return rhythm.Signal(i18n.T("Heart")), err
	}, func(s recording.Signal, err error) {
		if err == nil { // what is wrong with the ECG is told by the screening detector
			d.heartRate = &viewer.Lane{Trace: viewer.Trace{Signal: s.Name, Range: 40, Colour: "rose"}, Source: s, Index: -1}
			d.Refresh()
		}
	})
}
