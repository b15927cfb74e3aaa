package desk

import (
	"context"
	"slices"

	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/words"
	"huso/viewer"
)

func (d *Desk) ShowMontage(m viewer.Montage) {
	d.Montage = m
	d.allLanes = m.Lanes(d.Study.Recording)
	d.Lane = -1
	d.Ruler = nil
	d.arrangeLanes()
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
	d.allLanes = d.Montage.Lanes(d.Study.Recording)
	d.arrangeLanes()
	d.Refresh()
	d.ReportUnstored(d.Study.AdjustMontage(d.Montage))
}

// ChangeGain scales the selected channel, or all of them.
func (d *Desk) ChangeGain(larger bool) { d.ScaleLanes(larger, d.Lane) }

func (d *Desk) ScaleLanes(larger bool, only int) {
	d.ChangeTraces(func(traces []viewer.Trace) {
		for i, lane := range d.Lanes {
			if (only < 0 || i == only) && !lane.Sigma {
				traces[lane.Index] = lane.Scaled(larger)
			}
		}
	})
	if only >= 0 && d.Lanes[only].PerMM > 0 {
		d.Say(words.Sensitivity(d.Lanes[only].PerMM))
	}
}

func (d *Desk) ReloadMontage() {
	montages, current := d.Study.Montages()
	d.ShowMontage(montages[current])
}

// KeepMontage shows a montage and stores it under its name.
func (d *Desk) KeepMontage(m viewer.Montage) {
	m.AsTicked = true
	d.ShowMontage(m)
	d.ReportUnstored(d.Study.SaveMontage(m))
}

// Correct reopens the recording with corrections, and runs the detectors that they bear on.
func (d *Desk) Correct(o app.Overrides) error {
	before := d.Study.Recording
	if err := d.Study.SetOverrides(o); err != nil {
		return err
	}
	d.marksChanged = true
	d.place(d.Position)
	d.ReloadMontage()
	d.Warnings = slices.Clone(d.Study.Recording.Warnings)
	d.OnWarnings()
	d.trends = trends{}
	d.computeOverview()
	d.computeTrends()
	d.computeHeartRate()
	for _, detector := range d.Study.AffectedSince(before) {
		d.Detect(detector, d.Study.UsualRequest(detector), false)
	}
	return nil
}

// UsePositionCodes reads the position sensor by these codes, now and on every recording with the same channels.
func (d *Desk) UsePositionCodes(codes app.PositionCodes) {
	d.readPositions(codes)
	d.ReportUnstored(d.Study.RememberPositionCodes(codes))
}

func (d *Desk) readPositions(codes app.PositionCodes) {
	warnings, err := d.Study.UsePositionCodes(context.Background(), codes)
	if err != nil {
		warnings = []string{words.Error(err)}
	}
	d.warn(warnings, false)
	d.arrangeLanes()
	d.Refresh()
}

// NeedsPositionCodes reports whether there is a position sensor that nobody has explained.
func (d *Desk) NeedsPositionCodes() bool {
	return len(d.Study.Recording.WithRole(recording.Position)) > 0 && len(d.Study.PositionCodes()) == 0 && len(d.Study.Positions()) == 0
}

// ShareWithRole gives a lane's gain and filters to every lane of its role.
func (d *Desk) ShareWithRole(i int) {
	model := d.Lanes[i]
	d.ChangeTraces(func(traces []viewer.Trace) {
		for _, lane := range d.allLanes {
			if lane.Source.Role == model.Source.Role || lane.Source.Role.IsLeg() && model.Source.Role.IsLeg() {
				t := traces[lane.Index].FilteredAs(model.Trace)
				t.Range, t.Invert = model.Range, lane.Invert
				if lane.InMicrovolts() {
					t.PerMM = model.PerMM
				}
				traces[lane.Index] = t
			}
		}
	})
}

// ToggleSigma lays the sigma band under the selected EEG, or else the one that spindles are sought on.
func (d *Desk) ToggleSigma() {
	central, _ := d.Study.Recording.BestEEG(recording.Central, recording.Frontal)
	switch {
	case d.sigmaOf != "":
		d.sigmaOf = ""
	case d.Lane >= 0 && d.Lanes[d.Lane].Source.Role == recording.EEG:
		d.sigmaOf = d.Lanes[d.Lane].Source.Name
	case central.Name == "":
		d.Say(words.Error(detectors.MissingChannel("EEG")))
	default:
		d.sigmaOf = central.Name
	}
	d.arrangeLanes()
	d.Refresh()
}
