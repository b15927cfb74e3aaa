package recording

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"huso/internal/testkit/property"
)

// withLabels opens a recording in which channel i holds the value i + 1.
func withLabels(t *testing.T, options Options, labels ...string) *Recording {
	t.Helper()
	values := make([]string, len(labels))
	for i := range values {
		values[i] = fmt.Sprint(i + 1)
	}
	path := filepath.Join(t.TempDir(), "night.txt")
	_ = os.WriteFile(path, []byte(strings.Join(labels, ";")+"\n"+strings.Join(values, ";")+"\n"), 0o644)
	options.Rate = 100
	r, err := Open(path, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func numbered(banks string, count int) (labels []string) {
	for _, bank := range banks {
		for n := range count {
			labels = append(labels, fmt.Sprintf("%c%d", bank, n+1))
		}
	}
	return labels
}

func TestLabelsInEveryLanguageGiveTheirRole(t *testing.T) {
	for role, labels := range map[Role]string{
		Flow:     "Termopar,Presion,Neusdruk,Fluxo,Flusso,口鼻气流,鼻圧,NasalPressure",
		Effort:   "Esfuerzo Tor,Borst,Buik,Addome,胸,腹部,CHESTBELT",
		SpO2:     "SatO2,Saettigung,Oximetria,Saturatie,Saturação,血氧,酸素飽和度,ÑªÑõ",
		Chin:     "Submentoniano,Kin,Queixo,Mento,下颌肌电,オトガイ筋電図,EMGchin",
		LegLeft:  "TAI,Pierna I,EMG been li,EMG Perna Esq,Gamba sx,左腿,左下肢,LEFTLEG,legleft",
		LegRight: "TAD,Pierna D,EMG been re,EMG Perna Dir,Gamba destra,右腿,RightLeg2",
		EOG:      "OI-A2,OD-A1,Lefteye,RightEye,Olho esq,左眼电,眼球運動",
		Snore:    "Ronco,Snurken,鼾声,いびき",
		Position: "Posição,PosAngle,Houding,体位",
		Other:    "BODY TEMP,O2 Reminder,FlowLim.2s,O2 Flow,EMG.Frontalis-Le,EMG Arm L,Flusslimitierung,Plateau,Ratio,Delta_TP9",
	} {
		for label := range strings.SplitSeq(labels, ",") {
			if got := GuessRole(label, "uV", ""); got != role {
				t.Errorf("%s is %s, not %s", label, got, role)
			}
		}
	}
	if nox := withLabels(t, Options{}, "1-2", "1-F", "2-F"); len(nox.WithRole(Chin)) != 3 {
		t.Error(nox.Channels)
	}
}

func TestEachMontageGivesItsLeadsInAnyOrderOfChannels(t *testing.T) {
	for labels, want := range map[string]string{
		"F4-M1,C4-M1,O2-M1,E1-M2,E2-M2": "F4-M1 C4-M1 O2-M1 E1-M2 E2-M2",
		"F4,C3,C4,TP9,TP10":             "F4-TP9:stand_in C4-TP9:stand_in C4-TP9:elsewhere",
		"RAW_AF7,RAW_TP10":              "RAW_AF7-RAW_TP10:stand_in RAW_AF7-RAW_TP10:elsewhere RAW_AF7-RAW_TP10:elsewhere",
		"F4,C4,O2":                      "F4:unreferenced C4:unreferenced O2:unreferenced",
		"C4-O2,F4-C4,F3-C3,C3-O1,C3-C4": "F4-C4:bipolar F4-C4:bipolar C4-O2:bipolar",
		"C3,LM,RM":                      "C3-M2:elsewhere C3-M2 C3-M2:elsewhere",
		"EOG 5-M1,EOG 6-M1":             "EOG 5-M1:side EOG 6-M1:side",
		"EOG vertical,EOG horizontal":   "",
	} {
		property.CheckFew(t, 10, func(rt *rapid.T) {
			r := withLabels(t, Options{}, rapid.Permutation(strings.Split(labels, ",")).Draw(rt, "order")...)
			var got []string
			for _, taken := range r.Montage() {
				got = append(got, strings.TrimSuffix(taken.Name+":"+string(taken.Doubt), ":"))
			}
			if got := strings.TrimSpace(strings.Join(got, " ")); got != want {
				rt.Fatalf("%s gives %s", labels, got)
			}
		})
	}
}

func TestANumberedCapHasNoPlacesUntilAPersonGivesThem(t *testing.T) {
	for _, labels := range [][]string{numbered("ABCD", 32), numbered("E", 128)} {
		r := withLabels(t, Options{}, labels...)
		if _, placed := r.EEGOver(Central); placed || len(r.WithRole(EEG)) != 128 || !r.GuessesLeads() || len(r.EveryEEG()) != 128 {
			t.Errorf("%s: %v", labels[0], r.Montage())
		}
		chosen := labels[53] + "-" + labels[100]
		r = withLabels(t, Options{Leads: map[Place]string{CentralEEG: chosen}}, labels...)
		if s, _ := r.BestEEG(Frontal); s.Name != chosen || r.GuessesLeads() {
			t.Error(r.Montage())
		}
	}
	if withLabels(t, Options{}, numbered("FP", 10)...).IsNumberedCap() {
		t.Error("the 10-10 system is taken for a numbered cap")
	}
}

func TestEveryEEGIsEachSiteOnceAgainstTheOppositeMastoid(t *testing.T) {
	for labels, want := range map[string]string{
		"Fp1,T8,Pz,M1,M2":         "Fp1-M2 T8-M1 Pz-M1",
		"C3,C3-M2,M2":             "C3-M2",
		"F4-Cz,O1-Cz,M1-Cz,M2-Cz": "F4-M1 O1-M2",
		"F4-C4,C4-P4,P4-O2,C4-A1": "F4-C4 C4-P4 P4-O2 C4-A1",
	} {
		var got []string
		for _, s := range withLabels(t, Options{}, strings.Split(labels, ",")...).EveryEEG() {
			got = append(got, s.Name)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s gives %v", labels, got)
		}
	}
}

func TestAChannelADerivationOrARoleIsInverted(t *testing.T) {
	for inverted, want := range map[string][]float64{"c4": {-1, 2, -3}, "C4-M1": {1, 2, 1}, "eeg": {-1, -2, 1}} {
		r := withLabels(t, Options{Inverted: []string{inverted}}, "C4", "M1")
		var got []float64
		for _, name := range []string{"C4", "M1", "C4-M1"} {
			s, _ := r.Signal(name)
			x, _, _ := s.Samples(nil, Span{End: r.Duration})
			got = append(got, x[0])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %v", inverted, got)
		}
	}
}
