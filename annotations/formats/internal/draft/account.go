package draft

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats/internal/vocabulary"
	"huso/internal/table"
)

// Fate is what became of a row.
type Fate int

// The fates.
const (
	Counted  Fate = iota // a stage, or an event of a known type
	Noted                // kept as a note
	Reported             // it looks like a stage or an event and is not counted, and a warning says so
)

// Account says what became of each row of an imported file. Headers, and other scorers' rows, are not among them.
type Account struct {
	Rows  int
	Lines []AccountLine
	// Untimed is true of a list of epochs that does not say when it starts, which Options.Offset can.
	Untimed bool
}

// AccountLine is the rows that have one label and one fate.
type AccountLine struct {
	Label string
	Type  annotations.Type // that they count as; empty if they do not
	Fate  Fate
	Rows  int
}

// Count returns the number of rows with a fate.
func (a Account) Count(fate Fate) (rows int) {
	for _, line := range a.Lines {
		if line.Fate == fate {
			rows += line.Rows
		}
	}
	return rows
}

// tally adds the entries up by label, those that need attention first.
func (d *Draft) tally() {
	places := map[AccountLine]int{}
	for i := range d.Entries {
		e := &d.Entries[i]
		line := AccountLine{Label: e.label, Fate: e.fate}
		if e.fate == Counted || e.Type == annotations.Note {
			line.Type = e.Type
		}
		if m := e.meaning; e.fate == Counted && (m.Depth.Known || m.Nadir.Known || m.Seconds.Known) {
			line.Label = string(e.Type) // each has numbers of its own
		}
		if _, seen := places[line]; !seen {
			places[line] = len(d.Account.Lines)
			d.Account.Lines = append(d.Account.Lines, line)
		}
		d.Account.Lines[places[line]].Rows += e.Rows
	}
	attention := map[Fate]int{Reported: 0, Counted: 1, Noted: 2}
	slices.SortStableFunc(d.Account.Lines, func(a, b AccountLine) int {
		return cmp.Or(attention[a.Fate]-attention[b.Fate], b.Rows-a.Rows)
	})
}

// Some systems give a note the length of one sample.
const longestInstant = 20 * time.Millisecond

// resemblesEvent tells a label that nobody understands from a technician's remark.
func resemblesEvent(m vocabulary.Meaning, label string, duration time.Duration, repeats int) bool {
	const oftenEnough, mostWords = 5, 3
	brief := strings.Count(label, " ") < mostWords
	named := m.IsStage || m.SaysStage || m.Type != "" && m.Strange <= mostStrangeWords
	return duration > longestInstant || named || brief && repeats >= oftenEnough
}

// NotCounted counts, by label, what looks like a stage or an event and enters no figure.
func (f File) NotCounted() map[string]int {
	repeats := map[annotations.Type]int{}
	counts := map[string]int{}
	var unknown []*annotations.Mark
	for i := range f.Marks {
		if m := &f.Marks[i]; !m.Type.IsKnown() && m.State != annotations.Rejected {
			unknown = append(unknown, m)
			repeats[m.Type]++
		}
	}
	in := interpreter{seen: map[string]*reading{}}
	for _, m := range unknown {
		if label := string(m.Type); m.Duration > longestInstant || resemblesEvent(in.read(label).Meaning, label, 0, repeats[m.Type]) {
			counts[label]++
		}
	}
	if len(f.Unread) > 0 {
		stages := annotations.NewHypnogram(f.Marks)
		for _, m := range f.Unread {
			if stages.At(m.Span().Middle()) == annotations.Unscored { // nobody has scored it since
				counts[string(m.Type)]++
			}
		}
	}
	return counts
}

// ListCounts words the commonest of some labels, each with its count.
func ListCounts(counts map[string]int, most int) string {
	labels := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	var words []string
	for _, label := range labels[:min(len(labels), most)] {
		words = append(words, fmt.Sprintf("%q (%d)", table.Excerpt(label), counts[label]))
	}
	if len(labels) > most {
		words = append(words, "…")
	}
	return strings.Join(words, ", ")
}

// concern gathers the rows that share a trouble, for one warning.
type concern struct {
	counts map[string]int
	lines  []int
	rows   int
}

func (c *concern) add(e *Entry) {
	if c.counts == nil {
		c.counts = map[string]int{}
	}
	c.counts[e.label]++
	c.rows++
	if e.line > 0 {
		c.lines = append(c.lines, e.line)
	}
}

func (c *concern) String() string {
	const mostLabels = 12
	if len(c.lines) == 0 {
		return ListCounts(c.counts, mostLabels)
	}
	return fmt.Sprintf("line %s: %s", someLines(slices.Sorted(slices.Values(c.lines))), ListCounts(c.counts, mostLabels))
}
