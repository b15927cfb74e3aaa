package count

import (
	"cmp"
	"slices"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/internal/number"
	"huso/recording"
)

// Heading is where some of a recording's time, or one of its marks, goes in a ledger.
type Heading string

// Counted is the heading of the time and the marks that make an index.
const Counted Heading = "counted"

// The headings of time that is left out.
const (
	OutsideLights Heading = "outside_lights"
	NotRecorded   Heading = "not_recorded"
	Awake         Heading = "awake"
	Unscored      Heading = "unscored"
	OtherStage    Heading = "other_stage"
	Artifact      Heading = "artifact"
	SensorLost    Heading = "sensor_lost"
	OximeterLost  Heading = "oximeter_lost"
)

// The headings of marks that are left out.
const (
	UnderConfidence    Heading = "under_confidence"
	Unreviewed         Heading = "unreviewed"
	SecondOpinion      Heading = "second_opinion"
	Rejected           Heading = "rejected"
	OutsideProtocol    Heading = "outside_protocol"
	OutsideTime        Heading = "outside_time"
	ShortOrOverlapping Heading = "short_or_overlapping"
	// OtherRule is for a mark that the index's rule does not take: a RERA, a shallow fall, a movement in no series.
	OtherRule Heading = "other_rule"
)

// The headings, in the order in which they are read.
var (
	TimeHeadings = []Heading{Counted, OutsideLights, NotRecorded, Awake, Unscored, OtherStage, Artifact, SensorLost, OximeterLost}
	MarkHeadings = []Heading{
		Counted, UnderConfidence, Unreviewed, SecondOpinion, Rejected, OutsideProtocol, OutsideTime, ShortOrOverlapping, OtherRule,
	}
)

// Ledger has an account for each main index.
type Ledger struct {
	Breathing Account `json:"breathing"`
	Arousals  Account `json:"arousals"`
	Legs      Account `json:"legs"`
	Oxygen    Account `json:"oxygen"`
	Spindles  Account `json:"spindles"`
}

// Account gives each of a recording's minutes, and each mark of one kind, to exactly one heading.
type Account struct {
	Minutes map[Heading]number.Figure `json:"minutes"`
	Marks   map[Heading]int           `json:"marks"`

	books *books
}

// Place is some time, or the mark that lies there.
type Place struct {
	recording.Span
	ID int64 // 0 for time, and for a fall that only the signal has
}

// TimeUnder returns the time under a heading, in order.
func (a Account) TimeUnder(h Heading) (places []Place) {
	for _, span := range a.books.time[h] {
		places = append(places, Place{Span: span})
	}
	return places
}

// MarksUnder returns the marks under a heading, in order.
func (a Account) MarksUnder(h Heading) []Place {
	return slices.SortedFunc(slices.Values(a.books.marks[h]), func(a, b Place) int { return cmp.Compare(a.Start, b.Start) })
}

// books are an account as it is being made. An index takes both its sides from them, so that they cannot differ.
type books struct {
	night *night
	time  map[Heading][]recording.Span
	marks map[Heading][]Place
	// spoilt is the time, asleep or not, in which no event is counted.
	spoilt []recording.Span
	gaps   []recording.Span
}

// openBooks starts with the sleep between the lights that was recorded and looked at for a type,
// and with the marks of its kin that nobody asks to count.
func (n *night) openBooks(t annotations.Type) *books {
	whole := n.period
	if n.file.Duration > 0 {
		whole = recording.Span{Start: min(0, whole.Start), End: max(n.file.Duration, whole.End)}
	} else if staged := n.stages.Span(); staged.Length() > 0 && n.staged {
		whole = recording.Span{Start: min(staged.Start, whole.Start), End: max(staged.End, whole.End)}
	}
	b := &books{night: n, time: map[Heading][]recording.Span{Counted: {whole}}, marks: map[Heading][]Place{}}
	b.takeTime(OutsideLights, analysis.Without([]recording.Span{forever}, []recording.Span{n.lights}))
	b.takeTime(OutsideLights, n.betweenTrials())
	b.gaps = n.notRecorded()
	b.spoil(NotRecorded, b.gaps)
	b.takeTime(Awake, n.inStage[annotations.Wake])
	b.takeTime(Unscored, analysis.Without([]recording.Span{forever}, n.base))
	b.spoil(Unscored, n.notLookedAt(t))
	for _, kin := range t.Kin() {
		for _, aside := range n.setAside[kin] {
			b.file(aside.Mark, aside.why)
		}
	}
	return b
}

