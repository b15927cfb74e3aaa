package layout

import (
	"fmt"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/internal/number"
	"huso/app/report/internal/count"
	"huso/internal/i18n"
	"huso/viewer"
)

// Caution says what a reader must know before trusting the figures, or nothing.
func (s Report) Caution() string {
	var said []string
	if s.Synthetic {
		said = append(said, i18n.T("Synthetic night: no person was recorded."))
	}
	if signed := s.About.Signature; signed != nil && signed.Changed {
		said = append(said, i18n.T("Not signed: changed after signing."))
	}
	if len(s.Checks) > 0 {
		said = append(said, i18n.Tf("Checks to read: %d.", len(s.Checks)))
	}
	if s.Unreviewed > 0 {
		said = append(said, i18n.Tf("Not fully reviewed: %d automatic marks and stages are counted.", s.Unreviewed))
	}
	if len(s.NotCounted) > 0 {
		const mostLabels = 6
		said = append(said, i18n.Tf("Not counted: %s.", formats.ListCounts(s.NotCounted, mostLabels)))
	}
	return strings.Join(said, " ")
}

// Warnings says, in English, which marks break a rule and what was done with them, and which choices could not be followed.
func (s Report) Warnings() (said []string) {
	addIf := func(holds bool, text string) {
		if holds {
			said = append(said, text)
		}
	}
	b := s.Basis
	addIf(b.TooShort > 0 && s.Protocol.Children, fmt.Sprintf("breathing events under 1 s are not counted: %d", b.TooShort))
	addIf(b.TooShort > 0 && !s.Protocol.Children, fmt.Sprintf("breathing events under 5 s are not counted: %d", b.TooShort))
	addIf(b.Overlapping > 0, fmt.Sprintf("events that overlap another of their kind are counted with it: %d", b.Overlapping))
	addIf(
		b.LightsReversed && !s.Options().WholeFile,
		fmt.Sprintf("lights on, at %.0f s, comes before lights off and is ignored", float64(s.Sleep.LightsOn)),
	)
	asked := s.Options().HypopneaRule
	addIf(
		asked != 0 && asked != s.Breathing.Rule,
		fmt.Sprintf("the hypopnea rule of %d points cannot be applied, so that of %d is", asked, s.Breathing.Rule),
	)
	addIf(b.NotRecorded > 0, fmt.Sprintf("events that lie where nothing was recorded are not counted: %d", b.NotRecorded))
	addIf(b.Unstaged > 0 && s.Staged(), fmt.Sprintf("breathing events that lie outside the staged time are not counted: %d", b.Unstaged))
	addIf(
		b.Unstaged > 0 && !s.Staged() && s.Protocol.Proposed,
		fmt.Sprintf("%d events lie outside the staged time, so this is counted as a home test", b.Unstaged),
	)
	addIf(b.StagesIgnored > 0, fmt.Sprintf("a home test has no stages, so epochs scored as sleep are ignored: %d", b.StagesIgnored))
	addIf(s.Reasons["parts"] != "" && s.Options().Split == 0, i18n.Later("the night is not split: the time of the split is not given"))
	addIf(
		s.Reasons["parts"] != "" && s.Options().Split != 0,
		fmt.Sprintf("the night is not split: %.0f s lies outside it", s.Options().Split.Seconds()),
	)
	return said
}

// OutsideTheLights says, in English, how much sleep is scored there, if any is.
func (s Report) OutsideTheLights() []string {
	if minutes := float64(s.Basis.SleepOutside); minutes >= 0.05 {
		return []string{fmt.Sprintf("%.1f min of sleep lie outside the lights, and are not counted", minutes)}
	}
	return nil
}

