package count

import (
	"context"
	"errors"

	"huso/annotations"
	"huso/app/detectors"
	"huso/recording"
)

// sensor is one way to judge a subject: a channel, or the two belts whose sum stands in for the flow.
type sensor []recording.Signal

// findLosses judges every channel that a night is scored by.
func (s *Signals) findLosses(ctx context.Context, night *detectors.Night) error {
	r := s.recording
	found, err := detectors.ForType(annotations.Artifact).Run(ctx, r, detectors.Request{Night: night})
	if _, noChannel := errors.AsType[detectors.MissingChannel](err); err != nil && !noChannel {
		return err
	}
	s.flaws = found.Marks
	if oximeters := r.WithRole(recording.SpO2); s.oxygen == nil && len(oximeters) > 0 {
		s.oxygenLost = r.Runs
	} else {
		s.oxygenLost = s.oxygen.Lost()
	}
	s.clippedFlow = night.ClippedFlow(ctx)
	each := func(signals []recording.Signal) (sensors []sensor) {
		for _, signal := range signals {
			sensors = append(sensors, sensor{signal})
		}
		return sensors
	}
	oximeters := r.WithRole(recording.SpO2)
	s.sensors = map[annotations.Subject][]sensor{
		annotations.OfEEG:       each(r.ScoringEEG()),
		annotations.OfBreathing: each(r.WithRole(recording.Flow)),
		annotations.OfLegs:      each(r.Legs()),
		// The values are the first's wherever it has any, so no other stands in for one that reads falsely.
		annotations.OfOxygen: each(oximeters[:min(1, len(oximeters))]),
	}
	if belts := r.WithRole(recording.Effort); len(belts) >= 2 {
		s.sensors[annotations.OfBreathing] = append(s.sensors[annotations.OfBreathing], belts[:2])
	}
	return nil
}

func (s *Signals) hasEEG() bool { return len(s.sensors[annotations.OfEEG]) > 0 }

// roleOf goes by the name alone for a channel that the recording does not have.
func (s *Signals) roleOf(channel string) recording.Role { return s.lookUp(channel).role }

// concerns reports whether a mark on a channel is about a signal. Another system's name for a channel stands for its whole role.
func (s *Signals) concerns(channel string, signal recording.Signal) bool {
	if channel == "" || channel == signal.Name {
		return true
	}
	named := s.lookUp(channel)
	if named.recorded {
		return annotations.SameChannel(channel, signal.Name)
	}
	return named.role == signal.Role || named.role == recording.Leg && signal.Role.IsLeg()
}

type namedChannel struct {
	role     recording.Role
	recorded bool
}

func (s *Signals) lookUp(channel string) namedChannel {
	s.mu.Lock()
	defer s.mu.Unlock()
	named, known := s.channels[channel]
	if !known {
		named = namedChannel{role: recording.GuessRole(channel, "", "")}
		if signal, err := s.recording.Signal(channel); err == nil {
			named = namedChannel{signal.Role, true}
		}
		s.channels[channel] = named
	}
	return named
}

// CheckUnchanged returns an error if the recording has been replaced since it was measured.
func CheckUnchanged(s *Signals) error { return s.recording.CheckUnchanged(s.fingerprint) }

// eegNamed returns the central EEG for a mark that names no channel of the recording.
func eegNamed(r *recording.Recording, channel string) (recording.Signal, bool) {
	if eeg, err := r.Signal(channel); err == nil && channel != "" {
		return eeg, true
	}
	if len(r.Channels) == 1 && r.Channels[0].Role == recording.Other {
		return r.Channel(0), true
	}
	return r.BestEEG(recording.Central, recording.Frontal)
}
