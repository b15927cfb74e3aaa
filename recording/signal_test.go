package recording

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestDerivations(t *testing.T) {
	r := mustOpen(t, ramps(t, 1, nil, "EEG C4-Cz", "EEG F4-Cz", "EEG O2-Cz", "EEG A1-Cz"))
	for name, want := range map[string]float64{
		"eeg c4-cz": 1, "F4-Cz": 2, "#3": 3, "C4-M1": -3, "c4 − a1": -3, "Cz-O2": -3, "#2-#1": 1, "EEG O2-Cz - EEG C4-Cz": 2,
	} {
		s, err := r.Signal(name)
		got := []float64{0}
		if err == nil {
			err = s.Read(got, 1)
		}
		if err != nil || got[0] != want {
			t.Errorf("%s: %v, %v; want %v", name, got[0], err, want)
		}
		if again, err := r.Signal(s.Name); err != nil || again.Name != s.Name {
			t.Errorf("%s: its name %q does not find it again: %v", name, s.Name, err)
		}
	}
	if _, err := r.Signal("C3-M2"); err == nil || !strings.Contains(err.Error(), "EEG F4-Cz") {
		t.Errorf("an unknown channel should list the known ones: %v", err)
	}
	if s, _ := r.EEGOver(Central); s.Name != "C4-M1" {
		t.Errorf("central EEG is %q", s.Name)
	}
}

func TestVoltagesBecomeMicrovolts(t *testing.T) {
	r, err := openBytes(t, "a.edf", ramps(t, 1, nil, "C3", "M2"), Options{Units: map[string]string{"c3": "mV"}})
	if err != nil {
		t.Fatal(err)
	}
	s, _ := r.Signal("C3-M2")
	got := []float64{0}
	if err := s.Read(got, 1); err != nil || got[0] != 998 {
		t.Fatal(got, err)
	}
}

func TestRolesAreGuessedFromLabels(t *testing.T) {
	for role, labels := range map[Role][]string{
		EEG: {"EEG Fpz-Cz", "C3-A1", "O2", "EEG", "C4M1", "EEG(sec)"}, EOG: {"E1-M2", "LOC", "EOG horizontal", "REOG"},
		Chin: {"EMG chin R-ref", "EMG submental", "Kinn"}, LegLeft: {"EMG LAT", "Left Leg", "Pierna izq", "LEG(L)"},
		LegRight: {"EMG RAT", "Jambe droite", "RLeg"}, Leg: {"EMG tibial"}, ECG: {"EKG", "MLII"},
		Flow: {"Resp nasal", "Airflow", "Nasal Pressure"}, Effort: {"Resp chest", "ABDO RES"}, SpO2: {"SaO2", "Saturation"},
		Pulse: {"Heart Rate", "Pulse"}, Position: {"Position", "Body Pos"},
		Other: {"C3 Impédance", "Flow Limitation", "Event marker", "Jambe droite Imp"},
	} {
		for _, label := range labels {
			if got := GuessRole(label, "", ""); got != role {
				t.Errorf("%q is %s, want %s", label, got, role)
			}
		}
	}
}

func TestTextRecordingsAsPeopleSaveThem(t *testing.T) {
	for _, text := range []string{
		"C3,C4\n-0.5,2\n1.25,3\n",
		"\ufeffMy night\r\n\r\nC3;C4;\r\n-0,5;2;\r\n1,25;3;\r\n;;\r\n",
		"C3 (uV)\tC4 (uV)\n-0.5\t2\n1.25\t3",
		"C3  C4\n  -0,5   2\n  1,25   3\n",
		"C3,C4\nuV,uV\n\"-0,5\",2\n\"1,25\",3\n",
	} {
		r, err := openBytes(t, "a.txt", []byte(text), Options{Rate: 2})
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		if diff := cmp.Diff(columns{{-0.5, 1.25}, {2, 3}}, r.source.(*textSamples).columns); diff != "" || r.Channels[1].Label != "C4" {
			t.Errorf("%q: %s %v", text, diff, r.Channels)
		}
	}
}

func TestBadTextNamesTheCause(t *testing.T) {
	for text, cause := range map[string]string{
		"1\n2\nthree\n": `line 3: "three" is not a number`, "1 2\n3\n": "line 2: 1 columns", "1,5\n2,5\n": "one decimal or two columns", "C3,C4\n#DIV/0!,2\n1,2\n": `line 2: "#DIV/0!"`, "hello\n": "not a recording",
	} {
		if _, err := openBytes(t, "a.txt", []byte(text), Options{Rate: 2}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: %v", text, err)
		}
	}
	if _, err := openBytes(t, "a.txt", []byte("1\n2\n"), Options{}); !errors.Is(err, ErrNeedsRate) {
		t.Error(err)
	}
}
