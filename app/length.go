package app

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app/detectors"
)

// noteLength compares the recording with the one that the scoring file was made on.
func (s *Study) noteLength(doc store.Document) {
	const leeway = time.Second
	was, now := doc.Duration, s.Recording.Duration
	switch {
	case was == 0:
	case s.Recording.Format == "text" && !s.Recording.GrewFrom(doc.SamplesFingerprint()): // only its rate differs
	case now < was-leeway:
		s.warnings = append(s.warnings, fmt.Sprintf(
			"the scoring was made on %.0f min, and the recording lasts %.0f: a part may be missing, and marks past its end enter no index",
			was.Minutes(), now.Minutes()))
		return
	case now > was+leeway:
		s.warnings = append(s.warnings, fmt.Sprintf(
			"the recording has grown from %.0f to %.0f min since it was scored; the new time enters an index once it is scored too",
			was.Minutes(), now.Minutes()))
		growth := formats.Growth{From: was, At: time.Now()}
		growth.From = min(was, cmp.Or(formats.GrowthIn(s.settings).From, was))
		s.together(func() {
			s.setSettings(growth.Setting())
			s.setSettings(map[string]string{store.FingerprintKey: s.identity.Samples})
			s.write(store.Update{Duration: now})
		})
	}
	if doc.Duration != now {
		s.write(store.Update{Duration: now, Incidental: true})
	}
	s.setSettings(map[string]string{store.FingerprintKey: s.identity.Samples})
}

// CheckUnchanged returns an error if the recording has been replaced since the study was opened.
func (s *Study) CheckUnchanged() error { return s.Recording.CheckUnchanged(s.identity.Samples) }

// ran returns the detectors that have run on the whole recording for the current scorer.
func (s *Study) ran() []string { return formats.GrowthIn(s.settings).DetectorsSince(s.Scoring.Log()) }

// HasRun reports whether a detector is among them.
func (s *Study) HasRun(d *detectors.Detector) bool { return slices.Contains(s.ran(), d.Name) }
