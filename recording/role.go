package recording

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"huso/internal/table"
)

// Role is what a channel measures.
type Role string

// The roles. Their names are stored in scoring files and printed by commands.
const (
	EEG      Role = "eeg"
	EOG      Role = "eog"
	Chin     Role = "chin"
	LegLeft  Role = "leg_left"
	LegRight Role = "leg_right"
	Leg      Role = "leg" // both legs in one channel, or a side that is not stated
	ECG      Role = "ecg"
	Flow     Role = "flow"
	Effort   Role = "effort"
	SpO2     Role = "spo2"
	Snore    Role = "snore"
	Movement Role = "movement"
	Other    Role = "other"
)

// Roles lists every role, in the order that a sleep montage stacks them.
var Roles = []Role{EEG, EOG, Chin, ECG, LegLeft, LegRight, Leg, Movement, Snore, Flow, Effort, SpO2, Other}

// ParseRole reads a role's name.
func ParseRole(name string) (Role, error) {
	role := Role(strings.ToLower(strings.TrimSpace(name)))
	if !slices.Contains(Roles, role) {
		return Other, fmt.Errorf("no role %q", name)
	}
	return role, nil
}

// Electrical reports whether the role is a biopotential, measured in volts.
func (r Role) Electrical() bool { return r == EEG || r == EOG || r == Chin || r == ECG || r.IsLeg() }

// LegRoles are those of leg EMG.
var LegRoles = []Role{LegLeft, LegRight, Leg}

// IsLeg reports whether the role is a leg EMG.
func (r Role) IsLeg() bool { return slices.Contains(LegRoles, r) }

func words(pattern string) *regexp.Regexp { return regexp.MustCompile(`\b(?:` + pattern + `)\b`) }

// Matched in order against the folded label; the first match wins.
var roleRules = []struct {
	role    Role
	pattern *regexp.Regexp
}{
	{Other, words(`imp|impedan\w*|rate|pleth\w*|pulse|limitation|phase|b b|status|quality|leak|temp rectal`)},
	{SpO2, words(`s[ap]o2|s[ap]02|sat|osat|saturation|saturacion|sattigung|oxygen`)},
	{ECG, words(`e[ck]g\w*|ml ?i{1,3}|v[1-6]|lead i{1,3}`)},
	{EOG, words(`\w?eog\w*|[lr]oc|e[12]|eye\w*|ojo`)},
	{Leg, words(`[lr]?legs?[lr12]?|[lr]at\d?|tib\w*|plm[lr]?|pierna\w*|jambe\w*|bein\w*|[ds]x[12]`)},
	{Chin, words(`[lrc]?chin\w*|submental\w*|ment\w*|kinn|barbilla|emg\d?`)},
	{Snore, words(`snor\w*|ronquido\w*|ronfl\w*|schnarch\w*`)},
	{Effort, words(`thor\w*|tho|torax|torac\w*|chest|abd\w*|effort|ribcage|brust|bauch`)},
	{Flow, words(`\w*flow\w*|nasal|therm\w*|termis\w*|cannula|canula|flujo|flux|fluss|ptaf|new air|resp`)},
	{Movement, words(`actigra\w*|activity|accel\w*|acc|movement|movimiento`)},
	{EEG, regexp.MustCompile(`\beeg|^(?:(?:fp|af|f|fc|ft|c|t|tp|cp|p|po|o|i)(?:z|10|[1-9])|[am][12])(?:[am][12])?\b`)},
}

var (
	leftSide  = words(`left|l|li|links|izq\w*|gauche|g|lat\d?|lleg\d?|legl|plml|tibl|sx[12]`)
	rightSide = words(`right|r|re|rechts|der\w*|droite?|d|rat\d?|rleg\d?|legr|plmr|tibr|dx[12]`)
)

// GuessRole reads a channel's role from its label, or failing that its transducer.
func GuessRole(label, unit, transducer string) Role {
	if strings.Contains(strings.ToLower(unit), "ohm") {
		return Other
	}
	if strings.HasPrefix(table.Fold(label), "eeg ") && !roleRules[2].pattern.MatchString(table.Fold(label)) &&
		!roleRules[3].pattern.MatchString(table.Fold(label)) {
		return EEG
	}
	for _, text := range []string{table.Fold(label), table.Fold(transducer)} {
		for _, rule := range roleRules {
			switch {
			case !rule.pattern.MatchString(text):
			case rule.role == Leg && leftSide.MatchString(text) && !rightSide.MatchString(text):
				return LegLeft
			case rule.role == Leg && rightSide.MatchString(text) && !leftSide.MatchString(text):
				return LegRight
			default:
				return rule.role
			}
		}
	}
	return Other
}

var pressureWords = words(`nasal|pressure|presion|pression|cannula|canula|ptaf|pflow`)

// IsPressure reports whether a flow channel's label suggests nasal pressure rather than a thermal sensor.
func IsPressure(label string) bool {
	folded := table.Fold(label)
	return pressureWords.MatchString(folded) && !strings.Contains(folded, "oro") && !strings.Contains(folded, "therm")
}
