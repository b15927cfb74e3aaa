package report

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// Section is some figures as a person reads them.
type Section struct {
	Title string
	Rows  [][2]string // a name and a value
}

const dash = "–"

// Formats of figures with their units.
const (
	inMinutes = "%.1f min"
	perHour   = "%.1f /h"
	perMinute = "%.2f /min"
	inPercent = "%.1f %%"
	whole     = "%.0f"
)

func worded(f app.Figure, format string) string {
	if !isKnown(f) {
		return dash
	}
	return fmt.Sprintf(format, float64(f))
}

// add leaves out a figure that cannot be had; Notes gives the reason.
func (s *Section) add(name string, f app.Figure, format string) {
	if isKnown(f) {
		s.Rows = append(s.Rows, [2]string{name, worded(f, format)})
	}
}

// Sections words the figures, leaving out those with nothing to say.
func (s Summary) Sections() []Section {
	all := []Section{
		s.sleepSection(), s.breathingSection(), s.oxygenSection(), s.heartSection(), s.arousalSection(),
		s.legSection(), s.spindleSection(), s.screeningSection(),
	}
	return slices.DeleteFunc(all, func(section Section) bool { return len(section.Rows) == 0 })
}

func (s Summary) sleepSection() Section {
	section, f := Section{Title: i18n.T("Sleep")}, s.Sleep
	for i, at := range []app.Figure{f.LightsOff, f.LightsOn} {
		if name := viewer.TypeName([]annotations.Type{annotations.LightsOff, annotations.LightsOn}[i]); isKnown(at) {
			section.Rows = append(section.Rows, [2]string{name, s.clock(recording.Seconds(float64(at)))})
		}
	}
	if s.HomeTest {
		section.Title = i18n.T("Recording")
		f.TRT = knownIf(s.Period.Length() > 0, s.Period.Length().Minutes())
	}
	section.add(i18n.T("Recording time"), f.TRT, inMinutes)
	section.add(i18n.T("Monitoring time"), knownIf(s.Breathing.events.scored, float64(s.Breathing.Monitoring)), inMinutes)
	section.add(i18n.T("Sleep time"), f.TST, inMinutes)
	section.add(i18n.T("Efficiency"), f.Efficiency, inPercent)
	section.add(i18n.T("Sleep latency"), f.Latency, inMinutes)
	section.add(i18n.T("REM latency"), f.REMLatency, inMinutes)
	section.add(i18n.T("Wake after sleep onset"), f.WASO, inMinutes)
	section.add(i18n.T("Awakenings"), f.Awakenings, whole)
	section.add(i18n.T("Unscored"), knownIf(f.Unscored > 0, float64(f.Unscored)), inMinutes)
	section.add(i18n.T("Not recorded"), knownIf(f.NotRecorded > 0, float64(f.NotRecorded)), inMinutes)
	return section
}

func (s Summary) clock(t time.Duration) string { return viewer.Clock(s.night.file.Start, t) }

// indexName is never AHI for a home test.
func (s Summary) indexName() string {
	if s.HomeTest {
		return i18n.T("REI")
	}
	return i18n.T("AHI")
}

// RuleName returns a hypopnea rule as a person reads it.
func RuleName(rule int) string {
	if rule == 4 {
		return i18n.T("4% desaturation")
	}
	return i18n.T("3% or arousal")
}

func (s Summary) breathingSection() Section {
	section := Section{Title: i18n.T("Breathing")}
	b := s.Breathing
	index := s.indexName()
	for _, rule := range []int{b.Rule, 7 - b.Rule} {
		figure := b.ByRule[rule]
		if rule == b.Rule {
			figure = b.index()
		}
		section.add(index+", "+RuleName(rule), figure, perHour)
	}
	section.add(i18n.T("RDI, with RERAs"), b.RDI, perHour)
	section.add(i18n.Tf("%s in R", index), b.InREM, perHour)
	section.add(i18n.Tf("%s outside R", index), b.InNREM, perHour)
	for _, pair := range [][2]app.Figure{{b.Supine, b.NotSupine}, {b.REISupine, b.REINotSupine}} {
		section.add(i18n.Tf("%s supine", index), pair[0], perHour)
		section.add(i18n.Tf("%s not supine", index), pair[1], perHour)
	}
	section.add(i18n.T("Apneas"), knownIf(b.events.scored, b.Apneas), whole)
	section.add(i18n.T("Hypopneas"), knownIf(b.events.scored, b.Hypopneas), whole)
	section.add(i18n.T("RERAs"), knownIf(!s.HomeTest || b.RERAs > 0, float64(b.RERAs)), whole)
	return section
}

