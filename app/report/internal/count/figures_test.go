package count_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"huso/analysis/learn"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/report"
)

// madeNight has an hour of sleep between lights at 5 and 85 min, supine for the first 45 min.
func madeNight() formats.File {
	return staged(
		mark(annotations.LightsOff, 300, 0),
		mark(annotations.LightsOn, 5100, 0),
		mark(annotations.Supine, 0, 0),
		mark(annotations.LeftSide, 2700, 0),
		mark(annotations.ObstructiveApnea, 400, 20), // awake
		mark(annotations.ObstructiveApnea, 700, 20),
		desaturation(720, 20, 6),
		mark(annotations.ObstructiveApnea, 1000, 40),
		desaturation(1040, 20, 6),
		mark(annotations.Arousal, 1041, 5),
		mark(annotations.Hypopnea, 1300, 20),
		desaturation(1320, 20, 3),
		mark(annotations.RERA, 1600, 15),
		mark(annotations.Arousal, 1616, 5),
		mark(annotations.CentralApnea, 2900, 12),
		mark(annotations.MixedApnea, 3700, 30),
		mark(annotations.Hypopnea, 4000, 30),
		desaturation(4030, 20, 4),
		mark(annotations.LegMovement, 2000, 2),
		mark(annotations.LegMovement, 2020, 2),
		mark(annotations.LegMovement, 2040, 2),
		mark(annotations.LegMovement, 2060, 2),
		mark(annotations.Arousal, 2061, 4),
		mark(annotations.Arousal, 3200, 4),
	)
}

func madeSignals(t testing.TB) *report.Signals {
	return signalsOf(t, 1, channels{
		"SpO2": func(s float64) float64 {
			for start, level := range map[float64]float64{100: 86, 720: 89, 1040: 89, 1320: 92, 4030: 91} {
				if s >= start && s < start+20 {
					return level
				}
			}
			return 95
		},
		"Pulse": func(s float64) float64 {
			return map[bool]float64{false: 60, true: 80}[s >= 3600] + map[float64]float64{800: 451, 900: -10}[s]
		},
	})
}

func TestEveryFigureOfAMadeNight(t *testing.T) {
	expect(t, report.Summarise(madeNight(), report.Options{Signals: madeSignals(t)}), map[string]float64{
		"sleep.trt_min":           80,
		"sleep.tst_min":           60,
		"sleep.efficiency_pct":    75,
		"sleep.sleep_latency_min": 5,
		"sleep.rem_latency_min":   50,
		"sleep.waso_min":          10,
		"sleep.awakenings":        2,
		"sleep.unscored_min":      5,
		"sleep.not_recorded_min":  0,
		"sleep.lights_off_s":      300,
		"sleep.lights_on_s":       5100,
		"sleep.stage_min.N3":      15,
		"sleep.stage_pct.N2":      50,

		"arousals.count":                      4,
		"arousals.index":                      4,
		"arousals.by_cause.respiratory":       1,
		"arousals.by_cause.rera":              1,
		"arousals.by_cause.limb":              1,
		"arousals.index_by_cause.spontaneous": 1,
		"arousals.index_by_stage.N2":          6,
		"breathing.arousal_index":             4,
		"breathing.arousals":                  4,

		"breathing.apneas":                            4,
		"breathing.hypopneas":                         2,
		"breathing.obstructive":                       2,
		"breathing.central":                           1,
		"breathing.mixed":                             1,
		"breathing.reras":                             1,
		"breathing.ahi":                               6,
		"breathing.rdi":                               7,
		"breathing.ahi_rem":                           8,
		"breathing.ahi_nrem":                          4 / 0.75,
		"breathing.ahi_supine":                        6,
		"breathing.ahi_nonsupine":                     6,
		"breathing.by_rule.3":                         6,
		"breathing.by_rule.4":                         5,
		"breathing.hypopnea_rule":                     3,
		"breathing.rei":                               null,
		"breathing.monitoring_min":                    null,
		"breathing.kinds.obstructive_apnea.mean_s":    30,
		"breathing.kinds.obstructive_apnea.longest_s": 40,
		"breathing.kinds.hypopnea.index":              2,
		"breathing.index_by_stage.W":                  4,
		"breathing.index_by_stage.N3":                 4,
		"breathing.index_by_position.left":            6,
		"breathing.index_by_position.prone":           null,

		// The dips lose 20 s × (6 + 6 + 3 + 4) points = 380 %·s.
		"oxygen.mean_pct":              95 - 380.0/3600,
		"oxygen.min_pct":               89,
		"oxygen.below_90_min":          40.0 / 60,
		"oxygen.odi3":                  4,
		"oxygen.odi4":                  3,
		"oxygen.hypoxic_burden":        380.0 / 60,
		"oxygen.measured_min":          60,
		"breathing.desaturations":      4,
		"breathing.desaturation_index": 4,

		"heart.mean_bpm":                  65,
		"heart.min_bpm":                   50,
		"heart.max_bpm":                   80,
		"position_min.supine":             30,
		"position_min.left":               30,
		"position_min.prone":              0,
		"legs.plms":                       4,
		"legs.plms_index":                 4,
		"legs.plms_arousal_index":         1,
		"legs.periodicity_index":          1,
		"legs.plm_index_by_stage.N2":      8,
		"legs.plmw_index":                 0,
		"basis.review.breathing.reviewed": 8,
		"unreviewed":                      0,
	})
}

