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

// Missing returns the time around and within the recording that has no samples.
func (s *Study) Missing() []recording.Span {
	r := s.Recording
	return append(r.Gaps(), recording.Span{Start: -recording.MaxDuration}, recording.Span{Start: r.Duration, End: 2 * recording.MaxDuration})
}