// Notes says what the figures rest on, and why any cannot be had.
func (s Report) Notes() []string {
	said := slices.Concat([]string{s.protocolNote()}, s.otherNotes(), s.reviewNotes(), s.sensorNotes())
	for _, warning := range append(s.Warnings(), s.OutsideTheLights()...) {
		text := []rune(i18n.Message(warning))
		said = append(said, strings.ToUpper(string(text[:1]))+string(text[1:])+".")
	}
	if s.Basis.Short > 0 {
		said = append(said, i18n.Tf("Breathing events marked a little under 10 s are counted: %d.", s.Basis.Short))
	}
	if s.Breathing.Shallow > 0 {
		said = append(said, i18n.Tf("Desaturations under 3 points are not counted: %d.", s.Breathing.Shallow))
	}
	if s.Spindles.Unmeasured > 0 && s.Spindles.SlowDensity.Known() {
		said = append(said, i18n.Tf("Spindles with no frequency are neither slow nor fast: %d.", s.Spindles.Unmeasured))
	}
	if s.UsualBurdenWindow() {
		said = append(
			said,
			i18n.T(
				"No dip was found in the SpO2 after the average event, so the hypoxic burden has the usual window, from 5 s before its end to 45 s after.",
			),
		)
	}
	if len(s.NotCounted) > 0 {
		said = append(said, i18n.Tf("Not counted: %s.", formats.ListCounts(s.NotCounted, 30)))
	}
	if s.Scored(annotations.BreathingTypes...) {
		said = append(said, i18n.Tf("Hypopnea rule: %s.", rules.HypopneasBy(float64(s.Breathing.Rule)).Name()))
	}
	if s.Legs.Movements > 0 {
		said = append(said, i18n.Tf("Leg movements follow the rules %s.", s.Legs.Rules.Name()))
	}
	return append(said, s.missingNotes()...)
}

func (s Report) protocolNote() string {
	text := i18n.Tf("Kind of study: %s.", s.Protocol.Kind.Name())
	if s.Protocol.Proposed {
		text = i18n.Tf("Kind of study: %s, as Huso proposed.", s.Protocol.Kind.Name())
	}
	if s.Protocol.Age.Known() {
		text += " " + i18n.Tf("Age: %g years.", float64(s.Protocol.Age))
	}
	if s.Protocol.Kind.Staged() && !s.Staged() {
		text += " " + i18n.T("No stages are scored, so the figures are per hour of monitoring.")
	}
	return text
}

func (s Report) reviewNotes() (said []string) {
	var passes []string
	for _, pass := range app.Passes {
		if p := s.Basis.Review[pass.ID]; p.Counted+p.NotLookedAt > 0 {
			passes = append(passes, i18n.Tf("%s %d of %d", i18n.T(pass.Title), p.Reviewed, p.Counted+p.NotLookedAt))
		}
	}
	if len(passes) > 0 {
		said = append(said, i18n.Tf("Reviewed by a person, or imported: %s.", strings.Join(passes, "; ")))
	}
	for _, t := range app.GalleryTypes {
		if p := s.Precision[t]; p.Sample > 0 {
			said = append(said, i18n.Tf("%s: in a random sample of %d, the detector's precision is %.2f (95%% interval %.2f to %.2f).",
				viewer.TypeName(t), p.Sample, float64(p.Share), float64(p.Low), float64(p.High)))
		}
	}
	if len(s.Scorers) > 0 {
		said = append(said, i18n.Tf("Scorers: %s.", strings.Join(s.Scorers, ", ")))
	}
	return said
}

func subjectName(subject annotations.Subject) string {
	return map[annotations.Subject]string{
		annotations.OfEEG: i18n.T("EEG"), annotations.OfBreathing: i18n.T("Breathing"), annotations.OfOxygen: i18n.T("Oxygen"), annotations.OfLegs: i18n.T("Legs"),
	}[subject]
}

