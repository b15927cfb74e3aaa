package recording

import (
	"slices"
)

// Region is a part of the scalp.
type Region int

// The regions of the standard sleep derivations.
const (
	Frontal Region = iota
	Central
	Occipital
)

var regionSignals = [...]struct{ derivations, electrodes []string }{
	Frontal:   {[]string{"F4-M1", "F3-M2", "Fz-M1", "Fz-M2", "Fpz-Cz"}, []string{"f4", "f3", "fz", "fpz", "fp2", "fp1"}},
	Central:   {[]string{"C4-M1", "C3-M2", "Cz-M1", "Cz-M2", "C3-M1", "C4-M2"}, []string{"c4", "c3", "cz"}},
	Occipital: {[]string{"O2-M1", "O1-M2", "Oz-M1", "Oz-M2", "Pz-Oz"}, []string{"o2", "o1", "oz", "pz", "p4", "p3"}},
}

// EEGOver returns the best EEG of a region: a standard derivation, stored or
// derived, else a stored channel of one of the region's electrodes.
func (r *Recording) EEGOver(region Region) (Signal, bool) {
	for _, name := range regionSignals[region].derivations {
		if s, err := r.Signal(name); err == nil && s.Role == EEG {
			return s, true
		}
	}
	channels := r.WithRole(EEG)
	for _, wanted := range regionSignals[region].electrodes {
		for _, s := range channels {
			if plus, _ := Electrodes(s.Name); plus == wanted {
				return s, true
			}
		}
	}
	return Signal{}, false
}

// BestEEG returns the EEG of the first of the regions that has one, else any EEG.
func (r *Recording) BestEEG(regions ...Region) (Signal, bool) {
	for _, region := range regions {
		if s, ok := r.EEGOver(region); ok {
			return s, true
		}
	}
	if channels := r.WithRole(EEG); len(channels) > 0 {
		return channels[0], true
	}
	return Signal{}, false
}

// ScoringEEG returns a frontal, a central and an occipital EEG where the
// recording has more than those, else every EEG.
func (r *Recording) ScoringEEG() []Signal {
	var signals []Signal
	for region := range regionSignals {
		if s, ok := r.EEGOver(Region(region)); ok {
			signals = append(signals, s)
		}
	}
	if all := r.WithRole(EEG); len(signals) == 0 || len(all) <= 3 {
		return all
	}
	return signals
}

// ScoringEOG returns the left and right EOG against a mastoid if they can be had, else every EOG.
func (r *Recording) ScoringEOG() []Signal {
	var signals []Signal
	for _, names := range [][]string{{"E1-M2", "E1-M1", "LOC-M2"}, {"E2-M2", "E2-M1", "ROC-M1"}} {
		stored := slices.IndexFunc(names, func(name string) bool { _, ok := r.Find(name); return ok })
		for _, name := range names[max(0, stored):] {
			if s, err := r.Signal(name); err == nil && s.Role == EOG {
				signals = append(signals, s)
				break
			}
		}
	}
	if len(signals) < 2 {
		return r.WithRole(EOG)
	}
	return signals
}
