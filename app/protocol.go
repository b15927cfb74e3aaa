package app

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/internal/i18n"
	"huso/recording"
)

// Kind is the kind of a study, as flags and files name it.
type Kind string

// The kinds.
const (
	Night      Kind = "night"
	HomeTest   Kind = "home"
	SplitNight Kind = "split"
	Titration  Kind = "titration"
	MSLT       Kind = "mslt"
	MWT        Kind = "mwt"
)

// Kinds lists them.
var Kinds = []Kind{Night, HomeTest, SplitNight, Titration, MSLT, MWT}

var kindNames = map[Kind]string{
	Night: i18n.Later("Night"), HomeTest: i18n.Later("Home test"), SplitNight: i18n.Later("Split night"),
	Titration: i18n.Later("Titration"), MSLT: i18n.Later("MSLT"), MWT: i18n.Later("MWT"),
}

// Name returns the kind as a person reads it.
func (k Kind) Name() string { return i18n.T(kindNames[k]) }

// Staged reports whether stages belong to a study of this kind.
func (k Kind) Staged() bool { return k != HomeTest }

// Naps returns the rules of a kind that has trials, and whether it has.
func (k Kind) Naps() (rules.NapRules, bool) {
	r, has := map[Kind]rules.NapRules{MSLT: rules.MSLT, MWT: rules.MWT}[k]
	return r, has
}

// Titrates reports whether a pressure is sought in a study of this kind.
func (k Kind) Titrates() bool { return k == Titration || k == SplitNight }

// ParseKind reads a kind's name. The empty one leaves the choice to the study.
func ParseKind(name string) (Kind, error) {
	kind := Kind(strings.ToLower(name))
	if kind != "" && !slices.Contains(Kinds, kind) {
		return "", fmt.Errorf("no kind of study %q: choose from %v", name, Kinds)
	}
	return kind, nil
}

// Choice is what a person has said of a study. What it leaves open, Huso proposes.
type Choice struct {
	Kind Kind                `json:"kind,omitempty"`
	Age  annotations.Measure `json:"age,omitzero"` // years
	// AdultRules keeps a teenager to them.
	AdultRules bool `json:"adult_rules,omitempty"`
}

// Over returns the choice, with another's answers to what it leaves open.
func (c Choice) Over(other Choice) Choice {
	return Choice{cmp.Or(c.Kind, other.Kind), cmp.Or(c.Age, other.Age), c.AdultRules || other.AdultRules && !c.Age.Known}
}

// OldestAge is the most years that are taken for an age.
const OldestAge = 120

// AdultAge is that from which the adult rules hold.
const AdultAge = rules.AdultAge

// Protocol says what a study is, and so which time and which marks are counted.
type Protocol struct {
	Kind Kind
	Age  annotations.Measure
	// Proposed says that no person chose the kind.
	Proposed bool
	// Split is where a second part starts, or 0.
	Split      time.Duration
	AdultRules bool
}

// Child reports whether the children's rules hold.
func (p Protocol) Child() bool {
	return p.Age.Known && p.Age.Value < AdultAge && (!p.AdultRules || p.Age.Value < rules.AdultRulesFrom)
}

const (
	chosenKey   = "chosen_protocol"
	proposedKey = "proposed_kind"
)

// ProtocolOf returns a scoring's: as flags say, else as a person chose, else as Huso proposed or now does. r may be nil.
func ProtocolOf(file formats.File, r *recording.Recording, flags Choice, split time.Duration) Protocol {
	choice := flags.Over(decoded[Choice](file.Settings[chosenKey]))
	p := Protocol{Kind: choice.Kind, Age: choice.Age, Proposed: choice.Kind == "", Split: split, AdultRules: choice.AdultRules}
	if p.Proposed {
		p.Kind = Kind(file.Settings[proposedKey])
	}
	if !slices.Contains(Kinds, p.Kind) {
		p.Kind = proposeKind(file.Settings, slices.Concat(file.Marks, file.LeftOut), r, file.Duration)
	}
	if flags.Kind != Night { // which asks for the night whole
		p.Split = cmp.Or(split, ParticularsIn(file.Settings).Split)
	}
	if p.Kind == Night && p.Split != 0 {
		p.Kind = SplitNight
	}
	return p
}

