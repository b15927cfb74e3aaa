package layout

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/internal/number"
	"huso/app/report/internal/count"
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

func worded(f number.Figure, format string) string {
	if !f.Known() {
		return dash
	}
	return fmt.Sprintf(format, float64(f))
}

// add leaves out a figure that cannot be had; Notes gives the reason.
func (s *Section) add(name string, f number.Figure, format string) {
	if f.Known() {
		s.Rows = append(s.Rows, [2]string{name, worded(f, format)})
	}
}

func (s Report) sleepTitle() string {
	if s.Staged() {
		return i18n.T("Sleep")
	}
	return i18n.T("Recording")
}

func (s Report) sleepSection() Section {
	section, f := Section{Title: s.sleepTitle()}, s.Sleep
	for i, at := range []number.Figure{f.LightsOff, f.LightsOn} {
		if name := viewer.TypeName([]annotations.Type{annotations.LightsOff, annotations.LightsOn}[i]); at.Known() {
			section.Rows = append(section.Rows, [2]string{name, s.Clock(recording.Seconds(float64(at)))})
		}
	}
	if !s.Staged() {
		f.TRT = number.KnownIf(s.Period.Length() > 0, s.Period.Length().Minutes())
	}
	section.add(i18n.T("Recording time"), f.TRT, inMinutes)
	section.add(
		i18n.T("Monitoring time"),
		number.KnownIf(s.Scored(annotations.BreathingTypes...), float64(s.Breathing.Monitoring)),
		inMinutes,
	)
	section.add(i18n.T("Sleep time"), f.TST, inMinutes)
	section.add(i18n.T("Efficiency"), f.Efficiency, inPercent)
	section.add(i18n.T("Sleep latency"), f.Latency, inMinutes)
	section.add(i18n.T("REM latency"), f.REMLatency, inMinutes)
	section.add(i18n.T("Wake after sleep onset"), f.WASO, inMinutes)
	section.add(i18n.T("Awakenings"), f.Awakenings, whole)
	section.add(i18n.T("Unscored"), number.KnownIf(f.Unscored > 0, float64(f.Unscored)), inMinutes)
	section.add(i18n.T("Not recorded"), number.KnownIf(f.NotRecorded > 0, float64(f.NotRecorded)), inMinutes)
	return section
}

func (s Report) Clock(t time.Duration) string { return viewer.Clock(s.Start(), t) }

func (s Report) indexName() string { return i18n.T(s.IndexName()) }

func (s Report) breathingSection() Section {
	section := Section{Title: i18n.T("Breathing")}
	b := s.Breathing
	index := s.indexName()
	inForce := rules.HypopneasBy(float64(b.Rule))
	section.add(index+", "+inForce.Name(), s.Index(), perHour)
	for _, other := range rules.HypopneaRules {
		if other != inForce {
			section.add(index+", "+other.Name(), b.ByRule[other.Points], perHour)
		}
	}
	section.add(i18n.T("Apnea index"), b.ApneaIndex, perHour)
	section.add(i18n.T("Central index"), b.CentralIndex, perHour)
	section.add(i18n.Tf("Obstructive %s", index), b.ObstructiveAHI, perHour)
	section.add(viewer.TypeName(annotations.CheyneStokes), number.KnownIf(b.CheyneStokes > 0, b.CheyneStokes), inMinutes)
	section.add(i18n.T("Its cycle"), b.CheyneStokesCycle, "%.0f s")
	section.add(viewer.TypeName(annotations.PeriodicBreathing), b.Periodic, inMinutes)
	section.add(i18n.T("RDI, with RERAs"), b.RDI, perHour)
	section.add(i18n.Tf("%s in R", index), b.InREM, perHour)
	section.add(i18n.Tf("%s outside R", index), b.InNREM, perHour)
	for _, pair := range [][2]number.Figure{{b.Supine, b.NotSupine}, {b.REISupine, b.REINotSupine}} {
		section.add(i18n.Tf("%s supine", index), pair[0], perHour)
		section.add(i18n.Tf("%s not supine", index), pair[1], perHour)
	}
	section.add(i18n.T("Apneas"), number.KnownIf(s.Scored(annotations.BreathingTypes...), b.Apneas), whole)
	section.add(i18n.T("Hypopneas"), number.KnownIf(s.Scored(annotations.BreathingTypes...), b.Hypopneas), whole)
	section.add(i18n.T("RERAs"), number.KnownIf(s.Staged() || b.RERAs > 0, float64(b.RERAs)), whole)
	return section
}

func (s Report) oxygenSection() Section {
	section, o := Section{Title: i18n.T("Oxygen")}, s.Oxygen
	section.add(i18n.T("Mean SpO2"), o.Mean, inPercent)
	section.add(i18n.T("Lowest SpO2"), o.Lowest, "%.0f %%")
	section.add(i18n.T("Time under 90%"), o.Below90, inMinutes)
	section.add(i18n.T("Time at or under 88%"), o.AtOrBelow88, inMinutes)
	section.add(i18n.T("Desaturation index, 3%"), o.ODI3, perHour)
	section.add(i18n.T("Desaturation index, 4%"), o.ODI4, perHour)
	section.add(i18n.T("Hypoxic burden"), o.Burden, "%.1f %%·min/h")
	section.add(i18n.T("Time with a value"), o.Minutes, inMinutes)
	return section
}

