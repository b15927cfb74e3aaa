package desk

import (
	"slices"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/viewer"
)

// Leftover is something to see to before signing.
type Leftover struct {
	Text string
	Go   func()
}

// Unfinished returns what is left in a pass; its Go is nil if nothing is.
func (d *Desk) Unfinished(p *app.Pass) Leftover {
	progress := d.Progress(p)
	text := i18n.Tf("%d of %d left", progress.All-progress.Done, progress.All)
	switch pending := slices.Contains(d.Study.NotYetRun(), detectors.ForType(p.Types[0])) && !d.Study.IsConsensus(); {
	case progress.All == 0 && pending:
		text = i18n.T("its detector has not finished")
	case p != app.StagesPass && d.queueOf(p).queue.Hidden > 0 && progress.Done < progress.All:
		text += ", " + i18n.Tf("%d of them hidden by the confidence slider", d.queueOf(p).queue.Hidden)
	case progress.All == progress.Done:
		return Leftover{Text: i18n.Tf("all %d done", progress.All)}
	}
	return Leftover{text, func() {
		d.SetPass(p)
		if p == app.StagesPass {
			d.NextUnscored()
		} else {
			d.NextCandidate(true)
		}
	}}
}

// Breaches returns the marks that break a rule, by onset. Candidates are left to their passes.
func (d *Desk) Breaches() (all []Leftover) {
	filter := d.Study.Filter()
	for _, m := range d.Study.Scoring.All() {
		if !m.State.Confirmed() {
			continue
		}
		if rule := d.Study.Broken(&m, filter); rule != "" {
			text := viewer.Clock(d.Study.Recording.Start, m.Onset) + " " + viewer.TypeName(m.Type) + ": " + i18n.T(string(rule))
			all = append(all, Leftover{text, func() {
				if p := d.passOf(m.Type); d.Study.Allows(p) {
					d.SetPass(p)
				}
				d.ShowMark(&m)
				d.flag(m.ID)
			}})
		}
	}
	return all
}

// Hidden returns how many candidates the confidence thresholds leave out of every export.
func (d *Desk) Hidden() (hidden int) {
	filter := d.Study.Filter()
	for t := range filter.MinConfidence {
		for _, m := range d.Study.Scoring.OfType(t) {
			if m.State == annotations.Candidate && !filter.Keeps(m) {
				hidden++
			}
		}
	}
	return hidden
}

// ChangeParticulars changes what is typed for the report, or how it is counted.
func (d *Desk) ChangeParticulars(change func(*app.Particulars)) {
	if p := d.Study.Particulars(); d.Editable() {
		change(&p)
		d.Study.SetParticulars(p)
	}
}
