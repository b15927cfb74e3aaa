package annotations

import (
	"time"

	"huso/internal/i18n"
	"huso/recording"
)

// Type says what a mark is. A label that is none of the constants is kept as written.
type Type string

// The types that Huso knows, apart from the stages (see Stage.Type).
const (
	Spindle           Type = "spindle"
	KComplex          Type = "k_complex"
	VertexWave        Type = "vertex_wave"
	SlowWave          Type = "slow_wave"
	LegMovement       Type = "leg_movement"
	PLMSeries         Type = "plm_series"
	Arousal           Type = "arousal"
	Apnea             Type = "apnea"
	ObstructiveApnea  Type = "obstructive_apnea"
	CentralApnea      Type = "central_apnea"
	MixedApnea        Type = "mixed_apnea"
	Hypopnea          Type = "hypopnea"
	Desaturation      Type = "desaturation"
	ApneaMinute       Type = "apnea_minute"
	Heartbeat         Type = "heartbeat"
	Artifact          Type = "artifact"
	LightsOff         Type = "lights_off"
	LightsOn          Type = "lights_on"
	RERA              Type = "rera"
	EyeMovement       Type = "eye_movement"
	Note              Type = "note"
	Snore             Type = "snore"
	CheyneStokes      Type = "cheyne_stokes"
	PeriodicBreathing Type = "periodic_breathing"
	Bradycardia       Type = "bradycardia"
	Tachycardia       Type = "tachycardia"
	Asystole          Type = "asystole"
	// PAPPressure holds until the next. Its amplitude is in cmH2O; of a pair, its nadir is the lower.
	PAPPressure Type = "pap_pressure"
	// A position with no duration holds until the next.
	Supine    Type = "position_supine"
	LeftSide  Type = "position_left"
	RightSide Type = "position_right"
	Prone     Type = "position_prone"
	Upright   Type = "position_upright"
)

// Traits is all that Huso knows of a type of event, but for the labels that import as it.
type Traits struct {
	Type        Type
	Name, Short string // translatable; Short is empty where the name is short enough
	Tint        Tint   // types that are seen together differ
	// Kin is the first of the types that describe the same event, or empty for a type that stands alone.
	Kin Type
	// Pass is where it is looked at, and Queued says that the pass asks for a decision on each.
	Pass   Pass
	Queued bool
	// Roles are those of the channels that it belongs on; nil for any.
	Roles  []recording.Role
	Length Length
	// OfSleeper says that it is the same event on whichever channel it is marked.
	OfSleeper bool
	// Exclusive says that two at one time count once.
	Exclusive bool
	// Derived says that it is not drawn with the mouse.
	Derived bool
}

// Length is how long an event lasts. A zero duration sets no limit.
type Length struct {
	Least, Most time.Duration
	Rule        string // the two in translatable words
	// Absurd is what none lasts, unless a file's durations are in another unit.
	Absurd time.Duration
}

var (
	onEEG       = []recording.Role{recording.EEG}
	onECG       = []recording.Role{recording.ECG}
	onBreathing = []recording.Role{recording.Flow, recording.Effort}
)

func breathingEvent(t Type, name, short string, tint Tint) Traits {
	return Traits{
		Type: t, Name: name, Short: short, Tint: tint, Kin: Apnea,
		Pass: BreathingPass, Queued: true, Roles: onBreathing, OfSleeper: true, Exclusive: true,
		Length: Length{Least: 10 * time.Second, Rule: i18n.Later("A breathing event lasts 10 s or more."), Absurd: 10 * time.Minute},
	}
}

func position(t Type, name string, tint Tint) Traits {
	return Traits{Type: t, Name: name, Tint: tint, Kin: Supine, Derived: true}
}

