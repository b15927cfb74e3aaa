package recording

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// Region is a part of the scalp.
type Region int

// The regions of the standard sleep derivations.
const (
	Frontal Region = iota
	Central
	Occipital
)

// regionSignals has each region's standard derivations, its electrodes, and the bipolar leads that span it.
var regionSignals = [...]struct {
	place                            Place
	derivations, electrodes, bipolar []string
}{
	Frontal: {
		FrontalEEG,
		[]string{"F4-M1", "F3-M2", "Fz-M1", "Fz-M2", "Fpz-Cz"},
		[]string{"f4", "f3", "fz", "fpz", "fp2", "fp1", "af4", "af3", "afz", "af8", "af7", "f8", "f7"},
		[]string{"F4-C4", "F3-C3", "Fz-Cz"},
	},
	Central: {
		CentralEEG,
		[]string{"C4-M1", "C3-M2", "Cz-M1", "Cz-M2", "C3-M1", "C4-M2"},
		[]string{"c4", "c3", "cz"},
		[]string{"F4-C4", "F3-C3", "Fz-Cz"},
	},
	Occipital: {
		OccipitalEEG,
		[]string{"O2-M1", "O1-M2", "Oz-M1", "Oz-M2", "Pz-Oz"},
		[]string{"o2", "o1", "oz", "pz", "p4", "p3"},
		[]string{"Cz-Oz", "C4-O2", "C3-O1", "P4-O2", "P3-O1"},
	},
}

// The mastoids, and the sites of a cap that stand in for them, the nearest first.
var (
	leftMastoids  = []string{"m1", "tp9", "p9", "t9", "lpa"}
	rightMastoids = []string{"m2", "tp10", "p10", "t10", "rpa"}
)

func isMastoid(electrode string) bool {
	return slices.Contains(leftMastoids, electrode) || slices.Contains(rightMastoids, electrode)
}

// mastoidsOpposite returns those across the head from an electrode. Odd numbers are on the left.
func mastoidsOpposite(electrode string) []string {
	if electrode != "" && strings.Contains("13579", electrode[len(electrode)-1:]) {
		return rightMastoids
	}
	return leftMastoids
}

// againstMastoid derives a signal's first electrode against the first mastoid that it can be, of one side or else the other.
func (r *Recording) againstMastoid(s Signal, side []string) Signal {
	plus, minus := Electrodes(s.Name)
	if isMastoid(minus) || s.Unplaced {
		return s
	}
	for _, mastoid := range slices.Concat(side[:1], []string{"m1", "m2"}, side[1:], leftMastoids[1:], rightMastoids[1:]) {
		if !r.hasElectrode(mastoid) {
			continue
		}
		if derived, err := r.Signal(plus + "-" + mastoid); err == nil && derived.Role == s.Role {
			return derived
		}
	}
	return s
}

func byName(a, b Signal) int { return cmp.Compare(a.Name, b.Name) }

// standardLeads returns the signal that a person chose for a region, and its standard derivations.
func (r *Recording) standardLeads(region Region) (leads []Signal) {
	signals := regionSignals[region]
	if chosen := r.leads[signals.place]; chosen.Read != nil {
		leads = append(leads, chosen)
	}
	for _, name := range signals.derivations {
		if s, err := r.Signal(name); err == nil && s.Role == EEG && !s.Unplaced {
			leads = append(leads, s)
		}
	}
	return leads
}

// otherLeads returns the further signals over a region, the best first, in whichever order the file has them. Some come twice.
func (r *Recording) otherLeads(region Region) (leads []Signal) {
	signals := regionSignals[region]
	placed := slices.DeleteFunc(r.WithRole(EEG), func(s Signal) bool { return s.Unplaced })
	slices.SortStableFunc(placed, byName)
	var own []Signal
	for _, wanted := range signals.electrodes {
		for _, s := range placed {
			if plus, _ := Electrodes(s.Name); plus == wanted {
				own = append(own, s)
			}
		}
	}
	var monopolar, spanning []Signal
	for _, s := range own {
		plus, minus := Electrodes(s.Name)
		if derived := r.againstMastoid(s, mastoidsOpposite(plus)); ReferenceOf(derived.Name) == Mastoid {
			leads = append(leads, derived)
		} else if !placedElectrode.MatchString(minus) {
			monopolar = append(monopolar, s)
		}
	}
	for _, name := range signals.bipolar {
		if i := slices.IndexFunc(placed, func(s Signal) bool { return sameElectrodes(s.Name, name) }); i >= 0 {
			spanning = append(spanning, placed[i])
		}
	}
	return slices.Concat(leads, monopolar, spanning, own)
}

