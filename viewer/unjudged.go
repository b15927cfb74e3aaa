package viewer

import (
	"slices"

	"huso/analysis"
	"huso/annotations"
	"huso/recording"
)

var subjectRoles = map[annotations.Subject][]recording.Role{
	annotations.OfEEG: {recording.EEG}, annotations.OfBreathing: annotations.Apnea.Traits().Roles,
	annotations.OfOxygen: {recording.SpO2, recording.Pulse}, annotations.OfLegs: recording.LegRoles,
}

// greyUnjudged fades the lanes of a subject where none of its channels could be judged.
func (r *Renderer) greyUnjudged(page Page) {
	for i, lane := range page.Lanes {
		var spans []recording.Span
		for _, m := range page.Marks {
			if m.State != annotations.Rejected && slices.Contains(subjectRoles[m.Unjudged], lane.Source.Role) {
				spans = append(spans, m.Span())
			}
		}
		for _, span := range analysis.Union(spans, 0) {
			r.tint(r.Layout.Band(span, r.Layout.Lanes[i].Top, r.Layout.Lanes[i].Bottom), r.palette.StrongGrid, 0.6)
		}
	}
}
