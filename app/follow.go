package app

import (
	"context"
	"slices"

	"huso/annotations"
	"huso/app/detectors"
)

// follow brings the unreviewed breathing events up to date after a person has changed an arousal, a desaturation
// or an artifact, since a hypopnea or a RERA may hang on it.
func (s *Study) follow(scoring *annotations.Scoring, entry annotations.Entry) {
	bearsOnBreathing := func(c annotations.Change) bool {
		return slices.ContainsFunc([]*annotations.Mark{c.Before, c.After}, func(m *annotations.Mark) bool {
			return m != nil && (m.Type == annotations.Arousal || m.Type == annotations.Desaturation || m.Type == annotations.Artifact)
		})
	}
	d := detectors.ForType(annotations.Hypopnea)
	if !s.live || scoring != s.Scoring || entry.Action == annotations.ActDetect || !slices.ContainsFunc(entry.Changes, bearsOnBreathing) ||
		!s.HasRun(d) || s.Locked() {
		return
	}
	request, ranHere := s.requests[d.Name]
	if !ranHere {
		request = s.UsualRequest(d)
	}
	request, r := s.InView(s.byAge(d, request)), s.Recording
	s.stopFollowing()
	s.following = true
	s.stopFollowing = Aside(
		s.Jobs,
		func(ctx context.Context) (detectors.Result, error) { return d.Run(ctx, r, request) },
		func(result detectors.Result, err error) {
			s.following = false
			if err == nil { // what keeps it from running was said when it first ran
				scoring.Revise(result.Detection)
			}
		},
	)
}

// Busy reports whether work in the background may still change the marks.
func (s *Study) Busy() bool { return s.following || len(s.Jobs.Active()) > 0 }
