package layout

import (
	"slices"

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

// bandOf judges an index as it is printed. A child's bands start above their edges, and an adult's at them.
func (s Report) bandOf(index number.Figure) (band int, name string) {
	e, _ := s.Limits()
	if e == nil {
		return -1, i18n.T("no bands under a year")
	}
	normal, severe := i18n.Tf("normal: under %g", e[0]), i18n.Tf("severe: %g or more", e[2])
	if s.Protocol.Children {
		const printedStep = 0.1
		index -= printedStep
		normal, severe = i18n.Tf("normal: up to %g", e[0]), i18n.Tf("severe: over %g", e[2])
	}
	band = count.Band(index, e)
	return band, []string{normal, i18n.Tf("mild: %g to %g", e[0], e[1]), i18n.Tf("moderate: %g to %g", e[1], e[2]), severe}[band]
}

// Headlines returns the main figures that can be had.
func (s Report) Headlines() (all []Headline) {
	const obstructivePath = "breathing.obstructive_ahi"
	if _, naps := s.Protocol.Kind.Naps(); naps {
		return s.napHeadlines()
	}
	_, usualPLMS := s.Limits()
	add := func(path, name string, f number.Figure, format, remark string) {
		if f.Known() {
			all = append(all, Headline{Name: name, Value: worded(f, format), Remark: remark, Band: -1, Checked: s.isChecked(path)})
		}
	}
	addIndex := func(path, name string, index number.Figure) {
		if !index.Known() {
			return
		}
		band, remark := s.bandOf(index)
		if s.Protocol.Children && path != obstructivePath { // their bands are of the obstructive index
			band, remark = -1, ""
		}
		all = append(all, Headline{Name: name, Value: worded(index, perHour), Remark: remark, Band: band, Checked: s.isChecked(path)})
	}
	if s.Parts != nil {
		addIndex("parts", i18n.Tf("%s before", s.indexName()), count.MainIndex(s.Parts[0].Breathing))
		addIndex("", i18n.Tf("%s after", s.indexName()), count.MainIndex(s.Parts[1].Breathing))
	}
	if s.Protocol.Children {
		addIndex(obstructivePath, i18n.Tf("Obstructive %s", s.indexName()), s.Breathing.ObstructiveAHI)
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
	add(count.OfLegs, i18n.T("PLM"), s.Legs.Index, perHour, i18n.Tf("usual limit: %g", usualPLMS))
	return all
}

func (s Report) isChecked(path string) bool {
	return slices.ContainsFunc(s.Checks, func(c count.Check) bool { return c.Figure == path })
}