func (s Summary) oxygenSection() Section {
	section, o := Section{Title: i18n.T("Oxygen")}, s.Oxygen
	section.add(i18n.T("Mean SpO2"), o.Mean, inPercent)
	section.add(i18n.T("Lowest SpO2"), o.Lowest, "%.0f %%")
	section.add(i18n.T("Time under 90%"), o.Below90, inMinutes)
	section.add(i18n.T("Desaturation index, 3%"), o.ODI3, perHour)
	section.add(i18n.T("Desaturation index, 4%"), o.ODI4, perHour)
	section.add(i18n.T("Hypoxic burden"), o.Burden, "%.1f %%·min/h")
	section.add(i18n.T("Time with a value"), o.Minutes, inMinutes)
	return section
}

func (s Summary) heartSection() Section {
	section := Section{Title: i18n.T("Heart rate")}
	section.add(i18n.T("Mean"), s.Heart.Mean, "%.0f /min")
	section.add(i18n.T("Lowest"), s.Heart.Lowest, "%.0f /min")
	section.add(i18n.T("Highest"), s.Heart.Highest, "%.0f /min")
	return section
}

func (s Summary) arousalSection() Section {
	section := Section{Title: i18n.T("Arousals")}
	a := s.Arousals
	section.add(i18n.T("Arousal index"), a.Index, perHour)
	section.add(i18n.T("Arousals"), a.Count, whole)
	for _, cause := range causes {
		if a.ByCause[cause] > 0 && isKnown(a.Index) {
			section.add(fmt.Sprintf("· %s (%.0f)", viewer.CauseName(cause), float64(a.ByCause[cause])), a.IndexByCause[cause], perHour)
		}
	}
	return section
}

func (s Summary) legSection() Section {
	section := Section{Title: i18n.T("Leg movements")}
	l := s.Legs
	if !s.night.scored(annotations.LegMovement) {
		return section
	}
	section.add(l.indexName(), l.Index, perHour)
	section.add(i18n.T("Periodicity index"), l.Periodicity, "%.2f")
	section.add(i18n.T("PLMS with arousal"), l.ArousalIndex, perHour)
	section.add(i18n.T("PLM index awake"), l.WakeIndex, perHour)
	section.add(i18n.T("Movements"), app.Figure(l.Movements), whole)
	section.add(i18n.T("Periodic"), app.Figure(l.PLM), whole)
	section.add(i18n.T("Series"), app.Figure(l.Series), whole)
	section.add(i18n.T("Respiratory-related"), app.Figure(l.Respiratory), whole)
	return section
}

func (l Legs) indexName() string {
	if l.Rules == rules.Classic {
		return i18n.T("PLM per hour recorded")
	}
	return i18n.T("PLMS index")
}

func (s Summary) spindleSection() Section {
	section := Section{Title: i18n.T("Spindles")}
	p := s.Spindles
	if p.Count == 0 {
		return section
	}
	section.add(i18n.T("Density in N2"), p.DensityN2, perMinute)
	section.add(i18n.T("Density in N3"), p.DensityN3, perMinute)
	section.add(i18n.T("Under 13 Hz"), p.SlowDensity, perMinute)
	section.add(i18n.T("From 13 Hz"), p.FastDensity, perMinute)
	for _, channel := range slices.Sorted(maps.Keys(s.ByChannel)) {
		section.add("· "+viewer.OneLine(channel, 24), knownIf(len(s.ByChannel) > 1, float64(s.ByChannel[channel])), perMinute)
	}
	section.add(i18n.T("Mean duration"), p.Duration, "%.2f s")
	section.add(i18n.T("Mean frequency"), p.Frequency, "%.1f Hz")
	section.add(i18n.T("Mean amplitude"), p.Amplitude, "%.0f µV")
	section.add(i18n.T("In a slow wave"), 100*s.Coupling.Share, "%.0f %%")
	if s.Coupling.WorthShowing() {
		section.add(i18n.T("Their mean phase"), s.Coupling.Phase, "%.0f°")
		section.add(i18n.T("Strength of coupling"), s.Coupling.Strength, "%.2f")
	}
	return section
}

func (s Summary) screeningSection() Section {
	section := Section{Title: i18n.T("Screening from heart rate, not a diagnosis")}
	b := s.Breathing
	if b.events.scored || !s.night.scored(annotations.ApneaMinute) {
		return section
	}
	section.add(i18n.T("Apnea minutes"), app.Figure(b.ApneaMinutes), whole)
	if b.Suspect != nil && *b.Suspect {
		section.Rows = append(section.Rows, [2]string{i18n.T("The night is"), i18n.T("suspect")})
	} else if b.Suspect != nil {
		section.Rows = append(section.Rows, [2]string{i18n.T("The night is"), i18n.T("not suspect")})
	}
	return section
}
