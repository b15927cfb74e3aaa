package store

import (
	"cmp"
	"slices"

	"huso/annotations"
)

// FingerprintKey is the setting that holds the fingerprint of the samples alone. Document.Fingerprint
// stays as release 0.1.0 takes it, so that both releases can work on one study.
const FingerprintKey = "samples_fingerprint"

// SamplesFingerprint returns the best fingerprint that the file has.
func (d Document) SamplesFingerprint() string {
	return cmp.Or(d.Settings[FingerprintKey], d.Fingerprint)
}

// HoldsDecisions reports whether a person has made or reviewed any of the marks.
func (s Sheet) HoldsDecisions() bool {
	return slices.ContainsFunc(s.Marks, func(m annotations.Mark) bool { return m.State != annotations.Candidate })
}
