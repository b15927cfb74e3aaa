// Package scoringfile finds the scoring file of a recording among the places where it may be.
package scoringfile

import (
	"cmp"
	"errors"
	"fmt"

	"huso/recording"
)

// ErrOtherRecording says that a scoring file was made for a different recording.
var ErrOtherRecording = errors.New("the scoring file belongs to another recording")

// Identity is what ties a scoring file to a recording.
type Identity struct {
	Samples string
	Former  string // as release 0.1.0 takes it

	grewFrom func(fingerprint string) bool
}

// IdentityOf reads a recording's fingerprints.
func IdentityOf(r *recording.Recording) (Identity, error) {
	samples, samplesErr := r.Fingerprint()
	former, formerErr := r.FormerFingerprint()
	if err := cmp.Or(samplesErr, formerErr); err != nil {
		return Identity{}, fmt.Errorf("%s: %w", r.Path, err)
	}
	return Identity{samples, former, r.GrewFrom}, nil
}

// Matches reports whether a fingerprint from a scoring file is this recording's, now or when it was shorter.
func (id Identity) Matches(fingerprint string) bool {
	return fingerprint == id.Samples || fingerprint == id.Former || id.grewFrom != nil && id.grewFrom(fingerprint)
}

// Check returns ErrOtherRecording for the file at path unless its fingerprint matches.
func (id Identity) Check(path, fingerprint string) error {
	if !id.Matches(fingerprint) {
		return fmt.Errorf("%s: %w", path, ErrOtherRecording)
	}
	return nil
}
