package draft

import (
	"fmt"
	"regexp"
	"strings"

	"huso/annotations"
	"huso/annotations/formats/internal/vocabulary"
	"huso/internal/table"
)

func WholePattern(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

// StageNamed reads a stage written in words or letters. Bare digits are not names.
func StageNamed(label string) (annotations.Stage, bool) {
	m := vocabulary.Read(label)
	return m.Stage, m.IsStage
}

// TypeNamed returns the type that a label stands for; an unknown label stands for itself.
func TypeNamed(label string) annotations.Type {
	switch m := vocabulary.Read(label); {
	case m.IsStage && m.Stage != annotations.Unscored:
		return m.Stage.Type()
	case m.Type != "" && !m.Doubted && m.Strange == 0:
		return m.Type
	}
	return annotations.Type(label)
}

// reading is the meaning that a label is given.
type reading struct {
	vocabulary.Meaning
	mapped bool // by the user
}

// interpreter reads each of a file's labels once.
type interpreter struct {
	labels *LabelMap
	seen   map[string]*reading
}

func (in interpreter) read(label string) *reading {
	r := in.seen[label]
	if r == nil {
		r = &reading{Meaning: vocabulary.Read(label)}
		if t, mapped := in.labels.LookUp(label); mapped {
			r.mapTo(t)
		}
		in.seen[label] = r
	}
	return r
}

// mapTo keeps what the label says of depth and duration.
func (r *reading) mapTo(t annotations.Type) {
	r.Meaning = vocabulary.Meaning{Depth: r.Depth, Seconds: r.Seconds, Details: annotations.Details{Nadir: r.Nadir}}
	r.mapped = true
	if t.IsStage() || t == NoStage {
		r.IsStage, r.SaysStage, r.Stage = true, true, t.Stage()
	} else {
		r.Type = t
	}
}

// understand gives an entry its meaning, from its label and from what other columns add to it.
func (in interpreter) understand(e *Entry) {
	e.label = string(e.Type)
	e.meaning = in.read(e.label)
	if e.Detail == "" || e.meaning.mapped || e.meaning.IsStage {
		return
	}
	both := e.label + " - " + e.Detail
	joined := in.read(both)
	refines := joined.Type != "" && (joined.Type != e.meaning.Type || joined.Details != e.meaning.Details || joined.Doubted)
	if own := in.read(e.Detail); e.meaning.Type == "" && (own.Type != "" || own.IsStage && len(e.Detail) > 1) && !e.meaning.SaysStage {
		e.label, e.meaning = e.Detail, own // the label was only a family, such as "Respiratory"
	} else if joined.IsStage || joined.mapped || refines {
		e.label, e.meaning = both, joined
	}
}

// ownSpelling reports whether a label is how Huso writes the type, and so adds nothing to it.
func ownSpelling(label string, t annotations.Type) bool {
	return label == string(t) || label == NSRRConcepts[t][1] || table.Fold(label) == table.Fold(string(t))
}

// NSRRConcepts are the family and the concept by which NSRR XML names a type.
var NSRRConcepts = map[annotations.Type][2]string{
	annotations.ObstructiveApnea: {"Respiratory|Respiratory", "Obstructive apnea|Obstructive Apnea"},
	annotations.CentralApnea:     {"Respiratory|Respiratory", "Central apnea|Central Apnea"},
	annotations.MixedApnea:       {"Respiratory|Respiratory", "Mixed apnea|Mixed Apnea"},
	annotations.Hypopnea:         {"Respiratory|Respiratory", "Hypopnea|Hypopnea"},
	annotations.Desaturation:     {"Respiratory|Respiratory", "SpO2 desaturation|SpO2 desaturation"},
	annotations.Arousal:          {"Arousals|Arousals", "Arousal|Arousal ()"},
	annotations.LegMovement:      {"Limb Movement|Limb Movement", "Limb movement|Limb Movement"},
}

const rejectedPrefix = "rejected:"

// StatelessLabel words a mark for a format with no state, in which a rejected
// mark must not pass for a real one.
func StatelessLabel(m annotations.Mark, stageLabel func(annotations.Stage) string) string {
	label := string(m.Type)
	if m.Type.IsStage() {
		label = stageLabel(m.Type.Stage())
	}
	if m.Type == annotations.Desaturation && !m.FallsBy(annotations.SmallestFall) { // or it would count when read again
		label += fmt.Sprintf(" (drop %.1f)", m.Amplitude.Value)
	}
	if m.State == annotations.Rejected {
		return rejectedPrefix + label
	}
	return label
}

func CutRejected(label string) (string, annotations.State) {
	if rest, found := strings.CutPrefix(label, rejectedPrefix); found {
		return rest, annotations.Rejected
	}
	return label, ""
}

// StageWord returns a stage's name for a file in which it stands alone. A bare N could mean anything.
func StageWord(stage annotations.Stage) string {
	if stage == annotations.NREM {
		return "NR"
	}
	return stage.String()
}