// eventTable has a row for each type, in the order of the menus.
var eventTable = []Traits{
	{
		Type: Spindle, Name: i18n.Later("Spindle"), Tint: DeepBlue, Pass: WavesPass, Queued: true, Roles: onEEG, Exclusive: true,
		Length: Length{
			Least: 300 * time.Millisecond, Most: 5 * time.Second, Absurd: 2 * time.Minute,
			Rule: i18n.Later("A spindle lasts from 0.3 to 5 s."),
		},
	},
	{
		Type: KComplex, Name: i18n.Later("K-complex"), Tint: SeaGreen, Pass: WavesPass, Roles: onEEG,
		Length: Length{Least: time.Second / 2, Most: 3 * time.Second, Rule: i18n.Later("A K-complex lasts from 0.5 to 3 s.")},
	},
	{Type: VertexWave, Name: i18n.Later("Vertex wave"), Tint: Pink, Pass: WavesPass, Roles: onEEG},
	{Type: SlowWave, Name: i18n.Later("Slow wave"), Tint: SkyBlue, Pass: WavesPass, Roles: onEEG},
	{
		Type: LegMovement, Name: i18n.Later("Leg movement"), Tint: Pink, Pass: LegsPass, Queued: true, Roles: recording.LegRoles,
		Length: Length{Least: time.Second / 2, Rule: i18n.Later("A leg movement lasts 0.5 s or more."), Absurd: 10 * time.Minute},
	},
	{Type: PLMSeries, Name: i18n.Later("PLM series"), Tint: Slate, Derived: true},
	{
		Type: Arousal, Name: i18n.Later("Arousal"), Tint: Orange, Pass: ArousalsPass, Queued: true,
		Roles: []recording.Role{recording.EEG, recording.EOG, recording.Chin}, OfSleeper: true, Exclusive: true,
		Length: Length{Least: 3 * time.Second, Rule: i18n.Later("An arousal lasts 3 s or more."), Absurd: time.Hour},
	},
	breathingEvent(Apnea, i18n.Later("Apnea"), "", Slate),
	breathingEvent(ObstructiveApnea, i18n.Later("Obstructive apnea"), i18n.Later("OA"), Vermilion),
	breathingEvent(CentralApnea, i18n.Later("Central apnea"), i18n.Later("CA"), DeepBlue),
	breathingEvent(MixedApnea, i18n.Later("Mixed apnea"), i18n.Later("MA"), Pink),
	breathingEvent(Hypopnea, i18n.Later("Hypopnea"), i18n.Later("H"), SeaGreen),
	{
		Type: Desaturation, Name: i18n.Later("Desaturation"), Tint: Mustard, Pass: BreathingPass,
		Roles: []recording.Role{recording.SpO2}, OfSleeper: true, Exclusive: true,
	},
	{Type: ApneaMinute, Name: i18n.Later("Apnea minute"), Tint: Slate, Roles: onECG},
	{Type: Heartbeat, Name: i18n.Later("Heartbeat"), Tint: Slate, Roles: onECG, Derived: true},
	{Type: Artifact, Name: i18n.Later("Artifact"), Tint: Slate},
	{Type: LightsOff, Name: i18n.Later("Lights off"), Tint: Slate, Derived: true},
	{Type: LightsOn, Name: i18n.Later("Lights on"), Tint: Slate, Derived: true},
	breathingEvent(RERA, i18n.Later("RERA"), "", SkyBlue),
	{
		Type: EyeMovement, Name: i18n.Later("Eye movement"), Tint: SkyBlue, Pass: WavesPass,
		Roles: []recording.Role{recording.EOG}, OfSleeper: true,
	},
	{Type: Snore, Name: i18n.Later("Snore"), Tint: SeaGreen, Roles: []recording.Role{recording.Snore, recording.Flow}, OfSleeper: true},
	{
		Type:      CheyneStokes,
		Name:      i18n.Later("Cheyne-Stokes breathing"),
		Tint:      Mustard,
		Pass:      BreathingPass,
		Roles:     onBreathing,
		OfSleeper: true,
	},
	{
		Type:      PeriodicBreathing,
		Name:      i18n.Later("Periodic breathing"),
		Tint:      Mustard,
		Pass:      BreathingPass,
		Roles:     onBreathing,
		OfSleeper: true,
	},
	{Type: Bradycardia, Name: i18n.Later("Bradycardia"), Tint: DeepBlue, Roles: onECG, OfSleeper: true},
	{Type: Tachycardia, Name: i18n.Later("Tachycardia"), Tint: Orange, Roles: onECG, OfSleeper: true},
	{Type: Asystole, Name: i18n.Later("Pause of the heart"), Tint: Vermilion, Roles: onECG, OfSleeper: true},
	{Type: PAPPressure, Name: i18n.Later("PAP pressure"), Tint: DeepBlue, Derived: true},
	{Type: Note, Name: i18n.Later("Note"), Tint: Slate},
	position(Supine, i18n.Later("Supine"), Vermilion),
	position(LeftSide, i18n.Later("Left side"), DeepBlue),
	position(RightSide, i18n.Later("Right side"), SeaGreen),
	position(Prone, i18n.Later("Prone"), Pink),
	position(Upright, i18n.Later("Upright"), Orange),
}
