package ui

import (
	"context"
	"slices"
	"time"

	"huso/app"
	"huso/app/detectors"
	"huso/recording"
	"huso/viewer"
)

// computeHeartRate finds the beats in the background, for the heart-rate trace of long pages.
func (d *desk) computeHeartRate() {
	ecgs := d.study.Recording.WithRole(recording.ECG)
	if d.heartRate = nil; len(ecgs) == 0 {
		return
	}
	app.Start(d.study.Jobs, tr("Heart rate"), func(ctx context.Context) (recording.Signal, error) {
		rhythm, _, err := detectors.Rhythm(ctx, ecgs[0])
		return rhythm.Signal(tr("Heart rate")), err
	}, func(s recording.Signal, err error) {
		if err == nil { // what is wrong with the ECG is told by the screening detector
			d.heartRate = &viewer.Lane{Trace: viewer.Trace{Signal: s.Name, Range: 40, Colour: "rose"}, Source: s, Index: -1}
			d.refresh()
		}
	})
}

// shownLanes adds the heart rate under the montage on pages long enough for it to say something.
func (d *desk) shownLanes() []viewer.Lane {
	if d.heartRate == nil || d.length < time.Minute {
		return d.lanes
	}
	return append(slices.Clone(d.lanes), *d.heartRate)
}
