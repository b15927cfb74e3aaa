package vocabulary

import (
	"math"
	"slices"

	"huso/annotations"
)

// Where one clause names several events, the first of these is its head: an "apnea arousal" is an arousal.
var heads = withTheOtherTypes([]annotations.Type{
	annotations.LightsOff, annotations.LightsOn, annotations.Artifact, annotations.Arousal, annotations.RERA,
	annotations.ApneaMinute, annotations.Hypopnea, annotations.Apnea, annotations.Desaturation, annotations.PLMSeries,
	annotations.LegMovement, annotations.KComplex, annotations.Spindle, annotations.VertexWave, annotations.SlowWave,
	annotations.EyeMovement, annotations.Heartbeat, annotations.Supine, annotations.Prone, annotations.Upright,
	annotations.LeftSide, annotations.RightSide, annotations.Note,
})

// withTheOtherTypes lets a type be read as soon as words.txt has its line.
func withTheOtherTypes(ranked []annotations.Type) []annotations.Type {
	for _, t := range annotations.EventTypes {
		if !slices.Contains(ranked, t) {
			ranked = append(ranked, t)
		}
	}
	return ranked
}

// compounds are the events that two words name together, in either order.
var compounds = []struct {
	head         annotations.Type
	word, beside sense
}{
	{annotations.LightsOff, "lights", "off"},
	{annotations.LightsOn, "lights", "on"},
	{annotations.LegMovement, "leg", "movement"},
	{annotations.LegMovement, "leg", "left"},
	{annotations.LegMovement, "leg", "right"},
	{annotations.LegMovement, "leg", "both"},
	{annotations.PLMSeries, "leg_movement", "series"},
	{annotations.Apnea, "apnea_letter", "obstructive"},
	{annotations.Apnea, "apnea_letter", "central"},
	{annotations.Apnea, "apnea_letter", "mixed"},
	{annotations.Hypopnea, "hypopnea_letter", "obstructive"},
	{annotations.Hypopnea, "hypopnea_letter", "central"},
	{annotations.Hypopnea, "hypopnea_letter", "mixed"},
	{annotations.Desaturation, "oxygen", "fall"},
	{annotations.LeftSide, "position", "left"},
	{annotations.RightSide, "position", "right"},
	{annotations.Supine, "position", "back"},
	{annotations.Upright, "position", "up"},
}

// joinHeads gives the first word of each compound its event's sense.
func joinHeads(words []word) []word {
	for _, c := range compounds {
		at, other := find(words, c.word), find(words, c.beside)
		apart := max(at-other, other-at)
		const furthest = 3 // "movimiento de las piernas"
		if at < 0 || other < 0 || apart > furthest ||
			c.word == "lights" && apart > 1 && !has(words[min(at, other)+1:max(at, other)], "filler") {
			continue
		}
		words[at].senses = append(slices.Clip(words[at].senses), sense(c.head))
	}
	return words
}

// headOf returns the event of the first clause that names one, and that clause.
func headOf(words []word) (annotations.Type, int) {
	for _, w := range words {
		if !slices.ContainsFunc(heads, func(t annotations.Type) bool { return w.is(sense(t)) }) {
			continue
		}
		i := slices.IndexFunc(heads, func(t annotations.Type) bool {
			return slices.ContainsFunc(words, func(other word) bool { return other.clause == w.clause && other.is(sense(t)) })
		})
		return heads[i], w.clause
	}
	return "", 0
}

