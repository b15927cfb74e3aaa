package pairing

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/internal/i18n"
)

// Source is a scoring that has been placed on the same clock as those it is joined with.
type Source struct {
	Path string
	formats.File
}

// RivalsError says that two files are different versions of the same marks.
type RivalsError struct {
	Paths [2]string
	Type  annotations.Type
}

func (e *RivalsError) Error() string {
	what := string(e.Type)
	if e.Type.IsStage() {
		what = "stage"
	}
	return fmt.Sprintf(
		"%s and %s give different %s marks, and two versions are never added up: keep one, or choose it with --scorer and a word of its name",
		filepath.Base(e.Paths[0]),
		filepath.Base(e.Paths[1]),
		what,
	)
}

// Join puts together files that complete each other, and counts repeated marks once. Of two versions
// of the same marks it takes the file that scorer names, and leaves the other out whole.
// It returns the sources with only the marks that each adds.
func Join(sources []Source, scorer string) (joined []Source, unused []Unused, _ error) {
	if len(sources) == 1 {
		return sources, nil, nil
	}
	sources = slices.Clone(sources)
	named := func(s Source) bool { return NamesScorer(s.Path, scorer) }
	// The chosen come first, and then the fullest, so that its details are the ones kept.
	slices.SortStableFunc(sources, func(a, b Source) int {
		if named(a) != named(b) {
			return map[bool]int{true: -1, false: 1}[named(a)]
		}
		return len(b.Marks) - len(a.Marks)
	})
	held := map[kind][]annotations.Mark{}
	owners := map[kind]Source{}
	for _, source := range sources {
		added, rival := addedBy(source, held)
		for k := range added {
			if rival == nil && k.counts() && named(owners[k]) && !named(source) {
				rival = &k // nothing is added to what was chosen
			}
		}
		switch {
		case rival != nil && named(owners[*rival]) && !named(source):
			unused = append(unused, Unused{source.Path, fmt.Sprintf("%s was chosen in its place", filepath.Base(owners[*rival].Path))})
			continue
		case rival != nil:
			return nil, nil, &RivalsError{[2]string{owners[*rival].Path, source.Path}, rival.first}
		case len(added) == 0 && len(source.Marks) > 0:
			unused = append(unused, Unused{source.Path, i18n.Later("another file has the same marks, which count once")})
			continue
		}
		source.Marks = nil
		for k, marks := range added {
			if len(held[k]) == 0 {
				owners[k] = source
			}
			held[k] = append(held[k], marks...)
			slices.SortStableFunc(held[k], annotations.ByOnset)
			source.Marks = append(source.Marks, marks...)
		}
		slices.SortStableFunc(source.Marks, annotations.ByOnset)
		joined = append(joined, source)
	}
	return joined, unused, nil
}

func addedBy(source Source, held map[kind][]annotations.Mark) (added map[kind][]annotations.Mark, rival *kind) {
	added = byKind(source.Marks)
	for _, k := range slices.SortedFunc(maps.Keys(added), func(a, b kind) int { return cmp.Compare(a.first, b.first) }) {
		if len(held[k]) == 0 {
			continue
		}
		extra, agree := k.beyond(held[k], added[k])
		if !agree {
			return nil, &k
		}
		added[k] = extra
		if len(extra) == 0 {
			delete(added, k)
		}
	}
	return added, nil
}
