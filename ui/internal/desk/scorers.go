package desk

import (
	"slices"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/viewer"
)

func (d *Desk) Overlay(scorer string) {
	d.Display.Second, d.marksChanged, d.disagreement = scorer, true, -1
	d.Refresh()
}

func (d *Desk) HasOverlay() bool {
	if d.Display.Second == "" {
		d.Say(i18n.T("Overlay a second scoring first, from the Scorer menu."))
	}
	return d.Display.Second != ""
}

func (d *Desk) NextDisagreement() {
	if !d.HasOverlay() {
		return
	}
	all, from := d.Study.Compare(d.Display.Second).Disagreements, d.Position
	if d.Span().Contains(d.disagreement) {
		from = d.disagreement + 1
	}
	if len(all) == 0 {
		d.Say(i18n.T("The two scorings agree wherever both have scored."))
		return
	}
	i := max(0, slices.IndexFunc(all, func(m annotations.Mark) bool { return m.Onset >= from }))
	d.disagreement = all[i].Onset
	d.Reveal(all[i].Span())
	d.Say(i18n.Tf("Disagreement %d of %d: %s at %s", i+1, len(all), viewer.TypeName(all[i].Type), viewer.Clock(d.Study.Recording.Start, all[i].Onset)))
}

func (d *Desk) SwitchScorer(name string) {
	d.Batch(func() {
		if d.Selected = 0; d.Display.Second == name {
			d.Display.Second = d.Study.Scoring.Scorer
		}
		d.Study.Jobs.CancelAll()
		d.Study.SwitchScorer(name)
		d.GoToEpoch(d.Epoch)
	})
	d.DetectWhatIsMissing()
}
