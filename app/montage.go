package app

import (
	"slices"

	"huso/app/prefs"
	"huso/viewer"
)

// Montages returns the built-in montages as the user has adjusted them, then the
// user's own, and which one was last in use on a recording with these channels.
func (s *Study) Montages() (montages []viewer.Montage, current int) {
	setup := s.Prefs.Setups[prefs.SetupKey(s.Recording)]
	montages = viewer.Montages(s.Recording)
	for _, saved := range setup.Montages {
		saved.Traces = slices.Clone(saved.Traces)
		montages = withMontage(montages, saved)
	}
	return montages, max(0, slices.IndexFunc(montages, func(m viewer.Montage) bool { return m.Name == setup.Current }))
}

func withMontage(montages []viewer.Montage, m viewer.Montage) []viewer.Montage {
	if i := slices.IndexFunc(montages, func(other viewer.Montage) bool { return other.Name == m.Name }); i >= 0 {
		montages[i] = m
		return montages
	}
	return append(montages, m)
}

func (s *Study) updateSetup(change func(*prefs.Setup)) error {
	key := prefs.SetupKey(s.Recording)
	return s.Prefs.Update(func(p *prefs.Preferences) {
		setup := p.Setups[key]
		change(&setup)
		p.Setups[key] = setup
	})
}

// UseMontage remembers which montage is in use.
func (s *Study) UseMontage(name string) error {
	return s.updateSetup(func(setup *prefs.Setup) { setup.Current = name })
}

// SaveMontage stores a montage under its name and makes it the one in use.
func (s *Study) SaveMontage(m viewer.Montage) error {
	m.Traces = slices.Clone(m.Traces)
	return s.updateSetup(func(setup *prefs.Setup) { setup.Current, setup.Montages = m.Name, withMontage(setup.Montages, m) })
}

// ForgetMontage deletes a user's montage, or returns a built-in one to how it came.
func (s *Study) ForgetMontage(name string) error {
	return s.updateSetup(func(setup *prefs.Setup) {
		setup.Montages = slices.DeleteFunc(setup.Montages, func(m viewer.Montage) bool { return m.Name == name })
	})
}
