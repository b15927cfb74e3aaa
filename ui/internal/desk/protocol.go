package desk

import (
	"slices"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
)

// SetKind says what kind of study this is. A split night is split where the current epoch starts.
func (d *Desk) SetKind(kind app.Kind) {
	split := max(0, d.Study.Grid().Span(d.Epoch).Start)
	switch {
	case !d.Editable():
		return
	case kind == app.SplitNight && (split <= d.Study.Lights().Start || split >= d.Study.Lights().End):
		d.Say(i18n.T("Go to the epoch at which the second part starts, and split the night there."))
		return
	}
	d.Batch(func() {
		clear(d.queues) // the trials decide which epochs count
		d.Study.Choose(app.Choice{Kind: kind})
		if kind == app.SplitNight {
			d.ChangeParticulars(func(p *app.Particulars) { p.Split = split })
		} else if d.Study.Particulars().Split != 0 {
			d.ChangeParticulars(func(p *app.Particulars) { p.Split = 0 })
		}
		if !d.Study.Allows(d.Pass) {
			d.SetPass(d.firstPass(""))
		}
	})
	d.OnModes()
	if len(d.Study.Jobs.Active()) == 0 {
		d.detectWhatIsMissing()
	} else if stages := detectors.ForType(annotations.Wake.Type()); slices.Contains(d.Study.NotYetRun(), stages) && !d.Study.IsConsensus() {
		d.Detect(stages, d.Study.UsualRequest(stages), false)
	}
}

// SetAge takes the sleeper's years as they were typed, or nothing.
func (d *Desk) SetAge(text string) error {
	age, err := app.ParseAge(text)
	switch {
	case !d.Editable():
	case text == "":
		d.changeRules(d.Study.ForgetAge)
	case err == nil:
		d.changeRules(func() { d.Study.Choose(app.Choice{Age: age}) })
	default:
		return err
	}
	return nil
}

// ToggleAdultRules scores a teenager by them, or by the children's again.
func (d *Desk) ToggleAdultRules() {
	p := d.Study.Protocol()
	d.changeRules(func() { d.Study.Choose(app.Choice{Age: p.Age, AdultRules: !p.AdultRules}) })
}

// changeRules runs the detectors again whose rules go by the age.
func (d *Desk) changeRules(change func()) {
	before := d.Study.Protocol().Child()
	change()
	d.OnModes()
	for _, detector := range detectors.Allowed(d.Study.Recording) {
		if d.Study.Protocol().Child() != before && len(detector.ForAChild(detectors.Request{}).Settings) > 0 {
			d.Detect(detector, d.Study.UsualRequest(detector), false)
		}
	}
}