func readEvent(words []word) Meaning {
	head, clause := headOf(words)
	if head == "" {
		var m Meaning
		m.readNumbers(words)
		return m
	}
	m := Meaning{Type: head, Doubted: has(words, "doubt") && !isLights(head) && head != annotations.Note}
	at := find(words, sense(head))
	m.Doubted = m.Doubted || has(words[:at], "denial")
	for i, w := range words {
		// A remark often follows the lights; an event that follows "with" has an unknown one as its head.
		if w.unknown() && w.clause <= clause && (i < at || !isLights(head) && head != annotations.Note) {
			m.Strange++
			m.Doubted = m.Doubted || has(words[i:max(i, at)], "link")
		}
	}
	switch head {
	case annotations.Apnea:
		m.Type = apneaOfKind[kindIn(words)]
	case annotations.Hypopnea:
		m.Kind = kindIn(words)
	case annotations.LegMovement, annotations.PLMSeries:
		m.Side, m.Periodic = sideIn(words), has(words, "periodic")
	case annotations.Arousal:
		m.Cause = causeIn(words)
	case annotations.Artifact:
		m.Sensor = sensorIn(words)
		m.Doubted = m.Doubted || m.Strange > 0 // of a signal that Huso does not know
	}
	m.readNumbers(words)
	return m
}

func isLights(t annotations.Type) bool {
	return t == annotations.LightsOff || t == annotations.LightsOn
}

var apneaOfKind = map[annotations.Kind]annotations.Type{
	"": annotations.Apnea, annotations.Obstructive: annotations.ObstructiveApnea,
	annotations.Central: annotations.CentralApnea, annotations.Mixed: annotations.MixedApnea,
}

func kindIn(words []word) annotations.Kind {
	for _, w := range words {
		for _, kind := range []annotations.Kind{annotations.Obstructive, annotations.Central, annotations.Mixed} {
			if w.is(sense(kind), sense(kind+"_letter")) {
				return kind
			}
		}
	}
	return ""
}

func sideIn(words []word) annotations.Side {
	switch left, right := has(words, "left"), has(words, "right"); {
	case has(words, "both") || left && right:
		return annotations.BothSides
	case left:
		return annotations.Left
	case right:
		return annotations.Right
	}
	return ""
}

func causeIn(words []word) annotations.Cause {
	switch {
	case has(words, "rera"):
		return annotations.ByEffort
	case has(words, "respiratory", "apnea", "hypopnea", "desaturation", "oxygen"):
		return annotations.ByBreathing
	case has(words, "leg", "leg_movement"):
		return annotations.ByLimb
	case has(words, "spontaneous"):
		return annotations.Spontaneous
	case has(words, "other_cause"):
		return annotations.ByOther
	}
	return ""
}

func sensorIn(words []word) string {
	for _, sensor := range [][2]string{{"oxygen", "SpO2"}, {"desaturation", "SpO2"}, {"respiratory", "Flow"}, {"ecg", "ECG"}, {"emg", "EMG"}, {"leg", "Leg"}} {
		if has(words, sense(sensor[0])) {
			return sensor[1]
		}
	}
	return ""
}

// readNumbers takes a duration, a fall and a nadir from a label such as "Dur: 25 s - Min 91 % - Drop 4 %".
func (m *Meaning) readNumbers(words []word) {
	const lowestSaturation = 40 // a smaller percentage is a fall
	aboutOxygen := m.Type == annotations.Desaturation || m.Type.IsRespiratory()
	var levels []float64
	for i, w := range words {
		if !w.isNumber || i == 0 {
			continue
		}
		before := words[i-1]
		ofOxygen := m.Type == annotations.Desaturation || before.is("desaturation", "oxygen")
		inPercent := w.percent || i+1 < len(words) && words[i+1].percent
		switch {
		case before.is("duration"):
			m.Seconds = annotations.Known(w.number)
		case !aboutOxygen || w.number > 100:
		case w.number < lowestSaturation && (before.is("fall") && has(words, "desaturation") || ofOxygen && w.percent):
			m.Depth = annotations.Known(w.number)
		case w.number >= lowestSaturation && (before.is("nadir") || ofOxygen && inPercent):
			levels = append(levels, w.number)
		}
	}
	if len(levels) > 0 {
		m.Nadir = annotations.Known(slices.Min(levels))
	}
	if len(levels) == 2 && !m.Depth.Known {
		m.Depth = annotations.Known(math.Abs(levels[0] - levels[1]))
	}
}
