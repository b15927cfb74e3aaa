package vocabulary

import (
	"maps"
	"slices"
	"strings"

	"huso/annotations"
)

var (
	stagesByName = map[sense]annotations.Stage{
		"wake":     annotations.Wake,
		"rem":      annotations.REM,
		"deep":     annotations.N3,
		"unscored": annotations.Unscored,
	}
	stagesByNumber = map[float64]annotations.Stage{
		0: annotations.Wake,
		1: annotations.N1,
		2: annotations.N2,
		3: annotations.N3,
		4: annotations.N3,
	}
	romanNumbers = map[sense]float64{"roman_1": 1, "roman_2": 2, "roman_3": 3}
)

// readStage needs every word to be about one and the same stage. A bare digit is no stage's name.
func readStage(label string, words []word) Meaning {
	saysStage := has(words, "stage")
	saysSleep := has(words, "sleep")
	mayBeNumbered := saysStage || saysSleep || has(words, "numbered")
	named := map[annotations.Stage]bool{}
	for _, w := range words {
		stage, isStage := w.stage(mayBeNumbered)
		if isStage {
			named[stage] = true
		} else if !w.is("stage", "sleep", "numbered", "undivided", "filler") {
			return Meaning{}
		}
	}
	if strings.TrimSpace(label) == "?" || strings.Contains(label, "?") && (saysStage || saysSleep) && len(named) == 0 {
		named[annotations.Unscored] = true
	} else if strings.Contains(label, "?") {
		return Meaning{} // somebody was not sure
	}
	if len(named) == 0 && has(words, "undivided") {
		named[annotations.NREM] = true
	}
	if len(named) != 1 || saysSleep && has(words, "unscored") && has(words, "left") && !saysStage {
		return Meaning{}
	}
	stage := slices.Collect(maps.Keys(named))[0]
	return Meaning{IsStage: true, Stage: stage, SaysStage: saysStage || saysSleep && words[0].is("sleep")}
}

func (w word) stage(mayBeNumbered bool) (annotations.Stage, bool) {
	number, isNumber := w.number, w.isNumber
	for _, s := range w.senses {
		if stage, isName := stagesByName[s]; isName {
			return stage, true
		}
		if roman, isRoman := romanNumbers[s]; isRoman {
			number, isNumber = roman, true
		}
	}
	stage, isStage := stagesByNumber[number]
	return stage, isStage && isNumber && mayBeNumbered
}
