package app

import (
	"slices"
	"sort"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/internal/i18n"
	"huso/viewer"
)

// plmCache keeps the series until something that they depend on changes.
type plmCache struct {
	key      plmKey
	revision int64
	plm      rules.PLM
}

type plmKey struct {
	scoring *annotations.Scoring
	rules   rules.PLMRules
	blind   bool
}

var plmInputs = slices.Concat(
	[]annotations.Type{annotations.LegMovement, annotations.Arousal},
	annotations.RespiratoryTypes,
	annotations.StageTypes,
)

// PLM returns the movements and series that follow from the marks that count.
func (s *Study) PLM(d Display) rules.PLM {
	key := plmKey{s.Scoring, s.PLMRules(), d.Blind}
	filter := s.Shown(d)
	filter.Rejected = false
	if key != s.plm.key || s.plmOutdated(filter) {
		marks := filter.Apply(s.Scoring.All(plmInputs...))
		s.plm = plmCache{key: key, plm: rules.FindPLM(marks, annotations.NewHypnogram(marks), key.rules)}
	}
	s.plm.revision = s.Scoring.Revision()
	return s.plm.plm
}

// plmOutdated is false after the commonest edit, accepting a candidate that was counted already.
func (s *Study) plmOutdated(filter annotations.Filter) bool {
	if s.Scoring.Revision(plmInputs...) <= s.plm.revision {
		return false
	}
	changes, known := s.Scoring.Since(s.plm.revision)
	return !known || slices.ContainsFunc(changes, func(c annotations.Change) bool {
		before, after := c.Before, c.After
		return before == nil || after == nil || before.Type != after.Type || before.Type.IsStage() || before.Span() != after.Span() ||
			before.Channel != after.Channel || filter.Keeps(before) != filter.Keeps(after)
	})
}

func (s *Study) addLegs(page *viewer.Page, d Display) {
	near := false
	for range s.Scoring.Within(page.Span.Widen(rules.LongestInterval), annotations.LegMovement) {
		near = true
	}
	if !near {
		return
	}
	plm := s.PLM(d)
	for _, series := range plm.Series {
		if series.Overlaps(page.Span) {
			page.Series = append(page.Series, viewer.Bar{Span: series.Span, Label: i18n.Tf("PLM series of %d", series.Count)})
		}
	}
	page.Remarks = map[int64]viewer.Remark{}
	from := sort.Search(len(plm.Movements), func(i int) bool { return plm.Movements[i].Start >= page.Span.Start-rules.LongestInterval })
	for _, m := range plm.Movements[from:] {
		if m.Start >= page.Span.End {
			break
		}
		remark := viewer.Remark{Text: i18n.T("PLM"), SetApart: !m.Periodic(), Flagged: m.Respiratory}
		if !m.Periodic() {
			remark.Text = i18n.T("not periodic")
		}
		if m.Respiratory {
			remark.Text += " · " + i18n.T("respiratory")
		}
		for _, id := range m.Marks {
			page.Remarks[id] = remark
		}
	}
}