func TestTheHypopneaRuleSwitchesWithoutDetectingAgain(t *testing.T) {
	expect(t, report.Summarise(madeNight(), report.Options{HypopneaRule: 4}), map[string]float64{
		"breathing.ahi": 5, "breathing.hypopneas": 1, "breathing.hypopnea_rule": 4, "breathing.by_rule.3": 6, "breathing.rdi": 6,
	})
	noDepths := report.Summarise(
		staged(mark(annotations.Hypopnea, 700, 20), mark(annotations.Desaturation, 720, 20)),
		report.Options{HypopneaRule: 4},
	)
	expect(
		t,
		noDepths,
		map[string]float64{
			"breathing.ahi":           1,
			"breathing.hypopnea_rule": 3,
			"breathing.by_rule.4":     null,
			"oxygen.odi3":             1,
			"oxygen.odi4":             null,
		},
	)
	if len(noDepths.Warnings()) != 1 {
		t.Error(noDepths.Warnings())
	}
	measured := staged(mark(annotations.Hypopnea, 700, 20), mark(annotations.Desaturation, 720, 20))
	expect(
		t,
		report.Summarise(measured, report.Options{Signals: madeSignals(t)}),
		map[string]float64{"breathing.by_rule.4": 1, "oxygen.odi4": 1},
	)
}

func TestASplitNightHasEachPartsFigures(t *testing.T) {
	expect(t, report.Summarise(madeNight(), report.Options{Split: 1500 * time.Second, Signals: madeSignals(t)}), map[string]float64{
		"parts.before.tst_min": 15, "parts.before.ahi": 12, "parts.before.odi3": 12, "parts.before.min_pct": 89,
		"parts.after.tst_min": 45, "parts.after.ahi": 4, "parts.after.min_pct": 91, "parts.after.from_s": 1500, "breathing.ahi": 6,
	})
	if outside := report.Summarise(
		madeNight(),
		report.Options{Split: 5100 * time.Second},
	); outside.Parts != nil ||
		len(outside.Warnings()) != 1 {
		t.Error(outside.Warnings())
	}
}

func TestRulesAtTheirBoundaries(t *testing.T) {
	apnea := func(onset, duration float64) annotations.Mark {
		return mark(annotations.ObstructiveApnea, onset, duration)
	}
	for what, c := range map[string]struct {
		marks []annotations.Mark
		want  map[string]float64
	}{
		"an apnea that ends in sleep":        {[]annotations.Mark{apnea(585, 15.5)}, map[string]float64{"breathing.ahi": 1, "breathing.ahi_nrem": 1 / 0.75}},
		"one that ends as sleep begins":      {[]annotations.Mark{apnea(585, 15)}, map[string]float64{"breathing.ahi": 0}},
		"one that starts in sleep":           {[]annotations.Mark{apnea(2399.9, 15)}, map[string]float64{"breathing.ahi": 1}},
		"an arousal that only ends in sleep": {[]annotations.Mark{mark(annotations.Arousal, 598, 5)}, map[string]float64{"arousals.count": 1, "arousals.count_in_sleep": 0}},
		"an apnea of 4.9 s":                  {[]annotations.Mark{apnea(700, 4.9)}, map[string]float64{"breathing.ahi": 0, "basis.too_short": 1}},
		"one of 5 s":                         {[]annotations.Mark{apnea(700, 5)}, map[string]float64{"breathing.ahi": 1, "basis.short": 1}},
		"one of 10 s":                        {[]annotations.Mark{apnea(700, 10)}, map[string]float64{"basis.short": 0}},
		"one without a duration":             {[]annotations.Mark{apnea(700, 0)}, map[string]float64{"breathing.ahi": 1, "basis.short": 0, "breathing.kinds.obstructive_apnea.mean_s": null}},
		"two that share a second":            {[]annotations.Mark{mark(annotations.Hypopnea, 700, 20), apnea(719, 20)}, map[string]float64{"breathing.apneas": 1, "breathing.hypopneas": 0, "basis.overlapping": 1}},
		"two that only touch":                {[]annotations.Mark{apnea(700, 20), apnea(719.5, 20)}, map[string]float64{"breathing.ahi": 2}},
		"falls of 2.9, 3, 3.9 and 4":         {[]annotations.Mark{desaturation(700, 9, 2.9), desaturation(800, 9, 3), desaturation(900, 9, 3.9), desaturation(990, 9, 4)}, map[string]float64{"oxygen.odi3": 3, "oxygen.odi4": 1, "breathing.shallow_desaturations": 1}},
		"an arousal 5 s after an event":      {[]annotations.Mark{apnea(700, 20), mark(annotations.Arousal, 725, 4)}, map[string]float64{"arousals.by_cause.respiratory": 1}},
		"one 5.1 s after":                    {[]annotations.Mark{apnea(700, 20), mark(annotations.Arousal, 725.1, 4)}, map[string]float64{"arousals.by_cause.spontaneous": 1}},
		"an event as the lights go on":       {[]annotations.Mark{mark(annotations.LightsOn, 2400, 0), apnea(700, 20), apnea(2400, 20), apnea(2900, 20)}, map[string]float64{"breathing.ahi": 2}},
		"a position that starts with it":     {[]annotations.Mark{mark(annotations.Prone, 0, 0), mark(annotations.Supine, 1500, 0), apnea(1500, 20)}, map[string]float64{"breathing.ahi_supine": 1 / 0.75, "breathing.ahi_nonsupine": 0}},
		"time without a position is aside":   {[]annotations.Mark{mark(annotations.Supine, 600, 900), apnea(700, 20), apnea(2900, 20)}, map[string]float64{"breathing.ahi_supine": 4, "breathing.ahi_nonsupine": null}},
	} {
		t.Run(what, func(t *testing.T) { expect(t, report.Summarise(staged(c.marks...), report.Options{}), c.want) })
	}
}

