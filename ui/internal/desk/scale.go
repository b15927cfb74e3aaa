package desk

import (
	"slices"
	"time"

	"huso/app/prefs"
	"huso/recording"
	"huso/viewer"
)

// PaperSpeeds are those on offer, in mm/s.
var PaperSpeeds = []float64{1, 2, 5, 10, 15, 30, 60}

// Screen is the room that the upper pane's traces have, in device-independent pixels.
type Screen struct {
	Width float64
	// Millimetre is 0 until the screen's size has been given.
	Millimetre float64
}

// SetScreen tells of a resized window, or of a screen's size.
func (d *Desk) SetScreen(s Screen) {
	before := d.screen
	d.screen = s
	switch {
	case s == before || d.Speed() == 0:
	case d.Gallery.Open || d.Length == d.lengthAtSpeed(): // the place stays
		d.Length = d.lengthAtSpeed()
		d.Refresh()
	default:
		d.fitPage(d.Length)
	}
}

// Speed returns the pass's mm/s, or 0 if its page fills the pane.
func (d *Desk) Speed() float64 {
	if d.screen.Millimetre == 0 || d.screen.Width == 0 {
		return 0
	}
	return d.Study.Prefs.Speeds[d.Pass.ID]
}

// SetSpeed sets the pass's page in mm/s, in every study. At 0 it fills the pane again.
func (d *Desk) SetSpeed(speed float64) {
	d.rememberSpeed(speed)
	d.fitPage(d.Length)
}

func (d *Desk) rememberSpeed(speed float64) {
	if speed == d.Study.Prefs.Speeds[d.Pass.ID] {
		return
	}
	d.ReportUnstored(d.Study.Prefs.Update(func(p *prefs.Preferences) {
		if p.Speeds[d.Pass.ID] = speed; speed == 0 {
			delete(p.Speeds, d.Pass.ID)
		}
	}))
}

// ShownLength returns the time across the upper pane. At a speed, what follows the page fills the rest of it.
func (d *Desk) ShownLength() time.Duration {
	if d.Speed() == 0 {
		return d.Length
	}
	return recording.Seconds(d.screen.Width / d.screen.Millimetre / d.Speed())
}

// lengthAtSpeed returns the longest usual page that the pane holds, so that pages still turn with the epochs.
func (d *Desk) lengthAtSpeed() time.Duration {
	shown := d.ShownLength()
	for _, length := range slices.Backward(PageLengths) {
		if length <= shown {
			return length
		}
	}
	return max(time.Second, shown.Truncate(time.Second))
}

// SetSensitivity sets a lane in µV/mm. At 0 its range follows its height again.
func (d *Desk) SetSensitivity(lane int, perMM float64) {
	d.ChangeTraces(func(traces []viewer.Trace) { traces[d.Lanes[lane].Index].PerMM = perMM })
}
