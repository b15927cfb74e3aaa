package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
)

// Section is some figures as a person reads them.
type Section struct {
	Title string
	Rows  [][2]string // a name and a value
}

func worded(f app.Figure, format string) string {
	if math.IsNaN(float64(f)) {
		return i18n.T("undefined")
	}
	return fmt.Sprintf(format, float64(f))
}

// Sections words the figures, leaving out those with nothing to say.
func (s Summary) Sections() []Section {
	const minutes, hourly = "%.1f min", "%.1f /h"
	count := strconv.Itoa
	sleep := Section{i18n.T("Sleep"), [][2]string{
		{i18n.T("Recording time"), worded(s.Sleep.TRT, minutes)},
		{i18n.T("Sleep time"), worded(s.Sleep.TST, minutes)},
		{i18n.T("Efficiency"), worded(s.Sleep.Efficiency, "%.1f %%")},
		{i18n.T("Sleep latency"), worded(s.Sleep.Latency, minutes)},
		{i18n.T("REM latency"), worded(s.Sleep.REMLatency, minutes)},
		{i18n.T("Wake after sleep onset"), worded(s.Sleep.WASO, minutes)},
	}}
	for _, stage := range annotations.Stages[1:] {
		sleep.Rows = append(sleep.Rows, [2]string{stage.String(), worded(s.Sleep.StageMinutes[stage.String()], minutes)})
	}
	var sections []Section
	if l := s.Legs; l.Movements > 0 {
		index := i18n.T("PLMS index")
		if l.Rules == rules.Classic {
			index = i18n.T("PLM per hour recorded")
		}
		sections = append(sections, Section{i18n.T("Leg movements"), [][2]string{
			{index, worded(l.Index, hourly)},
			{i18n.T("Periodicity index"), worded(l.Periodicity, "%.2f")},
			{i18n.T("PLMS with arousal"), worded(l.ArousalIndex, hourly)},
			{i18n.T("PLM index awake"), worded(l.WakeIndex, hourly)},
			{i18n.T("Movements"), count(l.Movements)},
			{i18n.T("Periodic"), count(l.PLM)},
			{i18n.T("Series"), count(l.Series)},
			{i18n.T("Respiratory-related"), count(l.Respiratory)},
		}})
	}
	sections = append(sections, sleep)
	if p := s.Spindles; p.Count > 0 {
		sections = append(sections, Section{i18n.T("Spindles"), [][2]string{
			{i18n.T("Density in N2"), worded(p.DensityN2, "%.2f /min")},
			{i18n.T("Density in N3"), worded(p.DensityN3, "%.2f /min")},
			{i18n.T("Mean duration"), worded(p.Duration, "%.2f s")},
			{i18n.T("Mean frequency"), worded(p.Frequency, "%.1f Hz")},
			{i18n.T("Mean amplitude"), worded(p.Amplitude, "%.0f µV")},
		}})
	}
	if b := s.Breathing; b.Apneas+b.Hypopneas+b.Desaturations+b.Arousals > 0 {
		sections = append(sections, Section{i18n.T("Breathing"), [][2]string{
			{i18n.T("Apnea-hypopnea index"), worded(b.AHI, hourly)},
			{i18n.T("Desaturation index"), worded(b.DesaturationIndex, hourly)},
			{i18n.T("Arousal index"), worded(b.ArousalIndex, hourly)},
		}})
	}
	if screened := s.Breathing.ApneaMinutes; screened > 0 {
		verdict := i18n.T("not suspect")
		if screened > detectors.SuspectMinutes {
			verdict = i18n.T("suspect")
		}
		sections = append(sections, Section{i18n.T("Screening from heart rate, not a diagnosis"), [][2]string{{i18n.T("Apnea minutes"), count(screened)}, {i18n.T("The night is"), verdict}}})
	}
	return sections
}

// Caution says what a reader must know before trusting the figures, or nothing.
func (s Summary) Caution() string {
	text := ""
	if s.Synthetic {
		text = i18n.T("Synthetic night: no person was recorded.") + " "
	}
	if s.Unreviewed > 0 {
		text += i18n.Tf("Not fully reviewed: %d automatic marks and stages are counted.", s.Unreviewed) + " "
	}
	if len(s.NotCounted) > 0 {
		const mostLabels = 6
		text += i18n.Tf("Not counted: %s.", formats.ListCounts(s.NotCounted, mostLabels))
	}
	return strings.TrimSpace(text)
}
