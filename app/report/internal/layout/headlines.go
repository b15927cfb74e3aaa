package layout

import (
	"slices"

	"huso/app"
	"huso/app/internal/number"
	"huso/app/report/internal/count"
	"huso/internal/i18n"
)

// Headline is one of the figures that a physician looks for first.
type Headline struct {
	Name, Value string
	Remark      string // its usual band, or what it is counted over
	// Band is from 0, normal, to 3, severe; −1 for a figure that has no usual bands.
	Band int
	// Checked says that a check stands beside it.
	Checked bool
}

// bandOf judges an index as it is printed.
func bandOf(index number.Figure) (band int, name string) {
	band = count.Band(index, count.BandEdges)
	return band, []string{i18n.T("normal: under 5"), i18n.T("mild: 5 to 15"), i18n.T("moderate: 15 to 30"), i18n.T("severe: 30 or more")}[band]
}

// Headlines returns the main figures that can be had.
func (s Report) Headlines() (all []Headline) {
	add := func(path, name string, f number.Figure, format, remark string) {
		if f.Known() {
			all = append(all, Headline{Name: name, Value: worded(f, format), Remark: remark, Band: -1, Checked: s.isChecked(path)})
		}
	}
	addIndex := func(path, name string, index number.Figure) {
		if !index.Known() {
			return
		}
		band, remark := bandOf(index)
		if s.isChild() {
			band, remark = -1, i18n.T("by adult rules")
		}
		all = append(all, Headline{Name: name, Value: worded(index, perHour), Remark: remark, Band: band, Checked: s.isChecked(path)})
	}
	if s.Parts != nil {
		addIndex("parts", i18n.Tf("%s before", s.indexName()), count.MainIndex(s.Parts[0].Breathing))
		addIndex("", i18n.Tf("%s after", s.indexName()), count.MainIndex(s.Parts[1].Breathing))
	}
	addIndex(count.OfBreathing, s.indexName(), s.Index())
	add(count.OfOxygen, i18n.T("ODI 3%"), s.Oxygen.ODI3, perHour, "4%: "+worded(s.Oxygen.ODI4, perHour))
	add(count.OfLowest, i18n.T("Lowest SpO2"), s.Oxygen.Lowest, "%.0f %%", i18n.Tf("%s under 90%%", worded(s.Oxygen.Below90, inMinutes)))
	add(count.OfSleep, i18n.T("Sleep time"), s.Sleep.TST, "%.0f min", i18n.Tf("efficiency %s", worded(s.Sleep.Efficiency, "%.0f %%")))
	if s.Breathing.REI.Known() {
		add("", i18n.T("Monitoring time"), s.Breathing.Monitoring, "%.0f min", i18n.Tf("of %.0f min", s.Period.Length().Minutes()))
		add("", i18n.T("Heart rate"), s.Heart.Mean, "%.0f /min", worded(s.Heart.Lowest, whole)+dash+worded(s.Heart.Highest, whole))
	}
	add(count.OfArousals, i18n.T("Arousals"), s.Arousals.Index, perHour, i18n.Tf("%d in all", s.Breathing.Arousals))
	add(count.OfLegs, i18n.T("PLM"), s.Legs.Index, perHour, i18n.Tf("usual limit: %d", count.UsualPLMS))
	return all
}

func (s Report) isChecked(path string) bool {
	return slices.ContainsFunc(s.Checks, func(c count.Check) bool { return c.Figure == path })
}

func (s Report) isChild() bool { return s.Protocol.Age < app.AdultAge }
