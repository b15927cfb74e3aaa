package formats

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"huso/annotations"
	"huso/internal/testkit/property"
	"huso/internal/testkit/publicdata"
)

// The counts are those of the data's expected.json, under Huso's names.
func TestScoringsFromRealSystems(t *testing.T) {
	const sn001, lights = "151 109 430 23 141", " lights_off:1 lights_on:1"
	for name, c := range map[string]struct {
		options Options
		want    string // epochs of W, N1, N2, N3 and R; then some events; then @ the first mark's clock time
	}{
		"bids/sub-1_task-Sleep_acq-psg_events.tsv":        {Options{StageCodes: "aasm", Scorer: "stage_hum"}, "200 57 398 172 87"},
		"constructed/SN001-nsrr.xml":                      {want: sn001 + " @23:59:30"},
		"constructed/SN001.annot":                         {want: sn001 + lights},
		"constructed/SN001.eannot":                        {want: sn001},
		"constructed/SN001_sleepscoring.txt":              {want: sn001 + lights + " @23:59:30"},
		"constructed/SN001_wonambi.xml":                   {want: sn001 + lights + " @23:59:30"},
		"edf-annotations-only/SN001_sleepscoring.edf":     {want: sn001 + lights + " @23:59:30"},
		"edf-annotations-only/SC4001EC-Hypnogram.bdf":     {want: "1997 58 250 220 125 @16:13:00"},
		"domino-txt/AP01_flow_events.txt":                 {want: "0 0 0 0 0 hypopnea:125 obstructive_apnea:36 @23:48:45"},
		"domino-txt/AP01_sleep_profile.txt":               {want: "506 87 178 103 38 @20:59:00"},
		"noxturnal-csv/noxturnal_events_1.csv":            {want: "213 66 466 364 249 arousal:22 Notification:29 @22:30:00"},
		"noxturnal-csv/noxturnal_events_2.csv":            {want: "169 38 354 141 146 desaturation:191 leg_movement:29 plm_series:1 hypopnea:89 obstructive_apnea:114 mixed_apnea:1 artifact:22"},
		"plain-hypnogram/ds003768_sub-02-sleep-stage.tsv": {Options{Scorer: "task-rest_run-1"}, "8 7 5 0 0"},
		"plain-hypnogram/latency_type.txt":                {want: "24 19 66 33 59"},
		"plain-hypnogram/two_column.txt":                  {Options{StageCodes: "rk"}, "51 55 541 121 146"},
		"plain-hypnogram/ucddb008_stage.txt":              {Options{StageCodes: "ucddb"}, "263 76 302 83 33"},
		"profusion-xml/learn-nsrr01.xml":                  {want: "477 109 523 17 238 hypopnea:361 desaturation:254 arousal:194 obstructive_apnea:37"},
		"remlogic-txt/brux1.txt":                          {want: "106 91 482 167 179 MCAP-A1:207 @22:18:17"},
	} {
		file, err := Read(publicdata.Path(t, "formats/"+name), c.options)
		if err != nil {
			t.Error(err)
			continue
		}
		var got []string
		for i, word := range strings.Fields(c.want) {
			if label, _, _ := strings.Cut(word, ":"); i < 5 {
				got = append(got, fmt.Sprint(len(annotations.OfTypes(file.Marks, annotations.StageTypes[i]))))
			} else if word[0] == '@' {
				got = append(got, "@"+file.Start.Add(file.Marks[0].Onset).Format(time.TimeOnly))
			} else {
				got = append(got, fmt.Sprintf("%s:%d", label, len(annotations.OfTypes(file.Marks, annotations.Type(label)))))
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: %v, want %s", name, got, c.want)
		}
	}
}

func TestTheOlderNSRRDialectAndDeepXML(t *testing.T) {
	event := "<ScoredEvent><EventConcept>SDO:%s</EventConcept><Start>%d</Start><Duration>30</Duration></ScoredEvent>"
	text := "<PSGAnnotation><ScoredEvents>" + fmt.Sprintf(
		event+event+event,
		"WakeState",
		0,
		"NonRapidEyeMovementSleep-N2",
		30,
		"HypopneaFinding",
		35,
	) + "</ScoredEvents></PSGAnnotation>"
	if file, err := readText(t, text, Options{}); brief(file.Marks) != "0+30 stage_W, 30+30 stage_N2, 35+30 hypopnea" {
		t.Error(file.Marks, err)
	}
	if _, err := readText(t, strings.Repeat("<a>", 1000), Options{}); err == nil || !strings.Contains(err.Error(), "64 levels") {
		t.Error(err)
	}
}

func TestAnyScoringSurvivesEveryExport(t *testing.T) {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("=+-@'\"<&;,|%#\t\n ñ中x")), 0, 8, -1)
	property.Check(t, func(rt *rapid.T) {
		var file File
		for i := range rapid.IntRange(1, 12).Draw(rt, "marks") {
			m := annotations.Mark{
				Onset:    time.Duration(i) * annotations.DefaultEpoch,
				Duration: annotations.DefaultEpoch,
				State:    annotations.Manual,
			}
			m.Type = rapid.SampledFrom(append(annotations.StageTypes[:5:5], annotations.EventTypes...)).Draw(rt, "type")
			if !m.Type.IsStage() {
				m.Duration = time.Duration(rapid.IntRange(0, 99999).Draw(rt, "ms")) * time.Millisecond
				m.Channel = "EEG C4-M1"
				m.Note = strings.TrimSpace(text.Draw(rt, "note") + "!")
			}
			file.Marks = append(file.Marks, m)
		}
		format := rapid.SampledFrom(slices.DeleteFunc(slices.Clone(Exports), func(f Format) bool { return f.stagesOnly })).
			Draw(rt, "format")
		got, err := Read(exported(t, format.Extensions[0], file), Options{})
		if diff := cmp.Diff(file.Marks, got.Marks); diff != "" || err != nil {
			rt.Fatal(format.Name, err, diff)
		}
	})
}

