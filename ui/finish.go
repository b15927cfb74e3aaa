package ui

import (
	"errors"

	"fyne.io/fyne/v2"

	"huso/annotations"
	"huso/app"
	"huso/app/report"
	"huso/internal/i18n"
	"huso/ui/internal/bars"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/ui/internal/summary"
)

// askFinish shows the report, to be signed by the scorer or, after that, by a physician.
func (d *room) askFinish() {
	var dialog *dialogs.Signing
	preview := &counter{request: d.RequestToSign}
	preview.panel = summary.New(summary.Choices{OnEntry: func(t annotations.Type, e report.Entry) {
		dialog.Leave(func() { d.Visit(t, e) })
	}})
	preview.onCounted = func(s report.Summary) { dialog.Warn(warningsIn(s)) }
	// What is signed must be what is shown.
	whenShown := func(sign func() error) error {
		if !preview.current {
			return errors.New(i18n.T("the figures are still being counted: look at them first"))
		}
		return sign()
	}
	if d.Study.Locked() {
		dialog = d.window.ask.Signed(d.signed(preview.panel.Content, whenShown))
	} else {
		dialog = d.window.ask.Finish(d.finishing(preview.panel.Content, whenShown))
	}
	d.preview, d.previewShown = preview, func() bool { return d.window.ask.Shows(dialog.Dialog) }
	d.count(preview)
}

// warningsIn returns all that a signer must have read, but for the demo's being synthetic.
func warningsIn(s report.Summary) string {
	s.Synthetic = false
	warnings := s.Caution()
	for _, c := range s.Checks {
		warnings += c.Text
	}
	return warnings
}

func (d *room) finishing(shown fyne.CanvasObject, whenShown func(func() error) error) dialogs.Finishing {
	f := dialogs.Finishing{Report: shown, Details: d.details(), Signer: d.Signer()}
	typed := f.Details
	// The details change no figure, so keeping them does not outdate the report that is shown.
	f.OnDetails = func(details dialogs.Details) {
		if details != typed {
			d.keepDetails(details)
		}
		typed = details
	}
	f.Sign = func(signer string) error {
		return whenShown(func() error {
			if !d.Editable() {
				return nil
			}
			d.keepDetails(typed)
			if err := d.Sign(signer); err != nil {
				return err
			}
			d.askReport()
			return nil
		})
	}
	for _, p := range app.Passes {
		if !d.Study.Allows(p) {
			continue
		}
		left := d.Unfinished(p)
		pass := dialogs.PassLeft{Title: i18n.T(p.Title), Left: look.Action{Label: left.Text, Do: left.Go}, Chosen: !d.Study.Skips(p)}
		if p != app.StagesPass && !d.Study.SaveStatus().ReadOnly {
			pass.OnChosen = func(chosen bool) { d.Study.SetSkipped(p, !chosen) }
		}
		f.Passes = append(f.Passes, pass)
	}
	for _, breach := range d.Breaches() {
		f.Breaches = append(f.Breaches, look.Action{Label: breach.Text, Do: breach.Go})
	}
	return f
}

func (d *room) signed(shown fyne.CanvasObject, whenShown func(func() error) error) dialogs.Signed {
	signature := d.Study.Signature()
	f := dialogs.Signed{
		Report:     shown,
		Signatures: []string{lockText(signature)},
		Physician:  d.window.prefs.Physician,
		Amend:      d.askAmend,
		Print:      d.askReport,
	}
	f.Interpretation, f.OnInterpretation = d.Study.Interpretation(), d.Study.KeepInterpretation
	if signature.Physician == nil && !signature.Changed && !d.Study.SaveStatus().ReadOnly {
		f.Countersign = func(physician, interpretation string) error {
			return whenShown(func() error {
				err := d.Countersign(physician, interpretation)
				if err == nil {
					d.askReport()
				}
				return err
			})
		}
	}
	return f
}

func (d *room) askAmend() { d.window.ask.Amendment(d.Signer(), d.Amend) }

func lockText(s *app.Signature) string {
	const layout = "2006-01-02 15:04"
	switch {
	case s.Changed:
		return i18n.Tf("Signed by %s on %s, and changed since. Amend it, and sign it again.", s.By, s.At.Format(layout))
	case s.Physician != nil:
		return i18n.Tf("Signed by %s and by %s on %s, and locked.", s.By, s.Physician.By, s.Physician.At.Format(layout))
	}
	return i18n.Tf("Signed by %s on %s, and locked.", s.By, s.At.Format(layout))
}

// showLock keeps a bar over a signed study.
func (d *room) showLock() {
	const id = "signed"
	signature := d.Study.Signature()
	if signature == nil {
		d.notices.Hide(id)
		return
	}
	d.notices.Show(id, bars.Notice{Text: lockText(signature), Alarm: signature.Changed, Lasting: true, Actions: []look.Action{
		{Label: i18n.T("Amend…"), Do: d.askAmend}, {Label: i18n.T("Report…"), Do: d.askReport},
	}})
}

// recountPreview follows a change while Finish is open. A dialog hides itself before its answer is carried out,
// and what is typed in it changes no figure.
func (d *room) recountPreview() {
	if d.preview != nil && d.previewShown() {
		d.count(d.preview)
	}
}
