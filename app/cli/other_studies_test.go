package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/annotations/formats"
	"huso/app"
	"huso/app/apptest"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/sandbox"
	"huso/recording"
)

// sampled returns a channel of some minutes whose value is a function of the seconds.
func sampled(label, unit string, rate, minutes int, limit float64, at func(t float64) float64) recordedChannel {
	c := recordedChannel{recording.EDFSignal{Label: label, Unit: unit, Range: limit, Samples: rate}, nil}
	for i := range 60 * minutes * rate {
		c.x = append(c.x, at(float64(i)/float64(rate)))
	}
	return c
}

type recordedChannel struct {
	recording.EDFSignal
	x []float64
}

func studyOf(t *testing.T, channels ...recordedChannel) string {
	sandbox.Home(t)
	file := recording.EDFPlus{
		Start:   time.Date(2020, 1, 1, 23, 0, 0, 0, time.UTC),
		Records: len(channels[0].x) / channels[0].Samples,
		Record:  time.Second,
	}
	for _, c := range channels {
		file.Signals = append(file.Signals, c.EDFSignal)
	}
	file.Fill = func(record int, out [][]float64) {
		for k, c := range channels {
			copy(out[k], c.x[record*c.Samples:])
		}
	}
	var data strings.Builder
	if err := file.Write(&data); err != nil {
		t.Fatal(err)
	}
	return apptest.File(t, "study.edf", data.String())
}

func eventsFile(t *testing.T, rows string) string {
	return apptest.File(t, "marks.csv", "onset,duration,trial_type,amplitude\n"+strings.ReplaceAll(rows, " ", "\n"))
}

func TestAChildsApneaLastsTwoOfItsBreathsAtAnyRate(t *testing.T) {
	for _, perMinute := range []float64{19, 30, 45, 60} {
		period := 60 / perMinute
		for breaths, want := range map[float64]int{1: 0, 3: 9} {
			wave := func(t float64) float64 { return 100 * math.Sin(2*math.Pi*t/period) }
			flow := func(t float64) float64 {
				if t > 120 && math.Mod(t, 120) < breaths*period {
					return 0
				}
				return wave(t)
			}
			path := studyOf(t, sampled("Flow", "", 25, 20, 200, flow), sampled("Chest", "", 25, 20, 200, wave))
			if got := strings.Count(succeed(t, "detect", path, "--only", "breathing", "--age", "2"), "obstructive_apnea"); got != want {
				t.Errorf("at %g a minute, pauses of %g breaths: %d apneas", perMinute, breaths, got)
			}
			if strings.Contains(succeed(t, "detect", path, "--only", "breathing", "--age", "13", "--adult-rules"), "apnea") &&
				breaths*period < 9 {
				t.Errorf("at %g a minute, the adult rules find an apnea", perMinute)
			}
		}
	}
}

func TestPeriodicBreathingNeedsThreePausesCloseTogether(t *testing.T) {
	for _, c := range []struct{ pauses, every, want float64 }{{3, 20, 1}, {2, 20, 0}, {3, 32, 0}} {
		breaths := func(t float64) float64 {
			if t > 300 && t < 300+c.pauses*c.every && math.Mod(t-300, c.every) < 6 {
				return 0
			}
			return 100 * math.Sin(math.Pi*t)
		}
		path := studyOf(t, sampled("Flow", "", 25, 10, 200, breaths), sampled("Chest", "", 25, 10, 200, breaths))
		if got := strings.Count(
			succeed(t, "detect", path, "--only", "periodic-breathing", "--age", "0.5"),
			"periodic_breathing",
		); got != int(
			c.want,
		) {
			t.Errorf("%+v: %d episodes", c, got)
		}
	}
}