func (s Report) heartSection() Section {
	section := Section{Title: i18n.T("Heart rate")}
	section.add(i18n.T("Mean"), s.Heart.Mean, "%.0f /min")
	section.add(i18n.T("Lowest"), s.Heart.Lowest, "%.0f /min")
	section.add(i18n.T("Highest"), s.Heart.Highest, "%.0f /min")
	section.add(i18n.T("Time with a value"), s.Heart.Minutes, inMinutes)
	for i, found := range []number.Figure{s.Heart.Slow, s.Heart.Fast, s.Heart.Pauses} {
		name := viewer.TypeName([]annotations.Type{annotations.Bradycardia, annotations.Tachycardia, annotations.Asystole}[i])
		section.add(name, number.KnownIf(found > 0, found), whole)
	}
	section.add(i18n.T("Longest pause"), number.KnownIf(s.Heart.Pauses > 0, s.Heart.LongestPause), "%.1f s")
	return section
}

func (s Report) arousalSection() Section {
	section := Section{Title: i18n.T("Arousals")}
	a := s.Arousals
	section.add(i18n.T("Arousal index"), a.Index, perHour)
	section.add(i18n.T("Arousals"), a.Count, whole)
	section.add(i18n.T("Index in sleep alone"), number.KnownIf(a.InSleep != a.Count, a.IndexInSleep), perHour)
	for _, cause := range count.Causes {
		if a.ByCause[cause] > 0 && a.Index.Known() {
			section.add(fmt.Sprintf("· %s (%.0f)", viewer.CauseName(cause), float64(a.ByCause[cause])), a.IndexByCause[cause], perHour)
		}
	}
	return section
}

func (s Report) legSection() Section {
	section := Section{Title: i18n.T("Leg movements")}
	l := s.Legs
	if !s.Scored(annotations.LegMovement) {
		return section
	}
	section.add(legIndexName(l), l.Index, perHour)
	section.add(i18n.T("Periodicity index"), l.Periodicity, "%.2f")
	section.add(i18n.T("PLMS with arousal"), l.ArousalIndex, perHour)
	section.add(i18n.T("PLM index awake"), l.WakeIndex, perHour)
	section.add(i18n.T("Movements"), number.Figure(l.Movements), whole)
	section.add(i18n.T("Periodic"), number.Figure(l.PLM), whole)
	section.add(i18n.T("Series"), number.Figure(l.Series), whole)
	section.add(i18n.T("Respiratory-related"), number.Figure(l.Respiratory), whole)
	return section
}

func legIndexName(l count.Legs) string {
	if l.Rules.PerHourRecorded() {
		return i18n.T("PLM per hour recorded")
	}
	return i18n.T("PLMS index")
}

func (s Report) spindleSection() Section {
	section := Section{Title: i18n.T("Spindles")}
	p := s.Spindles
	if p.Count == 0 {
		return section
	}
	if waves := s.Basis.Review[app.WavesPass.ID]; waves.Reviewed < waves.Counted {
		section.Title = i18n.T("Spindles, not fully reviewed")
	}
	section.add(i18n.T("Density in N2"), p.DensityN2, perMinute)
	section.add(i18n.T("Density in N3"), p.DensityN3, perMinute)
	section.add(i18n.T("Under 13 Hz"), p.SlowDensity, perMinute)
	section.add(i18n.T("From 13 Hz"), p.FastDensity, perMinute)
	for _, channel := range slices.Sorted(maps.Keys(s.ByChannel)) {
		section.add("· "+viewer.OneLine(channel, 24), number.KnownIf(len(s.ByChannel) > 1, float64(s.ByChannel[channel])), perMinute)
	}
	section.add(i18n.T("Mean duration"), p.Duration, "%.2f s")
	section.add(i18n.T("Mean frequency"), p.Frequency, "%.1f Hz")
	section.add(i18n.T("Mean amplitude"), p.Amplitude, "%.0f µV")
	section.add(i18n.T("In a slow wave"), 100*s.Coupling.Share, "%.0f %%")
	section.add(i18n.T("Their mean phase"), s.Coupling.Phase, "%.0f°")
	section.add(i18n.T("Strength of coupling"), s.Coupling.Strength, "%.2f")
	return section
}

func (s Report) screeningSection() Section {
	section := Section{Title: i18n.T("Screening from heart rate, not a diagnosis")}
	b := s.Breathing
	if s.Scored(annotations.BreathingTypes...) || !s.Scored(annotations.ApneaMinute) {
		return section
	}
	section.add(i18n.T("Apnea minutes"), number.Figure(b.ApneaMinutes), whole)
	if b.Suspect != nil && *b.Suspect {
		section.Rows = append(section.Rows, [2]string{i18n.T("The night is"), i18n.T("suspect")})
	} else if b.Suspect != nil {
		section.Rows = append(section.Rows, [2]string{i18n.T("The night is"), i18n.T("not suspect")})
	}
	return section
}
