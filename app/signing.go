package app

import (
	"cmp"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"maps"
	"strconv"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/internal/release"
)

// Signature says who signed a scoring, and whether it is still what they signed.
type Signature struct {
	By      string    `json:"by"`
	At      time.Time `json:"at"`
	Changed bool      `json:"changed"`
	// Version is that of the Huso that counted the signed figures. Releases up to 0.2.0 kept neither, and CountedAgain says so.
	Version      string     `json:"version,omitempty"`
	CountedAgain bool       `json:"counted_again"`
	Physician    *Physician `json:"physician"`
}

// Physician is the second signature, which follows the scorer's.
type Physician struct {
	By             string    `json:"by"`
	At             time.Time `json:"at"`
	Interpretation string    `json:"interpretation"`
}

// Amendment says why a signed study was opened to changes.
type Amendment struct {
	By     string    `json:"by"`
	At     time.Time `json:"at"`
	Reason string    `json:"reason"`
	// SignedBy and SignedAt are of the signature that it set aside.
	SignedBy string    `json:"signed_by"`
	SignedAt time.Time `json:"signed_at"`
	Report   string    `json:"report,omitempty"`
}

// SignedReport is a report as it was signed.
type SignedReport struct {
	By        string
	At        time.Time
	JSON, PDF []byte
}

// Printer makes the report of a scoring, as JSON and as PDF, for a signature to keep.
type Printer func(formats.File) (json, pdf []byte, err error)

// ErrLocked is returned for a change to a signed study.
var ErrLocked = errors.New("the study is signed, and so locked: amend it in the window first")

// SignatureOf returns who signed a scoring, or nil.
func SignatureOf(file formats.File) *Signature {
	signed := decoded[seal](file.Settings[sealKey+file.Scorer])
	if signed.By == "" {
		return nil
	}
	return &Signature{
		By: signed.By, At: signed.At, Changed: !signed.holds(file),
		Version: signed.Version, CountedAgain: signed.Report == "", Physician: signed.Physician,
	}
}

// SignedFigures returns the JSON of the report that a scoring's signature is on, or nothing.
func SignedFigures(file formats.File) string {
	return file.Settings[figuresKey+decoded[seal](file.Settings[sealKey+file.Scorer]).Report]
}

// AmendmentsOf returns a scoring's, oldest first.
func AmendmentsOf(file formats.File) []Amendment {
	return decoded[[]Amendment](file.Settings[amendmentsKey+file.Scorer])
}

// SignedReports returns those that a scoring keeps, oldest first.
func SignedReports(file formats.File) (reports []SignedReport) {
	current := decoded[seal](file.Settings[sealKey+file.Scorer])
	for _, a := range append(AmendmentsOf(file), Amendment{SignedBy: current.By, SignedAt: current.At, Report: current.Report}) {
		if paper, err := base64.StdEncoding.DecodeString(file.Settings[paperKey+a.Report]); err == nil && len(paper) > 0 {
			reports = append(reports, SignedReport{a.SignedBy, a.SignedAt, []byte(file.Settings[figuresKey+a.Report]), paper})
		}
	}
	return reports
}

// Locked reports whether the current scorer's work is signed, so that it takes an amendment to change it.
func (s *Study) Locked() bool { return s.isSigned(s.Scoring.Scorer) }

// Signature returns that of the current scorer's work, or nil.
func (s *Study) Signature() *Signature {
	if !s.Locked() {
		return nil
	}
	return SignatureOf(s.Snapshot(annotations.Filter{}))
}

// Sign notes that a person stands behind the current scorer's marks and the particulars as they are now.
//
// Deprecated: use SignReport, which keeps the figures too.
func (s *Study) Sign(name string, at time.Time) {
	signed := sealOf(s.Snapshot(annotations.Filter{}))
	signed.By, signed.At = name, at.Truncate(time.Second)
	setSetting(s, sealKey+s.Scoring.Scorer, signed)
	s.OnMarks()
}

