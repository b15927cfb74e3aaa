package detectors

import (
	"fmt"
	"slices"
	"strings"

	"huso/internal/i18n"
	"huso/recording"
)

// MissingChannel is the error of a detector that the recording has no channel for. Its text is translatable.
type MissingChannel string

func (m MissingChannel) Error() string {
	return fmt.Sprintf("no %s channel: name one with --channel, or correct a role with --role", string(m))
}

// Signals returns the signals of each separate run on a recording.
func (d *Detector) Signals(r *recording.Recording, names []string) ([][]recording.Signal, error) {
	named, err := d.named(r, names)
	if err != nil {
		return nil, err
	}
	return d.channels(r, named)
}

func (d *Detector) named(r *recording.Recording, names []string) ([]recording.Signal, error) {
	if len(names) == 0 && len(r.Channels) == 1 && r.Channels[0].Role == recording.Other {
		names = []string{"#1"}
	}
	var named []recording.Signal
	if len(names) == 1 && d.TakesAllEEG() && isAll(r, names[0]) {
		names, named = nil, r.EveryEEG()
	}
	for _, name := range names {
		s, err := r.Signal(name)
		if err != nil {
			return nil, err
		}
		if s.Role == recording.Other {
			s.Role = d.Roles[0]
		}
		if !slices.ContainsFunc(named, func(other recording.Signal) bool { return other.Name == s.Name }) {
			named = append(named, s)
		}
	}
	return named, nil
}

// each makes every signal a run of its own.
func each(signals []recording.Signal, what string) ([][]recording.Signal, error) {
	if len(signals) == 0 {
		return nil, MissingChannel(what)
	}
	return slices.Collect(slices.Chunk(signals, 1)), nil
}

// eegOver is the channel choice of a detector that reads one EEG.
func eegOver(regions ...recording.Region) func(*recording.Recording, []recording.Signal) ([][]recording.Signal, error) {
	return func(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
		if s, ok := r.BestEEG(regions...); ok && len(named) == 0 {
			named = append(named, s)
		}
		return each(named, i18n.Later("EEG"))
	}
}

// firstOf is the channel choice of a detector that reads the first channel of a role.
func firstOf(role recording.Role, what string) func(*recording.Recording, []recording.Signal) ([][]recording.Signal, error) {
	return func(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
		if all := r.WithRole(role); len(named) == 0 {
			named = all[:min(1, len(all))]
		}
		return each(named, what)
	}
}

// TakesAllEEG reports whether the channel "all" stands for every EEG.
func (d *Detector) TakesAllEEG() bool { return d.PerChannel && d.Roles[0] == recording.EEG }

func isAll(r *recording.Recording, name string) bool {
	_, isChannel := r.Find(name)
	return strings.EqualFold(name, "all") && !isChannel
}
