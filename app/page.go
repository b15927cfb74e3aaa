package app

import (
	"slices"

	"huso/analysis"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// Display says what a page and the strip leave out.
type Display struct {
	// Blind hides everything that a detector proposes.
	Blind bool
	// Second names a scorer whose confirmed work is laid over.
	Second string
}

// Shown returns the filter for what is drawn. Rejected marks stay in sight, so that a slip can be seen and mended.
func (s *Study) Shown(d Display) annotations.Filter {
	return annotations.Filter{Rejected: !d.Blind, ReviewedOnly: d.Blind, MinConfidence: s.thresholds}
}

// second returns the overlaid scoring, which blind scoring hides too.
func (s *Study) second(d Display) *annotations.Scoring {
	if d.Blind {
		return nil
	}
	return s.ScoringOf(d.Second)
}

// Page gathers what a stretch of the study shows.
func (s *Study) Page(span recording.Span, lanes []viewer.Lane, d Display) viewer.Page {
	page := viewer.Page{
		Span: span, Start: s.Recording.Start, Missing: s.Missing(), Lanes: lanes, Selected: -1, Synthetic: s.Recording.Synthetic,
	}
	filter, grid := s.Shown(d), s.Grid()
	for m := range s.Scoring.Within(span, slices.DeleteFunc(s.Scoring.Types(), annotations.Type.IsStage)...) {
		if filter.Keeps(m) {
			page.Marks = append(page.Marks, m)
		}
	}
	slices.SortStableFunc(page.Marks, func(a, b *annotations.Mark) int { return annotations.ByOnset(*a, *b) })
	s.addLegs(&page, d)
	second := s.second(d)
	if second != nil {
		for m := range second.Within(span, slices.DeleteFunc(second.Types(), annotations.Type.IsStage)...) {
			if m.State.Confirmed() {
				page.Second = append(page.Second, m)
			}
		}
	}
	for i := grid.Index(span.Start); i <= grid.Index(span.End-1); i++ {
		epoch := viewer.Epoch{Span: grid.Span(i), Number: i + 1, Remark: s.slowWaveShare(grid.Span(i), d)}
		scored, suggested := s.Scoring.StageAt(epoch.Middle())
		if scored != nil {
			epoch.Scored = scored.Type.Stage()
		}
		if suggested != nil && !d.Blind {
			epoch.Suggested, epoch.Confidence = suggested.Type.Stage(), suggested.Confidence.Value
		}
		if second != nil {
			if theirs, _ := second.StageAt(epoch.Middle()); theirs != nil {
				epoch.Second = d.Second + ": " + theirs.Type.Stage().String()
			}
		}
		page.Epochs = append(page.Epochs, epoch)
	}
	return page
}

// The rows of the strip. Only those with marks are shown.
var stripRows = []struct {
	name  string
	types []annotations.Type
}{
	{i18n.Later("Spindles"), []annotations.Type{annotations.Spindle}},
	{i18n.Later("Leg movements"), []annotations.Type{annotations.LegMovement}},
	{i18n.Later("Breathing"), annotations.RespiratoryTypes},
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
	for _, row := range stripRows {
		var marks [][]*annotations.Mark
		for _, t := range row.types {
			if len(s.Scoring.OfType(t)) > 0 || t == reviewed {
				marks, listed = append(marks, s.Scoring.OfType(t)), listed || t == reviewed
			}
		}
		if len(marks) > 0 {
			night.Rows = append(night.Rows, viewer.MarkRow{Name: i18n.T(row.name), Marks: marks})
		}
	}
	if !listed {
		night.Rows = append(night.Rows, viewer.MarkRow{Name: viewer.TypeName(reviewed), Marks: [][]*annotations.Mark{s.Scoring.OfType(reviewed)}})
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

// slowWaveShare words how much of an epoch slow waves cover; a fifth makes N3.
func (s *Study) slowWaveShare(epoch recording.Span, d Display) string {
	if len(s.Scoring.OfType(annotations.SlowWave)) == 0 || d.Blind {
		return ""
	}
	var waves []recording.Span
	for m := range s.Scoring.Within(epoch, annotations.SlowWave) {
		if s.Filter().Keeps(m) {
			waves = append(waves, m.Span())
		}
	}
	return i18n.Tf("slow waves %.0f %%", 100*analysis.Shared(analysis.Union(waves, 0), epoch).Seconds()/epoch.Length().Seconds())
}
