package annotations

// FlagImported sets Imported on a file's marks of each kind that a person has finished: one with no candidate left.
// Exports have always named an import's marks by ImportedScorer, and those are flagged in any case.
func FlagImported(marks []Mark) {
	unfinished := map[Type]bool{}
	for i := range marks {
		if m := &marks[i]; m.State == Candidate {
			unfinished[m.Type.Kin()[0]] = true
		}
	}
	for i := range marks {
		m := &marks[i]
		// No pass asks for desaturations, so a few that were accepted are not all of them.
		partial := unfinished[m.Type.Kin()[0]] || (m.Type == Desaturation || m.Type == Snore) && m.Automatic()
		if m.State.Confirmed() && (!partial || m.Scorer == ImportedScorer) {
			m.Imported = true
		}
	}
}

// ImportedScorer is the scorer of an imported mark whose file names none.
const ImportedScorer = "imported"

// Cover is the types that an imported scoring answers for.
type Cover map[Type]bool

// CoveredBy returns what the imported ones among some marks answer for.
func CoveredBy(marks []Mark) Cover {
	cover := Cover{}
	for i := range marks {
		cover.add(&marks[i])
	}
	return cover
}

// Cover returns what the scoring's imported marks answer for.
func (s *Scoring) Cover() Cover {
	if s.cover == nil || s.coverAt != s.revision {
		s.cover, s.coverAt = Cover{}, s.revision
		for _, line := range s.byType {
			for _, m := range line.marks {
				s.cover.add(m)
			}
		}
	}
	return s.cover
}

func (c Cover) add(m *Mark) {
	if !m.Imported || !m.State.Confirmed() || c[m.Type] {
		return
	}
	// Artifacts, positions and notes add to each other, whoever made them.
	if m.Type.IsStage() || m.Type.Traits().Pass != "" || m.Type == ApneaMinute || m.Type == Snore {
		for _, t := range m.Type.Kin() {
			c[t] = true
		}
	}
}

// SecondOpinion reports whether a mark is a candidate of a covered type, which is not added to the imported scoring.
func (c Cover) SecondOpinion(m *Mark) bool { return m.State == Candidate && c[m.Type] }
