package cli

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/made"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/sandbox"
	"huso/recording"
)

const ucddbEpoch = 30 * 128 // samples

func samplesOf(t *testing.T, path string) []float64 {
	r, err := recording.Open(path, recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	x, _, _ := r.Channel(0).Samples(nil, recording.Span{End: r.Duration})
	return x
}

func repeatedFor(x []float64, epochs int) []float64 {
	return slices.Repeat(x, epochs*ucddbEpoch/len(x)+1)[:epochs*ucddbEpoch]
}

// stagesOf returns the stage that the embedded model suggests for each epoch of an EEG without a unit.
func stagesOf(t *testing.T, x []float64) (stages []string) {
	eeg := made.Channel{Label: "EEG", Rate: 128, Range: float64(int(max(slices.Max(x), -slices.Min(x))) + 1), X: x}
	for _, row := range strings.Split(strings.TrimSpace(succeed(t, "detect", made.EDF(t, eeg), "--only", "stages")), "\n")[1:] {
		stages = append(stages, strings.Split(row, "\t")[2])
	}
	return stages
}

func shareOf(stages []string, stage string) float64 {
	return float64(strings.Count(strings.Join(stages, " "), stage)) / float64(len(stages))
}

func TestWakeGivesNoSleepAndDeepSleepNeedsNoOtherStageBesideIt(t *testing.T) {
	sandbox.Home(t)
	patients, _ := filepath.Glob(filepath.Join(publicdata.Path(t, "staging/ucddb-wake-deep"), "*_wake.edf"))
	var asleep, deep float64
	for _, path := range patients {
		asleep += (1 - shareOf(stagesOf(t, repeatedFor(samplesOf(t, path), 840)), "stage_W")) / float64(len(patients))
		deep += shareOf(stagesOf(t, samplesOf(t, strings.Replace(path, "_wake.", "_deep.", 1))), "stage_N3") / float64(len(patients))
	}
	t.Logf("of 7 h of wake %.3f is called sleep, and of N3 alone %.3f is called N3", asleep, deep)
	if len(patients) == 0 || asleep > 0.15 || deep < 0.5 {
		t.Fail()
	}
}

func TestHoursOfWakeAroundSomeSleepChangeLittleInIt(t *testing.T) {
	sandbox.Home(t)
	r, marks := ucddb(t)
	var wake, sleep []float64
	for _, m := range marks {
		if x, _, _ := r.Channel(0).Samples(nil, m.Span()); floats.HasNaN(x) || !m.Type.IsStage() {
			continue
		} else if m.Type.Stage().Asleep() {
			sleep = append(sleep, x...)
		} else {
			wake = append(wake, x...)
		}
	}
	for _, epochs := range []int{240, 440} {
		among := func(awake int) []string {
			around := repeatedFor(wake, awake)
			return stagesOf(t, slices.Concat(around, sleep[:epochs*ucddbEpoch], around))[awake : awake+epochs]
		}
		near, far, same := among(60), among(400), 0
		for i := range near {
			if near[i] == far[i] {
				same++
			}
		}
		t.Logf("%d of %d epochs stay", same, epochs)
		if 10*same < 9*epochs {
			t.Fail()
		}
	}
}