// SignReport signs the current scorer's work, keeps its report and locks the study, all in one transaction.
func (s *Study) SignReport(name string, at time.Time, printer Printer) error {
	switch {
	case s.Locked():
		return ErrLocked
	case strings.TrimSpace(name) == "":
		return errors.New("a signature needs a name")
	case s.Busy():
		return errors.New("a detector is still at work, and may change the figures: wait for it, or stop it")
	}
	signed := sealOf(s.Snapshot(annotations.Filter{}))
	signed.By = strings.TrimSpace(name)
	signed.At = at.Truncate(time.Second)
	return s.keep(signed, s.settledBySigning(), printer)
}

// settledBySigning returns, as settings, what is in force though nobody has chosen it for this study.
func (s *Study) settledBySigning() map[string]string {
	return map[string]string{overridesKey: encoded(s.Overrides()), skippedKey + WavesPass.ID: strconv.FormatBool(s.Skips(WavesPass))}
}

// AsToSign returns the current scorer's marks with the protocol that a signature would be on.
func (s *Study) AsToSign() formats.File {
	file := s.Snapshot(annotations.Filter{Rejected: true})
	maps.Copy(file.Settings, s.settledBySigning())
	return file
}

// Countersign adds a physician's interpretation and signature to the scorer's.
func (s *Study) Countersign(p Physician, printer Printer) error {
	switch signature := s.Signature(); {
	case signature == nil || signature.Changed:
		return errors.New("the scorer signs first")
	case signature.Physician != nil:
		return ErrLocked
	case strings.TrimSpace(p.By) == "":
		return errors.New("a signature needs a name")
	}
	signed := setting[seal](s, sealKey+s.Scoring.Scorer)
	signed.Physician = &Physician{strings.TrimSpace(p.By), p.At.Truncate(time.Second), strings.TrimSpace(p.Interpretation)}
	if signed.Report == "" { // the scorer's figures were never kept, and these must not pass for them
		setSetting(s, sealKey+s.Scoring.Scorer, signed)
		s.OnMarks()
		return nil
	}
	return s.keep(signed, map[string]string{}, printer)
}

const interpretationKey = "interpretation/" // before a scorer

// Interpretation returns what a physician has written so far, signed or not.
func (s *Study) Interpretation() string { return s.settings[interpretationKey+s.Scoring.Scorer] }

// KeepInterpretation stores it. It is in no report until it is signed.
func (s *Study) KeepInterpretation(text string) {
	s.setSettings(map[string]string{interpretationKey + s.Scoring.Scorer: text})
}

// keep stores a seal with its report and some further settings.
func (s *Study) keep(signed seal, settings map[string]string, printer Printer) error {
	if err := cmp.Or(s.CheckUnchanged(), s.SaveStatus().Problem); err != nil {
		return err
	}
	signed.Version = cmp.Or(signed.Version, release.Name())
	signed.Report = cmp.Or(signed.Report, rand.Text())
	settings[sealKey+s.Scoring.Scorer] = encoded(signed)
	file := s.Snapshot(annotations.Filter{Rejected: true})
	maps.Copy(file.Settings, settings)
	figures, paper, err := printer(file)
	if err != nil {
		return err
	}
	settings[figuresKey+signed.Report] = string(figures)
	settings[paperKey+signed.Report] = base64.StdEncoding.EncodeToString(paper)
	s.setSettings(settings)
	s.OnMarks()
	return nil
}

// Amend sets the signatures aside and unlocks the study. The report that was signed is kept.
func (s *Study) Amend(by, reason string, at time.Time) error {
	signed := setting[seal](s, sealKey+s.Scoring.Scorer)
	switch {
	case !s.Locked():
		return nil
	case strings.TrimSpace(by) == "" || strings.TrimSpace(reason) == "":
		return errors.New("an amendment needs a name and a reason")
	}
	key := amendmentsKey + s.Scoring.Scorer
	amendment := Amendment{strings.TrimSpace(by), at.Truncate(time.Second), strings.TrimSpace(reason), signed.By, signed.At, signed.Report}
	s.setSettings(map[string]string{key: encoded(append(setting[[]Amendment](s, key), amendment)), sealKey + s.Scoring.Scorer: ""})
	s.OnMarks()
	return nil
}
