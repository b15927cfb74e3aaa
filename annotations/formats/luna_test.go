package formats

import (
	"os"
	"strings"
	"testing"
	"time"

	"huso/annotations"
)

func TestLunaFilesAreReadAsLunaReadsThem(t *testing.T) {
	const header = "class\tinstance\tchannel\tstart\tstop\tmeta\n"
	for text, want := range map[string]string{
		"N2 . . e:20:3 . .\n":    "60+20 stage_N2",
		"N2 . . e:20:20:3 . .\n": "40+20 stage_N2",
		header + "apnea\tcentral\t.\t10\t25\t.\nLM\tleft\t.\t60\t61\t.\n":                   "10+15 central_apnea, 60+1 leg_movement",
		"W . . 0 ... .\nartifact . . 60 ... .\nspindle . . 70 71 .\n":                       "0+30 stage_W, 30+30 stage_W, 60+10 artifact, 70+1 spindle",
		header + "start_hms\t22.00.00\t.\t.\t.\t.\nN2\t.\t.\t0\t30\t.\n":                    "0+30 stage_N2",
		header + "start_hms\t23.59.00\t.\t.\t.\t.\narousal\t.\t.\t00:00:10\t00:00:15\t.\n":  "70+5 arousal",
		header + "duration_sec\t90\t.\t.\t.\t.\nW\t.\t.\t0\t...\t.\nN1\t.\t.\t30\t...\t.\n": "0+30 stage_W, 30+30 stage_N1, 60+30 stage_N1",
	} {
		if file, err := Read(saved(t, "a.annot", []byte(text)), Options{}); brief(file.Marks) != want || err != nil {
			t.Errorf("%q: %s, %v", text, brief(file.Marks), err)
		}
	}
}

func TestALastStageThatReadsOnEndsWithTheRecording(t *testing.T) {
	file, _ := Read(saved(t, "a.annot", []byte("W . . 0 ... .\nN1 . . 30 ... .\n")), Options{})
	if err := file.Place(time.Time{}, 2*time.Minute); err != nil ||
		brief(file.Marks) != "0+30 stage_W, 30+30 stage_N1, 60+30 stage_N1, 90+30 stage_N1" {
		t.Error(brief(file.Marks), err)
	}
}

func TestWhatIsWrittenForLunaIsWhatLunaTakes(t *testing.T) {
	file := File{Synthetic: true, Duration: 125 * time.Second, Marks: []annotations.Mark{
		{Onset: -time.Second, Duration: 3 * time.Second, Type: annotations.LegMovement, Channel: "EMG LAT"},
		{Type: "Nurse in 22:10:05"},
		{Onset: 30 * time.Second, Duration: 30 * time.Second, Type: annotations.N2.Type()},
	}}
	luna, _ := ForPath(".annot")
	annot, _ := os.ReadFile(exported(t, ".annot", file))
	if !strings.Contains(string(annot), "leg_movement\t.\tEMG LAT\t0.000\t2.000\t.\nNurse in 22%3A10%3A05\t") ||
		len(luna.Losses(file)) != 1 {
		t.Errorf("%s", annot)
	}
	if epochs, _ := os.ReadFile(exported(t, ".eannot", file)); string(epochs) != "?\nN2\n?\n?\n" {
		t.Errorf("%q", epochs)
	}
}
