package app

import (
	"cmp"
	"maps"
	"time"

	"huso/annotations/store"
	"huso/app/prefs"
	"huso/recording"
)

// Overrides correct what a recording says about itself. They live in the scoring file.
type Overrides struct {
	Roles map[string]recording.Role `json:"roles,omitempty"`
	Units map[string]string         `json:"units,omitempty"`
	Start time.Time                 `json:"start,omitzero"`
}

// Overrides returns this study's corrections. Where it has no roles of its own,
// they are those last given to a recording with the same channels.
func (s *Study) Overrides() Overrides {
	o := setting[Overrides](s, overridesKey)
	if o.Roles == nil {
		o.Roles = maps.Clone(s.Prefs.Setups[prefs.SetupKey(s.Recording)].Roles)
	}
	return o
}

// SetOverrides reopens the recording with corrections and stores them.
func (s *Study) SetOverrides(o Overrides) error {
	s.base.Roles, s.base.Units, s.base.Start = nil, nil, time.Time{} // these now replace the command line's
	if err := s.reopen(o); err != nil {
		return err
	}
	setSetting(s, overridesKey, o)
	key := prefs.SetupKey(s.Recording)
	return s.Prefs.Update(func(p *prefs.Preferences) {
		setup := p.Setups[key]
		setup.Roles = o.Roles
		p.Setups[key] = setup
	})
}

func (s *Study) applyOverrides(o Overrides) error {
	if len(o.Roles)+len(o.Units) == 0 && o.Start.IsZero() {
		return nil
	}
	return s.reopen(o)
}

func (s *Study) reopen(o Overrides) error {
	options := s.base
	options.Roles, options.Units, options.Start = merged(o.Roles, s.base.Roles), merged(o.Units, s.base.Units), cmp.Or(s.base.Start, o.Start)
	r, err := OpenRecording(s.Recording.Path, options)
	if err != nil {
		return err
	}
	if !r.Start.Equal(s.Recording.Start) {
		s.write(store.Update{Start: r.Start})
	}
	s.retired, s.Recording = append(s.retired, s.Recording), r
	return nil
}

func merged[V ~string](under, over map[string]V) map[string]V {
	all := map[string]V{}
	maps.Copy(all, under)
	maps.Copy(all, over)
	return all
}
