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
	"huso/internal/i18n"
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
}

// ByStage is a figure for each of W, N1, N2, N3 and R.
type ByStage map[string]number.Figure

// ByPosition is a figure for each of supine, left, right, prone and upright.
type ByPosition map[string]number.Figure

// Summary is a night's figures. An undefined one is null in JSON.
type Summary struct {
	Synthetic bool       `json:"synthetic"`
	HomeTest  bool       `json:"home_test"` // there are no stages
	Sleep     Sleep      `json:"sleep"`
	Arousals  Arousals   `json:"arousals"`
	Breathing Breathing  `json:"breathing"`
	Oxygen    Oxygen     `json:"oxygen"`
	Heart     Heart      `json:"heart"`
	Positions ByPosition `json:"position_min"` // in sleep; in a home test, in the period
	Legs      Legs       `json:"legs"`
	Spindles  Spindles   `json:"spindles"`
	// ByChannel is each channel's own spindles a minute of N2 and N3.
	ByChannel  map[string]number.Figure `json:"spindle_density_by_channel"`
	Coupling   Coupling                 `json:"coupling"`
	Power      Power                    `json:"power"`
	Unreviewed int                      `json:"unreviewed"` // the passes' candidates and suggested stages that are counted
	Scorers    []string                 `json:"scorers"`
	Detectors  []string                 `json:"detectors"` // with method, model and settings
	// NotCounted has, by label, what looks like a stage or an event and enters no figure.
	NotCounted map[string]int `json:"not_counted"`
	Basis      Basis          `json:"basis"`
	// Reasons says, by JSON path, why a figure or a group of them is null.
	Reasons map[string]string `json:"reasons"`
	// Parts are the two parts of a split night.
	Parts []Part `json:"parts,omitempty"`
	About About  `json:"about"`

	// Period is the time that is counted.
	Period recording.Span `json:"-"`
	night  *night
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
	typed := app.ParticularsIn(file.Settings)
	o.PLMRules = cmp.Or(o.PLMRules, app.PLMRulesIn(file.Settings))
	o.HypopneaRule = cmp.Or(o.HypopneaRule, typed.HypopneaRule)
	o.Split = cmp.Or(o.Split, typed.Split)
	n := newNight(file, o)
	whole := n.part()
	s := Summary{
		Synthetic: file.Synthetic, HomeTest: n.atHome(), Period: n.period, night: n, NotCounted: file.NotCounted(), Reasons: n.reasons,
		Sleep: whole.Sleep, Arousals: whole.Arousals, Breathing: whole.Breathing, Oxygen: whole.Oxygen, Heart: whole.Heart,
		Positions: whole.Positions, Legs: whole.Legs, Spindles: n.spindles(), Coupling: n.coupling(), Power: n.power(),
		About: About{Laboratory: typed.Laboratory, Study: typed.Study, Comments: typed.Comments, Signature: app.SignatureOf(file)},
	}
	if o.Patient && typed.Patient != (app.Patient{}) {
		s.About.Patient = &typed.Patient
	}
	if o.Split > n.period.Start && o.Split < n.period.End {
		before := recording.Span{Start: n.period.Start, End: o.Split}
		after := recording.Span{Start: o.Split, End: n.period.End}
		s.Parts = []Part{n.over(before, true).part(), n.over(after, true).part()}
	}
	n.because("parts", o.Split != 0 && s.Parts == nil, i18n.Later("the time of the split lies outside the night"))
	s.addBasis()
	return s
}

func (n *night) part() Part {
	p := Part{From: number.Figure(n.period.Start.Seconds()), To: number.Figure(n.period.End.Seconds())}
	events := n.breathingEvents()
	p.Sleep = n.sleepFigures()
	p.Arousals = n.arousals()
	p.Breathing = n.breathing(events)
	p.Oxygen = n.oxygen(events)
	p.Heart = n.heart()
	p.Positions = n.positionMinutes()
	p.Legs = n.legs(n.options.PLMRules)
	p.Breathing.Arousals, p.Breathing.ArousalIndex = p.Arousals.counted, p.Arousals.Index
	p.Breathing.Desaturations = p.Oxygen.marked
	p.Breathing.Shallow = p.Oxygen.shallow
	p.Breathing.DesaturationIndex = unknown
	if n.scored(annotations.Desaturation) {
		p.Breathing.DesaturationIndex = p.Oxygen.ODI3
	}
	return p
}
