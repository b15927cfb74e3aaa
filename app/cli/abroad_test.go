package cli

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"huso/app"
	"huso/internal/testkit/made"
	"huso/recording"
)

func TestAScoringInEveryLanguageGivesTheSameFigures(t *testing.T) {
	c := newCohort(t)
	for _, words := range []string{
		"início;duração;evento;Vigília;Estágio 2;Apneia Obstrutiva;Hipopneia;Microdespertar",
		"inizio;durata;evento;Veglia;Stadio 2;Apnea ostruttiva;Ipopnea;Microrisveglio",
		"starttijd;duur;gebeurtenis;Wakker;Slaapstadium 2;Obstructieve apneu;Hypopneu;Wekreactie",
		"开始时间;持续时间;事件;清醒期;N2期;阻塞性呼吸暂停;低通气;微觉醒",
		"開始時刻;持続時間;イベント;覚醒;ステージ2;閉塞性無呼吸;低呼吸;覚醒反応",
	} {
		w := strings.Split(words, ";")
		table := fmt.Sprintf(
			"%s\n0;600;%s\n600;3600;%s\n700;20;%s\n800;20;%s\n821;5;%s\n",
			strings.Join(w[:3], ";"),
			w[3],
			w[4],
			w[5],
			w[6],
			w[7],
		)
		got := decode[struct {
			Breathing struct{ AHI, Obstructive float64 }
			Arousals  struct{ Index float64 }
			Sleep     struct {
				Recorded float64 `json:"trt_min"`
			}
		}](t, "report", c.write("night.csv", table))
		expect(t, words+fmt.Sprint(got), "{{2 1} {1} {70}}")
	}
}

func TestARowThatMayLastIsReportedWhateverItsColumnIsCalled(t *testing.T) {
	o := run("convert", newCohort(t).write("events.csv", "onset,Zeitspanne,event\n10,20,Foo bar\n"))
	expect(t, o.log, `"Zeitspanne" is not read`, `"Foo bar" (1)`)
}

func TestStagesInWordsAndInDigitsAreOneScoringUnlessTheyDiffer(t *testing.T) {
	c := newCohort(t)
	const table = "Start,Stop,StageName,StageNumber\n0,30,Wake,0\n30,60,Stage 2,2\n60,90,Stage 2,"
	expect(t, succeed(t, "convert", c.write("one.csv", table+"2\n")), "60.000\t30.000\tstage_N2")
	expect(t, run("convert", c.write("two.csv", table+"3\n")).log, "choose one")
}

func TestResMedsEventsAreStampedAtTheirEnd(t *testing.T) {
	for channel, want := range map[string]string{"Crc16": "286.000\t14.000", "Other": "300.000\t14.000"} {
		var file strings.Builder
		_ = recording.EDFPlus{
			Start:   made.Start,
			Records: 1,
			Record:  400 * time.Second,
			Fill:    func(int, [][]float64) {},
			Signals: []recording.EDFSignal{{Label: channel, Range: 1, Samples: 1}},
			Annotations: []recording.Annotation{
				{Text: "Recording starts"},
				{Onset: 300 * time.Second, Duration: 14 * time.Second, Text: "Central Apnea"},
			},
		}.Write(&file)
		expect(t, succeed(t, "convert", newCohort(t).write("EVE.edf", file.String())), want)
	}
}

func TestAScoringThatIsKeptAsChannelsIsImported(t *testing.T) {
	flag := func(label string, from, to int) made.Channel {
		c := made.Channel{Label: label, Rate: 1, Range: 1, X: make([]float64, 100)}
		for i := from; i < to; i++ {
			c.X[i] = 1
		}
		return c
	}
	path := made.EDF(t, flag("Fluss", 1, 30), flag("Hypopnoe", 10, 30), flag("Obstruktive Apno", 50, 62))
	expect(t, succeed(t, "convert", path), "10.000\t20.000\thypopnea", "50.000\t12.000\tobstructive_apnea", "!1.000")
}

func TestPositionsComeFromRangesOfAnAngle(t *testing.T) {
	codes, err := app.ParsePositionCodes("-45..45=supine, 45..135=right, 135..-135=prone, -135..-45=left")
	if want := "-180..-135=prone,-134..-46=left,-45..45=supine,46..135=right,136..180=prone"; err != nil || codes.String() != want {
		t.Error(codes, err)
	}
	for _, wrong := range []string{"0..10=supine,5..20=left", "1..=left", "0..99999999=left"} {
		if _, err := app.ParsePositionCodes(wrong); err == nil {
			t.Errorf("%s is taken", wrong)
		}
	}
}

func TestBatchNamesTheRecordingsThatItPassesOver(t *testing.T) {
	c := newCohort(t)
	c.night("in/a1.edf", 1)
	c.night("in/a2.edf", 2)
	c.write("in/b.xdf", "XDF:")
	c.write("in/c.zip", "PK")
	c.write("in/ring.csv", "Time,SpO2\n23:00:00,96\n23:00:01,96\n")
	expect(t, c.batch("in").log, "b.xdf is not used: it is an XDF file", "c.zip", "ring.csv is not used: it is a text recording")
}
