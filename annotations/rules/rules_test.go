package rules

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/recording"
)

// night reads marks written as kind:start-end: L and R legs, A apnea, E arousal, W a waking epoch. All other epochs are N2.
func night(text string) ([]annotations.Mark, annotations.Hypnogram) {
	stages := annotations.Hypnogram{Epoch: annotations.DefaultEpoch, Stages: slices.Repeat([]annotations.Stage{annotations.N2}, 40)}
	var marks []annotations.Mark
	for word := range strings.FieldsSeq(text) {
		var from, to float64
		if n, _ := fmt.Sscanf(word[1:], "%f-%f", &from, &to); n < 2 {
			to = from + 1
		}
		m := annotations.Mark{Onset: recording.Seconds(from), Duration: recording.Seconds(to) - recording.Seconds(from), Channel: word[:1]}
		m.Type = map[byte]annotations.Type{'L': annotations.LegMovement, 'R': annotations.LegMovement, 'A': annotations.Apnea, 'E': annotations.Arousal}[word[0]]
		if m.Type == "" {
			stages.Stages[int(from)/30] = annotations.Wake
		}
		marks = append(marks, m)
	}
	slices.SortStableFunc(marks, annotations.ByOnset)
	return marks, stages
}

// outcome has a letter a movement: p periodic, c another candidate, x no candidate; then b bilateral, r respiratory, a with arousal.
func outcome(p PLM) string {
	var words []string
	for _, m := range p.Movements {
		word := map[[2]bool]string{{true, true}: "p", {true, false}: "c", {false, false}: "x"}[[2]bool{m.Candidate, m.Periodic()}]
		for i, holds := range []bool{m.Bilateral, m.Respiratory, m.Arousal} {
			if holds {
				word += "bra"[i : i+1]
			}
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestEachRuleAtItsBoundary(t *testing.T) {
	for _, c := range []struct{ rule, marks, wasm, aasm, classic string }{
		{"one leg: shortest", "L1-1.5 L200-200.499", "c", "c", "c"},
		{"one leg: longest", "L1-11 L200-210.001", "c x", "c", "c"},
		{"one leg: joined under 0.5 s", "L1-1.3 L1.799-2", "c", "", ""},
		{"one leg: apart at 0.5 s", "L1-2 L2.5-3.5", "c c", "c c", "c c"},
		{"both legs: gap under 0.5 s", "L1-2 R2.499-3.5", "cb", "cb", "cb"},
		{"both legs: gap of 0.5 s", "L1-2 R2.5-3.5", "c c", "cb", "c c"},
		{"both legs: onsets under 5 s", "L1 R5.999", "c c", "cb", "c c"},
		{"both legs: onsets at 5 s", "L1-7 R6-8", "cb", "c c", "cb"},
		{"both legs: 15 s", "L0-8 R4-14 L13-15", "cb", "cb c", "cb"},
		{"both legs: over 15 s", "L0-8 R4-14 L13-15.001", "xb", "cb c", "cb"},
		{"both legs: four parts", "L0 R1 L2 R3", "cb", "cb", "cb"},
		{"both legs: five parts", "L0 R1 L2 R3 L4", "xb", "cb", "cb"},
		{"both legs: a part over 10 s", "L0-10.001 R1", "xb", "c", "c"},
		{"interval: 10 and 90 s", "L0 L10 L100 L110", "p p p p", "p p p p", "p p p p"},
		{"interval: under 10 s", "L0 L9.999 L30 L50", "c c c c", "p p p p", "p p p p"},
		{"interval: 5 s", "L0 L5 L10 L15", "c c c c", "p p p p", "p p p p"},
		{"interval: over 90 s", "L0 L20 L40 L130.001", "c c c c", "c c c c", "c c c c"},
		{"series: three are too few", "L0 L20 L40", "c c c", "c c c", "c c c"},
		{"series: a movement too soon", "L0 L20 L24.999 L40 L60", "c c c c c", "p p c p p", "p p c p p"},
		{"series: a movement that is no candidate", "L0 L20 L25-36 L40 L60", "c c x c c", "p p p p", "p p p p"},
		{"respiratory: 2 s before the end", "A100-120 L117-118 A300-320 L316.999-317.999", "cr c", "cr cr", "c c"},
		{"respiratory: 10.25 s after the end", "A100-120 L130.25 A300-320 L330.251", "cr c", "c c", "c c"},
		{"respiratory: 0.5 s around", "A100-120 L98.5-99.5 L120.5 A300-320 L298.499-299.499 L320.501", "c cr c cr", "cr cr c c", "c c c c"},
		{"respiratory: left out", "L0 L20 L40 A45-60 L60", "p p p pr", "c c c cr", "p p p p"},
		{"wake: stage at the onset", "L0 L15 L29.999 W30 L45", "p p p p", "c c c c", "p p p p"},
		{"wake: an onset at the epoch's end", "L0 L15 L29.999 W30 L60", "p p p p", "p p p p", "p p p p"},
		{"arousal: under 0.5 s apart", "L1-2 E2.499-6 L200-201 E201.5-205", "ca c", "ca c", "ca c"},
	} {
		marks, stages := night(c.marks)
		for i, want := range []string{c.wasm, c.aasm, c.classic} {
			if got := outcome(FindPLM(marks, stages, AllPLMRules[i])); got != want {
				t.Errorf("%s, %s: %q, want %q", c.rule, AllPLMRules[i], got, want)
			}
		}
	}
}

func TestSleepFiguresWorkedByHand(t *testing.T) {
	const w, n1, n2, r = annotations.Wake, annotations.N1, annotations.N2, annotations.REM
	stages := annotations.Hypnogram{Epoch: annotations.DefaultEpoch, Stages: []annotations.Stage{w, w, w, n1, w, n2, 0, n2, r, w, w}}
	s := Measure(stages, recording.Span{Start: 15 * time.Second, End: 300 * time.Second})
	if got := []float64{
		s.TRT,
		s.TST,
		s.Latency,
		s.REMLatency,
		s.WASO,
	}; !slices.Equal(got, []float64{4.75, 2, 1.25, 2.5, 1}) ||
		!math.IsNaN(s.PersistentLatency) {
		t.Error(got)
	}
	if s := Measure(stages, recording.Span{End: 4 * time.Minute}); !math.IsNaN(s.REMLatency) {
		t.Error("there is no REM latency without REM")
	}
}
