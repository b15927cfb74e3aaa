package app

import (
	"slices"
	"strings"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/rules"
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
	// Others names further scorers who are laid over, a line each.
	Others string
}

// Overlaid returns the scorers who are laid over. Blind scoring hides them too.
func (d Display) Overlaid() []string {
	if d.Blind || d.Second == "" {
		return nil
	}
	return strings.FieldsFunc(d.Second+"\n"+d.Others, func(r rune) bool { return r == '\n' })
}

// Shown returns the filter for what is drawn. Rejected marks stay in sight, so that a slip can be seen and mended.
func (s *Study) Shown(d Display) annotations.Filter {
	return annotations.Filter{Rejected: !d.Blind, ReviewedOnly: d.Blind, MinConfidence: s.thresholds}
}

// Page gathers what a stretch of the study shows.
func (s *Study) Page(span recording.Span, lanes []viewer.Lane, d Display) viewer.Page {
	page := viewer.Page{
		Span: span, Start: s.Recording.Start, Missing: s.Missing(), Lanes: lanes, Selected: -1, Synthetic: s.Recording.Synthetic,
	}
	filter, grid := s.Shown(d), s.Grid()
	for m := range s.Scoring.Within(span, slices.DeleteFunc(s.Scoring.Types(), isOfEpochs)...) {
		if filter.Keeps(m) {
			page.Marks = append(page.Marks, m)
		}
	}
	slices.SortStableFunc(page.Marks, func(a, b *annotations.Mark) int { return annotations.ByOnset(*a, *b) })
	s.addLegs(&page, d)
	s.addFlags(&page, filter)
	s.addOverlays(&page, d)
	page.Inks, page.Counted = s.Inks(), s.Lights()
	for i := grid.Index(span.Start); i <= grid.Index(span.End-1); i++ {
		epoch := viewer.Epoch{Span: grid.Span(i), Number: i + 1, Remark: s.slowWaveShare(grid.Span(i), d)}
		scored, suggested := s.Scoring.StageAt(epoch.Middle())
		if scored != nil {
			epoch.Scored = scored.Type.Stage()
		}
		if suggested != nil && !d.Blind {
			epoch.Suggested = suggested.Type.Stage()
			epoch.Confidence = suggested.Confidence.Value
		}
		var others []string
		for _, name := range page.Overlaid {
			if theirs, _ := s.Opinion(name).StageAt(epoch.Middle()); theirs != nil {
				others = append(others, name+": "+theirs.Type.Stage().String())
			}
		}
		epoch.Second = strings.Join(others, " · ")
		epoch.Position = rules.PositionAt(s.Positions(), epoch.Middle())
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
	return append(
		r.Gaps(),
		recording.Span{Start: -recording.MaxDuration},
		recording.Span{Start: r.Duration, End: 2 * recording.MaxDuration},
	)
}

// isOfEpochs reports whether a type is shown in an epoch's heading, and not as a mark.
func isOfEpochs(t annotations.Type) bool { return t.IsStage() || t.IsPosition() }

func (s *Study) addFlags(page *viewer.Page, filter annotations.Filter) {
	for _, m := range page.Marks {
		if s.Broken(m, filter) == "" {
			continue
		}
		if page.Remarks == nil {
			page.Remarks = map[int64]viewer.Remark{}
		}
		remark := page.Remarks[m.ID]
		remark.Broken = true
		page.Remarks[m.ID] = remark
	}
}

func (s *Study) addOverlays(page *viewer.Page, d Display) {
	page.Overlaid = d.Overlaid()
	for _, name := range page.Overlaid {
		theirs := s.Opinion(name)
		for m := range theirs.Within(page.Span, slices.DeleteFunc(theirs.Types(), isOfEpochs)...) {
			if !m.State.Confirmed() {
				continue
			}
			if m.Scorer != name { // an import keeps its own signature, and the colour goes by the sheet
				signed := *m
				signed.Scorer, m = name, &signed
			}
			page.Second = append(page.Second, m)
		}
	}
}
