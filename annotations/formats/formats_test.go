package formats

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"huso/annotations"
	"huso/internal/testkit/needs"
)

func saved(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func readText(t *testing.T, text string, options Options) (File, error) {
	t.Helper()
	return Read(saved(t, "scoring", []byte(text)), options)
}

// brief words each mark as "onset+duration type".
func brief(marks []annotations.Mark) string {
	var words []string
	for _, m := range marks {
		words = append(words, fmt.Sprintf("%g+%g %s", m.Onset.Seconds(), m.Duration.Seconds(), m.Type))
	}
	return strings.Join(words, ", ")
}

func exported(t *testing.T, extension string, file File) string {
	t.Helper()
	format, err := ForPath("x" + extension)
	var data bytes.Buffer
	if err == nil {
		err = format.Write(&data, file)
	}
	if err != nil {
		t.Fatal(err)
	}
	return saved(t, "out"+extension, data.Bytes())
}

func sample() File {
	return File{Start: time.Date(2026, 3, 1, 23, 0, 0, 250e6, time.UTC), Marks: []annotations.Mark{
		{Onset: 120 * time.Second, Duration: 30 * time.Second, Type: annotations.N2.Type(), State: annotations.Manual, Scorer: "ana"},
		{
			Onset: 131250 * time.Millisecond, Duration: 870 * time.Millisecond, Type: annotations.Spindle, Channel: "EEG C4-M1",
			State: annotations.Candidate, Confidence: annotations.Known(0.83), Scorer: "auto",
		},
	}}
}

func TestEventsTableIsTheDocumentedOne(t *testing.T) {
	got, _ := os.ReadFile(exported(t, ".tsv", sample()))
	want := "onset\tduration\ttrial_type\tchannel\tstate\tconfidence\tscorer\n" +
		"120.000\t30.000\tstage_N2\tn/a\tmanual\tn/a\tana\n131.250\t0.870\tspindle\tEEG C4-M1\tcandidate\t0.83\tauto\n"
	if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Fatal(diff)
	}
}

func TestEveryExportReadsBackAndTextStaysText(t *testing.T) {
	file := sample()
	file.Marks = append(file.Marks,
		annotations.Mark{Onset: 140 * time.Second, Type: "=1+1 <b>é 中", State: annotations.Manual, Note: "=cmd|x\t\"a\"\n<b>&@@ 100%"},
		annotations.Mark{Onset: 150 * time.Second, Duration: time.Second, Type: annotations.Spindle, State: annotations.Rejected})
	for _, format := range Exports {
		path := exported(t, format.Extensions[0], file)
		got, err := Read(path, Options{})
		want := file.Marks
		if format.stagesOnly {
			want = want[:1]
		}
		if err != nil || len(got.Marks) != len(want) {
			t.Errorf("%s: %v, %v", format.Name, brief(got.Marks), err)
			continue
		}
		for i, m := range want {
			if !format.keepsState {
				m.Confidence, m.Scorer = annotations.Measure{}, ""
				if m.State != annotations.Rejected {
					m.State = annotations.Manual
				}
			}
			if diff := cmp.Diff(m, got.Marks[i]); diff != "" {
				t.Errorf("%s: %s", format.Name, diff)
			}
		}
		data, _ := os.ReadFile(path)
		for _, formula := range []string{"\t=", "\n=", ",=", "\"="} {
			if text := !bytes.Contains(data, []byte{0}) && data[0] != '<'; text && bytes.Contains(data, []byte(formula)) {
				t.Errorf("%s holds a formula: %s", format.Name, data)
			}
		}
	}
}

