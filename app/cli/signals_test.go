package cli

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/apptest"
	"huso/internal/testkit/publicdata"
	"huso/recording"
)

// signalCase returns a file of the public failing cases, which lie beside the data.
func signalCase(t *testing.T, name string) string {
	return publicdata.Path(t, "../cases/signals/"+name)
}

func TestFailingSignals(t *testing.T) {
	for _, c := range []struct {
		file, args  string
		row         string // what a row of the output must hold to be counted
		least, most int
		said        string
	}{
		{"cyclic-desaturations/dips3.edf", "", `desaturation.*\t3.0\t93`, 12, 12, ""},
		{"cyclic-desaturations/dips5.edf", "--set desaturation=4", `desaturation.*\t5.0\t91`, 12, 12, ""},
		{"cyclic-desaturations/dips8.edf", "", `desaturation.*\t8.0\t88`, 12, 12, ""},
		{"ecg-in-eeg/ecg.edf", "--only spindles", "spindle", 14, 18, "heartbeat"},
		{"electrode-pops/pops.edf", "--only slow-waves,k-complexes", "candidate", 0, 0, ""},
		{"electrode-pops/pops.edf", "--only artifacts", "artifact.*pop", 10, 10, ""},
		{"eog-pair/mass.edf", "--only stages", "stage", 1, 99, "Left Horiz-EOG Right Horiz"},
		{"eog-pair/mros.edf", "--only stages", "stage", 1, 99, "LOC-ROC"},
		{"eog-pair/domino.edf", "--only stages", "stage", 1, 99, `"EOGl-EOGr"`},
		{"leg-electrode-pairs/legs.edf", "--only legs", "leg_movement", 4, 4, ""},
		{"long-apneas-in-a-row/apneas.edf", "--only breathing", "apnea", 12, 12, ""},
		{"long-apneas-in-a-row/hypopneas.edf", "--only breathing", "hypopnea", 12, 12, ""},
		{"lost-eeg-electrode/c4-hum.edf", "", "spindle\t.*C3-M2", 17, 20, "mains hum"},
		{"lost-eeg-electrode/c4-flat.edf", "", "spindle\t.*C3-M2", 17, 20, "flat"},
		{"mesa-eeg-choice/mesa.edf", "--only spindles", "spindle\tEEG3", 17, 20, "guess"},
		{"shhs-two-airflows/noise.edf", "", "obstructive_apnea\tNEW AIR", 4, 4, ""},
		{"shhs-two-airflows/flat.edf", "", "obstructive_apnea\tNEW AIR", 4, 4, ""},
		{"shhs-two-airflows/newair.edf", "", "obstructive_apnea\tNEWAIR", 4, 4, ""},
		{"short-pauses/six-seconds.edf", "--only breathing", "pnea", 0, 0, ""},
		{"two-flow-sensors/pressure-first.edf", "--only breathing", "hypopnea", 30, 30, ""},
		{"two-flow-sensors/thermal-first.edf", "--only breathing", "hypopnea", 30, 30, ""},
		{"weak-leg-bursts/weak.edf", "--only legs --method threshold", "leg_movement", 20, 20, ""},
		{"weak-leg-bursts/weak.edf", "--only legs", "leg_movement", 20, 20, ""},
	} {
		o := run(append([]string{"detect", signalCase(t, c.file)}, strings.Fields(c.args)...)...)
		count := len(regexp.MustCompile(c.row).FindAllString(o.out, -1))
		if o.status != 0 || count < c.least || count > c.most || !strings.Contains(o.log, c.said) {
			t.Errorf("%s %s: %d rows of %q, status %d: %s%.300s", c.file, c.args, count, c.row, o.status, o.log, o.out)
		}
	}
}

func TestRolesOfOtherLaboratories(t *testing.T) {
	info := decode[struct {
		Channels []struct{ Label, Role string }
	}](t, "info", signalCase(t, "roles/labels.edf"))
	want := map[string]string{
		"Flusso": "flow", "ADDOME": "effort", "RIP.Thrx": "effort", "Schnarc": "snore", "Beweg.": "movement", "Pres": "flow",
		"NasOr": "flow", "PAP Pt Flo": "flow", "CFLO": "flow", "EEG Chin1-Chin2": "chin", "TIB Dx": "leg_right", "TIB Sx": "leg_left",
	}
	for _, c := range info.Channels {
		if want[c.Label] == c.Role {
			delete(want, c.Label)
		}
	}
	if len(want) > 0 {
		t.Errorf("not so: %v", want)
	}
}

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