func TestCheyneStokesNeedsLongCyclesThatWaxAndWane(t *testing.T) {
	for _, c := range []struct {
		cycle        float64
		abrupt, want bool
	}{{60, false, true}, {60, true, false}, {36, false, false}} {
		breaths := func(t float64) float64 {
			size, phase := 1.0, math.Mod(t, c.cycle)
			if t > 300 && phase < 16 {
				size = 0
			} else if t > 300 && !c.abrupt {
				size = math.Sin(math.Pi * (phase - 16) / (c.cycle - 16))
			}
			return 100 * size * math.Sin(2*math.Pi*t/4)
		}
		path := studyOf(t, sampled("Flow", "", 10, 30, 200, breaths), sampled("Chest", "", 10, 30, 200, breaths))
		if strings.Contains(succeed(t, "detect", path, "--only", "periodic-breathing"), "cheyne_stokes") != c.want {
			t.Errorf("%+v", c)
		}
	}
}

func TestHypoventilationAtItsBoundaries(t *testing.T) {
	marks := eventsFile(t, "0,300,stage_W, 300,2400,stage_N2,")
	for _, c := range []struct {
		unit, age              string
		awake, raised, seconds float64
		want                   string
	}{
		{"mmHg", "40", 48, 56, 600, "true"},
		{"mmHg", "40", 48, 56, 599, "false"},
		{"mmHg", "40", 48, 55, 900, "false"},
		{"mmHg", "40", 41, 51, 600, "true"},
		{"kPa", "40", 6, 7.5, 600, "true"},
		{"", "40", 48, 56, 900, "null"},
		{"mmHg", "5", 45, 51, 601, "true"},
		{"mmHg", "5", 45, 51, 600, "false"},
	} {
		path := studyOf(t, sampled("tcCO2", c.unit, 1, 45, 100, func(t float64) float64 {
			if t >= 900 && t < 900+c.seconds {
				return c.raised
			}
			return c.awake
		}))
		if out := succeed(
			t,
			"report",
			marks,
			"--recording",
			path,
			"--age",
			c.age,
			"--json",
		); !strings.Contains(
			out,
			`"hypoventilation": `+c.want,
		) {
			t.Errorf("%+v", c)
		}
	}
}

func TestATitrationByHandAndByADriftingChannelAgree(t *testing.T) {
	night := "0,1800,stage_N2, 1800,1800,stage_R, 100,15,obstructive_apnea, 400,15,obstructive_apnea, 900,15,central_apnea, 2000,15,hypopnea,"
	path := studyOf(
		t,
		sampled("CPAP pressure", "cmH2O", 1, 60, 30, func(t float64) float64 { return 5 + 3*math.Floor(t/1800) + 0.35*math.Sin(t/100) }),
	)
	for _, args := range [][]string{{eventsFile(t, night), "--recording", path}, {eventsFile(t, night+" 0,0,pap_pressure,5 1800,0,pap_pressure,8")}} {
		type level struct {
			Pressure, AHI float64
			TST           float64 `json:"tst_min"`
			Central       float64 `json:"central_index"`
		}
		if got := decode[struct{ Titration []level }](
			t,
			slices.Concat([]string{"report", "--kind", "titration"}, args)...); fmt.Sprint(
			got,
		) != "{[{5 6 30 2} {8 2 30 0}]}" {
			t.Error(args, got)
		}
	}
}

func TestTrialsInOneFileEachGiveOneMean(t *testing.T) {
	sandbox.Home(t)
	out := succeed(
		t,
		"report",
		"--kind",
		"mslt",
		"--json",
		eventsFile(t, "0,240,stage_W, 240,300,stage_N1, 540,600,stage_R,"),
		eventsFile(t, "0,1200,stage_W,"),
	)
	expect(t, out, `"mean_latency_min": 12,`, `"soremps": 1,`, `"waso_min": null`, "Trials: 2, where four or five")
}

func TestTheTextOfAnMSLTGivesItsMeanLatency(t *testing.T) {
	sandbox.Home(t)
	trials := []string{eventsFile(t, "0,240,stage_W, 240,300,stage_N1,"), eventsFile(t, "0,1200,stage_W,")}
	expect(t, succeed(t, append([]string{"report", "--kind", "mslt"}, trials...)...), "Mean latency", "12.0 min")
}

