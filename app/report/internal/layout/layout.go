// Package layout words the figures: which sections each kind of study has, and what stands in them.
package layout

import (
	"slices"
	"strings"

	"huso/annotations"
	"huso/app"
	"huso/app/report/internal/count"
	"huso/internal/i18n"
)

// Report is a night's figures, ready to be worded.
type Report struct{ count.Summary }

// plan is the report of one kind of study. What has nothing to say is left out of it.
type plan struct {
	heading  string // translatable
	sections []func(Report) Section
	tables   []func(Report) Table
}

var nightPlan = plan{
	heading: i18n.Later("Sleep study report"),
	sections: []func(Report) Section{
		Report.sleepSection, Report.breathingSection, Report.oxygenSection, Report.co2Section, Report.snoringSection, Report.heartSection,
		Report.arousalSection, Report.legSection, Report.atoniaSection, Report.spindleSection, Report.screeningSection,
	},
	tables: []func(Report) Table{
		Report.partsTable,
		Report.titrationTable,
		Report.kindsTable,
		Report.stageTable,
		Report.positionTable,
		Report.powerTable,
	},
}

var homeTestPlan = plan{
	heading:  i18n.Later("Home sleep apnea test"),
	sections: nightPlan.sections,
	tables:   []func(Report) Table{Report.partsTable, Report.kindsTable, Report.positionTable},
}

func (s Report) plan() plan {
	if s.Protocol.Kind == app.HomeTest && s.Scored(annotations.BreathingTypes...) {
		return homeTestPlan
	}
	if s.Protocol.Kind == app.SplitNight {
		return plan{i18n.Later("Split-night sleep study report"), nightPlan.sections, nightPlan.tables}
	}
	naps := plan{
		sections: []func(Report) Section{Report.napsSection, Report.atoniaSection},
		tables:   []func(Report) Table{Report.trialsTable},
	}
	switch s.Protocol.Kind {
	case app.Titration:
		return plan{i18n.Later("PAP titration report"), nightPlan.sections, nightPlan.tables}
	case app.MSLT:
		naps.heading = i18n.Later("Multiple sleep latency test")
		return naps
	case app.MWT:
		naps.heading = i18n.Later("Maintenance of wakefulness test")
		return naps
	}
	return nightPlan
}

// Heading returns the report's title.
func (s Report) Heading() string { return i18n.T(s.plan().heading) }

// Sections words the figures.
func (s Report) Sections() (all []Section) {
	for _, build := range s.plan().sections {
		if section := build(s); len(section.Rows) > 0 && !s.hides(section.Title) {
			all = append(all, section)
		}
	}
	return all
}

// Tables words the figures that come in columns.
func (s Report) Tables() (all []Table) {
	for _, build := range s.plan().tables {
		if table := build(s); len(table.Rows) > 1 && !s.hides(table.Title) {
			all = append(all, table)
		}
	}
	return all
}

// OptionalSections have the start of their titles. The others hold what the headlines rest on.
var OptionalSections = []string{
	i18n.Later("Snoring"), i18n.Later("Heart rate"), i18n.Later("REM atonia"), i18n.Later("Spindles"),
	i18n.Later("By stage"), i18n.Later("By position"), i18n.Later("Band power"),
}

func (s Report) hides(title string) bool {
	house := s.Options().House
	return house != nil && slices.ContainsFunc(house.Hidden, func(name string) bool {
		return slices.Contains(OptionalSections, name) && strings.HasPrefix(title, i18n.T(name))
	})
}
