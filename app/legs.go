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
	key plmKey
	plm rules.PLM
}

type plmKey struct {
	scoring  *annotations.Scoring
	revision int64
	rules    rules.PLMRules
	blind    bool
}

var plmInputs = slices.Concat([]annotations.Type{annotations.LegMovement, annotations.Arousal}, annotations.RespiratoryTypes, annotations.StageTypes)

// PLM returns the movements and series that follow from the marks that count.
func (s *Study) PLM(d Display) rules.PLM {
	if key := (plmKey{s.Scoring, s.Scoring.Revision(plmInputs...), s.PLMRules(), d.Blind}); key != s.plm.key {
		filter := s.Shown(d)
		filter.Rejected = false
		marks := filter.Apply(s.Scoring.All(plmInputs...))
		s.plm = plmCache{key, rules.FindPLM(marks, annotations.NewHypnogram(marks), key.rules)}
	}
	return s.plm.plm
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
