package layout

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"huso/app/internal/number"
	"huso/internal/i18n"
)

// Headline is one of the figures that a physician looks for first.
type Headline struct {
	Name, Value string
	Remark      string // its usual band, or what it is counted over
	// Band is from 0, normal, to 3, severe; −1 for a figure that has no usual bands.
	Band int
}

// BandEdges are the usual limits of a mild, a moderate and a severe AHI or REI.
var BandEdges = []float64{5, 15, 30}

// bandOf judges an index as it is printed.
func bandOf(index number.Figure) (band int, name string) {
	band = floats.Count(func(edge float64) bool { return math.Round(10*float64(index)) >= 10*edge }, BandEdges)
	return band, []string{i18n.T("normal: under 5"), i18n.T("mild: 5 to 15"), i18n.T("moderate: 15 to 30"), i18n.T("severe: 30 or more")}[band]
}

// Headlines returns the main figures that can be had.
func (s Report) Headlines() (all []Headline) {
	add := func(name string, f number.Figure, format, remark string) {
		if f.Known() {
			all = append(all, Headline{name, worded(f, format), remark, -1})
		}
	}
	if index := s.Index(); index.Known() {
		band, name := bandOf(index)
		all = append(all, Headline{s.indexName(), worded(index, perHour), name, band})
	}
	add(i18n.T("ODI 3%"), s.Oxygen.ODI3, perHour, "4%: "+worded(s.Oxygen.ODI4, perHour))
	add(i18n.T("Lowest SpO2"), s.Oxygen.Lowest, "%.0f %%", i18n.Tf("%s under 90%%", worded(s.Oxygen.Below90, inMinutes)))
	add(i18n.T("Sleep time"), s.Sleep.TST, "%.0f min", i18n.Tf("efficiency %s", worded(s.Sleep.Efficiency, "%.0f %%")))
	if s.Breathing.REI.Known() {
		add(i18n.T("Monitoring time"), s.Breathing.Monitoring, "%.0f min", i18n.Tf("of %.0f min", s.Period.Length().Minutes()))
		add(i18n.T("Heart rate"), s.Heart.Mean, "%.0f /min", worded(s.Heart.Lowest, whole)+dash+worded(s.Heart.Highest, whole))
	}
	add(i18n.T("Arousals"), s.Arousals.Index, perHour, i18n.Tf("%d in all", s.Breathing.Arousals))
	add(i18n.T("PLM"), s.Legs.Index, perHour, i18n.T("usual limit: 15"))
	return all
}
