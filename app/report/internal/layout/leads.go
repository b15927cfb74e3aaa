package layout

import (
	"huso/annotations"
	"huso/app/report/internal/count"
	"huso/internal/i18n"
	"huso/viewer"
)

// Line names a line of the report by its section's or its table's title, which a headline does not have.
type Line struct{ Title, Name string }

// Lead is where a line's figure lies in the night.
type Lead struct {
	// Type says in which pass it is best seen.
	Type annotations.Type
	Entry
}

// Leads returns the lines whose figure comes from one moment or one mark.
func (s Report) Leads() map[Line]Lead {
	leads, at := map[Line]Lead{}, s.Landmarks()
	add := func(title, name, heading string, t annotations.Type, places []count.Place) {
		if len(places) > 0 {
			leads[Line{title, name}] = Lead{t, Entry{Heading: heading, Places: places}}
		}
	}
	named := func(title, name string, t annotations.Type, places []count.Place) { add(title, name, name, t, places) }
	titled := func(title, name string, places []count.Place) {
		add(title, name, title+" · "+name, annotations.Apnea, places)
	}

	sleep, stages := s.sleepTitle(), annotations.Wake.Type()
	named(sleep, viewer.TypeName(annotations.LightsOff), stages, at.LightsOff)
	named(sleep, viewer.TypeName(annotations.LightsOn), stages, at.LightsOn)
	add(sleep, i18n.T("Sleep latency"), i18n.T("Sleep onset"), stages, at.SleepOnset)
	add(sleep, i18n.T("REM latency"), i18n.T("The first R"), stages, at.FirstREM)

	named("", i18n.T("Lowest SpO2"), annotations.Apnea, at.LowestSpO2)
	named(i18n.T("Oxygen"), i18n.T("Lowest SpO2"), annotations.Apnea, at.LowestSpO2)
	titled("CO2", i18n.T("Highest"), at.HighestCO2)

	heart := i18n.T("Heart rate")
	titled(heart, i18n.T("Lowest"), at.LowestHeart)
	titled(heart, i18n.T("Highest"), at.HighestHeart)
	named(heart, i18n.T("Longest pause"), annotations.Asystole, at.Longest[annotations.Asystole])

	for _, kind := range count.EventKinds {
		name := viewer.TypeName(kind)
		add(i18n.T("Breathing events by kind"), name, i18n.Tf("%s, the longest", name), kind, at.Longest[kind])
	}
	return leads
}
