package viewer

import (
	"image"
	"image/color"
	"maps"
	"slices"

	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/recording"
)

// MarkRow is one row of ticks in the strip.
type MarkRow struct {
	Name    string
	Scoring *annotations.Scoring
	Types   []annotations.Type
}

// ticks counts a row's marks in each pixel column. It is kept between drawings,
// so that one edit costs the same however many marks the night has.
type ticks struct {
	row      MarkRow
	filter   annotations.Filter
	span     recording.Span
	revision int64
	width    int
	// For each of the row's types, a count a column.
	candidates, confirmed [][]int32
}

func (t *ticks) update(row MarkRow, filter annotations.Filter, span recording.Span, columns int) {
	changes, known := row.Scoring.Since(t.revision)
	same := t.row.Scoring == row.Scoring && slices.Equal(t.row.Types, row.Types) && t.span == span && t.width == columns &&
		t.filter.ReviewedOnly == filter.ReviewedOnly && t.filter.Rejected == filter.Rejected && maps.Equal(t.filter.MinConfidence, filter.MinConfidence)
	if same && known {
		for _, c := range changes {
			t.count(c.Before, -1)
			t.count(c.After, 1)
		}
	} else {
		*t = ticks{row: row, filter: filter, span: span, width: columns}
		for _, kind := range row.Types {
			t.candidates = append(t.candidates, make([]int32, columns))
			t.confirmed = append(t.confirmed, make([]int32, columns))
			for _, m := range row.Scoring.OfType(kind) {
				t.count(m, 1)
			}
		}
	}
	t.revision = row.Scoring.Revision()
}

func (t *ticks) count(m *annotations.Mark, by int32) {
	if m == nil || !slices.Contains(t.row.Types, m.Type) || !t.filter.Keeps(m) {
		return
	}
	kind := slices.Index(t.row.Types, m.Type)
	columns := t.confirmed[kind]
	if m.State == annotations.Candidate {
		columns = t.candidates[kind]
	}
	perPixel := float64(len(columns)) / float64(max(1, t.span.Length()))
	from := int(float64(m.Onset-t.span.Start) * perPixel)
	to := int(float64(m.End()-t.span.Start) * perPixel)
	for x := max(from, 0); x <= min(to, len(columns)-1); x++ {
		columns[x] += by
	}
}

// drawRow makes confirmed marks taller, and shows them over candidates that share their pixel.
func (s *Strip) drawRow(t *ticks, box image.Rectangle, inks map[annotations.Type]string) {
	s.label(t.row.Name, (box.Min.Y+box.Max.Y)/2)
	draw := func(columns []int32, inset float64, c color.RGBA) {
		for from, to := range series.Runs(len(columns), func(x int) bool { return columns[x] > 0 }) {
			s.fill(image.Rect(box.Min.X+from, box.Min.Y+s.px(inset), box.Min.X+to, box.Max.Y-s.px(inset)), c)
		}
	}
	for i, kind := range t.row.Types {
		draw(t.candidates[i], 3, Mix(s.palette.Paper, s.palette.Tint(kind, inks), 0.75))
	}
	for i, kind := range t.row.Types {
		draw(t.confirmed[i], 1, s.palette.Tint(kind, inks))
	}
}
