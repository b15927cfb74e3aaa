package layout

import (
	"huso/app"
	"huso/internal/i18n"
)

const minuteLayout = "2006-01-02 15:04"

// Signed says who signed and when, or that nobody has signed these figures.
func (s Report) Signed() string {
	signed := s.About.Signature
	switch {
	case signed == nil:
		return i18n.T("Not signed.")
	case signed.Changed:
		return i18n.Tf("Not signed: changed after %s signed on %s.", signed.By, signed.At.Format(minuteLayout))
	}
	return i18n.Tf("Signed by %s on %s.", signed.By, signed.At.Format(minuteLayout))
}

// Interpretation returns the physician's, if it is of these figures.
func (s Report) Interpretation() string {
	if p := s.physician(); p != nil {
		return p.Interpretation
	}
	return ""
}

func (s Report) physician() *app.Physician {
	if signed := s.About.Signature; signed != nil && !signed.Changed {
		return signed.Physician
	}
	return nil
}

// Signatures returns a line for each amendment and each signature.
func (s Report) Signatures() (lines []string) {
	for _, a := range s.Amendments {
		lines = append(lines, i18n.Tf("Amends the report that %s signed on %s. Opened by %s on %s: %s",
			a.SignedBy, a.SignedAt.Format(minuteLayout), a.By, a.At.Format(minuteLayout), a.Reason))
	}
	lines = append(lines, s.Signed())
	if signed := s.About.Signature; signed != nil && signed.CountedAgain && !signed.Changed {
		lines = append(lines, i18n.T("That signature kept no figures, so these were counted again from the marks that it is on."))
	}
	if p := s.physician(); p != nil {
		lines = append(lines, i18n.Tf("Interpreted and signed by %s on %s.", p.By, p.At.Format(minuteLayout)))
	}
	return lines
}
