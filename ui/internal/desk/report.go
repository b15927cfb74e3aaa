package desk

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/prefs"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/ui/internal/words"
	"huso/viewer"
)

// Request asks for the report of the study as it is now, in the laboratory's form. It can be assembled on any goroutine.
func (d *Desk) Request() report.Request {
	if channels := d.Study.Channels(); channels != d.channels {
		d.channels, d.source = channels, report.SourceOf(channels)
	}
	return report.Request{
		Scoring: d.Study.Snapshot(annotations.Filter{Rejected: true}), Source: d.source, Title: filepath.Base(d.Study.Recording.Path),
		Options: report.Options{House: d.Study.Prefs.House},
		Letter:  d.Study.Prefs.Paper == "letter", PatientOnPages: d.Study.Prefs.PatientOnPages,
	}
}

// RequestToSign is Request for the report as it would be signed, which has no pass that Finish shows as left out.
func (d *Desk) RequestToSign() report.Request {
	request := d.Request()
	request.Scoring = d.Study.AsToSign()
	return request
}

// Sign signs and locks the study, and remembers the signer.
func (d *Desk) Sign(name string) error {
	if err := d.Study.SignReport(name, time.Now(), d.Request().Printer(context.Background())); err != nil {
		return err
	}
	d.ReportUnstored(d.Study.Prefs.Update(func(p *prefs.Preferences) { p.Signer = name }))
	return nil
}

// Countersign adds a physician's interpretation and signature, and remembers the physician.
func (d *Desk) Countersign(name, interpretation string) error {
	signature := app.Physician{By: name, At: time.Now(), Interpretation: interpretation}
	if err := d.Study.Countersign(signature, d.Request().Printer(context.Background())); err != nil {
		return err
	}
	d.ReportUnstored(d.Study.Prefs.Update(func(p *prefs.Preferences) { p.Physician = name }))
	return nil
}

// Signer returns who is likely to sign: whoever last did, or else the scorer.
func (d *Desk) Signer() string { return cmp.Or(d.Study.Prefs.Signer, d.Study.Scoring.Scorer) }

// Amend unlocks a signed study.
func (d *Desk) Amend(by, reason string) error {
	if !d.Writable() {
		return nil
	}
	return d.Study.Amend(by, reason, time.Now())
}

// Visit goes to the next of the places under a heading of the ledger or behind a figure, in the pass of a type.
func (d *Desk) Visit(t annotations.Type, entry report.Entry) {
	if len(entry.Places) == 0 {
		return
	}
	i := (slices.Index(entry.Places, d.visited) + 1) % len(entry.Places)
	d.visited = entry.Places[i]
	m := d.Study.Scoring.Mark(d.visited.ID)
	d.Batch(func() {
		if p := d.passOf(t); p != d.Pass && d.Study.Allows(p) {
			d.SetPass(p)
		}
		if m != nil {
			d.ShowMark(m)
		} else if d.Length > d.Study.Grid().Epoch && !d.Split() {
			d.SelectMark(nil)
			d.revealInContext(&annotations.Mark{Type: t, Onset: d.visited.Start})
		} else {
			d.GoToEpoch(d.Study.Grid().Index(d.visited.Start))
		}
	})
	start := d.Study.Recording.Start
	said := i18n.Tf("%s: %d of %d, %s to %s.", words.Sentence(entry.Heading), i+1, len(entry.Places),
		viewer.Clock(start, d.visited.Start), viewer.Clock(start, d.visited.End))
	if len(entry.Places) == 1 && (entry.Amount == "" || m != nil) {
		said = i18n.Tf("%s: at %s.", words.Sentence(entry.Heading), viewer.Clock(start, d.visited.Start))
	}
	if m != nil && d.SelectedMark() == nil {
		said += " " + i18n.T("It is hidden: lower the confidence slider, or end blind scoring.")
	}
	d.Say(said)
}
