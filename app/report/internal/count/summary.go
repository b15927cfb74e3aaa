// Package count works out a night's figures. It words and draws nothing.
package count

import (
	"cmp"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/internal/number"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/internal/release"
	"huso/recording"
)

// Options say how to count.
type Options struct {
	PLMRules  rules.PLMRules // empty for the scoring file's choice, or else the default
	WholeFile bool           // ignore lights off and on
	// HypopneaRule is 3 (3% or an arousal) or 4, and Split where a second part starts. At 0 the scoring file chooses.
	HypopneaRule int
	Split        time.Duration
	// Signals is nil where the recording is not at hand.
	Signals *Signals
	// Patient lets in the patient's details.
	Patient bool
	// Choice overrules the study's kind and age.
	Choice app.Choice
	// House may be nil.
	House *prefs.House
}

// ByStage is a figure for each of W, N1, N2, N3 and R.
type ByStage map[string]number.Figure

// ByPosition is a figure for each of supine, left, right, prone and upright.
type ByPosition map[string]number.Figure

// Summary is a night's figures. An undefined one is null in JSON.
type Summary struct {
	Synthetic bool     `json:"synthetic"`
	Version   string   `json:"version"` // Huso's
	Protocol  Protocol `json:"protocol"`
	HomeTest  bool     `json:"home_test"`
	// Checks are what a reader should know before trusting a figure. A clean night has none.
	Checks    []Check    `json:"checks"`
	Sleep     Sleep      `json:"sleep"`
	Arousals  Arousals   `json:"arousals"`
	Breathing Breathing  `json:"breathing"`
	Oxygen    Oxygen     `json:"oxygen"`
	Heart     Heart      `json:"heart"`
	CO2       CO2        `json:"co2"`
	Snoring   Snoring    `json:"snoring"`
	Atonia    Atonia     `json:"atonia"`
	Naps      Naps       `json:"naps"`
	Titration []Level    `json:"titration"`
	Positions ByPosition `json:"position_min"` // in sleep; in a home test, in the period
	Legs      Legs       `json:"legs"`
	Spindles  Spindles   `json:"spindles"`
	// ByChannel is each channel's own spindles a minute of N2 and N3.
	ByChannel  map[string]number.Figure       `json:"spindle_density_by_channel"`
	Coupling   Coupling                       `json:"coupling"`
	Power      Power                          `json:"power"`
	Unreviewed int                            `json:"unreviewed"` // the passes' candidates and suggested stages that are counted
	Scorers    []string                       `json:"scorers"`
	Detectors  []string                       `json:"detectors"` // with method, model and settings
	Precision  map[annotations.Type]Precision `json:"sampled_precision"`
	// NotCounted has, by label, what looks like a stage or an event and enters no figure.
	NotCounted map[string]int `json:"not_counted"`
	Ledger     Ledger         `json:"ledger"`
	Basis      Basis          `json:"basis"`
	// Reasons says, by JSON path, why a figure or a group of them is null.
	Reasons map[string]string `json:"reasons"`
	// Parts are the two parts of a split night.
	Parts []Part `json:"parts,omitempty"`
	About About  `json:"about"`
	// Amendments say why the study was opened again after it was signed.
	Amendments []app.Amendment `json:"amendments,omitempty"`

	// Period is the time that is counted.
	Period   recording.Span `json:"-"`
	night    *night
	spindles []annotations.Mark
}

// Protocol is what the study was counted as.
type Protocol struct {
	Kind app.Kind      `json:"kind"`
	Age  number.Figure `json:"age"`
	// Proposed says that no person chose the kind.
	Proposed bool     `json:"proposed"`
	Passes   []string `json:"passes"`
	// Children says that their rules hold.
	Children bool `json:"childrens_rules"`
}

// Part is the figures of one part of a split night.
type Part struct {
	From      number.Figure `json:"from_s"`
	To        number.Figure `json:"to_s"`
	Sleep     Sleep         `json:"sleep"`
	Arousals  Arousals      `json:"arousals"`
	Breathing Breathing     `json:"breathing"`
	Oxygen    Oxygen        `json:"oxygen"`
	Heart     Heart         `json:"heart"`
	Positions ByPosition    `json:"position_min"`
	Legs      Legs          `json:"legs"`
	Ledger    Ledger        `json:"-"`
}

// About is what people have typed, and who signed.
type About struct {
	Laboratory string         `json:"laboratory"`
	Study      string         `json:"study"`
	Comments   string         `json:"comments"`
	Patient    *app.Patient   `json:"patient,omitempty"`
	Signature  *app.Signature `json:"signed"`
}

