package count

import (
	"slices"
	"sort"
	"time"

	"huso/analysis"
	"huso/analysis/quality"
	"huso/annotations"
	"huso/app/detectors"
	"huso/recording"
)

// loss is the time in which a subject cannot be judged. Both lists are sorted and disjoint.
type loss struct {
	sensor   []recording.Span // by the signals
	artifact []recording.Span // by a person's word
}

func (l loss) all() []recording.Span { return union(l.sensor, l.artifact) }

func union(lists ...[]recording.Span) []recording.Span {
	return analysis.Union(slices.Concat(lists...), 0)
}

// Subjects lists what is judged from channels of its own.
var Subjects = []annotations.Subject{annotations.OfEEG, annotations.OfBreathing, annotations.OfOxygen, annotations.OfLegs}

// byPerson reports whether a person stands behind an artifact.
func byPerson(m *annotations.Mark) bool { return m.State.Confirmed() }

// artifacts returns those that stand: people's, and the signals' own whether or not a detector has proposed them.
func (n *night) artifacts() []annotations.Mark {
	standing := slices.Clone(n.byType[annotations.Artifact])
	if n.signals == nil {
		return standing
	}
	for _, flaw := range n.signals.flaws {
		for _, span := range analysis.Without([]recording.Span{flaw.Span()}, n.cleared(func(name string) bool { return name == flaw.Channel })) {
			flaw.Onset, flaw.Duration = span.Start, span.Length()
			standing = append(standing, flaw)
		}
	}
	return standing
}

// cleared returns the time of the artifacts on some channels that people have rejected, or moved away from.
func (n *night) cleared(concerns func(channel string) bool) (spans []recording.Span) {
	const rounding = time.Millisecond
	for _, aside := range n.setAside[annotations.Artifact] {
		if aside.why == Rejected && concerns(aside.Channel) {
			spans = append(spans, aside.Span().Widen(rounding))
		}
	}
	for _, m := range n.byType[annotations.Artifact] {
		if m.ProposedDuration > 0 && concerns(m.Channel) {
			spans = append(spans, m.Proposed().Widen(rounding))
		}
	}
	return union(spans)
}

func (n *night) findLosses() {
	n.standing = n.artifacts()
	n.losses = map[annotations.Subject]loss{}
	for _, subject := range Subjects {
		var sensor, marked []recording.Span
		for i := range n.standing {
			switch m := &n.standing[i]; {
			case !byPerson(m) && m.Unjudged == subject:
				sensor = append(sensor, m.Span())
			case byPerson(m) && (m.Unjudged == subject || n.signals == nil && m.Imported && m.Kind == "" && mayConcern(m, subject)):
				marked = append(marked, m.Span())
			}
		}
		if n.signals != nil {
			if subject == annotations.OfOxygen {
				sensor = append(sensor, n.signals.oxygenLost...)
			}
			cleared := n.cleared(func(name string) bool { return detectors.SubjectOf(n.signals.roleOf(name)) == subject })
			sensor = analysis.Without(union(sensor), cleared)
			marked = append(marked, n.markedOnEvery(n.signals.sensors[subject])...)
		}
		n.losses[subject] = loss{union(sensor), union(marked)}
	}
}

// mayConcern goes by a channel's name alone. An artifact that names neither a channel nor a subject concerns them all.
func mayConcern(m *annotations.Mark, subject annotations.Subject) bool {
	return m.Channel == "" && m.Unjudged == "" || detectors.SubjectOf(recording.GuessRole(m.Channel, "", "")) == subject
}

// markedOnEvery returns the time that people have marked as artifact, and in which none of some sensors can stand in.
func (n *night) markedOnEvery(sensors []sensor) []recording.Span {
	var marked []recording.Span
	everyOne := []recording.Span{forever}
	for _, channels := range sensors {
		var lost []recording.Span
		for i := range n.standing {
			m := &n.standing[i]
			if m.Channel == "" && m.Unjudged != "" ||
				!slices.ContainsFunc(channels, func(c recording.Signal) bool { return n.signals.concerns(m.Channel, c) }) {
				continue
			}
			if byPerson(m) && !isPassingFault(m) {
				marked = append(marked, m.Span())
			}
			if !isPassingFault(m) {
				lost = append(lost, m.Span())
			}
		}
		everyOne = analysis.Common(everyOne, union(lost))
	}
	return analysis.Common(everyOne, union(marked))
}

// isPassingFault is true of a pop or a movement that the detector found, which leaves its channel in use.
func isPassingFault(m *annotations.Mark) bool {
	return m.Kind != "" && quality.Flaw{Span: m.Span(), Fault: quality.Fault(m.Kind)}.Passing()
}

// notRecorded returns the time without samples, as far as it is known.
func (n *night) notRecorded() []recording.Span {
	switch {
	case n.signals != nil:
		return analysis.Without([]recording.Span{forever}, n.signals.recording.Runs)
	case n.file.Duration > 0 && (n.file.Settings != nil || !n.staged): // another system's file may state any length
		return analysis.Without([]recording.Span{forever}, []recording.Span{{End: n.file.Duration}})
	}
	return nil
}

// vouchedFor returns the part of some lost time in which a person has found events, and so could judge.
// judged is the time that is not in doubt.
func vouchedFor(lost, judged []recording.Span, events []annotations.Mark) (vouched []recording.Span) {
	// An event that somebody drew stands for the usual time between two, so that one key moves an index by one event's worth.
	const longestShare = 10 * time.Minute
	elsewhere := countWhere(events, func(m *annotations.Mark) bool { return holds(judged, m.Span().Middle()) })
	share := min(longestShare, analysis.Total(judged)/time.Duration(max(1, elsewhere)))
	for _, stretch := range lost {
		// The edges of lost time are loose, so an event near one says nothing of the rest.
		inner := stretch.Widen(-min(time.Minute, stretch.Length()/4))
		var spans, finished []recording.Span
		for i := sort.Search(len(events), func(i int) bool { return events[i].Onset >= stretch.Start-longestShare }); i < len(events); i++ {
			m := &events[i]
			if m.Onset >= stretch.End {
				break
			}
			if !m.State.Confirmed() || !stretch.Contains(m.Span().Middle()) {
				continue
			}
			spans = append(spans, m.Span().Widen(max(1, (share-m.Duration)/2)))
			if m.Imported && inner.Contains(m.Span().Middle()) {
				finished = append(finished, m.Span())
			}
		}
		if last := len(finished) - 1; last > 0 { // a finished scoring has judged the time between its events too
			between := recording.Span{Start: finished[0].Start, End: finished[last].End}
			spans = append(spans, between.Widen(min(longestShare, between.Length()/time.Duration(last))))
		}
		vouched = append(vouched, analysis.Common(union(spans), []recording.Span{stretch})...)
	}
	return vouched
}

// holds reports whether an instant lies in some sorted, disjoint spans.
func holds(spans []recording.Span, t time.Duration) bool {
	return analysis.Touches(spans, recording.Span{Start: t, End: t + 1})
}
