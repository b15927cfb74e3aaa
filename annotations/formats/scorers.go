package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"huso/annotations"
)

// keepScorer narrows the marks to one scorer. Without a name, all are kept
// unless two people have marked the same event.
func (d *draft) keepScorer(wanted string) error {
	var names []string
	for _, m := range d.Marks {
		if m.Scorer != "" && m.State != annotations.Candidate && !slices.Contains(names, m.Scorer) && len(names) < 100 {
			names = append(names, m.Scorer)
		}
	}
	if len(names) == 0 || wanted == "" && !scorersOverlap(d.Marks) {
		if strings.EqualFold(wanted, annotations.AutoScorer) {
			return nil
		}
		for i := range d.Marks {
			d.Marks[i].Scorer = cmp.Or(d.Marks[i].Scorer, wanted)
		}
		return nil
	}
	i, err := choose(names, wanted)
	if err != nil {
		return err
	}
	d.Marks = slices.DeleteFunc(d.Marks, func(m annotations.Mark) bool {
		return m.Scorer != "" && m.State != annotations.Candidate && m.Scorer != names[i]
	})
	return nil
}

func scorersOverlap(marks []annotations.Mark) bool {
	slices.SortStableFunc(marks, annotations.ByOnset)
	latest := map[annotations.Type]annotations.Mark{}
	for _, m := range marks {
		if m.Scorer == "" || m.State == annotations.Candidate {
			continue
		}
		kin := m.Type.Kin()[0]
		before, seen := latest[kin]
		if seen && before.Scorer != m.Scorer && before.End() > m.Onset && annotations.SameChannel(before.Channel, m.Channel) {
			return true
		}
		if !seen || m.End() > before.End() {
			latest[kin] = m
		}
	}
	return false
}

// ChoiceError says that a file holds several scorings and Options.Scorer names none of them.
type ChoiceError struct{ Choices []string }

func (e *ChoiceError) Error() string {
	return fmt.Sprintf("choose one of the file's scorers or runs with --scorer: %s", strings.Join(e.Choices, ", "))
}

// choose returns the index of the wanted one among several scorings.
func choose(names []string, wanted string) (int, error) {
	if i := slices.Index(names, wanted); i >= 0 {
		return i, nil
	}
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) }); i >= 0 {
		return i, nil
	}
	if len(names) == 1 && wanted == "" {
		return 0, nil
	}
	return 0, &ChoiceError{names}
}
