package draft

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"huso/annotations"
)

// keepScorer narrows the entries to one scorer. Without a name, all are kept
// unless two people have marked the same event.
func (d *Draft) keepScorer(wanted string) error {
	const mostScorers = 100
	var names []string
	for i := range d.Entries {
		if e := &d.Entries[i]; e.signed() && !slices.Contains(names, e.Scorer) && len(names) < mostScorers {
			names = append(names, e.Scorer)
		}
	}
	if len(names) == 0 || wanted == "" && (len(names) == 1 || !d.scorersOverlap()) {
		for i := 0; i < len(d.Entries) && !strings.EqualFold(wanted, annotations.AutoScorer); i++ {
			d.Entries[i].Scorer = cmp.Or(d.Entries[i].Scorer, wanted)
		}
		return nil
	}
	i, err := ChooseScorer(names, wanted)
	if err != nil {
		return err
	}
	d.Entries = slices.DeleteFunc(d.Entries, func(e Entry) bool { return e.signed() && e.Scorer != names[i] })
	return nil
}

func (e *Entry) signed() bool { return e.Scorer != "" && e.State != annotations.Candidate }

func (d *Draft) scorersOverlap() bool {
	var signed []*Entry
	for i := range d.Entries {
		if e := &d.Entries[i]; e.signed() {
			signed = append(signed, e)
		}
	}
	slices.SortStableFunc(signed, func(a, b *Entry) int { return cmp.Compare(a.Onset, b.Onset) })
	latest := map[annotations.Type]*Entry{}
	for _, e := range signed {
		kin := e.Type.Kin()[0]
		before := latest[kin]
		if before != nil && before.Scorer != e.Scorer && max(before.End(), before.Onset+1) > e.Onset &&
			annotations.SameChannel(before.Channel, e.Channel) {
			return true
		}
		if before == nil || e.End() > before.End() {
			latest[kin] = e
		}
	}
	return false
}

// ChoiceError says that a file holds several scorings and Options.Scorer names none of them.
type ChoiceError struct{ Choices []string }

func (e *ChoiceError) Error() string {
	return fmt.Sprintf("choose one of the file's scorers or runs with --scorer: %s", strings.Join(e.Choices, ", "))
}

// ChooseScorer returns the index of the wanted one among several scorings.
func ChooseScorer(names []string, wanted string) (int, error) {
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
