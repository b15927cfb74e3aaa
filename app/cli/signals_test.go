package cli

import (
	"os/exec"
	"slices"
	"testing"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/apptest"
	"huso/internal/testkit/publicdata"
	"huso/recording"
)

func TestBreathingAgainstTheReferenceScorings(t *testing.T) {
	publicdata.Path(t, "breathing")
	for setting, least := range map[string]float64{"home": 0.92, "lab": 0.52} {
		manifest, _ := exec.Command("../../scripts/breathing-manifest", setting).Output()
		e := decode[app.Evaluation](t, "evaluate", "breathing", "--manifest", apptest.File(t, "nights.tsv", string(manifest)))
		central := e.Kinds[annotations.CentralApnea]
		if float64(e.F1) < least || central[annotations.CentralApnea] < 5*central[annotations.ObstructiveApnea] {
			t.Errorf("%s: F1 %v, kinds %v, by type %v", setting, e.F1, e.Kinds, e.ByType)
		}
	}
}

func TestArousalsOnTheOneMarkedExcerpt(t *testing.T) {
	found := detected(t, publicdata.Path(t, "arousals/excerpt3.edf"), "--only", "arousals")
	a := decode[agreement](t, "compare", publicdata.Path(t, "arousals/excerpt3_arousals.tsv"), found, "--type", "arousal")
	t.Logf("%+v", a)
	if a.F1 < 0.55 {
		t.Fail()
	}
}

// densities returns the marks of a type for each epoch of each stage.
func densities(t *testing.T, found string, kind annotations.Type, stages annotations.Hypnogram) (perEpoch [6]float64) {
	for _, span := range marksIn(t, found, 0, kind) {
		perEpoch[stages.At(span.Start)]++
	}
	for stage := range perEpoch {
		perEpoch[stage] /= float64(
			len(slices.DeleteFunc(slices.Clone(stages.Stages), func(s annotations.Stage) bool { return int(s) != stage })),
		)
	}
	return perEpoch
}

func hypnogramIn(t *testing.T, name, codes string) annotations.Hypnogram {
	file, err := formats.Read(publicdata.Path(t, name), formats.Options{StageCodes: codes})
	if err != nil {
		t.Fatal(err)
	}
	return annotations.NewHypnogram(file.Marks)
}

func TestArousalsAreRareInN3AndPrecedeAwakenings(t *testing.T) {
	found := detected(t, publicdata.Path(t, "staging/ucddb/ucddb022.edf"), "--only", "arousals")
	stages := hypnogramIn(t, "staging/ucddb/ucddb022_stage.txt", "ucddb")
	arousals := marksIn(t, found, 0, annotations.Arousal)
	awakenings := 0
	preceded := 0
	r, err := recording.Open(publicdata.Path(t, "staging/ucddb/ucddb022.edf"), recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	for i := 1; i < len(stages.Stages); i++ {
		around := recording.Span{Start: stages.EpochSpan(i - 1).Start, End: stages.EpochSpan(i).End}
		if stages.Stages[i] == annotations.Wake && stages.Stages[i-1].Asleep() && !analysis.Touches(r.Gaps(), around) {
			awakenings++
			if analysis.Touches(arousals, around) {
				preceded++
			}
		}
	}
	perEpoch := densities(t, found, annotations.Arousal, stages)
	t.Logf("%d of %d awakenings; for each epoch %.2f", preceded, awakenings, perEpoch)
	if 2*preceded <= awakenings || 2*perEpoch[annotations.N3] > perEpoch[annotations.N2] {
		t.Fail()
	}
}

func TestEyeMovementsBelongToR(t *testing.T) {
	found := detected(t, publicdata.Path(t, "psg/Female57yrs_APSG.edf"), "--only", "eye-movements")
	perEpoch := densities(t, found, annotations.EyeMovement, hypnogramIn(t, "psg/Female57yrs_scoring.edf", ""))
	t.Logf("%.2f", perEpoch)
	if perEpoch[annotations.REM] < max(1, 5*perEpoch[annotations.N2]) {
		t.Fail()
	}
}

func TestTheExpertsKComplexesAreFound(t *testing.T) {
	matched, extra := 0, 0
	for _, name := range []string{"k-complexes/excerpt1_ep18", "k-complexes/excerpt2_ep33"} {
		found := detected(t, publicdata.Path(t, name+".txt"), "--rate", "200", "--only", "k-complexes")
		a := decode[agreement](t, "compare", publicdata.Path(t, name+"_events.tsv"), found, "--type", "k_complex")
		matched, extra = matched+a.TP, extra+a.FP
	}
	t.Log(matched, extra)
	if matched < 6 || extra > 2 {
		t.Fail()
	}
}
