package cardiac

import (
	"math"
	"slices"
	"testing"
	"time"

	"huso/analysis/learn"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// cycling returns an hour whose heart swings every 50 s in the minutes of apnea, which come in runs of ten.
func cycling(seed uint64) (beats []time.Duration, classes []int) {
	jitter := waveform.Noise(seed, 0.02, 5000, 1)
	apnea := func(t float64) bool { return (int(t/600)+int(seed))%2 == 0 }
	for t := 0.0; t < 3600; t += 0.9 + jitter[len(beats)] + 0.03*math.Sin(2*math.Pi*t/4) {
		beats = append(beats, recording.Seconds(t))
		if apnea(t) {
			t += 0.15*math.Sin(2*math.Pi*t/50) + 0.05*math.Sin(2*math.Pi*t/12)
		}
	}
	for minute := range 60 {
		classes = append(classes, learn.Class(apnea(60*float64(minute))))
	}
	return beats, classes
}

func cyclingNights[E any](describe func(Rhythm) []E, seeds ...uint64) (nights []Scored[E]) {
	for _, seed := range seeds {
		beats, classes := cycling(seed)
		rhythm := NewRhythm(beats, time.Hour)
		nights = append(nights, Scored[E]{rhythm, describe(rhythm), classes})
	}
	return nights
}

func expectScreened(t *testing.T, method string, chances []float64, classes []int) {
	t.Helper()
	right := 0
	for i, chance := range chances {
		right += learn.Class(learn.Class(chance > 0.5) == classes[i])
	}
	if right < 50 {
		t.Errorf("%s: %d of 60 minutes are right", method, right)
	}
}

func TestEveryMethodFindsTheMinutesInWhichTheHeartCycles(t *testing.T) {
	nights := cyclingNights(MinuteFeatures, 1, 2, 3, 4, 5, 6, 7, 8)
	boosted, err := Fit(t.Context(), nights[1:])
	expectScreened(t, "default", boosted.Chances(nights[0].Minutes), nights[0].Classes)
	if err != nil || !boosted.Valid() {
		t.Error(err)
	}
	for name, form := range map[string]struct {
		maps func(Rhythm) []Map
		fit  func([]Scored[Map], bool) (CepstralModel, error)
	}{"cepstral": {Maps, FitCepstral}, "published": {PublishedMaps, FitPublished}} {
		nights := cyclingNights(form.maps, 1, 2, 3, 4)
		for _, byRelevance := range []bool{false, true} {
			m, err := form.fit(nights[1:], byRelevance)
			expectScreened(t, name, m.Chances(nights[0].Minutes), nights[0].Classes)
			if err != nil || !m.Valid() {
				t.Error(name, err)
			}
		}
	}
}

func TestTheFilterSearchFindsTheCycleInTheLowBand(t *testing.T) {
	nights := cyclingNights(Maps, 1, 2, 3)
	accuracy, err := SearchFilters(t.Context(), nights[1:], nights[:1], []int{2, 5})
	if err != nil || len(accuracy[1]) != 2 || slices.Min(accuracy[0]) < 0.85 {
		t.Error(accuracy, err)
	}
}

func TestAMissedBeatIsMendedAndAPauseLeavesItsMinuteUnjudged(t *testing.T) {
	var beats []time.Duration
	for second := range time.Duration(180) {
		if second != 30 && (second < 80 || second > 100) {
			beats = append(beats, second*time.Second)
		}
	}
	r := NewRhythm(beats, 3*time.Minute)
	if r[30*RhythmRate] != 1 || !math.IsNaN(r[90*RhythmRate]) || !r.Judged(0) || r.Judged(1) || Maps(r)[1] != nil ||
		MinuteFeatures(r)[1] != nil {
		t.Errorf("the interval at 30 s is %g; the first minutes are judged: %v, %v", r[30*RhythmRate], r.Judged(0), r.Judged(1))
	}
}
