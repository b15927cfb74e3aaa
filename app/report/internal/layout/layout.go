// Package layout words the figures: which sections each kind of study has, and what stands in them.
package layout

import (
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
		Report.sleepSection, Report.breathingSection, Report.oxygenSection, Report.heartSection,
		Report.arousalSection, Report.legSection, Report.spindleSection, Report.screeningSection,
	},
	tables: []func(Report) Table{Report.partsTable, Report.kindsTable, Report.stageTable, Report.positionTable, Report.powerTable},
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
	return nightPlan
}

// Heading returns the report's title.
func (s Report) Heading() string { return i18n.T(s.plan().heading) }

// Sections words the figures.
func (s Report) Sections() (all []Section) {
	for _, build := range s.plan().sections {
		if section := build(s); len(section.Rows) > 0 {
			all = append(all, section)
		}
	}
	return all
}

// Tables words the figures that come in columns.
func (s Report) Tables() (all []Table) {
	for _, build := range s.plan().tables {
		if table := build(s); len(table.Rows) > 1 {
			all = append(all, table)
		}
	}
	return all
}
