package count_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/report"
	"huso/app/report/internal/count"
)

// stored returns a scoring as a study has it, in which only what is flagged as imported is.
func stored(file formats.File) formats.File {
	file.Settings = map[string]string{}
	return file
}

func lostFlow(onset, duration float64) annotations.Mark {
	m := inState(annotations.Candidate, artifact("Flow", onset, duration))
	m.Unjudged = annotations.OfBreathing
	return m
}

func imported(marks ...annotations.Mark) []annotations.Mark {
	for i := range marks {
		marks[i].Imported = true
	}
	return marks
}

func TestAPersonsEventsVouchForTimeThatSeemedLost(t *testing.T) {
	apnea := func(onset float64) annotations.Mark { return mark(annotations.CentralApnea, onset, 20) }
	// The first half hour of sleep is lost. The second has an event every 3 min.
	night := append(several(10, 180, apnea(2710)), lostFlow(600, 1800))
	for what, c := range map[string]struct {
		events        []annotations.Mark
		lost, counted float64
	}{
		"none":                           {nil, 30, 10},
		"a candidate":                    {[]annotations.Mark{inState(annotations.Candidate, apnea(1500))}, 30, 10},
		"one that is drawn":              {[]annotations.Mark{apnea(1500)}, 27, 11},
		"two that are drawn":             {[]annotations.Mark{apnea(1000), apnea(2000)}, 24, 12},
		"one across the edge":            {[]annotations.Mark{apnea(595)}, 30 - 95.0/60, 11},
		"one just after":                 {[]annotations.Mark{apnea(2395)}, 30, 11},
		"one that is imported":           {imported(apnea(1500)), 27, 11},
		"two, with the time around them": {imported(apnea(1300), apnea(1580)), 15, 12},
		"three, likewise":                {imported(apnea(1300), apnea(1400), apnea(1580)), 20, 13},
		"two, one of them near the edge": {imported(apnea(640), apnea(1500)), 27 - 140.0/60, 12},
	} {
		t.Run(what, func(t *testing.T) {
			expect(t, report.Summarise(stored(staged(slices.Concat(night, c.events)...)), report.Options{}), map[string]float64{
				"ledger.breathing.minutes.sensor_lost": c.lost, "breathing.apneas": c.counted,
			})
		})
	}
}

func TestAPersonsWordOnAnArtifactTakesOrGivesBackItsTime(t *testing.T) {
	breath := func(s float64) float64 { return 100 * math.Sin(1.5*s) }
	flatAtFirst := func(s float64) float64 { return breath(s) * levels(1, 900, 0, 1500, 1)(s) }
	flat := report.Options{Signals: signalsOf(t, 10, channels{"Flow": flatAtFirst, "SpO2": levels(96)})}
	twoSensors := report.Options{Signals: signalsOf(t, 10, channels{"Flow": breath, "Nasal pressure": breath, "SpO2": levels(96)})}
	moved := inState(annotations.Accepted, artifact("Flow", 900, 120))
	moved.ProposedOnset, moved.ProposedDuration = 840*time.Second, 720*time.Second
	ofTheLegs := artifact("", 900, 600)
	ofTheLegs.Unjudged = annotations.OfLegs
	for what, c := range map[string]struct {
		options report.Options
		marks   []annotations.Mark
		minutes float64
	}{
		"a flat flow":                 {flat, nil, 50},
		"its artifact rejected":       {flat, []annotations.Mark{inState(annotations.Rejected, artifact("Flow", 840, 720))}, 60},
		"another channel's rejected":  {flat, []annotations.Mark{inState(annotations.Rejected, artifact("SpO2", 840, 720))}, 50},
		"its artifact shortened":      {flat, []annotations.Mark{moved}, 58},
		"one of two sensors marked":   {twoSensors, []annotations.Mark{artifact("Flow", 900, 600)}, 60},
		"both, in part together":      {twoSensors, []annotations.Mark{artifact("Flow", 900, 600), artifact("Nasal pressure", 1200, 600)}, 55},
		"every channel":               {twoSensors, []annotations.Mark{artifact("", 900, 600)}, 50},
		"only the legs":               {twoSensors, []annotations.Mark{ofTheLegs}, 60},
		"by another system's name":    {twoSensors, []annotations.Mark{artifact("Airflow", 900, 600)}, 50},
		"imported, with no recording": {report.Options{}, imported(artifact("Airflow", 900, 600), artifact("C3", 1800, 60)), 50},
	} {
		file := stored(staged(append(c.marks, imported(mark(annotations.Hypopnea, 3000, 20))...)...))
		if got := report.Summarise(file, c.options).Ledger.Breathing.Minutes[count.Counted]; !(math.Abs(float64(got)-c.minutes) < 0.4) {
			t.Errorf("%s: %.1f min are counted, want %g", what, got, c.minutes)
		}
	}
}

func TestAnArtifactOnTheOximeterTakesItsValuesAndItsFalls(t *testing.T) {
	s := report.Summarise(stored(staged(artifact("SpO2", 690, 420))), report.Options{Signals: madeSignals(t)})
	expect(t, s, map[string]float64{"oxygen.min_pct": 91, "oxygen.measured_min": 53, "breathing.desaturations": 2})
}

func TestByTheFourPercentRuleTimeWithoutAnOximeterIsLeftOut(t *testing.T) {
	signals := signalsOf(t, 1, channels{"SpO2": levels(96, 900, 0, 1500, 96, 3000, 0, 3002, 96)})
	file := stored(staged(mark(annotations.CentralApnea, 1200, 20), mark(annotations.CentralApnea, 3500, 20)))
	s := report.Summarise(file, report.Options{HypopneaRule: 4, Signals: signals})
	if lost := s.Ledger.Breathing.TimeUnder(count.OximeterLost); len(lost) != 1 || math.Abs(lost[0].Length().Minutes()-10) > 0.5 {
		t.Errorf("a dropout of 10 min and one of 2 s lose %v", lost)
	}
	expect(t, s, map[string]float64{"breathing.apneas": 1, "breathing.apnea_index": 2})
	if got := seconds(s.Ledger.Breathing.MarksUnder(count.OutsideTime)); got != "1200-1220" {
		t.Error(got)
	}
}

