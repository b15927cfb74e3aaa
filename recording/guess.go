package recording

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"huso/internal/table"
)

const scalpElectrode = `(?:fp|af|f|fc|ft|c|t|tp|cp|p|po|o|i)(?:z|10|[1-9])`

var scalpLabel = regexp.MustCompile(
	`\beeg|^(?:raw )?(?:` + scalpElectrode + `|[am][12]|[lr]m|[lr] ?mast\w*|mast\w* ?[lr12])(?:[am][12]|` + scalpElectrode + `|ref)?\b`,
)

// GuessRole reads a channel's role from its label, or failing that its transducer.
func GuessRole(label, unit, transducer string) Role {
	if strings.Contains(strings.ToLower(unit), "ohm") {
		return Other
	}
	for _, text := range slices.Concat([]string{foldLabel(label)}, inAsianCodePages(label), []string{foldLabel(transducer)}) {
		role, named := roleNamedBy(text)
		_, inVolts := Microvolts(unit)
		switch {
		case role == EEG && strings.HasPrefix(text, "o2") && unit == "%":
			return SpO2
		case role == EEG && strings.HasPrefix(text, "o2") && !inVolts && strings.Contains(unit, "/"): // oxygen that is given
			return Other
		case role == Pulse && (inVolts || unit == "-") && namesPulseAlone(text): // the pulse's wave
			return Other
		case role == Leg:
			return legNamedBy(text)
		case named:
			return role
		}
	}
	return Other
}

func namesPulseAlone(text string) bool {
	const longestAbbreviation = 3
	return !strings.Contains(text, "rate") && len(text) > longestAbbreviation
}

func roleNamedBy(folded string) (_ Role, named bool) {
	for _, line := range knownWords().lines {
		if role := Role(line.sense); slices.Contains(Roles, role) && line.pattern.MatchString(folded) {
			return role, true
		}
	}
	if scalpLabel.MatchString(folded) {
		return EEG, true
	}
	return Other, false
}

func legNamedBy(folded string) Role {
	left, right := says(folded, "left"), says(folded, "right")
	switch {
	case right && !left:
		return LegRight
	case left && !right, !right && says(folded, "left_leg"):
		return LegLeft
	}
	return Leg
}

// guessTogether corrects the roles that only a channel's company tells.
func guessTogether(channels []Channel) {
	markNumberedCap(channels)
	// Nox calls the chin's three electrodes 1, 2 and F.
	isNox := slices.ContainsFunc(channels, func(c Channel) bool { return c.Label == "1-F" || c.Label == "2-F" })
	for i, c := range channels {
		if isNox && slices.Contains([]string{"1-2", "1-F", "2-F"}, c.Label) {
			channels[i].Role = Chin
		}
	}
}

var numberedSite = regexp.MustCompile(`^(?:eeg )?(?:\d )?([a-h]) ?(\d{1,3})(?: ref| vref)?$`)

// markNumberedCap finds banks of sites such as A1 to D32, some of whose names the 10-20 system has too.
func markNumberedCap(channels []Channel) {
	const mostInTenTen = 10 // F1 to F10
	banks := map[string][]int{}
	highest := map[string]int{}
	for i, c := range channels {
		if site := numberedSite.FindStringSubmatch(table.Fold(c.Label)); site != nil {
			number, _ := strconv.Atoi(site[2]) // it is digits
			banks[site[1]] = append(banks[site[1]], i)
			highest[site[1]] = max(highest[site[1]], number)
		}
	}
	for bank, sites := range banks {
		for _, i := range sites {
			if len(sites) > mostInTenTen && highest[bank] > mostInTenTen {
				channels[i].Role, channels[i].Unplaced = EEG, true
			}
		}
	}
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

var sensorSenses = map[FlowSensor]string{PAPFlow: "pap", Thermal: "thermal", NasalPressure: "pressure"}

// SensorOf reads a flow channel's sensor from its label, or failing that its transducer.
func SensorOf(label, transducer string) FlowSensor {
	label, transducer = foldLabel(label), foldLabel(transducer)
	if label == "resp nasal" && says(transducer, sensorSenses[Thermal]) {
		return Thermal // the standard label says where, and not how
	}
	for _, text := range []string{label, transducer} {
		for _, sensor := range []FlowSensor{PAPFlow, Thermal, NasalPressure} {
			if says(text, sensorSenses[sensor]) {
				return sensor
			}
		}
	}
	return UnknownSensor
}

// IsPressure reports whether a flow channel's label suggests nasal pressure rather than a thermal sensor.
func IsPressure(label string) bool { return SensorOf(label, "") == NasalPressure }
