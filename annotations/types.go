package annotations

import "slices"

// Pass names one question that a night is scored for, in files and JSON.
type Pass string

// The passes.
const (
	StagesPass    Pass = "stages"
	ArousalsPass  Pass = "arousals"
	BreathingPass Pass = "breathing"
	LegsPass      Pass = "legs"
	WavesPass     Pass = "waves"
)

// Queued returns the types of event that the pass asks for a decision on.
func (p Pass) Queued() []Type {
	return typesWhere(func(row Traits) bool { return row.Pass == p && row.Queued })
}

// Shown returns those, and then the others that are looked at in the pass.
func (p Pass) Shown() []Type {
	return append(p.Queued(), typesWhere(func(row Traits) bool { return row.Pass == p && !row.Queued })...)
}

// Tint is a colour, as 0xRRGGBB.
type Tint uint32

// The colours of Okabe and Ito, which colour-blind people can tell apart.
const (
	Vermilion Tint = 0xd55e00
	DeepBlue  Tint = 0x0072b2
	Pink      Tint = 0xcc79a7
	SeaGreen  Tint = 0x009e73
	Orange    Tint = 0xe69f00
	SkyBlue   Tint = 0x56b4e9
	Mustard   Tint = 0xb8a800
	Slate     Tint = 0x8a919c
)

var (
	// EventTypes lists the known types that are not stages.
	EventTypes = typesWhere(func(Traits) bool { return true })
	// PositionTypes lists the body positions.
	PositionTypes = typesWhere(func(row Traits) bool { return row.Kin == Supine })
	// RespiratoryTypes lists the apneas and the hypopnea.
	RespiratoryTypes = typesWhere(func(row Traits) bool { return row.Kin == Apnea && row.Type != RERA })
	// BreathingTypes adds the RERA, which enters the RDI and not the AHI.
	BreathingTypes = typesWhere(func(row Traits) bool { return row.Kin == Apnea })
)

func typesWhere(holds func(Traits) bool) (types []Type) {
	for _, row := range eventTable {
		if holds(row) {
			types = append(types, row.Type)
		}
	}
	return slices.Clip(types)
}

var traitsByType, kinByType = indexEventTable()

func indexEventTable() (map[Type]*Traits, map[Type][]Type) {
	traits := map[Type]*Traits{}
	kin := map[Type][]Type{}
	for i, row := range eventTable {
		traits[row.Type] = &eventTable[i]
		kin[row.Type] = typesWhere(func(other Traits) bool { return other.Type == row.Type || row.Kin != "" && other.Kin == row.Kin })
	}
	return traits, kin
}

// Traits returns the type's row of the table. A stage, and a label that Huso does not know, have only a tint.
func (t Type) Traits() Traits {
	if row := traitsByType[t]; row != nil {
		return *row
	}
	return Traits{Type: t, Tint: Slate}
}

// IsKnown reports whether the type is a stage or one of EventTypes.
func (t Type) IsKnown() bool { return t.IsStage() || traitsByType[t] != nil }

// IsRespiratory reports whether the type is an apnea or a hypopnea.
func (t Type) IsRespiratory() bool { return slices.Contains(RespiratoryTypes, t) }

// IsPosition reports whether the type is a body position.
func (t Type) IsPosition() bool { return slices.Contains(PositionTypes, t) }

// Kin returns the types that describe the same event as t, t among them. A
// decision about one of them is a decision about the event.
func (t Type) Kin() []Type {
	if kin := kinByType[t]; kin != nil {
		return kin
	}
	if t.IsStage() {
		return StageTypes
	}
	return []Type{t}
}