func sameElectrodes(a, b string) bool {
	plusA, minusA := Electrodes(a)
	plusB, minusB := Electrodes(b)
	return plusA == plusB && minusA == minusB
}

// EEGOver returns the best EEG of a region: the one that a person chose, a standard derivation,
// one of its electrodes against a mastoid or a stand-in, or else a stored channel that lies there.
func (r *Recording) EEGOver(region Region) (Signal, bool) {
	for _, find := range []func(Region) []Signal{r.standardLeads, r.otherLeads} {
		if leads := find(region); len(leads) > 0 {
			return leads[0], true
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

// EEGLeads returns the EEG signals that can serve for some regions, the best first: each region's own,
// then those of the other regions, then channels whose position is not known.
func (r *Recording) EEGLeads(regions ...Region) (leads []Signal) {
	stored := r.WithRole(EEG)
	for _, region := range append(slices.Clone(regions), Central, Frontal, Occipital) {
		leads = slices.Concat(leads, r.standardLeads(region), r.otherLeads(region))
	}
	if _, hasThird := r.Find("EEG3"); hasThird && len(stored) == len(numberedAsMESA) && len(regions) > 0 {
		if s, err := r.Signal(numberedAsMESA[regions[0]]); err == nil && s.Role == EEG {
			leads = append(leads, s)
		}
	}
	for _, s := range stored {
		if plus, _ := Electrodes(s.Name); !isMastoid(plus) || s.Unplaced || len(leads) == 0 {
			leads = append(leads, s)
		}
	}
	return eachOnce(leads)
}

func eachOnce(signals []Signal) []Signal {
	seen := map[string]bool{}
	return slices.DeleteFunc(signals, func(s Signal) bool {
		again := seen[s.Name]
		seen[s.Name] = true
		return again
	})
}

// EveryEEG returns a signal for each site of the scalp, against a mastoid where it can be had so. Bipolar leads stay as they are.
func (r *Recording) EveryEEG() (signals []Signal) {
	stored := r.WithRole(EEG)
	against := map[string]int{}
	for _, s := range stored {
		_, minus := Electrodes(s.Name)
		against[minus]++
	}
	for _, s := range stored {
		plus, minus := Electrodes(s.Name)
		isLink := placedElectrode.MatchString(minus) && 2*against[minus] <= len(stored) // and not a common reference
		switch {
		case isMastoid(plus) && !s.Unplaced:
		case isLink:
			signals = append(signals, s)
		default:
			signals = append(signals, r.againstMastoid(s, mastoidsOpposite(plus)))
		}
	}
	if len(signals) == 0 {
		return stored
	}
	return eachOnce(signals)
}

var placedElectrode = regexp.MustCompile(`^(?:` + scalpElectrode + `)\b`)

// GivesPosition reports whether an EEG signal's name says where on the scalp it lies.
func GivesPosition(name string) bool {
	plus, _ := Electrodes(name)
	return placedElectrode.MatchString(plus)
}

// Reference is what an EEG is measured against, as far as its name says.
type Reference int

// The references.
const (
	UnknownReference Reference = iota
	Mastoid                    // or an ear, or a site that stands in for one
	OnTheScalp
)

var linkedMastoids = regexp.MustCompile(`^(?:[am]1 ?[+/]? ?[am]2|[am]12|le|linked\b.*)$`)

// ReferenceOf reads an EEG signal's name.
func ReferenceOf(name string) Reference {
	switch _, minus := Electrodes(name); {
	case isMastoid(minus) || linkedMastoids.MatchString(minus):
		return Mastoid
	case placedElectrode.MatchString(minus):
		return OnTheScalp
	}
	return UnknownReference
}

// ScoringEEG returns a frontal, a central and an occipital EEG where the
// recording has more than those, else every EEG.
func (r *Recording) ScoringEEG() []Signal {
	const most = len(regionSignals)
	var signals []Signal
	for region := range regionSignals {
		if s, ok := r.EEGOver(Region(region)); ok {
			signals = append(signals, s)
		}
	}
	all := r.WithRole(EEG)
	switch {
	case len(signals) == 0 && r.IsNumberedCap():
		return all[:min(len(all), most)]
	case len(signals) == 0 || len(all) <= most && len(r.leads) == 0:
		return all
	}
	return eachOnce(signals)
}

func (r *Recording) hasElectrode(electrode string) bool {
	return slices.ContainsFunc(r.Channels, func(c Channel) bool {
		plus, minus := Electrodes(c.Label)
		return plus == electrode || minus == electrode
	})
}
