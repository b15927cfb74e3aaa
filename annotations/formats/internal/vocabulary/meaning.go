package vocabulary

import (
	"slices"
	"strings"

	"huso/annotations"
)

// Meaning is what a label says. The zero value is a label that says nothing known.
type Meaning struct {
	// IsStage is true of a stage's name, and of words for an epoch that has none.
	IsStage bool
	Stage   annotations.Stage
	// SaysStage is true of "Sleep stage R" and of "Stage X", and not of a bare "REM", which may be a note.
	SaysStage bool
	// Spoilt is true of what systems write among stages for an epoch that cannot be scored.
	Spoilt bool

	Type annotations.Type // of an event; empty if it names none
	annotations.Details
	Depth, Seconds annotations.Measure // where the label gives a fall of the SpO2, or a duration
	Sensor         string              // the channel that an artifact's label names
	Periodic       bool                // "PLM": one movement in some systems, and a whole series in others
	// OnlySide is the side of a label that says nothing else, such as "Left".
	OnlySide annotations.Side
	// Doubted says that the label denies the event or is unsure of it.
	Doubted bool
	// Strange counts the unknown words up to the end of the clause that names the event.
	Strange int
}

// Of longer text only the beginning can be a label.
const longestLabel = 160

// Read returns a label's meaning.
func Read(label string) Meaning {
	label = strings.ToValidUTF8(label[:min(len(label), longestLabel)], "")
	if slices.Contains(byOwnNameAlone, annotations.Type(label)) {
		return Meaning{Type: annotations.Type(label)}
	}
	words := wordsOf(label)
	concept, _, twofold := strings.Cut(label, "|") // NSRR adds the scoring system's own name or code
	conceptWords := words
	if twofold {
		conceptWords = wordsOf(concept)
	}
	if m := readStage(concept, conceptWords); m.IsStage {
		return m
	}
	m := readEvent(joinHeads(words))
	if strings.ContainsAny(label, "<>≥≤") { // a threshold, and no measurement
		m.Depth = annotations.Measure{}
		m.Nadir = annotations.Measure{}
	}
	if len(words) == 1 && len(label) > 2 {
		m.OnlySide = sideIn(words)
	}
	if len(words) > 0 {
		const mostWords = 4
		m.SaysStage = m.Type == "" && len(words) <= mostWords &&
			(words[0].is("stage") || len(words) > 1 && words[0].is("sleep") && words[1].is("stage"))
		saysMore := func(w word) bool { return !w.isNumber && !w.is("movement", "artifact", "stage", "sleep", "filler") }
		m.Spoilt = !slices.ContainsFunc(words, saysMore) && has(words, "movement", "artifact")
	}
	return m
}

func has(words []word, senses ...sense) bool { return find(words, senses...) >= 0 }

func find(words []word, senses ...sense) int {
	return slices.IndexFunc(words, func(w word) bool { return w.is(senses...) })
}

// byOwnNameAlone are the types whose words other systems also use for notes and causes.
var byOwnNameAlone = []annotations.Type{
	annotations.Snore, annotations.CheyneStokes, annotations.PeriodicBreathing,
	annotations.Bradycardia, annotations.Tachycardia, annotations.Asystole, annotations.PAPPressure,
}
