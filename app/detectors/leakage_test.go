package detectors

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// meaningless returns four subjects whose labels are drawn at random, whatever their signal holds.
func meaningless(
	signal func(seed uint64) recording.Signal,
	label func(random *rand.Rand, slot int) annotations.Mark,
	slots int,
) (examples []Example) {
	for subject := range uint64(4) {
		s := signal(subject)
		random := rand.New(rand.NewPCG(subject, 1))
		e := Example{Input: Input{Signals: []recording.Signal{s}}, Subject: fmt.Sprint(subject), Scored: recording.Span{End: s.Duration}}
		for slot := range slots {
			if m := label(random, slot); m.Type != "" {
				m.State, e.Source = annotations.Manual, e.Subject
				e.Truth = append(e.Truth, m)
			}
		}
		examples = append(examples, e)
	}
	return examples
}

// everyOther labels about half of the slots of a length, from an offset on.
func everyOther(t annotations.Type, every, offset, length time.Duration) func(*rand.Rand, int) annotations.Mark {
	return func(random *rand.Rand, slot int) annotations.Mark {
		if random.IntN(2) == 0 {
			return annotations.Mark{}
		}
		return annotations.Mark{Type: t, Onset: time.Duration(slot)*every + offset, Duration: length}
	}
}

// bursts has one of random size and frequency every 10 s, from 5 s on.
func bursts(role recording.Role, noise, low, high float64, count int) func(uint64) recording.Signal {
	return func(seed uint64) recording.Signal {
		x := waveform.Noise(seed, noise, 10*float64(count), 200)
		random := rand.New(rand.NewPCG(seed, 2))
		for k := range count {
			waveform.Add(
				x,
				waveform.Burst(low+(high-low)*random.Float64(), 25+30*random.Float64(), 0.9+random.Float64(), 200),
				float64(10*k+5),
				200,
			)
		}
		return recording.FromSamples("made", role, 200, x)
	}
}

func randomBeats(seed uint64) recording.Signal {
	s := recording.Signal{Name: "ECG", Role: recording.ECG, Duration: 60 * time.Minute}
	random := rand.New(rand.NewPCG(seed, 3))
	for t := time.Duration(0); t < s.Duration; t += recording.Seconds(0.8 + 0.3*random.Float64()) {
		s.Beats = append(s.Beats, t)
	}
	return s
}

// agreementWith is Cohen's kappa between the truth and the marks found, at one instant in each slot.
func agreementWith(examples []Example, found [][]annotations.Mark, types []annotations.Type, every, offset time.Duration) float64 {
	c := metrics.NewConfusion(len(types) + 1)
	classAt := func(marks []annotations.Mark, t time.Duration) int {
		if i := slices.IndexFunc(marks, func(m annotations.Mark) bool { return m.Span().Contains(t) }); i >= 0 {
			return 1 + slices.Index(types, marks[i].Type)
		}
		return 0
	}
	for i, e := range examples {
		for t := offset; t < e.Scored.End; t += every {
			c[classAt(e.Truth, t)][classAt(found[i], t)]++
		}
	}
	return c.Kappa()
}

// A model that had seen its test subject would remember some of the labels.
func TestLabelsThatMeanNothingScoreChanceInEveryCrossValidation(t *testing.T) {
	if testing.Short() {
		t.Skip("it fits many models")
	}
	const ten, epoch = 10 * time.Second, annotations.DefaultEpoch
	anyStage := func(random *rand.Rand, slot int) annotations.Mark {
		return annotations.Mark{Type: annotations.StageTypes[random.IntN(5)], Onset: time.Duration(slot) * epoch, Duration: epoch}
	}
	tested := map[*Detector]bool{}
	for _, c := range []struct {
		detector *Detector
		examples []Example
		every    time.Duration
	}{
		{&stages, meaningless(bursts(recording.EEG, 15, 1, 20, 240), anyStage, 80), epoch},
		{&spindles, meaningless(bursts(recording.EEG, 5, 11.5, 14.5, 50), everyOther(annotations.Spindle, ten, ten/2, time.Second), 50), ten},
		{&legMovements, meaningless(bursts(recording.Leg, 1, 20, 45, 50), everyOther(annotations.LegMovement, ten, ten/2, time.Second), 50), ten},
		{&apneaMinutes, meaningless(randomBeats, everyOther(annotations.ApneaMinute, time.Minute, 0, time.Minute), 60), time.Minute},
	} {
		tested[c.detector] = true
		for _, m := range c.detector.Methods {
			if !m.Learns() {
				continue
			}
			method := m.Name
			found, _, err := c.detector.Test(t.Context(), Request{Method: method}, c.examples, false)
			if err != nil {
				t.Fatal(method, err)
			}
			if kappa := agreementWith(c.examples, found, c.detector.Types, c.every, 5500*time.Millisecond); kappa > 0.13 {
				t.Errorf("%s by %s: kappa %.2f", c.detector.Name, method, kappa)
			}
		}
	}
	for _, d := range All {
		if slices.ContainsFunc(d.Methods, Method.Learns) && !tested[d] {
			t.Errorf("%s learns, and is not among these", d.Name)
		}
	}
}

// witness is a model that is the list of the subjects that it was fitted on.
type witness []string

func (witness) Valid() bool { return true }

func TestNoModelHasSeenTheSubjectThatItIsTestedOn(t *testing.T) {
	l := learner[struct{}, witness]{fit: func(_ context.Context, examples []labelled[struct{}]) (seen witness, _ error) {
		for _, e := range examples {
			seen = append(seen, e.Subject)
		}
		return seen, nil
	}}
	for subjects, leastSeen := range map[int]int{2: 2, 12: 22, 20: 32} {
		all := make([]labelled[struct{}], 2*subjects) // two nights each
		for i := range all {
			all[i].Subject = fmt.Sprint(i % subjects)
		}
		models, err := l.heldOutModels(t.Context(), all)
		for i, seen := range models {
			if err != nil || slices.Contains(seen, all[i].Subject) || len(seen) < leastSeen {
				t.Fatalf("of %d subjects, %s is tested by a model of %v: %v", subjects, all[i].Subject, seen, err)
			}
		}
	}
}
