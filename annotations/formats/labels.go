package formats

import (
	"regexp"
	"strings"
	"time"

	"huso/annotations"
	"huso/internal/table"
)

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

// What stands before a stage's name in English, Spanish, French and German, and in system exports.
const stageWord = `(?:(?:sleep|sommeil|schlaf) ?)?(?:stage|sleep|stade|etapa|estadio|fase|stadium|phase)(?: de sommeil| de sueno| del sueno)? ?`

// Patterns are matched against folded labels: lower case, no accents, no punctuation.
var stageNames = []struct {
	stage   annotations.Stage
	pattern *regexp.Regexp
}{
	{annotations.Wake, whole(`(?:` + stageWord + `)?(?:w|wk|wake|awake|wakefulness|s0|eveil|veille|vigilia|despierto|wach)|` + stageWord + `0|sdo wakestate`)},
	{annotations.N1, whole(numberedStage(`1`, `i`))},
	{annotations.N2, whole(numberedStage(`2`, `ii`))},
	{annotations.N3, whole(numberedStage(`(?:3|4|3 4)`, `iii|iv`) + `|sws|slow wave sleep|tiefschlaf`)},
	{annotations.REM, whole(`(?:` + stageWord + `|sueno |sommeil )?(?:r|rem|mor|paradoxal|sp)(?: sleep| schlaf)?|sdo rapideyemovementsleep`)},
	{annotations.Unscored, whole(`(?:` + stageWord + `)?(?:unscored|not scored|no stage|unknown|undefined|mt|m|u|l|movement time|` +
		`non score|non code|sin puntuar|sin clasificar|unbewertet|)|sdo unscored\w*`)},
}

func numberedStage(digit, roman string) string {
	return `(?:` + stageWord + `)?(?:n|s|nrem|non rem|nmor) ?` + digit + `(?: sleep)?|` + stageWord + `(?:` + digit + `|` + roman + `)(?: sleep)?|` +
		`sdo nonrapideyemovementsleep n` + digit
}

// stageNamed reads a stage written in words or letters. Bare digits are not names.
func stageNamed(label string) (annotations.Stage, bool) {
	label, _, _ = strings.Cut(label, "|")
	folded := table.Fold(label)
	if folded == "" && label != "?" {
		return annotations.Unscored, false
	}
	for _, name := range stageNames {
		if name.pattern.MatchString(folded) {
			return name.stage, true
		}
	}
	return annotations.Unscored, false
}

const (
	apneaWord = `(?:a|apnea|apnoea|apnee|apnoe)`
	sideWords = `(?: (?:left|right|l|r|both|bilateral|izquierda|derecha|gauche|droite|links|rechts))?`
)

func apneaOfKind(kind string) string {
	return `(?:sdo )?(?:` + kind + `) ?` + apneaWord + `(?:finding)?|` + apneaWord + ` (?:` + kind + `)`
}

