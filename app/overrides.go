package app

import (
	"cmp"
	"fmt"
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

// applyCorrections reopens the recording as the scoring file corrects it. What the command line
// corrects is stored too, so that the marks made under it keep their meaning.
func (s *Study) applyCorrections(doc store.Document) {
	o := s.Overrides()
	if len(s.base.Roles)+len(s.base.Units) > 0 || s.base.Unit != "" || !s.base.Start.IsZero() {
		o = s.withFlags(o)
		setSetting(s, overridesKey, o)
	}
	if len(o.Roles)+len(o.Units) > 0 || !o.Start.IsZero() {
		if err := s.reopen(o); err != nil {
			s.warnings = append(s.warnings, fmt.Sprintf("the saved channel settings no longer fit: %v", err))
		}
	}
	if !doc.Start.Equal(s.Recording.Start) { // its header has been changed since
		s.write(store.Update{Start: s.Recording.Start})
	}
}

// withFlags lays the command line's corrections, which the open recording shows, over the saved ones.
func (s *Study) withFlags(o Overrides) Overrides {
	r := s.Recording
	o = Overrides{Roles: merged(o.Roles, nil), Units: merged(o.Units, nil), Start: cmp.Or(s.base.Start, o.Start)}
	for name, role := range s.base.Roles {
		i, _ := r.Find(name) // opening has found it
		o.Roles[r.Name(i)] = role
	}
	for i, c := range r.Channels {
		if s.base.Unit != "" && c.Unit == s.base.Unit {
			o.Units[r.Name(i)] = c.Unit
		}
	}
	for name, unit := range s.base.Units {
		i, _ := r.Find(name)
		o.Units[r.Name(i)] = unit
	}
	return o
}

func (s *Study) reopen(o Overrides) error {
	options := s.base
	options.Roles, options.Units, options.Start = merged(o.Roles, s.base.Roles), merged(o.Units, s.base.Units), cmp.Or(s.base.Start, o.Start)
	r, err := OpenSignalsOrBeats(s.Recording.Path, options, true)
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