// proposeKind goes by the channels, and without an EEG by whether the sleep was staged elsewhere.
func proposeKind(settings map[string]string, marks []annotations.Mark, r *recording.Recording, length time.Duration) Kind {
	switch {
	case settings[skippedKey+StagesPass.ID] == "true":
		return HomeTest
	case r != nil && len(r.WithRole(recording.EEG)) > 0, holdsAHypnogram(marks, length), r == nil && stagesHoldEveryEvent(marks):
		return Night
	case r != nil && len(r.WithRole(recording.Other)) == len(r.Channels): // nothing speaks against an EEG
		return Night
	}
	return HomeTest
}

// stagesHoldEveryEvent is true of an excerpt: some epochs, and no breathing event outside them.
func stagesHoldEveryEvent(marks []annotations.Mark) bool {
	stages := annotations.NewHypnogram(marks)
	return len(stages.Stages) > 0 && !slices.ContainsFunc(marks, func(m annotations.Mark) bool {
		return m.Type.IsRespiratory() && stages.At(m.Onset) == annotations.Unscored
	})
}

// holdsAHypnogram tells a night that was staged from a home test with some wake marked, or a slip of a key.
func holdsAHypnogram(marks []annotations.Mark, length time.Duration) bool {
	const fewEpochs = 5 * time.Minute
	var staged, asleep time.Duration
	for i := range marks {
		m := &marks[i]
		length = max(length, m.End())
		if stage := m.Type.Stage(); stage != annotations.Unscored && m.State != annotations.Rejected {
			staged += m.Duration
			if stage.Asleep() {
				asleep += m.Duration
			}
		}
	}
	return asleep > fewEpochs || asleep > 0 && 4*staged >= length || staged > 0 && 10*staged >= 9*length
}

// Protocol returns this study's.
func (s *Study) Protocol() Protocol {
	return ProtocolOf(formats.File{Settings: s.settings}, s.Recording, Choice{}, 0)
}

// Choose stores what a person says of the study. A night is whole again; a split one keeps the time of its split.
func (s *Study) Choose(c Choice) {
	s.together(func() {
		if p := s.Particulars(); c.Kind == Night && p.Split != 0 {
			p.Split = 0
			setSetting(s, particularsKey, p)
		}
		if c.Kind == SplitNight { // the time of the split is what makes it one
			c.Kind = Night
		}
		setSetting(s, chosenKey, c.Over(setting[Choice](s, chosenKey)))
	})
	s.OnMarks()
}

// ForgetAge takes back the age that was given.
func (s *Study) ForgetAge() {
	setSetting(s, chosenKey, Choice{Kind: setting[Choice](s, chosenKey).Kind})
	s.OnMarks()
}

// proposeProtocol is for a study that is opened for the first time. The proposal is stored with the first change.
func (s *Study) proposeProtocol() {
	if s.settings[proposedKey] == "" {
		var marks []annotations.Mark
		for _, scoring := range s.scorings {
			marks = append(marks, scoring.All(annotations.StageTypes...)...)
		}
		s.setLater(proposedKey, string(cmp.Or(s.recipe.Kind, proposeKind(s.settings, marks, s.Recording, s.Recording.Duration))))
	}
}

// reviseProposal makes a night of a proposed home test that has been given a hypnogram or an EEG.
func (s *Study) reviseProposal(marks []annotations.Mark) {
	proposedHome := Kind(s.settings[proposedKey]) == HomeTest && s.recipe.Kind == ""
	if proposedHome && proposeKind(s.settings, marks, s.Recording, s.Recording.Duration) == Night {
		s.setSettings(map[string]string{proposedKey: string(Night)})
	}
}

// ParseAge reads a number of years.
func ParseAge(text string) (annotations.Measure, error) {
	years, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if err != nil || !(years >= 0 && years <= OldestAge) {
		return annotations.Measure{}, fmt.Errorf("%q is not an age: give the years, from 0 to %d", text, OldestAge)
	}
	return annotations.Known(years), nil
}

// Broken returns the rule that a mark breaks, by the sleeper's age, or nothing.
func (s *Study) Broken(m *annotations.Mark, filter annotations.Filter) rules.Rule {
	if m.Type.Kin()[0] == annotations.Apnea && s.Protocol().Child() {
		return rules.BrokenInAChild(s.Scoring, m, filter)
	}
	return rules.Broken(s.Scoring, m, filter)
}