// notLookedAt returns the time by which a recording has grown since a type was scored.
func (n *night) notLookedAt(t annotations.Type) []recording.Span {
	fromTheSignal := t == annotations.Desaturation && n.signals != nil && !n.imported[t]
	if n.file.GrownFrom == 0 || n.detected(t) && !n.imported[t] || fromTheSignal {
		return nil
	}
	from := n.file.GrownFrom
	for _, m := range n.all(t.Kin()...) {
		if m.Imported && m.Onset > from { // a scoring of the longer recording
			return nil
		}
	}
	return []recording.Span{{Start: from, End: forever.End}}
}

func (b *books) counted() []recording.Span { return b.time[Counted] }

// takeTime moves what is still counted of some time to another heading.
func (b *books) takeTime(h Heading, spans []recording.Span) {
	b.time[h] = union(b.time[h], analysis.Common(b.counted(), spans))
	b.time[Counted] = analysis.Without(b.counted(), spans)
}

// spoil is takeTime for time in which events cannot be judged.
func (b *books) spoil(h Heading, spans []recording.Span) {
	b.takeTime(h, spans)
	b.spoilt = union(b.spoilt, spans)
}

// lose takes a loss out, but for the time that a person's events vouch for.
func (b *books) lose(l loss, h Heading, events []annotations.Mark) {
	b.spoil(Artifact, l.artifact)
	b.spoil(h, analysis.Without(l.sensor, vouchedFor(l.sensor, analysis.Without(b.counted(), l.sensor), events)))
}

// inTime reports whether a mark starts between the lights, and lies in time that could be judged.
// One that a gap cuts short was seen to begin, and counts.
func (b *books) inTime(m *annotations.Mark) bool {
	judgedAt := m.Span().Middle()
	if holds(b.gaps, judgedAt) {
		judgedAt = m.Onset
	}
	return b.night.lights.Contains(m.Onset) && !holds(b.spoilt, judgedAt)
}

func (b *books) file(m *annotations.Mark, h Heading) {
	b.marks[h] = append(b.marks[h], Place{m.Span(), m.ID})
}

// keep returns the marks that pass, and files the others under a heading.
func (b *books) keep(marks []annotations.Mark, otherwise Heading, passes func(*annotations.Mark) bool) []annotations.Mark {
	kept := make([]annotations.Mark, 0, len(marks))
	for i := range marks {
		if passes(&marks[i]) {
			kept = append(kept, marks[i])
		} else {
			b.file(&marks[i], otherwise)
		}
	}
	return kept
}

// once keeps one of the marks that are the same event. They are sorted by onset.
func (b *books) once(marks []annotations.Mark) []annotations.Mark {
	kept := rules.Once(marks)
	next := 0
	for i := range marks {
		if next < len(kept) && marks[i] == kept[next] {
			next++
		} else {
			b.file(&marks[i], ShortOrOverlapping)
		}
	}
	return kept
}

// close files the marks that are left as counted.
func (b *books) close(counted []annotations.Mark) Account {
	for i := range counted {
		b.file(&counted[i], Counted)
	}
	a := Account{Minutes: map[Heading]number.Figure{}, Marks: map[Heading]int{}, books: b}
	for _, h := range TimeHeadings {
		a.Minutes[h] = number.Figure(analysis.Total(b.time[h]).Minutes())
	}
	for _, h := range MarkHeadings {
		a.Marks[h] = len(b.marks[h])
	}
	return a
}
