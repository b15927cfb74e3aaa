package recording

import (
	"regexp"
	"strings"

	"huso/internal/table"
)

func words(pattern string) *regexp.Regexp { return regexp.MustCompile(`\b(?:` + pattern + `)\b`) }

const scalpElectrode = `(?:fp|af|f|fc|ft|c|t|tp|cp|p|po|o|i)(?:z|10|[1-9])`

// Matched in order against the folded label; the first match wins.
var roleRules = []struct {
	role    Role
	pattern *regexp.Regexp
}{
	{
		Other,
		words(
			`imp|impedan\w*|off|offset|pleth\w*|pulse ?wave\w*|limitation|phase|b b|stat|status|quality|leak|temp rectal|ptt|pwa|resp\w* rate|` +
				`(?:[cbie]?pap|mask|set|eso\w*|blood|art\w*) ?pres\w*|cpress|co2|etco2|tcco2`,
		),
	},
	{
		Pulse,
		regexp.MustCompile(
			`\b(?:pulse?|pulso|pouls|polso|pulse ?rate|heart ?rate|herzfrequenz|frecuencia cardiaca|freq card\w*)\b|^(?:d?hr|h r|pr|hf|bpm)$`,
		),
	},
	{Other, words(`rate`)},
	{Position, words(`pos|position|posicion|posizione|posture|body ?pos\w*|body|lage|korperlage`)},
	{SpO2, words(`s[ap]o2\w?|s[ap]02|sp o2|sat|osat|saturation|saturacion|saturazione|sattigung|oxygen|oximetry`)},
	{ECG, words(`e[ck]g\w*|ml ?i{1,3}|v[1-6]|lead i{1,3}`)},
	{EOG, words(`\w?eog\w*|[lr]oc(?:[am][12])?|e[12](?:[ame][12])?|eye\w*|ojo`)},
	{Leg, words(`[lr]?legs?[lr]?[12]?|[lr]at\d?|tib\w*|plm[lr]?|pierna\w*|jambe\w*|gamba|bein\w*|[ds]x[12]`)},
	{Chin, words(`[lrc]?chin\w*|submental\w*|ment\w*|kinn|barbilla|milo\w*`)},
	{EEG, regexp.MustCompile(`^eeg`)},
	{Chin, words(`emg\d?`)},
	{Snore, words(`snor\w*|ronquido\w*|ronfl\w*|schnarc\w*|russ\w*|phono|mic|microphone`)},
	{Effort, words(`thor\w*|tho|thrx|torax|torac\w*|chest|abd\w*|addom\w*|effort|ribcage|brust|bauch|vth|vab|rip|summe?|xsum`)},
	{
		Flow,
		words(
			`\w*flow\w*|c?flo|nasal\w*|nas ?or\w*|oronasal|therm\w*|termis\w*|cann?ula|flujo|flux|fluss\w*|ptaf|new ?(?:air|a f)|naf\d?|resp|pres|n ?press\w*|pressure|staudruck`,
		),
	},
	{Movement, words(`actigra\w*|activity|accel\w*|acc|movement|movimiento|beweg\w*`)},
	{EEG, regexp.MustCompile(`\beeg|^(?:` + scalpElectrode + `|[am][12])(?:[am][12]|` + scalpElectrode + `|ref)?\b`)},
}

var (
	leftSide  = words(`left|l|li|links|izq\w*|gauche|g|lat\d?|lleg\d?|legl\d?|plml|tibl|sx[12]?|sin\w*`)
	rightSide = words(`right|r|re|rechts|der\w*|droite?|d|rat\d?|rleg\d?|legr\d?|plmr|tibr|dx[12]?|destr\w*`)
)

// GuessRole reads a channel's role from its label, or failing that its transducer.
func GuessRole(label, unit, transducer string) Role {
	if strings.Contains(strings.ToLower(unit), "ohm") {
		return Other
	}
	for _, text := range []string{table.Fold(label), table.Fold(transducer)} {
		for _, rule := range roleRules {
			_, inVolts := Microvolts(unit)
			switch {
			case !rule.pattern.MatchString(text):
			case rule.role == Pulse && (inVolts || unit == "-") && !strings.Contains(text, "rate") && len(text) > 3: // the pulse's wave
				return Other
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

// FlowSensor is how airflow is measured.
type FlowSensor int

// The sensors.
const (
	UnknownSensor FlowSensor = iota
	Thermal
	NasalPressure
	PAPFlow // from a positive-pressure device
)

var sensorWords = map[FlowSensor]*regexp.Regexp{
	PAPFlow:       words(`[abcx]?pap\w*|c ?flow?|pat\w* flow?|pt flow?|device|mask|ventilator`),
	Thermal:       words(`\w*therm\w*|term[io]\w*|oro\w*|oral|nas ?or\w*|t ?flow|th`),
	NasalPressure: words(`nasal|\w*pres\w*|cann?ula|ptaf|p ?flow|staudruck|druck`),
}

// SensorOf reads a flow channel's sensor from its label, or failing that its transducer.
func SensorOf(label, transducer string) FlowSensor {
	if table.Fold(label) == "resp nasal" && sensorWords[Thermal].MatchString(table.Fold(transducer)) {
		return Thermal // the standard label says where, and not how
	}
	for _, text := range []string{table.Fold(label), table.Fold(transducer)} {
		for _, sensor := range []FlowSensor{PAPFlow, Thermal, NasalPressure} {
			if sensorWords[sensor].MatchString(text) {
				return sensor
			}
		}
	}
	return UnknownSensor
}

// IsPressure reports whether a flow channel's label suggests nasal pressure rather than a thermal sensor.
func IsPressure(label string) bool { return SensorOf(label, "") == NasalPressure }
