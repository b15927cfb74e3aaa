package app

import (
	"slices"

	"huso/annotations"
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
	{i18n.Later("Breathing"), annotations.RespiratoryTypes},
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
	if second := s.second(d); second != nil {
		night.Second = stagesOf(second, annotations.Filter{ReviewedOnly: true})
	}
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
	if !listed {
		night.Rows = append(night.Rows, viewer.MarkRow{Name: viewer.TypeName(reviewed), Scoring: s.Scoring, Types: []annotations.Type{reviewed}})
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
	slices.SortFunc(stages, Review{}.compare)
	return stages
}
