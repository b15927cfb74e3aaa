package dialogs

import (
	"cmp"
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/viewer"
)

// PassLeft is a pass and what is left in it. Its action's Do is nil if nothing is.
type PassLeft struct {
	Title    string
	Chosen   bool
	OnChosen func(bool) // nil for a pass that the kind of study decides
	Left     look.Action
}

// Finishing is what stands beside the report before it is signed.
type Finishing struct {
	Report   fyne.CanvasObject
	Passes   []PassLeft
	Breaches []look.Action
	Details  Details
	Signer   string
	// OnDetails keeps what was typed, also when the dialog is left unsigned.
	OnDetails func(Details)
	Sign      func(signer string) error
}

// Signing is a dialog that shows a report to be signed.
type Signing struct {
	*Dialog
	heeded   *look.Check
	warnings string
}

// Warn says what is amiss with the report that is shown. A signer must tick it, and again whenever it changes.
func (s *Signing) Warn(warnings string) {
	if warnings != s.warnings {
		s.warnings = warnings
		s.heeded.SetChecked(false)
	}
	look.SetVisible(s.heeded, warnings != "")
}

func newSigning() *Signing {
	s := &Signing{heeded: look.NewCheck(i18n.T("I have read the warnings in red"), false, func(bool) {})}
	s.heeded.Hide()
	return s
}

func (s *Signing) checkHeeded() error {
	s.refocus = nil
	if s.warnings != "" && !s.heeded.Checked {
		s.refocus = s.heeded
		return errors.New(i18n.T("the report has warnings: read them, and tick the box to sign all the same"))
	}
	return nil
}

// Leave closes the dialog, and then does something in the window.
func (s *Signing) Leave(then func()) {
	s.Hide()
	then()
}

// showBeside presents a report with a form at its side, whose foot stays in view.
func (h *Host) showBeside(report, form, foot fyne.CanvasObject, answers ...answer) *Dialog {
	side := container.NewBorder(nil, foot, nil, nil, container.NewVScroll(form))
	body := container.NewGridWithColumns(2, report, container.NewBorder(nil, nil, widget.NewSeparator(), nil, side))
	return h.show(i18n.T("Finish"), body, 1120, 820, answers...)
}

// Finish shows the report, what is left and what breaks a rule, and signs.
func (h *Host) Finish(f Finishing) *Signing {
	s := newSigning()
	fields, typed := detailFields(f.Details)
	signer := look.NameEntry(f.Signer)
	signature := []field{textField(i18n.T("Signed by"), signer, ""), {control: s.heeded}}
	form := container.NewVBox(s.leftovers(f.Passes, f.Breaches), widget.NewSeparator(), formOf(fields))
	s.Dialog = h.showBeside(f.Report, form, formOf(signature), dismiss(), answer{i18n.T("Sign"), func() error {
		if err := cmp.Or(validate(fields), validate(signature), s.checkHeeded()); err != nil {
			return err
		}
		return f.Sign(strings.TrimSpace(signer.Text))
	}})
	s.SetOnClosed(func() {
		details := typed()
		if validate(fields) != nil {
			details.Patient.Born = f.Details.Patient.Born
		}
		f.OnDetails(details)
	})
	return s
}

func (s *Signing) leftovers(passes []PassLeft, breaches []look.Action) fyne.CanvasObject {
	link := func(a look.Action) fyne.CanvasObject {
		if a.Do == nil {
			return look.NewCaption(a.Label, look.Faint)
		}
		button := look.FlatButton(viewer.OneLine(a.Label, 62), func() { s.Leave(a.Do) })
		button.Alignment = widget.ButtonAlignLeading
		button.Icon = theme.NavigateNextIcon()
		button.IconPlacement = widget.ButtonIconTrailingText
		return button
	}
	table := container.New(layout.NewFormLayout())
	for _, p := range passes {
		left := link(p.Left)
		unchosen := look.NewCaption(i18n.T("not part of this study"), look.Faint)
		show := func(chosen bool) {
			look.SetVisible(left, chosen)
			look.SetVisible(unchosen, !chosen)
		}
		show(p.Chosen)
		check := look.NewCheck(p.Title, p.Chosen, func(chosen bool) { show(chosen); p.OnChosen(chosen) })
		if p.OnChosen == nil {
			check.Disable()
		}
		table.Add(check)
		table.Add(container.NewStack(left, unchosen))
	}
	body := container.NewVBox(table)
	if len(breaches) > 0 {
		body.Add(look.Heading(i18n.Tf("Marks that break a rule: %d", len(breaches))))
	}
	const most = 5
	for _, breach := range breaches[:min(len(breaches), most)] {
		body.Add(link(breach))
	}
	if len(breaches) > most {
		body.Add(look.NewCaption(i18n.Tf("(and %d more)", len(breaches)-most), look.Faint))
	}
	return body
}

// Signed is what can be done with a report that the scorer has signed.
type Signed struct {
	Report     fyne.CanvasObject
	Signatures []string
	Physician  string
	// Interpretation is what has been written so far, and OnInterpretation keeps it when the dialog closes.
	Interpretation   string
	OnInterpretation func(string)
	// Countersign is nil once a physician has signed, or if the report is no longer the scorer's.
	Countersign  func(physician, interpretation string) error
	Amend, Print func()
}

// Signed shows a signed report, and takes a physician's interpretation and signature.
func (h *Host) Signed(f Signed) *Signing {
	s := newSigning()
	form := container.NewVBox(look.Paragraph(strings.Join(f.Signatures, "\n")))
	foot := container.NewVBox()
	answers := []answer{dismiss(), closing(i18n.T("Amend…"), f.Amend), closing(i18n.T("Report…"), f.Print)}
	interpretation := multiLine(look.NewEntry(f.Interpretation))
	if f.Countersign != nil {
		physician := look.NameEntry(f.Physician)
		interpretation.SetMinRowsVisible(10)
		signature := []field{textField(i18n.T("Physician"), physician, ""), {control: s.heeded}}
		form.Objects = append(form.Objects, look.Heading(i18n.T("Interpretation")), interpretation)
		foot = formOf(signature)
		answers = append(answers, answer{i18n.T("Sign as physician"), func() error {
			if strings.TrimSpace(interpretation.Text) == "" {
				return errors.New(i18n.T("write the interpretation first"))
			}
			if err := cmp.Or(validate(signature), s.checkHeeded()); err != nil {
				return err
			}
			return f.Countersign(strings.TrimSpace(physician.Text), interpretation.Text)
		}})
	}
	s.Dialog = h.showBeside(f.Report, form, foot, answers...)
	s.SetOnClosed(func() { f.OnInterpretation(interpretation.Text) })
	return s
}