// FuzzRead covers every parser, since a format is picked by content.
func FuzzRead(f *testing.F) {
	for _, format := range Exports {
		var data strings.Builder
		_ = format.Write(&data, sample())
		f.Add([]byte(data.String()))
	}
	for _, seed := range []string{
		"Signal ID: x\nStart Time: 5/30/2024 8:59:00 PM\nRate: 30 s\n30.05.2024 23:48:45,119-23:49:01,408; 16;Hypopnea; N1\n30.05.2024 23:50:00,000; Wake\n",
		`<annotations><rater name="a"><stages><epoch><epoch_start>0</epoch_start><epoch_end>30</epoch_end><stage>REM</stage></epoch></stages></rater></annotations>`,
		"<CMPStudyConfig><SleepStages><SleepStage>5</SleepStage></SleepStages></CMPStudyConfig>", "[vis1_Spindles/C3]\n1 2\n", "\x00\xec\x00\x00\x70\x17\x00\x20\x02\xfc(N\x00\x00",
		"Recording Date:\t28/01/2010\nSleep Stage\tTime [hh:mm:ss]\tEvent\tDuration[s]\nW\t22.18.17\tSLEEP-S0\t30\n", "session,epoch,stage\na,1,2\n",
		"N2\t.\t.\te:1\t0+00:01:00\t.\n", "start,end,event\n3-Jan-10 1:00:00,3-Jan-10 1:00:09,apnea\n",
	} {
		f.Add([]byte(seed))
	}
	record := f.TempDir() + "/record"
	_ = os.WriteFile(record+".hea", []byte("record 0 100\n"), 0o644)
	f.Fuzz(func(t *testing.T, data []byte) {
		_ = os.WriteFile(record+".ann", data, 0o644)
		file, err := Read(record+".ann", Options{StageCodes: "rk"})
		for _, m := range file.Marks {
			if err == nil && (m.Duration < 0 || m.Type == "") {
				t.Fatalf("an impossible mark: %+v", m)
			}
		}
	})
}