// Summarise counts a scoring whose marks have been through an annotations.Filter.
func Summarise(file formats.File, o Options) Summary {
	s := figuresOf(file, o)
	n := s.night
	s.Coupling = n.coupling(s.spindles)
	s.Power = n.power()
	s.NotCounted = file.NotCounted()
	s.Precision = precisionsIn(file)
	s.Checks = s.check()
	typed := app.ParticularsIn(file.Settings)
	s.About = About{Laboratory: typed.Laboratory, Study: typed.Study, Comments: typed.Comments, Signature: s.signature(o)}
	if o.Patient && typed.Patient != (app.Patient{}) {
		s.About.Patient = &typed.Patient
	}
	s.Amendments = app.AmendmentsOf(file)
	return s
}

// figuresOf is the part of a summary that a check or a signature compares with another count.
func figuresOf(file formats.File, o Options) Summary {
	o.PLMRules = cmp.Or(o.PLMRules, app.PLMRulesIn(file.Settings))
	o.HypopneaRule = cmp.Or(o.HypopneaRule, app.ParticularsIn(file.Settings).HypopneaRule)
	n := newNight(file, o)
	n.options.Split = n.protocol.Split
	breathing := n.scoredBreathing()
	whole := n.part(breathing)
	spindles := n.countedSpindles()
	s := Summary{
		Synthetic: file.Synthetic, Version: release.Name(), Protocol: n.describeProtocol(), HomeTest: n.protocol.Kind == app.HomeTest,
		Sleep: whole.Sleep, Arousals: whole.Arousals, Breathing: whole.Breathing, Oxygen: whole.Oxygen, Heart: whole.Heart,
		Positions: whole.Positions, Legs: whole.Legs, Spindles: n.spindles(spindles), ByChannel: spindles.densityByChannel(),
		Ledger: whole.Ledger, Reasons: n.reasons, Period: n.period, night: n, spindles: spindles.once,
	}
	s.Ledger.Spindles = spindles.account
	s.CO2, s.Snoring, s.Atonia = n.co2(), n.snoring(), n.atonia()
	s.addNaps()
	s.addTitration()
	if split := n.protocol.Split; split > n.period.Start && split < n.period.End {
		for _, side := range []recording.Span{{Start: forever.Start, End: split}, {Start: split, End: forever.End}} {
			s.Parts = append(s.Parts, n.over(n.period.Intersect(side), n.lights.Intersect(side)).part(breathing))
		}
	}
	n.because("parts", n.protocol.Split != 0 && s.Parts == nil, i18n.Later("the time of the split lies outside the night"))
	n.because("parts", n.protocol.Kind == app.SplitNight && s.Parts == nil, i18n.Later("the time of the split is not given"))
	s.addBasis(breathing)
	return s
}

func (n *night) describeProtocol() Protocol {
	p := Protocol{
		Kind:     n.protocol.Kind,
		Age:      number.KnownIf(n.protocol.Age.Known, n.protocol.Age.Value),
		Proposed: n.protocol.Proposed,
		Passes:   []string{},
		Children: n.protocol.Child(),
	}
	for _, pass := range app.Passes {
		if pass == app.StagesPass && n.staged || pass != app.StagesPass && n.scored(pass.Types[0]) {
			p.Passes = append(p.Passes, pass.ID)
		}
	}
	return p
}

func (n *night) part(s scoredBreathing) Part {
	p := Part{From: number.Figure(n.period.Start.Seconds()), To: number.Figure(n.period.End.Seconds())}
	p.Sleep = n.sleepFigures()
	p.Arousals = n.arousals()
	p.Breathing = n.breathing(s)
	p.Oxygen, p.Ledger.Oxygen = n.oxygen(p.Breathing.events)
	p.Heart = n.heart()
	p.Positions = n.positionMinutes()
	p.Legs, p.Ledger.Legs = n.legs(n.options.PLMRules)
	p.Ledger.Breathing = p.Breathing.events.account
	p.Ledger.Arousals = p.Arousals.account

	// Release 0.1.0 gave these under breathing.
	b := &p.Breathing
	b.Arousals, b.ArousalIndex = len(p.Arousals.marks), p.Arousals.Index
	b.Desaturations, b.Shallow, b.DesaturationIndex = p.Oxygen.marked, p.Oxygen.shallow, p.Oxygen.ODI3
	if !n.scored(annotations.Arousal) {
		b.nulls = append(b.nulls, "arousals")
	}
	if !n.scored(annotations.Desaturation) && n.saturation == nil {
		b.nulls = append(b.nulls, "desaturations", "shallow_desaturations")
	}
	if !n.scored(annotations.ApneaMinute) {
		b.nulls = append(b.nulls, "apnea_minutes")
	}
	return p
}
