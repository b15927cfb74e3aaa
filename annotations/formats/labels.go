package formats

import (
	"regexp"

	"huso/annotations"
	"huso/annotations/formats/internal/vocabulary"
	"huso/internal/table"
)

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

// stageNamed reads a stage written in words or letters. Bare digits are not names.
func stageNamed(label string) (annotations.Stage, bool) {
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
		if t, mapped := in.labels.lookUp(label); mapped {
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
func (in interpreter) understand(e *entry) {
	e.label = string(e.Type)
	e.meaning = in.read(e.label)
	if e.detail == "" || e.meaning.mapped || e.meaning.IsStage {
		return
	}
	both := e.label + " - " + e.detail
	joined := in.read(both)
	refines := joined.Type != "" && (joined.Type != e.meaning.Type || joined.Details != e.meaning.Details || joined.Doubted)
	if own := in.read(e.detail); e.meaning.Type == "" && (own.Type != "" || own.IsStage && len(e.detail) > 1) && !e.meaning.SaysStage {
		e.label, e.meaning = e.detail, own // the label was only a family, such as "Respiratory"
	} else if joined.IsStage || joined.mapped || refines {
		e.label, e.meaning = both, joined
	}
}

// ownSpelling reports whether a label is how Huso writes the type, and so adds nothing to it.
func ownSpelling(label string, t annotations.Type) bool {
	return label == string(t) || label == nsrrConcepts[t][1] || table.Fold(label) == table.Fold(string(t))
}