func TestTheAtoniaIndexLeavesOutTheSecondsBetween(t *testing.T) {
	chin := func(unit string) string {
		return studyOf(t, sampled("EMG chin", unit, 200, 10, 50, func(t float64) float64 {
			return []float64{1, 1, 1, 3.5, 6}[int(t)/4%5] * math.Sin(2*math.Pi*33*t) // 0, 0, 0, 1.6 and 3.2 µV over the noise
		}))
	}
	marks := eventsFile(t, "0,600,stage_R,")
	expect(t, succeed(t, "report", marks, "--recording", chin("uV"), "--json"), `"index": 0.75,`)
	expect(t, succeed(t, "report", marks, "--recording", chin(""), "--json"), "the chin has no unit")
}

func TestAPauseOfTheHeartLastsOverThreeSeconds(t *testing.T) {
	for pause, want := range map[float64]int{2.9: 0, 3.3: 1, 12: 1} {
		random := rand.New(rand.NewPCG(1, 2))
		path := studyOf(t, sampled("ECG", "uV", 200, 5, 2000, func(t float64) float64 {
			if t > 100.9 {
				t = max(100.9, t-pause+1)
			}
			return 1000*math.Exp(-math.Pow((math.Mod(t, 1)-0.5)/0.015, 2)) + 8*random.NormFloat64()
		}))
		if got := strings.Count(succeed(t, "detect", path, "--only", "heart-events"), "asystole"); got != want {
			t.Errorf("%g s: %d pauses", pause, got)
		}
	}
}

func TestHeartEventsAgreeWithTheCardiologistsBeats(t *testing.T) {
	var all app.EventAgreement
	for _, record := range []string{"100", "105", "106", "108", "201", "208"} {
		found, _ := app.ReadScoring(
			apptest.File(t, "found.tsv", succeed(t, "detect", publicdata.Path(t, "ecg/"+record+".hea"), "--only", "heart-events")),
			formats.Options{},
			nil,
		)
		expert, _ := app.ReadScoring(
			apptest.File(t, "expert.tsv", succeed(t, "detect", publicdata.Path(t, "ecg/"+record+".atr"), "--only", "heart-events")),
			formats.Options{},
			nil,
		)
		all = all.Plus(app.CompareEvents(expert.Marks, found.Marks, app.DefaultIoU))
	}
	if t.Logf("%+v", all); !(all.F1 >= 0.7) {
		t.Error("the events differ")
	}
}

func TestSnoresAgreeWithTheDevice(t *testing.T) {
	var all app.EventAgreement
	for _, night := range []string{"home001", "home002", "home004", "home007", "home009", "home015"} {
		found := apptest.File(t, "found.tsv", succeed(t, "detect", publicdata.Path(t, "breathing/home/"+night+".edf"), "--only", "snores"))
		a := decode[struct{ TP, FP, FN int }](
			t,
			"compare",
			publicdata.Path(t, "breathing/home-snores/"+night+"_snores.tsv"),
			found,
			"--iou",
			"0",
		)
		all = all.Plus(app.EventAgreement{TP: a.TP, FP: a.FP, FN: a.FN})
	}
	if t.Logf("F1 %v", all.F1); all.F1 < 0.7 {
		t.Error("under 0.70")
	}
}

func TestReliabilityIsTheShareOfEpochsThatAgree(t *testing.T) {
	sandbox.Home(t)
	reference := eventsFile(t, "0,150,stage_N2, 150,150,stage_R, 35,12,hypopnea, 100,12,central_apnea, 50,3,arousal,")
	other := eventsFile(t, "0,180,stage_N2, 180,120,stage_R, 36,12,hypopnea, 100,12,obstructive_apnea, 220,12,hypopnea,")
	type share struct{ Agreement *float64 }
	got := decode[struct{ Stages, Breathing, Arousals share }](t, "compare", reference, other, "--type", "reliability")
	if *got.Stages.Agreement != 0.9 || *got.Breathing.Agreement != 0.8 || got.Arousals.Agreement != nil {
		t.Errorf("%+v", got)
	}
	expect(t, succeed(t, "compare", reference, other, "--type", "reliability"), "Epoch 6", "UNDER 85%")
}
