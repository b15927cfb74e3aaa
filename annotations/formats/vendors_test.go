package formats

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
)

// vendorFile is a made-up scoring in one system's layout.
type vendorFile struct {
	text    string
	options Options
	want    string // as nightOf words it
	warns   string // a part of its one warning, if it has any
}

// nightOf words the stages as letters, then the events.
func nightOf(file File) string {
	var events []annotations.Mark
	for _, m := range file.Marks {
		if !m.Type.IsStage() {
			events = append(events, m)
		}
	}
	h := annotations.NewHypnogram(file.Marks)
	stages := strings.Trim(fmt.Sprintf("%v", h.Stages), "[]")
	if h.Epoch != annotations.DefaultEpoch || h.Start != 0 {
		stages += fmt.Sprintf(" /%g@%g", h.Epoch.Seconds(), h.Start.Seconds())
	}
	return strings.TrimSpace(stages + " | " + brief(events))
}

const (
	aliceSample = `<PatientStudy xmlns="x"><Acquisition><Sessions><Session><RecordingStart>2020-01-01T23:55:00</RecordingStart><Duration>120</Duration></Session></Sessions></Acquisition>
<ScoringData><Events><Event Family="Respiratory" Type="ObstructiveApnea" Start="40.5" Duration="13.5"/>
<Event Family="SpO2" Type="RelativeDesaturation" Start="60" Duration="9"><O2Before>96</O2Before><O2Min>91</O2Min></Event></Events>
<StagingData StagingDisplay="NeuroAdultAASM"><MachineStaging><NeuroAdultAASMStaging><Stage Type="REM" Start="0"/></NeuroAdultAASMStaging></MachineStaging>
<UserStaging><NeuroAdultAASMStaging><Stage Type="Wake" Start="0"/><Stage Type="NonREM2" Start="60"/></NeuroAdultAASMStaging></UserStaging></StagingData></ScoringData></PatientStudy>`
	remLogicSample = `<EventExport><Events><Event><Type>SLEEP-S2</Type><StartTime>2020-01-01T23:59:30.000000</StartTime><StopTime>2020-01-02T00:00:30.000000</StopTime></Event>
<Event><Type>APNEA-CENTRAL</Type><StartTime>2020-01-01T23:59:55.500000</StartTime><StopTime>2020-01-02T00:00:07.500000</StopTime></Event></Events></EventExport>`
	ucddbSample = "  Respiratory Event List\n Time  Type  PB/CS  Duration  Low  %Drop  Rate\n23:59:50  HYP-O  16  90.1  4.0  +  -  64.0\n00:00:30  APNEA-C  CS  12  -  -  61.0  2.0\n"
	twinSample  = "23:55:00.00\tSTAGE - W\n23:55:00.00\tSTART RECORDING\n23:55:05.00\tLIGHTS OUT\n23:56:00.00\tSTAGE - N2\n" +
		"23:56:20.00\tRESPIRATORY EVENT - DUR: 20.0 SEC. - HYPOPNEA - DESAT 91.0 %\n23:57:00.00\tLIGHTS ON\n"
	yasaSample     = ",Start,Peak,End,Duration,Oscillations,Stage,Channel\n0,200.25,200.8,201,0.75,10.0,2,C3\n"
	uSleepSample   = "0,60,W\n60,30,N1\n90,60,REM\n"
	visbrainSample = "*Duration_sec\t90.0\n*Datafile\tx.edf\nWake\t29.99\nN2\t90.0\n"
	heroSample     = `[[{"epoch":1,"start":0,"end":30,"stage":"Wake","digit":1,"confidence":null,"channels":["C3"]},{"epoch":2,"start":30,"end":60,"stage":null},` +
		`{"epoch":3,"start":60,"end":90,"stage":"N2"}],[{"key":"A","event":"Arousal","epoch":[3],"start":61,"end":65}]]`
	visSample = "0\n1 0\n3 2 B\n4 r\n5 e\n"
)

