package recording

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Place is a part of the sleep montage for which a person can choose the signal.
type Place string

// The places. Their names are stored in scoring files and given to flags.
const (
	FrontalEEG   Place = "frontal"
	CentralEEG   Place = "central"
	OccipitalEEG Place = "occipital"
	LeftEye      Place = "left_eye"
	RightEye     Place = "right_eye"
)

// Places lists them.
var Places = []Place{FrontalEEG, CentralEEG, OccipitalEEG, LeftEye, RightEye}

// ParsePlace reads a place's name.
func ParsePlace(name string) (Place, error) {
	place := Place(strings.ToLower(strings.TrimSpace(name)))
	if !slices.Contains(Places, place) {
		return "", fmt.Errorf("no lead %q; the leads are %v", name, Places)
	}
	return place, nil
}

func (p Place) role() Role {
	if p == LeftEye || p == RightEye {
		return EOG
	}
	return EEG
}

func (r *Recording) chooseLeads(names map[Place]string) error {
	r.leads = map[Place]Signal{}
	for place, name := range names {
		s, err := r.Signal(name)
		if err != nil {
			return err
		}
		s.Role, s.Unplaced = place.role(), false
		r.leads[place] = s
	}
	if (names[LeftEye] == "") != (names[RightEye] == "") {
		return fmt.Errorf("choose both %s and %s, or neither", LeftEye, RightEye)
	}
	return nil
}

// invert takes channels, derivations, or roles for all of their channels.
func (r *Recording) invert(names []string) error {
	r.inverted = nil
	inverted := map[string]bool{}
	for _, name := range names {
		s, err := r.Signal(name)
		signals := []Signal{s}
		if role, notRole := ParseRole(name); err != nil && notRole == nil {
			signals = r.WithRole(role)
		} else if err != nil {
			return err
		}
		for _, s := range signals {
			inverted[s.Name] = true
		}
	}
	r.inverted = inverted
	return nil
}

// IsNumberedCap reports whether the EEG's sites are numbered, so that their names do not say where they lie.
func (r *Recording) IsNumberedCap() bool {
	return slices.ContainsFunc(r.Channels, func(c Channel) bool { return c.Unplaced && c.Role == EEG })
}

// Doubt is why a signal may not be the right one for its place.
type Doubt string

// The doubts.
const (
	Unplaced      Doubt = "unplaced"     // its name does not say where it lies
	Elsewhere     Doubt = "elsewhere"    // it lies over another region
	StandIn       Doubt = "stand_in"     // it is against a site that stands in for a mastoid
	Unreferenced  Doubt = "unreferenced" // its reference is not known
	BipolarLead   Doubt = "bipolar"
	SideNotStated Doubt = "side"
)

// Taken is the signal that serves at a place. Doubt is empty if it is a standard one, or a person chose it.
type Taken struct {
	Place Place
	Name  string
	Doubt Doubt
}

// Montage says what is taken for what. A place that has no signal has no name.
func (r *Recording) Montage() (taken []Taken) {
	for region, signals := range regionSignals {
		s, _ := r.BestEEG(Region(region))
		taken = append(taken, Taken{signals.place, s.Name, r.doubtAbout(s, Region(region))})
	}
	left, right, _ := r.Eyes()
	var doubt Doubt
	if pair, found := r.eyeChannels(); found && pair.guessed {
		doubt = SideNotStated
	}
	return append(taken, Taken{LeftEye, left.Name, doubt}, Taken{RightEye, right.Name, doubt})
}

func (r *Recording) doubtAbout(s Signal, region Region) Doubt {
	signals := regionSignals[region]
	_, minus := Electrodes(s.Name)
	_, own := r.EEGOver(region)
	switch {
	case s.Name == "" || r.leads[signals.place].Read != nil:
		return ""
	case !own && (s.Unplaced || !GivesPosition(s.Name)) && len(r.leads) == 0:
		return Unplaced
	case !own:
		return Elsewhere
	case slices.ContainsFunc(signals.derivations, func(name string) bool { return sameElectrodes(name, s.Name) }):
		return ""
	case isMastoid(minus) && minus[0] != 'm':
		return StandIn
	}
	return map[Reference]Doubt{UnknownReference: Unreferenced, OnTheScalp: BipolarLead}[ReferenceOf(s.Name)]
}

// Inverted returns the names of the signals that are turned over, sorted.
func (r *Recording) Inverted() []string { return slices.Sorted(maps.Keys(r.inverted)) }

// GuessesLeads reports whether there was a choice of leads that the labels did not settle, and that no person has made.
func (r *Recording) GuessesLeads() bool {
	return len(r.leads) == 0 && slices.ContainsFunc(r.Montage(), func(t Taken) bool {
		return t.Doubt == SideNotStated || t.Doubt != "" && t.Doubt != Elsewhere && len(r.WithRole(EEG)) > 1
	})
}
