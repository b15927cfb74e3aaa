package layout

import (
	"fmt"
	"slices"

	"huso/analysis/eegstats"
	"huso/annotations"
	"huso/app"
	"huso/app/internal/number"
	"huso/app/report/internal/count"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// Table is figures in columns. Its first row names them, and each row's first cell names the row.
type Table struct {
	Title string
	Rows  [][]string
}

// add leaves out a row in which nothing is known.
func (t *Table) add(name, format string, figures ...number.Figure) {
	if !slices.ContainsFunc(figures, number.Figure.Known) {
		return
	}
	row := []string{name}
	for _, f := range figures {
		row = append(row, worded(f, format))
	}
	t.Rows = append(t.Rows, row)
}

func inOrder(figures map[string]number.Figure, keys []string) (row []number.Figure) {
	for _, key := range keys {
		f, there := figures[key]
		row = append(row, number.KnownIf(there, float64(f)))
	}
	return row
}

var stageNames = []string{"W", "N1", "N2", "N3", "R"}

var stageN = annotations.NREM.String()

func (s Report) partsTable() Table {
	if s.Parts == nil {
		return Table{}
	}
	a, b := s.Parts[0], s.Parts[1]
	t := Table{
		i18n.Tf("The night split at %s", s.Clock(recording.Seconds(float64(b.From)))),
		[][]string{{"", i18n.T("Before"), i18n.T("After")}},
	}
	t.add(i18n.T("Sleep time"), inMinutes, a.Sleep.TST, b.Sleep.TST)
	t.add("R", inMinutes, a.Sleep.StageMinutes["R"], b.Sleep.StageMinutes["R"])
	t.add(i18n.T("Monitoring time"), inMinutes, a.Breathing.Monitoring, b.Breathing.Monitoring)
	t.add(viewer.TypeName(annotations.Supine), inMinutes, a.Positions["supine"], b.Positions["supine"])
	t.add(s.indexName(), perHour, count.MainIndex(a.Breathing), count.MainIndex(b.Breathing))
	t.add(
		viewer.TypeName(annotations.CentralApnea),
		perHour,
		a.Breathing.Kinds[annotations.CentralApnea].Index,
		b.Breathing.Kinds[annotations.CentralApnea].Index,
	)
	t.add(i18n.T("ODI 3%"), perHour, a.Oxygen.ODI3, b.Oxygen.ODI3)
	t.add(i18n.T("Lowest SpO2"), "%.0f %%", a.Oxygen.Lowest, b.Oxygen.Lowest)
	t.add(i18n.T("Time under 90%"), inMinutes, a.Oxygen.Below90, b.Oxygen.Below90)
	t.add(i18n.T("Arousals"), perHour, a.Arousals.Index, b.Arousals.Index)
	t.add(i18n.T("PLM"), perHour, a.Legs.Index, b.Legs.Index)
	return t
}

func (s Report) kindsTable() Table {
	t := Table{i18n.T("Breathing events by kind"), [][]string{{"", i18n.T("Count"), "/h", i18n.T("Mean, s"), i18n.T("Longest, s")}}}
	for _, kind := range count.EventKinds {
		if k := s.Breathing.Kinds[kind]; k.Count > 0 {
			t.Rows = append(
				t.Rows,
				[]string{
					viewer.TypeName(kind),
					worded(k.Count, whole),
					worded(k.Index, "%.1f"),
					worded(k.Mean, whole),
					worded(k.Longest, whole),
				},
			)
		}
	}
	return t
}

func (s Report) stageTable() Table {
	stageNames := slices.Clone(stageNames)
	if _, hasN := s.Sleep.StageMinutes[stageN]; hasN {
		stageNames = slices.Insert(stageNames, 1, stageN)
	}
	t := Table{i18n.T("By stage"), [][]string{append([]string{""}, stageNames...)}}
	t.add(i18n.T("Minutes"), "%.1f", inOrder(s.Sleep.StageMinutes, stageNames)...)
	t.add(i18n.T("% of sleep"), "%.1f", inOrder(s.Sleep.StageShare, stageNames)...)
	t.add(i18n.T("Breathing events, /h"), "%.1f", inOrder(s.Breathing.IndexByStage, stageNames)...)
	t.add(i18n.T("Arousals, /h"), "%.1f", inOrder(s.Arousals.IndexByStage, stageNames)...)
	if s.Legs.PLM > 0 {
		t.add(i18n.T("PLM, /h"), "%.1f", inOrder(s.Legs.IndexByStage, stageNames)...)
		t.add(i18n.T("PLM with arousal, /h"), "%.1f", inOrder(s.Legs.ArousalByStage, stageNames)...)
		t.add(i18n.T("Periodicity index"), "%.2f", inOrder(s.Legs.PeriodicityByStage, stageNames)...)
	}
	return t
}

func (s Report) positionTable() Table {
	t := Table{i18n.T("By position"), [][]string{{"", i18n.T("Minutes"), s.indexName()}}}
	for _, position := range annotations.PositionTypes {
		if name := app.PositionName(position); s.Positions[name] > 0 {
			t.add(viewer.TypeName(position), "%.1f", s.Positions[name], s.Breathing.IndexByPosition[name])
		}
	}
	return t
}

func (s Report) powerTable() Table {
	channel := s.MainEEG()
	t := Table{i18n.Tf("Band power of %s, µV²", channel), [][]string{append([]string{""}, stageNames...)}}
	for _, band := range eegstats.Bands {
		figures := map[string]number.Figure{}
		for stage, bands := range s.Power[channel] {
			figures[stage] = bands[band.Name]
		}
		t.add(fmt.Sprintf("%g–%g Hz", band.Low, band.High), "%.1f", inOrder(figures, stageNames)...)
	}
	return t
}
