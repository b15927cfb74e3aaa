package recording

import (
	"regexp"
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
	if leads := r.EEGLeads(regions...); len(leads) > 0 {
		return leads[0], true
	}
	return Signal{}, false
}

// MESA numbers its three EEG channels: Fz-Cz, Cz-Oz and C4-M1.
var numberedAsMESA = map[Region]string{Frontal: "EEG3", Central: "EEG3", Occipital: "EEG2"}

// EEGLeads returns the EEG signals that can serve for some regions, the best first: each region's standard
// derivations and stored channels, then those of the other regions, then channels whose position is not known.
func (r *Recording) EEGLeads(regions ...Region) (leads []Signal) {
	add := func(s Signal, err error) {
		if err == nil && s.Role == EEG && !slices.ContainsFunc(leads, func(other Signal) bool { return other.Name == s.Name }) {
			leads = append(leads, s)
		}
	}
	stored := r.WithRole(EEG)
	for _, region := range append(slices.Clone(regions), Central, Frontal, Occipital) {
		for _, name := range regionSignals[region].derivations {
			add(r.Signal(name))
		}
		for _, wanted := range regionSignals[region].electrodes {
			for _, s := range stored {
				if plus, _ := Electrodes(s.Name); plus == wanted {
					add(s, nil)
				}
			}
		}
	}
	if _, hasThird := r.Find("EEG3"); hasThird && len(stored) == len(numberedAsMESA) && len(regions) > 0 {
		add(r.Signal(numberedAsMESA[regions[0]]))
	}
	for _, s := range stored {
		if plus, _ := Electrodes(s.Name); plus != "m1" && plus != "m2" || len(leads) == 0 {
			add(s, nil)
		}
	}
	return leads
}

var placedElectrode = regexp.MustCompile(`^(?:` + scalpElectrode + `)\b`)

// GivesPosition reports whether an EEG signal's name says where on the scalp it lies.
func GivesPosition(name string) bool {
	plus, _ := Electrodes(name)
	return placedElectrode.MatchString(plus)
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

// ScoringEOG returns the left and right EOG, against a mastoid if they can be had so, else every EOG.
func (r *Recording) ScoringEOG() []Signal {
	if left, right, found := r.Eyes(); found {
		return []Signal{left, right}
	}
	return r.WithRole(EOG)
}

// Eyes returns a signal for each eye. One that is stored against no mastoid is derived against one, if it can be.
func (r *Recording) Eyes() (left, right Signal, found bool) {
	left, right, _, found = r.eyeChannels()
	againstMastoid := func(s Signal) Signal {
		plus, minus := Electrodes(s.Name)
		for _, mastoid := range []string{"m2", "m1"} {
			if derived, err := r.Signal(plus + "-" + mastoid); err == nil && minus != "m1" && minus != "m2" && derived.Role == EOG {
				return derived
			}
		}
		return s
	}
	if !found {
		return left, right, false
	}
	return againstMastoid(left), againstMastoid(right), true
}
