package app

import (
	"cmp"
	"slices"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// EventRows are the rows of marks under a hypnogram, in the strip and in the report. Only those with marks are shown.
var EventRows = []struct {
	Name  string // translatable
	Types []annotations.Type
}{
	{i18n.Later("Spindles"), []annotations.Type{annotations.Spindle}},
	{i18n.Later("Leg movements"), []annotations.Type{annotations.LegMovement}},
	{i18n.Later("Breathing"), annotations.BreathingTypes},
	{i18n.Later("Desaturations"), []annotations.Type{annotations.Desaturation}},
	{i18n.Later("Arousals"), []annotations.Type{annotations.Arousal}},
}

// Night gathers what the whole-night strip shows. The type under review always has a row.
func (s *Study) Night(overview *viewer.Overview, reviewed annotations.Type, d Display) viewer.Night {
	r := s.Recording
	night := viewer.Night{Span: recording.Span{End: r.Duration}, Start: r.Start, Missing: r.Gaps(), Overview: overview, Filter: s.Shown(d)}
	night.Filter.Rejected = false
	for _, c := range r.Channels {
		night.HasEEG = night.HasEEG || c.Role == recording.EEG && c.Rate >= 20
		night.HasSpO2 = night.HasSpO2 || c.Role == recording.SpO2
	}
	night.Probabilities = night.HasEEG && !d.Blind
	night.Stages = stagesOf(s.Scoring, night.Filter)
	for _, name := range d.Overlaid() {
		night.Second = append(night.Second, stagesOf(s.Opinion(name), annotations.Filter{ReviewedOnly: true})...)
	}
	night.NoStages = !night.HasEEG && len(night.Stages)+len(night.Second) == 0
	night.Positions = s.Positions()
	night.Counted = s.Lights()
	night.Inks = s.Inks()
	listed := false
	for _, row := range EventRows {
		if slices.Contains(row.Types, annotations.Desaturation) {
			continue // the strip is short of room, and its SpO2 shows them
		}
		isReviewed := slices.Contains(row.Types, reviewed)
		if isReviewed || slices.ContainsFunc(row.Types, func(t annotations.Type) bool { return len(s.Scoring.OfType(t)) > 0 }) {
			night.Rows = append(night.Rows, viewer.MarkRow{Name: i18n.T(row.Name), Scoring: s.Scoring, Types: row.Types})
		}
		listed = listed || isReviewed
	}
	if !listed && !reviewed.IsStage() {
		night.Rows = append(
			night.Rows,
			viewer.MarkRow{Name: viewer.TypeName(reviewed), Scoring: s.Scoring, Types: []annotations.Type{reviewed}},
		)
	}
	return night
}

func stagesOf(scoring *annotations.Scoring, filter annotations.Filter) []*annotations.Mark {
	var stages []*annotations.Mark
	for _, t := range annotations.StageTypes {
		for _, m := range scoring.OfType(t) {
			if filter.Keeps(m) {
				stages = append(stages, m)
			}
		}
	}
	slices.SortFunc(stages, func(a, b *annotations.Mark) int {
		return cmp.Or(cmp.Compare(a.Onset, b.Onset), cmp.Compare(a.ID, b.ID))
	})
	return stages
}

// Positions returns the time in each body position.
func (s *Study) Positions() map[annotations.Type][]recording.Span {
	key := revisionOf{s.Scoring, s.Scoring.Revision(annotations.PositionTypes...)}
	if key != s.positions.revisionOf {
		s.positions = positionCache{
			key,
			rules.Positions(s.Filter().Apply(s.Scoring.All(annotations.PositionTypes...)), s.Recording.Duration),
		}
	}
	return s.positions.held
}

// revisionOf names a state of a scoring.
type revisionOf struct {
	scoring  *annotations.Scoring
	revision int64
}

type positionCache struct {
	revisionOf
	held map[annotations.Type][]recording.Span
}

// Lights returns lights off to lights on, with the recording's ends for those that are not marked.
func (s *Study) Lights() recording.Span {
	period, _ := rules.Period(s.Scoring.All(annotations.LightsOff, annotations.LightsOn), annotations.Hypnogram{}, false)
	if period.Length() == 0 {
		period.End = s.Recording.Duration
	}
	return period
}

// Inks returns the colours of the laboratory's own types.
func (s *Study) Inks() map[annotations.Type]string {
	inks := map[annotations.Type]string{}
	for _, own := range s.Prefs.Types {
		inks[annotations.Type(own.Name)] = own.Colour
	}
	return inks
}
