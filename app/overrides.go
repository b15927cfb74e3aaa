package app

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"huso/annotations/store"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/recording"
)

// Overrides correct what a recording says about itself. They live in the scoring file.
type Overrides struct {
	Roles map[string]recording.Role `json:"roles,omitempty"`
	Units map[string]string         `json:"units,omitempty"`
	Start time.Time                 `json:"start,omitzero"`
	// Rate is a text recording's, in Hz. It overrules the one that the recording is opened with.
	Rate float64 `json:"rate,omitempty"`
	// Inverted and Leads are as in recording.Options.
	Inverted []string                   `json:"inverted,omitempty"`
	Leads    map[recording.Place]string `json:"leads,omitempty"`
}

func (o Overrides) correctsAnything() bool {
	return len(o.Roles)+len(o.Units)+len(o.Inverted)+len(o.Leads) > 0 || !o.Start.IsZero() || o.Rate > 0
}

// Overrides returns this study's corrections. Where it has no roles or leads of its own,
// they are those last given to a recording with the same channels, unless it is signed.
func (s *Study) Overrides() Overrides {
	o := setting[Overrides](s, overridesKey)
	if o.Roles == nil && !s.pinsRoles() {
		o.Roles = maps.Clone(s.Prefs.Setups[prefs.SetupKey(s.Recording)].Roles)
	}
	if o.Leads == nil && !s.pinsRoles() {
		o.Leads = maps.Clone(s.Prefs.Setups[prefs.SetupKey(s.Recording)].Leads)
	}
	return o
}

// SetOverrides reopens the recording with corrections and stores them.
func (s *Study) SetOverrides(o Overrides) error {
	s.base.Roles = nil
	s.base.Units = nil
	s.base.Inverted = nil
	s.base.Leads = nil
	s.base.Start = time.Time{} // these now replace the command line's
	if err := s.reopen(o); err != nil {
		return err
	}
	s.write(store.Update{Start: s.Recording.Start, Duration: s.Recording.Duration})
	setSetting(s, overridesKey, o)
	s.setSettings(map[string]string{warningsKey: ""}) // they were about the recording as it was read
	s.reviseProposal(nil)
	key := prefs.SetupKey(s.Recording)
	return s.Prefs.Update(func(p *prefs.Preferences) {
		setup := p.Setups[key]
		setup.Roles, setup.Leads = o.Roles, o.Leads
		p.Setups[key] = setup
	})
}

// applyCorrections reopens the recording as the scoring file corrects it. What the command line
// corrects is stored too, so that the marks made under it keep their meaning.
func (s *Study) applyCorrections(doc store.Document) {
	o := s.Overrides()
	if len(s.base.Roles)+len(s.base.Units)+len(s.base.Inverted)+len(s.base.Leads) > 0 || s.base.Unit != "" || !s.base.Start.IsZero() {
		o = s.withFlags(o)
		setSetting(s, overridesKey, o)
	}
	if o.Rate > 0 && o.Rate != s.base.Rate {
		s.warnings = append(
			s.warnings,
			fmt.Sprintf("the rate was corrected to %g Hz in the window, which is used, and not %g Hz", o.Rate, s.base.Rate),
		)
	}
	if o.correctsAnything() {
		if err := s.reopen(o); err != nil {
			s.warnings = append(s.warnings, fmt.Sprintf("the saved channel settings no longer fit: %v", err))
		}
	}
	if r := s.Recording; !doc.Start.Equal(r.Start) && !s.anySigned() { // its header has been changed
		s.write(store.Update{Start: r.Start, Incidental: true})
	}
}

// withFlags lays the command line's corrections, which the open recording shows, over the saved ones.
func (s *Study) withFlags(o Overrides) Overrides {
	r := s.Recording
	o.Roles, o.Units = merged(o.Roles, nil), merged(o.Units, nil)
	o.Start = cmp.Or(s.base.Start, o.Start)
	o.Leads = merged(o.Leads, s.base.Leads)
	o.Inverted = slices.Compact(slices.Sorted(slices.Values(slices.Concat(o.Inverted, r.Inverted()))))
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
	options.Roles = merged(o.Roles, s.base.Roles)
	options.Units = merged(o.Units, s.base.Units)
	options.Leads = merged(o.Leads, s.base.Leads)
	options.Inverted = slices.Concat(o.Inverted, s.base.Inverted)
	options.Start = cmp.Or(s.base.Start, o.Start)
	options.Rate = cmp.Or(o.Rate, options.Rate)
	r, err := OpenSignalsOrBeats(s.Recording.Path, options, true)
	if err != nil {
		return err
	}
	s.retired = append(s.retired, s.Recording)
	s.Recording = r
	s.night = detectors.NewNight(r)
	return nil
}

func merged[K, V ~string](under, over map[K]V) map[K]V {
	all := map[K]V{}
	maps.Copy(all, under)
	maps.Copy(all, over)
	return all
}
