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
	montages = s.savedMontages()
	for i := range montages {
		montages[i] = filteredAs(montages[i], setting[viewer.Montage](s, filtersKey+montages[i].Name))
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
	s.setSettings(map[string]string{filtersKey + m.Name: ""})
	return s.storeMontage(m)
}

func (s *Study) storeMontage(m viewer.Montage) error {
	m.Traces = slices.Clone(m.Traces)
	return s.updateSetup(func(setup *prefs.Setup) { setup.Current, setup.Montages = m.Name, withMontage(setup.Montages, m) })
}

// ForgetMontage deletes a user's montage, or returns a built-in one to how it came.
func (s *Study) ForgetMontage(name string) error {
	s.setSettings(map[string]string{filtersKey + name: ""})
	return s.updateSetup(func(setup *prefs.Setup) {
		setup.Montages = slices.DeleteFunc(setup.Montages, func(m viewer.Montage) bool { return m.Name == name })
	})
}

const filtersKey = "filters_" // before a montage's name

func (s *Study) savedMontages() []viewer.Montage {
	montages := viewer.Montages(s.Recording)
	for _, saved := range s.Prefs.Setups[prefs.SetupKey(s.Recording)].Montages {
		montages = withMontage(montages, saved)
	}
	return montages
}

// filteredAs returns a copy of a montage with another's filters and polarity, on the traces that both have.
func filteredAs(m, other viewer.Montage) viewer.Montage {
	m.Traces = slices.Clone(m.Traces)
	for i, t := range m.Traces[:min(len(m.Traces), len(other.Traces))] {
		if other.Traces[i].Signal == t.Signal {
			m.Traces[i] = t.FilteredAs(other.Traces[i])
		}
	}
	return m
}

// AdjustMontage stores a change that was made on the page. Filters and polarity stay with this study,
// since they would hide the next patient's waves unseen; the rest serves every recording with these channels.
func (s *Study) AdjustMontage(m viewer.Montage) error {
	shared := m
	for _, saved := range s.savedMontages() {
		if saved.Name == m.Name {
			shared = filteredAs(m, saved)
		}
	}
	if slices.Equal(shared.Traces, m.Traces) {
		s.setSettings(map[string]string{filtersKey + m.Name: ""})
	} else {
		setSetting(s, filtersKey+m.Name, m)
	}
	return s.storeMontage(shared)
}
