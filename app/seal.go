package app

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/recording"
)

// seal is a signature as it is stored, with digests of what was signed.
type seal struct {
	By         string    `json:"by"`
	At         time.Time `json:"at"`
	Decisions  string    `json:"decisions"`
	Candidates string    `json:"candidates"`
	// Reading is that of the recording. A seal of format 1 is given it when the study is opened.
	Reading string `json:"reading,omitempty"`
	// Version is Huso's, and Report names the settings that keep the report. A seal of format 1 has neither.
	Version   string     `json:"version,omitempty"`
	Report    string     `json:"report,omitempty"`
	Physician *Physician `json:"physician,omitempty"`
}

// Keys of the scoring file's settings.
const (
	sealKey       = "signed/"         // before a scorer
	amendmentsKey = "amendments/"     // before a scorer
	figuresKey    = "signed_figures/" // before a seal's Report
	paperKey      = "signed_pdf/"     // before a seal's Report
)

// sealOf sums the marks' hashes, so that their order does not matter.
func sealOf(file formats.File) seal {
	var decisions, candidates uint64
	shown := annotations.Filter{MinConfidence: file.Thresholds}
	for _, marks := range [][]annotations.Mark{file.Marks, file.LeftOut} {
		for i := range marks {
			switch m := &marks[i]; {
			case !shown.Keeps(m):
			case m.State.Confirmed() || m.Type.IsPosition():
				decisions += digestOf(m)
			default:
				candidates += digestOf(m)
			}
		}
	}
	p := ParticularsIn(file.Settings)
	who := p.Patient
	typed := fmt.Sprintf("%q %q %q {%q %q %q}", p.Laboratory, p.Study, p.Comments, who.Name, who.ID, who.Born)
	if body := []string{who.Sex, who.Height, who.Weight, who.Medication}; strings.Join(body, "") != "" { // earlier seals have none
		typed += fmt.Sprintf("%q", body)
	}
	choices := sha256.Sum256(fmt.Appendf(nil, "%s %d %d %s", typed, p.HypopneaRule, p.Split, PLMRulesIn(file.Settings)))
	return seal{
		Decisions:  fmt.Sprintf("%016x%x", decisions, choices[:8]),
		Candidates: fmt.Sprintf("%016x", candidates),
		Reading:    file.Reading,
	}
}

func digestOf(m *annotations.Mark) uint64 {
	const base = 36
	text := string(m.Type) + strconv.FormatInt(int64(m.Onset), base) + " " + strconv.FormatInt(int64(m.Duration), base)
	digest := sha256.Sum256([]byte(text + m.Channel + " " + m.Note))
	return binary.BigEndian.Uint64(digest[:])
}

// holds reports whether a scoring is still what was sealed.
func (s seal) holds(file formats.File) bool {
	now := sealOf(file)
	sameReading := s.Reading == "" || now.Reading == "" || s.Reading == now.Reading
	return s.Decisions == now.Decisions && s.Candidates == now.Candidates && sameReading
}

// readingOf is a digest of all about a recording that a user can correct, and of its length.
func readingOf(r *recording.Recording, start time.Time, length time.Duration) string {
	text := fmt.Sprint(start.Format(time.RFC3339Nano), length.Round(time.Second))
	for _, c := range r.Channels {
		text += fmt.Sprintf(" %q %q", c.Role, c.Unit)
	}
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(text)))
}

// completeOldSeals gives each seal of format 1 the reading that the scoring file itself vouches for.
func (s *Study) completeOldSeals(doc store.Document, saved Overrides) {
	for _, scorer := range s.Scorers() {
		signed := setting[seal](s, sealKey+scorer)
		if !s.isSigned(scorer) || signed.Reading != "" {
			continue
		}
		options := recording.Options{Rate: cmp.Or(saved.Rate, s.base.Rate), Roles: saved.Roles, Units: saved.Units, Alone: true}
		if r, err := OpenSignalsOrBeats(s.Recording.Path, options, true); err == nil {
			signed.Reading = readingOf(r, doc.Start, doc.Duration)
			s.setLater(sealKey+scorer, encoded(signed))
			_ = r.Close() // only ever read
		}
	}
}

func (s *Study) isSigned(scorer string) bool { return s.settings[sealKey+scorer] != "" }

func (s *Study) anySigned() bool { return slices.ContainsFunc(s.Scorers(), s.isSigned) }

// pinsRoles reports whether a signature has stored the roles in force, so that none are taken from other studies.
func (s *Study) pinsRoles() bool {
	return slices.ContainsFunc(s.Scorers(), func(scorer string) bool { return setting[seal](s, sealKey+scorer).Report != "" })
}