func TestUnjudgedTimeLeavesOnlyItsOwnSubjectsHours(t *testing.T) {
	for subject, path := range map[annotations.Subject]string{
		annotations.OfBreathing: "breathing.ahi", annotations.OfOxygen: "oxygen.odi3", annotations.OfEEG: "arousals.index", annotations.OfLegs: "legs.plms_index",
	} {
		file := madeNight()
		lost := mark(annotations.Artifact, 1700, 240)
		lost.Unjudged = subject
		file.Marks = append(file.Marks, lost)
		want := map[string]float64{
			"breathing.ahi":                         6,
			"oxygen.odi3":                           4,
			"arousals.index":                        4,
			"legs.plms_index":                       4,
			"basis.unjudged_min." + string(subject): 4,
		}
		want[path] *= 60.0 / 56
		expect(t, report.Summarise(file, report.Options{}), want)
	}
}

func TestAHomeTestHasAnREIOverItsMonitoringTime(t *testing.T) {
	signals := signalsOf(t, 10, channels{
		"Flow": func(s float64) float64 { return 100 * math.Sin(1.5*s) * float64(learn.Class(s < 3610)) },
		"SpO2": func(s float64) float64 { return 96 * float64(learn.Class(s < 1800)) },
	})
	file := unstaged(
		mark(annotations.ObstructiveApnea, 100, 20),
		mark(annotations.Hypopnea, 300, 20),
		desaturation(320, 20, 3),
		mark(annotations.Supine, 0, 1800),
	)
	s := report.Summarise(file, report.Options{Signals: signals})
	expect(t, s, map[string]float64{
		"breathing.monitoring_min": 30, // no hypopnea could be found without the oximeter
		"breathing.rei":            4,
		"breathing.apnea_index":    1,
		"breathing.ahi":            null,
		"breathing.rdi":            null,
		"breathing.rei_supine":     4,
		"breathing.ahi_supine":     null,
		"breathing.apneas":         1,
		"sleep.tst_min":            null,
		"position_min.supine":      30,
		"oxygen.measured_min":      30,
		"oxygen.mean_pct":          96,
		"oxygen.odi3":              2,
		"oxygen.below_90_min":      0, // the oximeter is off for half the time
	})
	if text := fmt.Sprint(s.Headlines(), s.Sections(), s.Tables(), s.Notes()); strings.Contains(text, "AHI") ||
		!strings.Contains(text, "REI") {
		t.Error(text)
	}
	file.Duration = 0
	expect(t, report.Summarise(file, report.Options{}), map[string]float64{"breathing.rei": null, "breathing.obstructive": 1})
}

func TestScreeningGivesAVerdictOnlyOnALongNightWithoutBreathing(t *testing.T) {
	verdict := func(minutes int, length time.Duration, further ...annotations.Mark) string {
		for i := range minutes {
			further = append(further, mark(annotations.ApneaMinute, 60*float64(i), 60))
		}
		text, _ := json.Marshal(report.Summarise(formats.File{Marks: further, Duration: length}, report.Options{}).Breathing.Suspect)
		return string(text)
	}
	got := []string{
		verdict(31, 4*time.Hour),
		verdict(30, 4*time.Hour),
		verdict(31, 239*time.Minute),
		verdict(1, 8*time.Hour, mark(annotations.Hypopnea, 0, 20)),
	}
	if fmt.Sprint(got) != "[true false null null]" {
		t.Error(got)
	}
}
