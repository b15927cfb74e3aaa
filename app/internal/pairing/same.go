package pairing

import (
	"slices"
	"time"

	"huso/annotations"
	"huso/recording"
)

// sameTime allows for what formats round to: a tenth of a second, or whole seconds.
func sameTime(a, b time.Duration) bool {
	const rounding = 55 * time.Millisecond
	whole := a%time.Second == 0 || b%time.Second == 0
	return (a-b).Abs() <= rounding || whole && (a-b).Abs() < time.Second
}

func sameMark(a, b *annotations.Mark) bool {
	// One format may have lost an apnea's kind, or the channel.
	lostKind := (a.Type == annotations.Apnea || b.Type == annotations.Apnea) && isApnea(a) && isApnea(b)
	onOneChannel := annotations.SameChannel(a.Channel, b.Channel) || sideOf(a) != recording.Leg && sideOf(a) == sideOf(b) ||
		slices.Contains(annotations.RespiratoryTypes, a.Type)
	return (a.Type == b.Type || lostKind) && onOneChannel && (a.State == annotations.Rejected) == (b.State == annotations.Rejected) &&
		sameTime(a.Onset, b.Onset) && sameTime(a.Duration, b.Duration)
}

func isApnea(m *annotations.Mark) bool {
	return m.Type.IsRespiratory() && m.Type != annotations.Hypopnea
}

// sideOf returns LegLeft or LegRight for a leg movement whose side is known, and Leg for any other mark.
func sideOf(m *annotations.Mark) recording.Role {
	if m.Type == annotations.LegMovement {
		if role := recording.GuessRole(m.Channel, "", ""); role.IsLeg() {
			return role
		}
	}
	return recording.Leg
}

// notAmong returns the marks that the held ones do not repeat. Both are of one kind, and sorted by onset.
func notAmong(marks, held []annotations.Mark) (extra []annotations.Mark) {
	taken := make([]bool, len(held))
	from := 0
	for i := range marks {
		m := &marks[i]
		for from < len(held) && (taken[from] || held[from].Onset <= m.Onset-time.Second) {
			from++
		}
		found := false
		for k := from; !found && k < len(held) && held[k].Onset < m.Onset+time.Second; k++ {
			if !taken[k] && sameMark(m, &held[k]) {
				taken[k], found = true, true
			}
		}
		if !found {
			extra = append(extra, *m)
		}
	}
	return extra
}

// kind is the marks that answer one question, such as where the breathing events are.
type kind struct {
	first     annotations.Type // of the types that are kin
	candidate bool
}

func byKind(marks []annotations.Mark) map[kind][]annotations.Mark {
	kindOf := func(m *annotations.Mark) kind { return kind{m.Type.Kin()[0], m.State == annotations.Candidate} }
	kinds := map[kind][]annotations.Mark{}
	sizes := map[kind]int{}
	for i := range marks {
		sizes[kindOf(&marks[i])]++
	}
	for i := range marks {
		k := kindOf(&marks[i])
		kinds[k] = append(slices.Grow(kinds[k], sizes[k]-len(kinds[k])), marks[i])
	}
	for _, marks := range kinds {
		if !slices.IsSortedFunc(marks, annotations.ByOnset) {
			slices.SortStableFunc(marks, annotations.ByOnset)
		}
	}
	return kinds
}

// counts reports whether marks of the kind enter a figure, so that two versions of them must not be added up.
func (k kind) counts() bool {
	return k.first.IsStage() || k.first != annotations.Artifact && k.first != annotations.Note && k.first.IsKnown()
}

// beyond returns what other adds to held, and false if the two are different versions of the same thing.
func (k kind) beyond(held, other []annotations.Mark) ([]annotations.Mark, bool) {
	if k.first.IsStage() {
		return stagesBeyond(held, other)
	}
	extra := notAmong(other, held)
	switch {
	case !k.counts():
		return extra, true
	case len(extra) == len(other):
		return extra, completeEachOther(held, other)
	}
	// One export may leave a whole type out, or the rejected marks. Any other difference makes two versions.
	lacking := notAmong(held, other)
	return extra, !sharesAType(extra, held) && !sharesAType(lacking, other) && (len(extra) == 0 || len(lacking) == 0)
}

func sharesAType(some, marks []annotations.Mark) bool {
	types := map[annotations.Type]bool{}
	for _, m := range marks {
		types[m.Type] = true
	}
	return slices.ContainsFunc(some, func(m annotations.Mark) bool { return m.State != annotations.Rejected && types[m.Type] })
}

func stagesBeyond(held, other []annotations.Mark) (extra []annotations.Mark, agree bool) {
	stages, agree := annotations.NewHypnogram(held), true
	for _, m := range other {
		if stage := stages.At(m.Span().Middle()); stage == annotations.Unscored {
			extra = append(extra, m)
		} else if stage != m.Type.Stage() && m.State != annotations.Rejected {
			agree = false
		}
	}
	return extra, agree
}

// completeEachOther is true of the left leg's and the right's, and of apneas and hypopneas that never coincide.
func completeEachOther(a, b []annotations.Mark) bool {
	all := func(marks []annotations.Mark, holds func(*annotations.Mark) bool) bool {
		return !slices.ContainsFunc(marks, func(m annotations.Mark) bool { return !holds(&m) })
	}
	split := func(first, second func(*annotations.Mark) bool) bool {
		return all(a, first) && all(b, second) || all(a, second) && all(b, first)
	}
	left := func(m *annotations.Mark) bool { return sideOf(m) == recording.LegLeft }
	right := func(m *annotations.Mark) bool { return sideOf(m) == recording.LegRight }
	hypopnea := func(m *annotations.Mark) bool { return m.Type == annotations.Hypopnea }
	rera := func(m *annotations.Mark) bool { return m.Type == annotations.RERA }
	not := func(is func(*annotations.Mark) bool) func(*annotations.Mark) bool {
		return func(m *annotations.Mark) bool { return !is(m) }
	}
	return split(left, right) || (split(hypopnea, not(hypopnea)) || split(rera, not(rera))) && !anyOverlap(a, b)
}

func anyOverlap(a, b []annotations.Mark) bool {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].Span().Overlaps(b[0].Span()):
			return true
		case a[0].End() < b[0].End():
			a = a[1:]
		default:
			b = b[1:]
		}
	}
	return false
}

// Beyond returns the marks that held does not have already, and the types of which the two
// are different versions. Stages are never among those types, since an epoch has only one.
func Beyond(held, marks []annotations.Mark) (extra []annotations.Mark, rivals []annotations.Type) {
	heldKinds := byKind(held)
	for k, group := range byKind(marks) {
		if !k.first.IsStage() && len(heldKinds[k]) > 0 {
			var agree bool
			group, agree = k.beyond(heldKinds[k], group)
			if !agree && len(group) > 0 && !k.candidate {
				rivals = append(rivals, k.first.Kin()...)
			}
		}
		extra = append(extra, group...)
	}
	slices.SortStableFunc(extra, annotations.ByOnset)
	slices.Sort(rivals)
	return extra, slices.Compact(rivals)
}
