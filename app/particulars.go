package app

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
)

// Particulars are what a person types for a report, and how they want it counted. They live in the scoring file.
type Particulars struct {
	Laboratory string  `json:"laboratory,omitempty"`
	Study      string  `json:"study,omitempty"` // its kind, its indication, who referred it
	Comments   string  `json:"comments,omitempty"`
	Patient    Patient `json:"patient,omitzero"`
	// HypopneaRule is 3 (3% or an arousal) or 4; 0 leaves it as scored.
	HypopneaRule int `json:"hypopnea_rule,omitempty"`
	// Split is where the night's second part starts, or 0.
	Split time.Duration `json:"split,omitempty"`
}

// Patient is only what a user has typed. It is in no export unless asked for.
type Patient struct {
	Name string `json:"name,omitempty"`
	ID   string `json:"id,omitempty"`
	Born string `json:"born,omitempty"`
}

// Signature says who signed a scoring, and whether it is still what they signed.
type Signature struct {
	By      string    `json:"by"`
	At      time.Time `json:"at"`
	Changed bool      `json:"changed"`
}

// seal is a signature as it is stored, with digests of what was signed.
type seal struct {
	By         string    `json:"by"`
	At         time.Time `json:"at"`
	Decisions  string    `json:"decisions"`
	Candidates string    `json:"candidates"`
}

const (
	particularsKey = "particulars"
	sealKey        = "signed/" // before a scorer
)

// ParticularsIn returns those that a scoring file's settings hold.
func ParticularsIn(settings map[string]string) (p Particulars) {
	_ = json.Unmarshal([]byte(settings[particularsKey]), &p) // most studies have none
	return p
}

// Particulars returns this study's.
func (s *Study) Particulars() Particulars { return ParticularsIn(s.settings) }

// SetParticulars stores them.
func (s *Study) SetParticulars(p Particulars) {
	setSetting(s, particularsKey, p)
	s.OnMarks()
}

// Sign notes that a person stands behind the current scorer's marks and the particulars as they are now.
func (s *Study) Sign(name string, at time.Time) {
	signed := sealOf(s.Snapshot(annotations.Filter{}))
	signed.By, signed.At = name, at.Truncate(time.Second)
	setSetting(s, sealKey+s.Scoring.Scorer, signed)
	s.OnMarks()
}

// SignatureOf returns who signed a scoring, or nil.
func SignatureOf(file formats.File) *Signature {
	var signed seal
	if json.Unmarshal([]byte(file.Settings[sealKey+file.Scorer]), &signed) != nil {
		return nil
	}
	now := sealOf(file)
	changed := now.Decisions != signed.Decisions || !file.ReviewedOnly && now.Candidates != signed.Candidates
	return &Signature{signed.By, signed.At, changed}
}

// sealOf sums the marks' hashes, so that their order does not matter.
func sealOf(file formats.File) seal {
	var sums [2]uint64
	var text []byte
	for i := range file.Marks {
		m := &file.Marks[i]
		text = strconv.AppendInt(append(strconv.AppendInt(append(text[:0], m.Type...), int64(m.Onset), 36), ' '), int64(m.Duration), 36)
		text = append(append(append(text, m.Channel...), ' '), m.Note...)
		digest := sha256.Sum256(text)
		if m.State.Confirmed() || m.State == annotations.Candidate && m.Type.IsPosition() {
			sums[0] += binary.BigEndian.Uint64(digest[:])
		} else if m.State == annotations.Candidate {
			sums[1] += binary.BigEndian.Uint64(digest[:])
		}
	}
	p := ParticularsIn(file.Settings)
	choices := sha256.Sum256(
		fmt.Appendf(
			nil,
			"%q %q %q %q %d %d %s",
			p.Laboratory,
			p.Study,
			p.Comments,
			p.Patient,
			p.HypopneaRule,
			p.Split,
			PLMRulesIn(file.Settings),
		),
	)
	return seal{Decisions: fmt.Sprintf("%016x%x", sums[0], choices[:8]), Candidates: fmt.Sprintf("%016x", sums[1])}
}
