package detectors

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"huso/analysis"
	"huso/annotations"
	"huso/recording"
)

// Lessons returns the undecided candidates that a detector would learn most from. They are spread evenly over its
// confidence, on both sides of its threshold: that shows where this scorer draws the line, wherever it is.
func (d *Detector) Lessons(ctx context.Context, r *recording.Recording, request Request, count int) ([]annotations.Mark, error) {
	const least, most = 0.12, 0.8
	if method, _, err := d.resolve(request, true); err != nil || !method.Learns() {
		return nil, cmp.Or(err, errNoAdapting)
	}
	request.Settings = maps.Collect(maps.All(request.Settings))
	request.Settings["threshold"] = least
	result, err := d.Run(ctx, r, request)
	decided := analysis.Union(
		spansOf(request.Marks, "", func(s annotations.State) bool { return s != annotations.Candidate }, d.Types...),
		0,
	)
	open := slices.DeleteFunc(result.Marks, func(m annotations.Mark) bool { return analysis.Touches(decided, m.Span()) })
	var offered []annotations.Mark
	for k := 0; k < count && len(open) > 0; k++ {
		wanted := least + (most-least)*(float64(k)+0.5)/float64(count)
		nearest := slices.MinFunc(open, func(a, b annotations.Mark) int {
			return cmp.Compare(math.Abs(a.Confidence.Value-wanted), math.Abs(b.Confidence.Value-wanted))
		})
		offered = append(offered, nearest)
		open = slices.DeleteFunc(open, func(m annotations.Mark) bool { return m.Span().Overlaps(nearest.Span()) })
	}
	slices.SortFunc(offered, annotations.ByOnset)
	return offered, err
}
