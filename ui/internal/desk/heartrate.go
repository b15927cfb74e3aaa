package desk

import (
	"context"
	"slices"
	"time"

	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// ComputeHeartRate finds the beats in the background, for the heart-rate trace of long pages.
func (d *Desk) ComputeHeartRate() {
	ecgs := d.Study.Recording.WithRole(recording.ECG)
	if d.heartRate = nil; len(ecgs) == 0 {
		return
	}
	app.Start(d.Study.Jobs, i18n.T("Heart rate"), func(ctx context.Context) (recording.Signal, error) {
		rhythm, _, err := detectors.Rhythm(ctx, ecgs[0])
		return rhythm.Signal(i18n.T("Heart rate")), err
	}, func(s recording.Signal, err error) {
		if err == nil { // what is wrong with the ECG is told by the screening detector
			d.heartRate = &viewer.Lane{Trace: viewer.Trace{Signal: s.Name, Range: 40, Colour: "rose"}, Source: s, Index: -1}
			d.Refresh()
		}
	})
}

// ShownLanes adds the heart rate under the montage on pages long enough for it to say something.
func (d *Desk) ShownLanes() []viewer.Lane {
	if d.heartRate == nil || d.Length < time.Minute {
		return d.Lanes
	}
	return append(slices.Clone(d.Lanes), *d.heartRate)
}
