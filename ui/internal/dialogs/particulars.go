package dialogs

import (
	"errors"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"huso/app"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
)

// Details are what is typed for a report.
type Details struct {
	app.Particulars
	// PatientOnPages is the laboratory's choice, for every study.
	PatientOnPages bool
}

// detailFields returns a form's fields, and a function that returns what is typed in them.
func detailFields(d Details) (fields []field, typed func() Details) {
	bound := map[*string]*look.Entry{}
	add := func(name string, value *string) *look.Entry {
		bound[value] = look.NewEntry(*value)
		fields = append(fields, textField(name, bound[value], ""))
		return bound[value]
	}
	add(i18n.T("Laboratory"), &d.Laboratory)
	add(i18n.T("Study"), &d.Study).SetPlaceHolder(i18n.T("Its kind, its indication, who referred it"))
	add(i18n.T("Patient"), &d.Patient.Name)
	add(i18n.T("Identifier"), &d.Patient.ID)
	born := add(i18n.T("Date of birth"), &d.Patient.Born)
	born.SetPlaceHolder("1970-12-31")
	born.Validator = func(text string) error {
		if err := app.CheckBorn(text, time.Now()); err != nil {
			return errors.New(words.Error(err))
		}
		return nil
	}
	add(i18n.T("Sex"), &d.Patient.Sex)
	add(i18n.T("Height"), &d.Patient.Height).SetPlaceHolder("170 cm")
	add(i18n.T("Weight"), &d.Patient.Weight).SetPlaceHolder("70 kg")
	add(i18n.T("Medication"), &d.Patient.Medication)
	fields = append(fields, checkField(i18n.T("Put the patient on every page of a PDF"), &d.PatientOnPages))
	multiLine(add(i18n.T("Comments"), &d.Comments))
	return fields, func() Details {
		for value, e := range bound {
			*value = strings.TrimSpace(e.Text)
		}
		return d
	}
}

func multiLine(e *look.Entry) *look.Entry {
	e.MultiLine, e.Wrapping = true, fyne.TextWrapWord
	return e
}

// Details asks for a report's.
func (h *Host) Details(d Details, done func(Details)) {
	fields, typed := detailFields(d)
	h.form(i18n.T("Report details"), i18n.T("Save"), fields, func() error {
		done(typed())
		return nil
	})
}

// Amendment asks who opens a signed study again, and why.
func (h *Host) Amendment(by string, amend func(by, reason string) error) {
	reason, name := look.NewEntry(""), look.NameEntry(by)
	h.form(i18n.T("Amend the signed study"), i18n.T("Amend"), []field{
		textField(i18n.T("Reason"), reason, ""),
		textField(i18n.T("Name"), name, i18n.T("The signatures are set aside, and the report that was signed is kept.")),
	}, func() error { return amend(name.Text, reason.Text) })
}