func TestWhatARecordingGrewByIsNotCountedUntilSomebodyHasLooked(t *testing.T) {
	for what, c := range map[string]struct {
		marks   []annotations.Mark
		ran     []string
		minutes float64
	}{
		"drawn before":                 {[]annotations.Mark{mark(annotations.Arousal, 700, 5)}, nil, 30},
		"detected again":               {[]annotations.Mark{mark(annotations.Arousal, 700, 5)}, []string{"arousals"}, 60},
		"imported before":              {imported(mark(annotations.Arousal, 2400, 5)), []string{"arousals"}, 30},
		"imported from the longer one": {imported(mark(annotations.Arousal, 2401, 5)), nil, 60},
	} {
		file := stored(staged(c.marks...))
		file.GrownFrom, file.Ran = 2400*time.Second, c.ran
		t.Run(what, func(t *testing.T) {
			expect(t, report.Summarise(file, report.Options{Signals: madeSignals(t)}),
				map[string]float64{"ledger.arousals.minutes.counted": c.minutes, "ledger.oxygen.minutes.counted": 60})
		})
	}
}

func TestEveryMarkThatIsLeftOutHasItsHeading(t *testing.T) {
	candidate := func(t annotations.Type, onset, confidence float64) annotations.Mark {
		m := inState(annotations.Candidate, mark(t, onset, 20))
		m.Confidence = annotations.Known(confidence)
		return m
	}
	file := stored(staged(mark(annotations.Hypopnea, 700, 20)))
	file.Thresholds = map[annotations.Type]float64{annotations.Hypopnea: 0.5, annotations.Desaturation: 0.5}
	file.LeftOut = []annotations.Mark{
		candidate(annotations.Hypopnea, 800, 0.4), candidate(annotations.Hypopnea, 900, 0.5), candidate(annotations.Hypopnea, 1000, 0.9),
		inState(annotations.Rejected, mark(annotations.Hypopnea, 1100, 20)), candidate(annotations.Desaturation, 720, 0.1),
	}
	s := report.Summarise(file, report.Options{})
	expect(t, s, map[string]float64{
		"ledger.breathing.marks.counted": 1, "ledger.breathing.marks.under_confidence": 1, "ledger.breathing.marks.unreviewed": 2,
		"ledger.breathing.marks.rejected": 1, "ledger.oxygen.marks.counted": 1, "basis.review.breathing.not_looked_at": 3,
	})
	if got, want := checksOf(s, "left_out"), "AHI would be 4.0 with the candidates that nobody has looked at."; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestWhatTheLightsAndTheStagesLeaveOutIsCounted(t *testing.T) {
	s := report.Summarise(stored(staged(
		mark(annotations.LightsOff, 1500, 0), mark(annotations.CentralApnea, 700, 20), mark(annotations.CentralApnea, 3000, 20),
		mark(annotations.CentralApnea, 4600, 20), mark(annotations.CentralApnea, 4790, 20), mark(annotations.Arousal, 5500, 5),
	)), report.Options{})
	expect(t, s, map[string]float64{"basis.sleep_outside_lights_min": 15, "basis.events_unstaged": 1, "basis.events_not_recorded": 1})
	want := "AHI would be 2.0 with the time outside the lights.\nBreathing events outside the staged time are not counted: 1, beside 1 that are."
	if got := checksOf(s, "left_out"); got != want {
		t.Errorf("%q, want %q", got, want)
	}
	home := report.Summarise(staged(mark(annotations.CentralApnea, 4600, 20)), report.Options{Choice: app.Choice{Kind: app.HomeTest}})
	expect(t, home, map[string]float64{"basis.stages_ignored": 120, "basis.events_unstaged": 1, "breathing.monitoring_min": 65})
}

func TestTheLightsMayGoOutAgainForTheRestOfTheNight(t *testing.T) {
	off := func(at float64) annotations.Mark { return mark(annotations.LightsOff, at, 0) }
	on := func(at float64) annotations.Mark { return mark(annotations.LightsOn, at, 0) }
	for _, c := range []struct {
		marks []annotations.Mark
		on    float64
	}{
		{[]annotations.Mark{off(300), on(2400), off(2700)}, null},
		{[]annotations.Mark{off(300), on(2400), off(2400)}, null},
		{[]annotations.Mark{off(300), on(2400), off(2700), on(5100)}, 5100},
		{[]annotations.Mark{on(300), off(300)}, 300},
	} {
		expect(t, report.Summarise(staged(c.marks...), report.Options{}), map[string]float64{"sleep.lights_on_s": c.on})
	}
}

func TestTwoBeltsStandInForAMarkedFlowAndOneDoesNot(t *testing.T) {
	breath := func(s float64) float64 { return 100 * math.Sin(1.5*s) }
	file := stored(staged(artifact("Flow", 900, 600), imported(mark(annotations.Hypopnea, 3000, 20))[0]))
	for minutes, sensors := range map[float64]channels{
		60: {"Flow": breath, "Thorax": breath, "Abdomen": breath}, 50: {"Flow": breath, "Thorax": breath},
	} {
		s := report.Summarise(file, report.Options{Signals: signalsOf(t, 5, sensors)})
		expect(t, s, map[string]float64{"ledger.breathing.minutes.counted": minutes})
	}
}
