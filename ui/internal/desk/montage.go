package desk

import (
	"huso/internal/i18n"
	"huso/ui/internal/words"
	"huso/viewer"
)

func (d *Desk) ShowMontage(m viewer.Montage) {
	d.Montage, d.Lanes, d.Lane, d.Ruler = m, m.Lanes(d.Study.Recording), -1, nil
	d.Refresh()
}

func (d *Desk) ReportUnstored(err error) {
	if err != nil {
		d.Say(i18n.Tf("The setting could not be stored: %v", words.Error(err)))
	}
}

// ChangeTraces edits the montage in use and remembers it for recordings with the same channels.
func (d *Desk) ChangeTraces(change func(traces []viewer.Trace)) {
	change(d.Montage.Traces)
	lanes := d.Montage.Lanes(d.Study.Recording)
	if len(lanes) != len(d.Lanes) {
		d.Lane, d.Ruler = -1, nil
	}
	d.Lanes = lanes
	d.Refresh()
	d.ReportUnstored(d.Study.SaveMontage(d.Montage))
}

// ChangeGain scales the selected channel, or all of them.
func (d *Desk) ChangeGain(larger bool) { d.ScaleLanes(larger, d.Lane) }

func (d *Desk) ScaleLanes(larger bool, only int) {
	d.ChangeTraces(func(traces []viewer.Trace) {
		for i, lane := range d.Lanes {
			if only < 0 || i == only {
				traces[lane.Index].Range = viewer.StepRange(lane.Range, !larger)
			}
		}
	})
}

func (d *Desk) ReloadMontage() {
	montages, current := d.Study.Montages()
	d.ShowMontage(montages[current])
}