func (s Report) sensorNotes() (said []string) {
	var used []string
	for _, group := range append(slices.Clone(app.Passes), &app.Pass{ID: string(annotations.OfOxygen), Title: i18n.Later("Oxygen")}) {
		if marks := s.Basis.Sensors[group.ID]; len(marks) > 0 {
			used = append(used, i18n.T(group.Title)+" "+formats.ListCounts(marks, 6))
		}
	}
	if len(used) > 0 {
		said = append(said, i18n.Tf("Sensors, with the marks on each: %s.", strings.Join(used, "; ")))
	}
	if s.Basis.Heart != "" {
		said = append(said, i18n.Tf("The heart rate is from %s.", s.Basis.Heart))
	}
	gaps := number.KnownIf(s.Sleep.NotRecorded > 0, float64(s.Sleep.NotRecorded))
	if gaps.Known() {
		said = append(said, i18n.Tf("%s of the night were not recorded, and leave the indices' hours.", worded(gaps, inMinutes)))
	}
	for _, subject := range count.Subjects {
		if lost := s.Basis.Unjudged[subject]; lost >= 0.05 && !(lost < gaps+0.05) {
			said = append(
				said,
				i18n.Tf("%s: %s could not be judged, and leave the indices' hours.", subjectName(subject), worded(lost, inMinutes)),
			)
		}
	}
	if len(s.Basis.WithoutUnit) > 0 {
		said = append(
			said,
			i18n.Tf("No unit is stated for %s, so no amplitude or power is given.", strings.Join(s.Basis.WithoutUnit, ", ")),
		)
	}
	return said
}

// missingNotes groups the figures that cannot be had by their reason. A home test is not asked for what needs an EEG.
func (s Report) missingNotes() (said []string) {
	type figure struct {
		path, name string
		needsEEG   bool
	}
	var reasons []string
	names := map[string][]string{}
	for _, f := range []figure{
		{"sleep", i18n.T("Sleep"), false},
		{"sleep.sleep_latency_min", i18n.T("Sleep latency"), true},
		{"sleep.rem_latency_min", i18n.T("REM latency"), true},
		{"sleep.stage_min", i18n.T("The depth of sleep"), true},
		{"breathing", i18n.T("Breathing"), false},
		{"breathing.rdi", i18n.T("RDI, with RERAs"), true},
		{"breathing.ahi_rem", i18n.Tf("%s in R", s.indexName()), true},
		{"breathing.by_rule.3", s.indexName() + ", " + rules.ThreePercentOrArousal.Name(), false},
		{"breathing.by_rule.4", s.indexName() + ", " + rules.FourPercent.Name(), false},
		{"breathing.ahi_supine", i18n.Tf("%s supine", s.indexName()), false},
		{"breathing.ahi_nonsupine", i18n.Tf("%s not supine", s.indexName()), false},
		{"oxygen", i18n.T("Oxygen"), false},
		{"oxygen.odi3", i18n.T("Desaturation index, 3%"), false},
		{"oxygen.odi4", i18n.T("Desaturation index, 4%"), false},
		{"oxygen.hypoxic_burden", i18n.T("Hypoxic burden"), false},
		{"heart", i18n.T("Heart rate"), false},
		{"co2", "CO2", false},
		{"co2.hypoventilation", i18n.T("Hypoventilation"), false},
		{"atonia", i18n.T("REM atonia"), true},
		{"naps", i18n.T("Mean latency"), false},
		{"titration", i18n.T("By pressure, cmH2O"), false},
		{"position_min", i18n.T("Body position"), false},
		{"arousals", i18n.T("Arousals"), true},
		{"legs", i18n.T("Leg movements"), s.Legs.Movements == 0},
		{"breathing.screening_suspect", i18n.T("Screening from heart rate"), false},
	} {
		_, naps := s.Protocol.Kind.Naps()
		if reason := s.Reasons[f.path]; reason != "" && (!naps || f.path == "naps") && (!f.needsEEG || s.Staged()) {
			names[reason] = append(names[reason], f.name)
			if len(names[reason]) == 1 {
				reasons = append(reasons, reason)
			}
		}
	}
	for _, reason := range reasons {
		said = append(said, i18n.Tf("Not given: %s (%s).", strings.Join(names[reason], "; "), i18n.T(reason)))
	}
	return said
}
