package layout

import (
	"slices"
	"strconv"
	"strings"

	"huso/annotations"
	"huso/app/internal/number"
	"huso/app/report/internal/count"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

func (s Report) co2Section() Section {
	section, c := Section{Title: "CO2"}, s.CO2
	section.add(i18n.T("Mean"), c.Mean, "%.0f mmHg")
	section.add(i18n.T("Highest"), c.Highest, "%.0f mmHg")
	section.add(i18n.T("Over 50 mmHg"), c.Above50, inPercent)
	section.add(i18n.T("Time with a value"), c.Minutes, inMinutes)
	if c.Hypoventilation != nil {
		section.Rows = append(section.Rows, [2]string{i18n.T("Hypoventilation"), yesOrNo(*c.Hypoventilation)})
	}
	return section
}

func yesOrNo(yes bool) string {
	if yes {
		return i18n.T("yes")
	}
	return i18n.T("no")
}

func (s Report) snoringSection() Section {
	section := Section{Title: i18n.T("Snoring")}
	section.add(i18n.T("Snores"), s.Snoring.Index, perHour)
	section.add(i18n.T("Time in episodes"), s.Snoring.Episodes, inPercent)
	return section
}

func (s Report) atoniaSection() Section {
	section := Section{Title: i18n.T("REM atonia")}
	section.add(i18n.T("Index (usually over 0.9)"), s.Atonia.Index, "%.2f")
	section.add(i18n.T("Time with a value"), s.Atonia.Seconds/60, inMinutes)
	return section
}

func (s Report) napsSection() Section {
	section := Section{Title: i18n.T("All trials")}
	section.add(i18n.T("Mean latency"), s.Naps.MeanLatency, inMinutes)
	section.add(i18n.T("Sleep-onset REM"), s.Naps.SOREMPs, whole)
	return section
}

func (s Report) trialsTable() Table {
	t := Table{
		i18n.T("Trials"),
		[][]string{
			{
				"",
			},
			{i18n.T("Lights off")},
			{i18n.T("Lights on")},
			{i18n.T("Sleep latency, min")},
			{i18n.T("Sleep time, min")},
			{i18n.T("REM latency, min")},
		},
	}
	clock := func(at number.Figure) string {
		if !at.Known() {
			return dash
		}
		text := s.Clock(recording.Seconds(float64(at)))
		return text[:len(text)-len(":00")]
	}
	for i, trial := range s.Naps.Trials {
		latency := worded(trial.Latency, "%.1f")
		if !trial.Slept && trial.Latency.Known() {
			latency = "(" + worded(trial.Latency, whole) + ")"
		}
		for k, cell := range []string{strconv.Itoa(i + 1), clock(trial.From), clock(trial.To), latency, worded(trial.TST, "%.1f"), worded(trial.REMLatency, "%.1f")} {
			t.Rows[k] = append(t.Rows[k], cell)
		}
	}
	if len(s.Naps.Trials) == 0 {
		return Table{}
	}
	return t
}

// titrationTable has a column for each pressure.
func (s Report) titrationTable() Table {
	t := Table{i18n.T("By pressure, cmH2O"), [][]string{{""}}}
	for _, l := range s.Titration {
		t.Rows[0] = append(t.Rows[0], worded(l.Pressure, "%g")+strings.TrimSuffix(worded(l.Lower, "/%g"), dash))
	}
	add := func(name, format string, of func(count.Level) number.Figure) {
		var figures []number.Figure
		for _, l := range s.Titration {
			figures = append(figures, of(l))
		}
		t.add(name, format, figures...)
	}
	add(i18n.T("Recorded, min"), whole, func(l count.Level) number.Figure { return l.Recorded })
	add(i18n.T("Sleep time, min"), whole, func(l count.Level) number.Figure { return l.TST })
	add("R, min", whole, func(l count.Level) number.Figure { return l.REM })
	add(i18n.T("Supine R, min"), whole, func(l count.Level) number.Figure { return l.SupineREM })
	for _, kind := range count.EventKinds {
		if s.Breathing.Kinds[kind].Count > 0 {
			add(viewer.TypeName(kind), whole, func(l count.Level) number.Figure { return l.Events[kind] })
		}
	}
	add(s.indexName(), "%.1f", func(l count.Level) number.Figure { return l.AHI })
	add(i18n.T("Central index"), "%.1f", func(l count.Level) number.Figure { return l.CentralIndex })
	add(i18n.T("Arousal index"), "%.1f", func(l count.Level) number.Figure { return l.ArousalIndex })
	add(i18n.T("Lowest SpO2"), whole, func(l count.Level) number.Figure { return l.Lowest })
	add(i18n.T("Mean SpO2"), whole, func(l count.Level) number.Figure { return l.Mean })
	add(i18n.T("Leak"), "%.1f", func(l count.Level) number.Figure { return l.Leak })
	return t
}

func (s Report) napHeadlines() (all []Headline) {
	if latency := s.Naps.MeanLatency; latency.Known() {
		all = append(
			all,
			Headline{
				i18n.T("Mean latency"),
				worded(latency, inMinutes),
				i18n.Tf("trials: %d", len(s.Naps.Trials)),
				-1,
				s.isChecked(count.OfNaps),
			},
		)
	}
	if s.Naps.SOREMPs.Known() {
		all = append(all, Headline{i18n.T("Sleep-onset REM"), worded(s.Naps.SOREMPs, whole), i18n.T("R within 15 min of onset"), -1, false})
	}
	return all
}

// otherNotes say what a reader of these studies must not assume.
func (s Report) otherNotes() (said []string) {
	if s.Protocol.Children {
		said = append(said, i18n.T("The children's rules are followed. No detector was validated on children."))
	}
	if slices.ContainsFunc(s.Naps.Trials, func(t count.Trial) bool { return !t.Slept }) {
		said = append(said, i18n.T("A latency in brackets is that of a trial without sleep, as it enters the mean."))
	}
	if len(s.Titration) > 0 {
		said = append(said, i18n.T("Huso recommends no pressure. An index at a pressure with little sleep says little."))
	}
	unreviewed, byType := 0, s.Timeline().Marks
	for _, t := range []annotations.Type{annotations.CheyneStokes, annotations.PeriodicBreathing, annotations.Asystole, annotations.Bradycardia, annotations.Tachycardia} {
		marks := byType[t]
		unreviewed += len(marks) - len(annotations.Filter{ReviewedOnly: true}.Apply(marks))
	}
	if unreviewed > 0 {
		said = append(
			said,
			i18n.Tf("Heart events and episodes of periodic breathing that nobody has reviewed: %d. They are no diagnosis.", unreviewed),
		)
	}
	return said
}