var vendorFiles = map[string]vendorFile{
	"Alice":        {text: aliceSample, want: "W W N2 N2 | 40.5+13.5 obstructive_apnea, 60+9 desaturation"},
	"RemLogic XML": {text: remLogicSample, want: "N2 N2 | 25.5+12 central_apnea"},
	"UCDDB":        {text: ucddbSample, want: "| 0+16 hypopnea, 40+12 central_apnea"},
	"Twin":         {text: twinSample, want: "W W N2 N2 | 0+0 START RECORDING, 5+0 lights_off, 80+20 hypopnea, 120+0 lights_on"},
	"Domino markers": {
		text: "23:55:00,000; Beginn der Messung\n23:56:00,000; Licht aus\n",
		want: "| 0+0 Beginn der Messung, 60+0 lights_off",
	},
	"YASA spindles":   {text: yasaSample, options: Options{StageCodes: "aasm"}, want: "| 200.25+0.75 spindle"},
	"YASA stages":     {text: ",Stage,Confidence\n0,W,0.9\n2,N2,0.9\n", want: "W ? N2 |"},
	"U-Sleep":         {text: uSleepSample, want: "W W N1 R R |"},
	"ends, no header": {text: "0,60,W\n60,90,N1\n90,150,REM\n", want: "W W N1 R R |"},
	"Visbrain ends":   {text: visbrainSample, want: "W N2 N2 |"},
	"Visbrain seconds": {
		text:    "time 1.000000\nsampling_period 0.01\nepoch_nb 60\nepoch_list\n" + strings.Repeat("0\n", 30) + strings.Repeat("2\n", 30),
		options: Options{StageCodes: "rk"},
		want:    "W N2 |",
	},
	"ScoringHero": {text: heroSample, want: "W ? N2 | 61+4 arousal"},
	"JSON list":   {text: "[0, 4]", options: Options{StageCodes: "aasm"}, want: "W R |"},
	"JSON object": {text: `{"epoch_length": 20, "stages": ["W", "N1"]}`, want: "W N1 /20@0 |"},
	"vis":         {text: visSample, want: "W W N2 R R /20@0 |"},
	"MNE":         {text: "onset,duration,description\n1970-01-01 00:01:00,30.0,Sleep stage W\n", want: "W /30@60 |"},
	"offset":      {text: "N1\nN2\n", options: Options{Offset: 2 * time.Minute}, want: "N1 N2 /30@120 |"},
	"idle offset": {
		text:    "onset,duration,event\n0,30,N1\n",
		options: Options{Offset: time.Minute},
		want:    "N1 |",
		warns:   "times of its own",
	},
	"stated epoch": {text: "# Epoch length: 20 s\nN1\nN2\n", options: Options{Epoch: 30 * time.Second}, want: "N1 N2 /20@0 |"},
	"spoilt lead":  {text: "Artefact\nX\nN2\n", want: "N2 /30@60 |", warns: `line 2: "X"`},
	"camel case":   {text: "EventName,StartTimeSec,DurationInMs\nHypopnea,10,15000\n", want: "| 10+15 hypopnea"},
	"two label fields": {
		text: "Start,Duration,Event,Type\n10,15,Apnea,Central\n40,12,Respiratory,Hypopnea\n",
		want: "| 10+15 central_apnea, 40+12 hypopnea",
	},
	"unquoted commas": {text: "Start,Duration,Event\n10, 0, CPAP raised to 6, 7, 8\n", want: "| 10+0 CPAP raised to 6, 7, 8"},
	"unknown stage": {
		text: "Start,Duration,Event\n0,0,Wake\n30,0,Stage2\n90,0,UnknownStage\n120,0,REM\n150,0,Wake\n",
		want: "W N2 N2 ? R W |",
	},
	"a note REM": {text: "onset,duration,event\n0,30,N2\n5,0,REM\n30,30,N2\n", want: "N2 N2 | 5+0 REM", warns: `line 3: "REM"`},
	"a long note": {
		text:  "onset,duration,event\n0,30,N2\n12,10,awake\n30,30,N2\n",
		want:  "N2 N2 | 12+10 awake",
		warns: "kept as notes",
	},
	"notes alone": {
		text:  "onset,duration,event\n7,0,awake\n50,12,apnea\n131,0,REM\n",
		want:  "| 7+0 awake, 50+12 apnea, 131+0 REM",
		warns: "kept as notes",
	},
	"events by stage": {
		text:  "Start,End,Stage\n10,11.5,N2\n50,50.75,N2\n",
		want:  "| 10+1.5 unnamed, 50+0.75 unnamed",
		warns: "not counted",
	},
	"overlap":      {text: "onset,duration,event\n0,90,N2\n30,30,REM\n", want: "N2 R N2 |", warns: "line 2, 3"},
	"repeated row": {text: "onset,duration,event\n5,12,apnea\n5,12,apnea\n", want: "| 5+12 apnea", warns: "line 3"},
	"unknown event": {
		text:  "onset,duration,event\n5,12,Blip\n9,0,went to the bathroom\n",
		want:  "| 5+12 Blip, 9+0 went to the bathroom",
		warns: `line 2: "Blip" (1)`,
	},
	"mapped": {
		text:    "onset,duration,event\n5,12,Blip\n",
		options: Options{Labels: (*LabelMap)(nil).With("BLIP", annotations.Hypopnea)},
		want:    "| 5+12 hypopnea",
	},
	"milliseconds": {text: "onset,duration,event\n5,12000,apnea\n", want: "| 5+12000 apnea", warns: "far too long"},
	"spring": {
		text:  "time,duration,event\n01:59:30,30,N2\n03:00:00,30,N3\n03:00:10,12,apnea\n",
		want:  "N2 N3 | 40+12 apnea",
		warns: "line 3: the clock steps",
	},
	"autumn": {
		text:  "time,duration,event\n02:59:30,30,N2\n02:00:00,30,N3\n02:00:10,12,apnea\n",
		want:  "N2 N3 | 40+12 apnea",
		warns: "line 3: the clock steps",
	},
	"MESA": {
		text: "<PSGAnnotation><ScoredEvents><ScoredEvent><EventType>Respiratory|Respiratory</EventType><EventConcept>Unsure|Unsure</EventConcept><Start>9</Start><Duration>18</Duration></ScoredEvent>" +
			"<ScoredEvent><EventType>Arousals|Arousals</EventType><EventConcept>Respiratory effort related arousal|RERA</EventConcept><Start>30</Start><Duration>5</Duration></ScoredEvent></ScoredEvents></PSGAnnotation>",
		want:  "| 9+18 hypopnea, 30+5 arousal",
		warns: "Unsure",
	},
	"Cyrillic XML": {
		text: "<?xml version=\"1.0\" encoding=\"windows-1251\"?><CMPStudyConfig><ScoredEvents><ScoredEvent><Name>\xd1\xe2\xe5\xf2</Name><Start>1</Start></ScoredEvent></ScoredEvents></CMPStudyConfig>",
		want: "| 1+0 Свет",
	},
}

