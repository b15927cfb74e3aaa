package count

import (
	"cmp"
	"slices"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/detectors"
)

// selection is whose marks are counted, and why the others are not.
type selection struct {
	byType       map[annotations.Type][]annotations.Mark // the whole recording's, by onset
	setAside     map[annotations.Type][]setAside
	imported     annotations.Cover
	excluded     map[annotations.Type]bool // with their pass
	ran          []string
	reviewedOnly bool
}

type setAside struct {
	*annotations.Mark
	why Heading
}

// withImportsFlagged is for a bare file, which does not say which of its marks are a finished scoring.
func withImportsFlagged(file formats.File) formats.File {
	if file.Settings == nil {
		all, kept := slices.Concat(file.Marks, file.LeftOut), len(file.Marks)
		annotations.FlagImported(all)
		file.Marks, file.LeftOut = all[:kept:kept], all[kept:]
	}
	return file
}

func selectMarks(file formats.File) selection {
	s := selection{
		byType: map[annotations.Type][]annotations.Mark{}, setAside: map[annotations.Type][]setAside{},
		imported: annotations.CoveredBy(file.Marks), excluded: map[annotations.Type]bool{}, ran: file.Ran, reviewedOnly: file.ReviewedOnly,
	}
	for _, pass := range app.Passes {
		if pass != app.StagesPass && pass.Belongs(file) == app.Excluded {
			for _, t := range pass.Types {
				s.excluded[t] = true
			}
		}
	}
	for i := range file.Marks {
		s.take(&file.Marks[i], Counted)
	}
	for i := range file.LeftOut {
		m := &file.LeftOut[i]
		switch {
		// No pass asks for these, so no filter hides them.
		case m.State == annotations.Candidate && (m.Type == annotations.Artifact || m.Type == annotations.Desaturation || m.Type == annotations.Snore):
			s.take(m, Counted)
		case m.Confidence.Known && m.Confidence.Value < file.Thresholds[m.Type]:
			s.take(m, UnderConfidence)
		default:
			s.take(m, Unreviewed)
		}
	}
	for _, t := range []annotations.Type{annotations.Artifact, annotations.Desaturation} {
		if !slices.IsSortedFunc(s.byType[t], byStart) {
			slices.SortStableFunc(s.byType[t], byStart)
		}
	}
	return s
}

func byStart(a, b annotations.Mark) int { return cmp.Compare(a.Onset, b.Onset) }

// take files a mark under a heading, unless there is a stronger reason against counting it.
func (s *selection) take(m *annotations.Mark, heading Heading) {
	switch {
	case m.Type.IsStage() || m.Type == annotations.Heartbeat || m.Type == annotations.SlowWave && !m.State.Confirmed():
		return
	case s.excluded[m.Type]:
		heading = OutsideProtocol
	case m.State == annotations.Rejected:
		heading = Rejected
	case s.imported.SecondOpinion(m):
		heading = SecondOpinion
	}
	if heading == Counted {
		s.byType[m.Type] = append(s.byType[m.Type], *m)
	} else {
		s.setAside[m.Type] = append(s.setAside[m.Type], setAside{m, heading})
	}
}

// all returns the whole recording's marks of some types, by onset.
func (s *selection) all(types ...annotations.Type) (marks []annotations.Mark) {
	for _, t := range types {
		marks = append(marks, s.byType[t]...)
	}
	if len(types) > 1 {
		slices.SortStableFunc(marks, byStart)
	}
	return marks
}

// setAsideAs returns the marks of a type and its kin that are left out for one of some reasons.
func (s *selection) setAsideAs(t annotations.Type, reasons ...Heading) (marks []*annotations.Mark) {
	for _, kin := range t.Kin() {
		for _, aside := range s.setAside[kin] {
			if slices.Contains(reasons, aside.why) {
				marks = append(marks, aside.Mark)
			}
		}
	}
	return marks
}

func (s *selection) awaitsReview(t annotations.Type) bool {
	return len(s.setAsideAs(t, Unreviewed)) > 0
}

// detected reports whether the detector of a type has been over the whole recording.
func (s *selection) detected(t annotations.Type) bool {
	return slices.Contains(s.ran, detectors.ForType(t).Name)
}

// scored reports whether anyone looked for a type and its kin: a count of 0 means nothing otherwise.
func (s *selection) scored(t annotations.Type) bool {
	switch {
	case s.excluded[t]:
		return false
	case slices.ContainsFunc(t.Kin(), func(kin annotations.Type) bool { return len(s.byType[kin]) > 0 }):
		return true
	}
	return !s.awaitsReview(t) && (s.detected(t) && !s.reviewedOnly || len(s.setAsideAs(t, Rejected, UnderConfidence)) > 0)
}