var eventNames = []struct {
	kind    annotations.Type
	pattern *regexp.Regexp
}{
	{annotations.Spindle, whole(`(?:sleep ?)?spindles?|husos?(?: de sueno| del sueno| sigma)?|fuseaux?(?: de sommeil| du sommeil)?|(?:schlaf)?spindeln?`)},
	{annotations.KComplex, whole(`k ?complex(?:es)?|complejos? k|complexes? k|k komplexe?`)},
	{annotations.VertexWave, whole(`vertex(?: sharp)? waves?|ondas? (?:agudas? )?del? (?:vertex|vertice)|pointes? vertex|vertex ?(?:welle|zacke)n?`)},
	{annotations.SlowWave, whole(`slow ?waves?|ondas? lentas?|ondes? lentes?|langsame wellen?`)},
	{annotations.PLMSeries, whole(`plms? (?:series|sequence|serie)|serie (?:de )?(?:mpj|mpp|plm)`)},
	{annotations.LegMovement, whole(`(?:(?:periodic )?(?:leg|limb) ?movements?|(?:isolated |isolierte )?p?lm|plms|plm lm|mj|mpj|mpp|movimientos? (?:periodicos? )?de (?:las? )?piernas?|` +
		`mouvements? (?:periodiques? )?des? (?:la )?jambes?|(?:periodische )?beinbewegung(?:en)?|sdo (?:periodic)?(?:leg|limb)movement\w*)` + sideWords)},
	{annotations.ObstructiveApnea, whole(apneaOfKind(`obstructive|obstructiva|obstruktive`) + `|oa`)},
	{annotations.CentralApnea, whole(apneaOfKind(`central|centrale|zentrale`) + `|ca`)},
	{annotations.MixedApnea, whole(apneaOfKind(`mixed|mixta|mixte|gemischte`))},
	{annotations.ApneaMinute, whole(`apnea minute`)},
	{annotations.Apnea, whole(`apnea|apnoea|apnee|apnoe`)},
	{annotations.Hypopnea, whole(`(?:sdo )?(?:(?:obstructive|central|mixed|obstruktive|zentrale) ?)?(?:hypopnea|hypopnoea|hipopnea|hypopnee|hypopnoe)(?:finding)?` +
		`(?: (?:obstructive|obstructiva|central|centrale|mixed|mixta|mixte))?|h (?:obstructive|centrale?|mixed|mixte)`)},
	{annotations.Desaturation, whole(`(?:(?:s[ap]o2|oxygen|relative) )?(?:desat|desaturation|desaturacion|entsattigung)|sdo hemoglobinoxygendesaturationfinding`)},
	{annotations.Arousal, whole(`(?:(?:eeg|emg|asda|spontaneous|respiratory|resp|p?lm|snore|micro|mikro) ?)?arousals?` +
		`(?: (?:eeg|emg|asda|standard|spont|spontaneous|resp|respiratory|apnea|hypopnea|desat|snore|p?lm|aro \w+|resulting from .*))?|` +
		`micro ?eveils?|micro ?despertar(?:es)?|weckreaktion|(?:sdo|sro) arousal\w*`)},
	{annotations.Artifact, whole(`artifacts?|artefacts?|artefactos?|artefakte?|signal artifact`)},
	{annotations.Heartbeat, whole(`heart ?beat|latido|battement|herzschlag`)},
	{annotations.LightsOff, whole(`lights? ?(?:off|out)|luces apagadas|luz apagada|lumieres? eteintes?|extinction des lumieres|licht aus`)},
	{annotations.LightsOn, whole(`lights? ?on|luces encendidas|luz encendida|lumieres? allumees?|licht (?:an|ein)`)},
}

var (
	periodicWord = whole(`plms?|mpj|mpp`)
	leftWord     = regexp.MustCompile(` (?:left|l|izquierda|gauche|links)$`)
	rightWord    = regexp.MustCompile(` (?:right|r|derecha|droite|rechts)$`)
)

// meaning is what a label says.
type meaning struct {
	isStage  bool
	stage    annotations.Stage
	kind     annotations.Type
	side     string // a channel name, for a leg movement whose label gives the side
	periodic bool   // "PLM": one movement in some systems and a whole series in others
}

func meaningOf(label string) meaning {
	if stage, ok := stageNamed(label); ok {
		return meaning{isStage: true, stage: stage}
	}
	// NSRR writes a concept and the scoring system's own name, joined by a bar.
	for part := range strings.SplitSeq(label, "|") {
		folded := table.Fold(part)
		for _, name := range eventNames {
			if !name.pattern.MatchString(folded) {
				continue
			}
			m := meaning{kind: name.kind, periodic: periodicWord.MatchString(folded)}
			if name.kind == annotations.LegMovement && leftWord.MatchString(folded) {
				m.side = "Left leg"
			} else if name.kind == annotations.LegMovement && rightWord.MatchString(folded) {
				m.side = "Right leg"
			}
			return m
		}
	}
	return meaning{kind: annotations.Type(label)}
}

// TypeNamed returns the type that a label stands for; an unknown label stands for itself.
func TypeNamed(label string) annotations.Type {
	m := meaningOf(label)
	if m.isStage && m.stage != annotations.Unscored {
		return m.stage.Type()
	} else if m.isStage {
		return annotations.Type(label)
	}
	return m.kind
}

func (m meaning) typeFor(duration time.Duration) annotations.Type {
	if m.periodic && duration > 15*time.Second {
		return annotations.PLMSeries
	}
	return m.kind
}
