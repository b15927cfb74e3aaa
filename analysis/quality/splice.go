package quality

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"time"

	"huso/analysis"
	"huso/recording"
)

// Stretch is a time in which one lead is used.
type Stretch struct {
	recording.Span
	Lead int
}

// Spliced is one signal made of the best lead at each time.
type Spliced struct {
	recording.Signal
	Leads     []Lead    // those that were judged, the first choice first
	Stretches []Stretch // by onset
	// Unjudged is the time in which no lead is of use.
	Unjudged []recording.Span
}

// Splice takes each stretch from the first lead that is sound in it, or failing that not lost. Leads are judged only as they are needed.
func Splice(count int, judge func(i int) (Lead, error)) (Spliced, error) {
	var s Spliced
	var open []recording.Span
	for i := 0; i < count && (i == 0 || len(open) > 0); i++ {
		lead, err := judge(i)
		if err != nil {
			return s, err
		}
		s.Leads = append(s.Leads, lead)
		if i == 0 {
			open = lead.Runs
		}
		open = s.give(i, open, analysis.Union(slices.Concat(lead.Lost(), lead.Poor), 0))
	}
	for i, lead := range s.Leads {
		open = s.give(i, open, lead.Lost())
	}
	s.Unjudged = open
	slices.SortFunc(s.Stretches, func(a, b Stretch) int { return cmp.Compare(a.Start, b.Start) })
	s.join()
	return s, nil
}

// give hands a lead the open time in which it is not unfit, and returns what is still open.
func (s *Spliced) give(lead int, open, unfit []recording.Span) []recording.Span {
	if len(s.Stretches) > 0 && s.Leads[lead].Rate != s.Leads[s.Stretches[0].Lead].Rate {
		return open // one signal has one rate
	}
	for _, span := range analysis.Without(open, unfit) {
		s.Stretches = append(s.Stretches, Stretch{span, lead})
	}
	return analysis.Common(open, unfit)
}

// TimeOf returns when a lead is used.
func (s Spliced) TimeOf(lead int) (spans []recording.Span) {
	for _, stretch := range s.Stretches {
		if stretch.Lead == lead {
			spans = append(spans, stretch.Span)
		}
	}
	return analysis.Union(spans, 0)
}

// NameAt returns the lead that is used at an instant.
func (s Spliced) NameAt(t time.Duration) string {
	i := sort.Search(len(s.Stretches), func(i int) bool { return s.Stretches[i].End > t })
	if i == len(s.Stretches) {
		return s.Name
	}
	return s.Leads[s.Stretches[i].Lead].Name
}

// join builds the signal on the lead that is used most. A seam, and a lost stretch that a detector
// could not tell from an EEG, read as missing.
func (s *Spliced) join() {
	main := 0
	for i := range s.Leads {
		if analysis.Total(s.TimeOf(i)) > analysis.Total(s.TimeOf(main)) {
			main = i
		}
	}
	s.Signal = s.Leads[main].Signal
	deceptive := s.Leads[main].Spans(func(f Flaw) bool { return f.Fault == Mains || f.Fault == Noise })
	blank := analysis.Common(s.Unjudged, deceptive)
	others := slices.DeleteFunc(slices.Clone(s.Stretches), func(stretch Stretch) bool { return stretch.Lead == main })
	for _, stretch := range others {
		const seam = time.Second / 4
		blank = append(
			blank,
			recording.Span{Start: stretch.Start, End: stretch.Start + seam},
			recording.Span{Start: stretch.End - seam, End: stretch.End},
		)
	}
	if len(blank) == 0 {
		return
	}
	leads, read, rate := s.Leads, s.Read, s.Rate
	s.Read = func(dst []float64, first int64) error {
		part := func(span recording.Span) ([]float64, int64) {
			from := max(0, min(int64(len(dst)), recording.Index(span.Start, rate)-first))
			return dst[from:max(from, min(int64(len(dst)), recording.Index(span.End, rate)-first))], first + from
		}
		err := read(dst, first)
		for _, stretch := range others {
			if x, at := part(stretch.Span); len(x) > 0 && err == nil {
				err = leads[stretch.Lead].Read(x, at)
			}
		}
		for _, span := range blank {
			x, _ := part(span)
			for i := range x {
				x[i] = math.NaN()
			}
		}
		return err
	}
}