func TestMNEReadsTheExportedEDF(t *testing.T) {
	needs.PythonModule(t, "mne")
	file := sample()
	want := "120.000 30.000 Sleep stage N2\n131.250 0.870 spindle@@EEG C4-M1\n"
	for i := range 4000 { // enough for several records
		file.Marks = append(
			file.Marks,
			annotations.Mark{Onset: time.Duration(200+i) * time.Second, Duration: time.Second, Type: annotations.LegMovement},
		)
		want += fmt.Sprintf("%d.000 1.000 leg_movement\n", 200+i)
	}
	script := "import mne, sys\nfor a in mne.read_annotations(sys.argv[1]): print('%.3f %.3f %s' % (a['onset'], a['duration'], a['description']))"
	got, err := exec.Command(needs.Python, "-c", script, exported(t, ".edf", file)).CombinedOutput()
	if diff := cmp.Diff(want, string(got)); diff != "" || err != nil {
		t.Fatal(diff[:min(len(diff), 600)], err)
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const want = "0+30 stage_N2, 30+30 stage_N2, 31.25+0.87 spindle"
	for _, text := range []string{
		"onset\tduration\ttrial_type\n0\t60\tstage_N2\n31.25\t0.87\tspindle\n",
		"\ufeffNoche 3\r\n\r\nINICIO;Duración;Evento;\r\n0;60;Etapa N2;\r\n;;;\r\n31,25;0,87;Huso;\r\n",
		"sep=,\nStart (ms),End (ms),Label\n31250,32120,Sleep spindle\n0,60000,NREM2\n",
		"onset  duration  type\n0  60  Sleep stage 2\n31.25  0.87  fuseau de sommeil\n",
		"Zeit;Dauer;Ereignis\n23:59:45;30;S2\n00:00:15;30;S2\n00:00:16,25;0,87;Spindel\n",
		"Start Time,Duration,Event\n[],[s],[]\n1/2/2024 11:59:45 PM,60,N2\n1/3/2024 12:00:16.25 AM,0.87,Spindle\n",
	} {
		if file, err := readText(t, text, Options{}); brief(file.Marks) != want || err != nil {
			t.Errorf("%q: %s, %v", text, brief(file.Marks), err)
		}
	}
}

func TestBadTablesNameTheLineAndTheCause(t *testing.T) {
	const header = "onset,duration,trial_type\n"
	for text, cause := range map[string]string{
		header + "1,1,a\nsoon,1,b\n":                 `line 3: onset: "soon" is not a number`,
		header + "#DIV/0!,1,a\n":                     "line 2: onset",
		"start,end,event\n45443.5,45443.5003,N2\n":   "date number",
		header + "1,-1,a\n":                          "line 2: the mark ends 1 s before",
		header + "1,5,0,8,spindle\n":                 "line 2: 5 cells",
		header + "1e12,1,a\n":                        "past the limit",
		header + "1,1,\n":                            "line 2: the \"trial_type\" column is empty",
		"onset;duration;trial_type\n1,234;1;spindle": "a decimal or a thousand",
		"Dear colleague,\nthe night went well.":      "not a scoring",
	} {
		if _, err := readText(t, text, Options{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestDigitsAreNeverGuessed(t *testing.T) {
	_, err := readText(t, "0\n1\n4\n", Options{})
	if _, ok := errors.AsType[*CodesError](err); !ok {
		t.Fatal(err)
	}
	for codes, want := range map[string]string{
		"aasm": "0+30 stage_W, 30+30 stage_N1, 60+30 stage_R", "rk": "0+30 stage_W, 30+30 stage_N1, 60+30 stage_N3",
		"ucddb": "0+30 stage_W, 30+30 stage_R, 60+30 stage_N3", "0=W,1=R": "0+30 stage_W, 30+30 stage_R",
	} {
		if file, err := readText(t, "0\n1\n4\n", Options{StageCodes: codes}); brief(file.Marks) != want || err != nil {
			t.Errorf("%s: %s, %v", codes, brief(file.Marks), err)
		}
	}
}

func TestSeveralScorersAreAChoice(t *testing.T) {
	const text = "onset,duration,trial_type,scorer\n0,30,W,ana\n0,30,N1,luis\n"
	_, err := readText(t, text, Options{})
	if choice, ok := errors.AsType[*ChoiceError](err); !ok || len(choice.Choices) != 2 {
		t.Fatal(err)
	}
	if file, _ := readText(t, text, Options{Scorer: "Luis"}); brief(file.Marks) != "0+30 stage_N1" {
		t.Fatal(file.Marks)
	}
}

func TestAScoringIsPlacedByItsOwnStart(t *testing.T) {
	start := time.Date(2024, 2, 1, 23, 59, 0, 0, time.UTC)
	for first, warnings := range map[string]int{"00:01:00": 0, "02/02/2024 00:01:00": 0, "2024-02-02T00:01:00": 0, "01.01.1985 00:01:00": 1} {
		file, err := readText(t, "start,duration,event\n"+first+",10,arousal\n", Options{})
		if err == nil {
			err = file.Place(start, time.Hour)
		}
		if brief(file.Marks) != "120+10 arousal" || err != nil || len(file.Warnings) != warnings {
			t.Errorf("%s: %s, %v, %v", first, brief(file.Marks), file.Warnings, err)
		}
	}
	file, _ := readText(t, "start,duration,event\n14:00:00,10,arousal\n", Options{})
	if err := file.Place(start, time.Hour); err == nil {
		t.Error("a scoring of the afternoon was placed on the night")
	}
	file, _ = readText(t, "W\nW\nN1\nN2\n", Options{})
	if err := file.Place(start, time.Minute); err != nil || len(file.Marks) != 4 || len(file.Warnings) != 1 {
		t.Errorf("a longer scoring is kept whole and reported: %v %v", file, err)
	}
}

func TestMonthsMayBeNamed(t *testing.T) {
	for _, days := range [][2]string{
		{"31-Jan-2010", "01-Feb-2010"}, {"31 ene 2010", "1 feb 2010"}, {"January 31, 2010", "February 1, 2010"}, {"31 janv. 10", "1 févr. 10"},
	} {
		file, err := readText(t, "start\tduration\tevent\n"+days[0]+" 23:59:50\t1\tspindle\n"+days[1]+" 00:00:10\t2\tspindle\n", Options{})
		if err != nil || brief(file.Marks) != "0+1 spindle, 20+2 spindle" || file.Start.Format(time.DateTime) != "2010-01-31 23:59:50" {
			t.Error(days, brief(file.Marks), file.Start, err)
		}
	}
}

func TestLunaNeedsNoHeaderAndHasTimesOfItsOwn(t *testing.T) {
	for _, text := range []string{
		"# N2\n# arousal | by ASDA rules | n\nN2\t.\t.\t30\t60\t.\narousal\t1\tC3\t90\t120\t.\n",
		"class\tinstance\tchannel\tstart\tstop\tmeta\nN2\t.\t.\te:2\t.\t.\narousal\t.\t.\te:4\te:4\t.\n",
		"N2 . 0+00:00:30 0+00:01:00\narousal . 0+00:01:30 +30\n",
		"N2 30 60\narousal 90 120\n",
	} {
		file, err := Read(saved(t, "night.annot", []byte(text)), Options{})
		if err != nil || brief(file.Marks) != "30+30 stage_N2, 90+30 arousal" {
			t.Errorf("%q: %s, %v", text, brief(file.Marks), err)
		}
	}
	if _, err := readText(t, "N2 30 60\n", Options{}); err == nil {
		t.Error("the third column may be a duration, and was guessed")
	}
}

func TestASpreadsheetsDateNumbersAreNotReadAsSeconds(t *testing.T) {
	for _, text := range []string{
		"start,duration,event\n45442.99965,30,N2\n45443,30,REM\n", "start,end,event\n45442.99965,45443,N2\n",
		"start,end,event\n45442.99965,45443,N2\n45447,45447.00035,N2\n",
	} {
		if _, err := readText(t, text, Options{}); err == nil || !strings.Contains(err.Error(), "date number") {
			t.Errorf("%q: %v", text, err)
		}
	}
	if file, err := readText(t, "onset,duration,event\n45442,30,N2\n45472,30,REM\n", Options{}); err != nil || len(file.Marks) != 2 {
		t.Error(file.Marks, err)
	}
}