func TestLayoutsOfOtherSystems(t *testing.T) {
	for name, c := range vendorFiles {
		file, err := readText(t, c.text, c.options)
		if got := nightOf(file); got != c.want || err != nil {
			t.Errorf("%s: %s, %v; want %s", name, got, err, c.want)
		}
		if warned := strings.Join(file.Warnings, "\n"); !strings.Contains(warned, c.warns) || len(file.Warnings) != min(1, len(c.warns)) {
			t.Errorf("%s: warns %q, want %q", name, warned, c.warns)
		}
		checkAccount(t, file)
	}
}

func TestWhatCannotBeTrueOrIsNotKnownIsRefusedByLine(t *testing.T) {
	for text, cause := range map[string]string{
		"onset,duration,event\n0,30,W\n30,2592000,N2\n": `line 3: the stage "N2" lasts 30.0 days`,
		"foo,bar\n1.5,2.5\n7.1,3.3\n":                   `line 1 reads "foo, bar"`,
		"0,60,W\n":                                      "could be a duration or an end",
		`[{"colour": "red"}]`:                           "has the fields colour",
		`{"synthetic": false, "scorers": ["ana"]}`:      "holds no list",
		`[[{"stage": "W"` + "]":                         "damaged or cut off",
	} {
		if _, err := readText(t, text, Options{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestDetailsAreKeptAndSurviveAnExport(t *testing.T) {
	file, _ := readText(
		t,
		"start\tduration\tevent\tMin SpO2 (%)\tDrop (%)\n1\t20\tDesat\t94\t2\n30\t12\tCentral Hypopnea\n50\t4\tArousal w/ PLM\n60\t1\tLM (Left)\n",
		Options{},
	)
	want := []annotations.Details{
		{Label: "Desat", Nadir: annotations.Known(94)},
		{Label: "Central Hypopnea", Kind: annotations.Central},
		{Label: "Arousal w/ PLM", Cause: annotations.ByLimb},
		{Label: "LM (Left)", Side: annotations.Left},
	}
	again, _ := Read(exported(t, ".tsv", file), Options{})
	for i, details := range want {
		if file.Marks[i].Details != details || again.Marks[i] != file.Marks[i] {
			t.Errorf("%+v, then %+v; want %+v", file.Marks[i], again.Marks[i], details)
		}
	}
	for _, extension := range []string{".csv", ".xlsx", ".edf", ".xml", ".annot"} {
		if again, err := Read(exported(t, extension, file), Options{}); err != nil || again.Marks[0].Amplitude != annotations.Known(2) {
			t.Errorf("%s loses a shallow fall's depth: %v", extension, err)
		}
	}
}

func TestMASSLabelsAreXML(t *testing.T) {
	label := annotations.Type(`<Event channel="EEG C4-LER" groupName="MicroArousal" name="expert"/>`)
	file, err := Read(
		exported(t, ".edf", File{Marks: []annotations.Mark{{Onset: time.Second, Duration: 4 * time.Second, Type: label}}}),
		Options{},
	)
	if brief(file.Marks) != "1+4 arousal" || file.Marks[0].Channel != "EEG C4-LER" {
		t.Error(file.Marks, err)
	}
}

func TestWFDBBracketsAndEpochCodes(t *testing.T) {
	for want, notes := range map[string][]madeAnnotation{
		"W N2 N2 N2 | 40+15 hypopnea":  {{0, codeNote, "W"}, {30, codeNote, "N2"}, {40, codeNote, "(resp_hypopnea"}, {55, codeNote, "resp_hypopnea)"}},
		"W N2 N3 | 30+30 OA (untimed)": {{1, codeNote, "W"}, {30, codeNote, "2 OA"}, {60, codeNote, "4"}},
	} {
		file, err := Read(wfdbFile(t, "record 0 1 120\n", notes...), Options{})
		checkAccount(t, file)
		if nightOf(file) != want || file.Account.Rows != len(notes) {
			t.Error(nightOf(file), file.Account, err)
		}
	}
}

func TestASheetAndAColumnAreChosenTogether(t *testing.T) {
	book := excelize.NewFile()
	_, err := book.NewSheet("Stages")
	err = errors.Join(
		err,
		book.SetSheetRow("Sheet1", "A1", &[]string{"Time", "Event"}),
		book.SetSheetRow("Sheet1", "A2", &[]string{"23:00:00", "Hypopnea"}),
		book.SetSheetRow("Stages", "A1", &[]string{"Epoch", "User Stage", "Auto Stage"}),
		book.SetSheetRow("Stages", "A2", &[]string{"1", "N2", "W"}),
	)
	data, writeErr := book.WriteToBuffer()
	if err := errors.Join(err, writeErr); err != nil {
		t.Fatal(err)
	}
	path := saved(t, "report.xlsx", data.Bytes())
	if _, err := Read(path, Options{Scorer: "Stages"}); !IsQuestion(err) ||
		!strings.HasSuffix(err.Error(), "Stages/User Stage, Stages/Auto Stage") {
		t.Error(err)
	}
	for _, choice := range []string{"user stage", "Stages/User Stage"} {
		if file, err := Read(path, Options{Scorer: choice}); nightOf(file) != "N2 |" || len(file.Warnings) != 1 {
			t.Error(choice, nightOf(file), file.Warnings, err)
		}
	}
}

func TestALabelMapIsATable(t *testing.T) {
	labels, err := ReadLabelMap(saved(t, "map.csv", []byte("\ufeffEtiqueta;Tipo\r\nBlip;hypopnea\r\n=X;N2\r\nZ;?\r\n")))
	if want := "label\ttype\nBlip\thypopnea\n'=X\tstage_N2\nZ\tunscored\n"; labels.String() != want {
		t.Error(labels, err)
	}
	for text, cause := range map[string]string{"Blip,hipopea\n": "line 1", "a,apnea\nA,arousal\n": "two types"} {
		if _, err := ReadLabelMap(saved(t, "map.csv", []byte(text))); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func fuzzReader(f *testing.F, seed string) {
	f.Add([]byte(seed))
	record := f.TempDir() + "/record"
	_ = os.WriteFile(record+".hea", []byte("record 0 100\n"), 0o644)
	f.Fuzz(func(t *testing.T, data []byte) {
		_ = os.WriteFile(record+".ann", data, 0o644)
		file, err := Read(record+".ann", Options{StageCodes: "rk"})
		if err != nil {
			return
		}
		checkAccount(t, file)
		for _, m := range file.Marks {
			if m.Duration < 0 || m.Type == "" || m.Type == NoStage && m.Duration >= draft.ShortestStage {
				t.Fatalf("an impossible mark: %+v", m)
			}
		}
	})
}

func FuzzAlice(f *testing.F) { fuzzReader(f, aliceSample) }

func FuzzRemLogic(f *testing.F) { fuzzReader(f, remLogicSample) }

func FuzzUCDDB(f *testing.F) { fuzzReader(f, ucddbSample) }

func FuzzTwin(f *testing.F) { fuzzReader(f, twinSample) }

func FuzzYASA(f *testing.F) { fuzzReader(f, yasaSample) }

func FuzzUSleep(f *testing.F) { fuzzReader(f, uSleepSample) }

func FuzzVisbrain(f *testing.F) { fuzzReader(f, visbrainSample) }

func FuzzScoringHero(f *testing.F) { fuzzReader(f, heroSample) }

func FuzzVis(f *testing.F) { fuzzReader(f, visSample) }

func FuzzBrackets(f *testing.F) {
	fuzzReader(f, "\x01\x58\x06\xfc(apnea\x09\x58\x06\xfcapnea)\x00\x00")
}

func FuzzSlpdb(f *testing.F) { fuzzReader(f, "\x01\x58\x04\xfc2 OA\x00\x00") }

func FuzzLabelMap(f *testing.F) {
	f.Add("label,type\nBlip,hypopnea\n")
	f.Fuzz(func(t *testing.T, text string) {
		if labels, err := ReadLabelMap(saved(t, "map", []byte(text))); err == nil && labels == nil {
			t.Fatal("neither a map nor an error")
		}
	})
}
