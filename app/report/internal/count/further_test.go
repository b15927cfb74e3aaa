package count_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"testing"
	"time"

	"huso/analysis/breathing"
	"huso/annotations"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/app/report"
	"huso/app/report/internal/count"
)

func TestHypoventilationByTheRuleOfEachAge(t *testing.T) {
	const adult, child, noValue = 40, 6, 0
	for what, c := range map[string]struct {
		age  float64
		co2  func(float64) float64
		want string
	}{
		"10 min over 55":             {adult, levels(50, 600, 56, 1200, 50), "true"},
		"a second less":              {adult, levels(50, 600, 56, 1199, 50), ""},
		"10 min at 55":               {adult, levels(50, 600, 55, 1200, 50), ""},
		"10 over wake, and over 50":  {adult, levels(42, 600, 52, 1200, 42), "true"},
		"9.5 over wake":              {adult, levels(42, 600, 51.5, 1200, 42), ""},
		"10 over wake, but under 50": {adult, levels(35, 600, 49, 1200, 35), ""},
		"a child, a quarter over 50": {child, levels(45, 600, 51, 1500, 45), ""},
		"a child, a second more":     {child, levels(45, 600, 51, 1501, 45), "true"},
		"half of the sleep missing":  {adult, levels(45, 2400, noValue), ""},
		"more of it missing":         {adult, levels(45, 2399, noValue), "null"},
		"raised in the little left":  {adult, levels(60, 1300, noValue), "true"},
		"the same in a child":        {child, levels(60, 1300, noValue), "null"},
	} {
		s := report.Summarise(staged(), report.Options{Choice: aged(c.age), Signals: signalsOf(t, 1, channels{"EtCO2": c.co2})})
		if got, _ := json.Marshal(s.CO2.Hypoventilation); string(got) != cmp.Or(c.want, "false") {
			t.Errorf("%s: %s", what, got)
		}
	}
}

func TestCO2IsOfTheSleepInWhichItHasAValueAndNoArtifact(t *testing.T) {
	options := report.Options{Signals: signalsOf(t, 1, channels{"EtCO2": levels(70, 600, 40, 1500, 60, 2400, 0), "SpO2": levels(96)})}
	ofTheLegs := artifact("", 1500, 900)
	ofTheLegs.Unjudged = annotations.OfLegs
	whole := map[string]float64{"co2.mean_mmhg": 50, "co2.max_mmhg": 60, "co2.above_50_pct": 50, "co2.measured_min": 30}
	cut := map[string]float64{"co2.max_mmhg": 40, "co2.above_50_pct": 0, "co2.measured_min": 15}
	expect(t, report.Summarise(staged(artifact("SpO2", 1500, 900), ofTheLegs), options), whole)
	expect(t, report.Summarise(staged(artifact("EtCO2", 1500, 900)), options), cut)
	expect(t, report.Summarise(staged(artifact("", 1500, 900)), options), cut)
	if s := report.Summarise(
		staged(artifact("EtCO2", 0, 5400)),
		options,
	); s.CO2.Mean.Known() ||
		s.Reasons["co2"] != "the CO2 has no value" {
		t.Errorf("all of it spoilt: %v, %q", s.CO2, s.Reasons["co2"])
	}
	if s := report.Summarise(staged(), options); s.Reasons["co2"] != "" {
		t.Error(s.Reasons["co2"])
	}
}

func TestLosingHalfOfTheSnoringsChannelMovesNoIndex(t *testing.T) {
	snore := mark(annotations.Snore, 0, 1)
	snore.Channel = "Snore"
	var snores []annotations.Mark
	for range 3 { // an episode of 9 s every minute
		snores = append(snores, several(90, 60, snore)...)
		snore.Onset += 4 * time.Second
	}
	ofTheLegs := artifact("", 600, 1800)
	ofTheLegs.Unjudged = annotations.OfLegs
	for lost, counted := range map[annotations.Mark]float64{
		artifact("Snore", 600, 1800): 90, artifact("", 600, 1800): 90, artifact("ECG", 600, 1800): 180, ofTheLegs: 180,
	} {
		s := report.Summarise(staged(append(slices.Clone(snores), lost)...), report.Options{})
		expect(t, s, map[string]float64{"snoring.count": counted, "snoring.index": 180, "snoring.episodes_pct": 15})
	}
	looked := staged(artifact("ECG", 600, 60))
	expect(t, report.Summarise(looked, report.Options{}), map[string]float64{"snoring.index": null})
	looked.Ran = []string{detectors.ForType(annotations.Snore).Name}
	expect(t, report.Summarise(looked, report.Options{}), map[string]float64{"snoring.index": 0})
}

func TestHeartEventsAreThoseOfSleepAndAChildHasNoLimitsOfRate(t *testing.T) {
	file := staged(
		mark(annotations.Asystole, 100, 9), mark(annotations.Asystole, 700, 4), mark(annotations.Asystole, 800, 3.5),
		mark(annotations.Bradycardia, 900, 40), mark(annotations.Tachycardia, 2500, 40),
	)
	expect(t, report.Summarise(file, report.Options{}),
		map[string]float64{"heart.pauses": 2, "heart.longest_pause_s": 4, "heart.bradycardias": 1, "heart.tachycardias": 0})
	expect(t, report.Summarise(file, report.Options{Choice: aged(5)}), map[string]float64{"heart.pauses": 2, "heart.bradycardias": null})
	expect(t, report.Summarise(staged(), report.Options{}), map[string]float64{"heart.pauses": null, "heart.measured_min": null})
	halfLost := report.Options{Signals: signalsOf(t, 1, channels{"Pulse": levels(60, 2500, 0)})}
	expect(t, report.Summarise(staged(), halfLost), map[string]float64{"heart.measured_min": 30})
}

func TestCentralAndObstructiveEventsHaveTheirOwnIndices(t *testing.T) {
	central := mark(annotations.Hypopnea, 3000, 20)
	central.Kind = annotations.Central
	marks := append(several(4, 70, mark(annotations.CentralApnea, 700, 20)),
		mark(annotations.CheyneStokes, 540, 420), central, mark(annotations.Hypopnea, 3100, 20),
		mark(annotations.MixedApnea, 3200, 20), mark(annotations.Apnea, 3300, 20))
	expect(t, report.Summarise(staged(marks...), report.Options{}), map[string]float64{
		"breathing.central_index": 4, "breathing.obstructive_ahi": 2, "breathing.apnea_index": 6,
		"breathing.cheyne_stokes_min": 6, "breathing.cheyne_stokes_cycle_s": 70, "breathing.periodic_breathing_min": null,
	})
	untyped := report.Summarise(staged(mark(annotations.Apnea, 700, 20), mark(annotations.Hypopnea, 800, 20)), report.Options{})
	expect(t, untyped, map[string]float64{
		"breathing.central_index": null, "breathing.obstructive_ahi": null, "breathing.kinds.apnea.count": 1,
		"breathing.kinds.hypopnea.count": 1, "breathing.cheyne_stokes_min": null,
	})
}

func TestEventsDetectedByTheRulesOfAnotherAgeAreNamed(t *testing.T) {
	for _, c := range []struct {
		settings string
		age      float64
		state    annotations.State
		raised   bool
	}{
		{"", 40, annotations.Candidate, false},
		{"", 5, annotations.Candidate, true},
		{"", 5, annotations.Accepted, false},
		{breathing.ChildrenKey + "=1", 5, annotations.Candidate, false},
		{breathing.ChildrenKey + "=1", 40, annotations.Candidate, true},
	} {
		m := inState(c.state, mark(annotations.ObstructiveApnea, 700, 20))
		m.Origin = annotations.Origin{Detector: "breathing", Settings: c.settings}
		if got := checksOf(report.Summarise(staged(m), report.Options{Choice: aged(c.age)}), "other_age"); (got != "") != c.raised {
			t.Errorf("%+v: %q", c, got)
		}
	}
}

func TestTheLimitsFollowTheAgeAndTheLaboratory(t *testing.T) {
	house := &prefs.House{AdultBands: []float64{10, 20, 40}, ChildBands: []float64{2}, ChildPLMS: 8}
	for want, options := range map[string]report.Options{
		"[5 15 30] 15": {}, "[1 5 10] 5": {Choice: aged(1)}, "[] 5": {Choice: aged(0.9)},
		"[10 20 40] 15": {House: house}, "[1 5 10] 8": {Choice: aged(5), House: house},
	} {
		if got := fmt.Sprint(count.Summarise(staged(), options).Limits()); got != want {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestAFigureThatNobodyLookedForIsNullInJSONToo(t *testing.T) {
	text, _ := json.Marshal(report.Summarise(staged(), report.Options{}))
	looked, _ := json.Marshal(report.Summarise(madeNight(), report.Options{Signals: madeSignals(t)}))
	for _, name := range []string{"apneas", "arousals", "desaturations", "movements"} {
		if null := []byte(`"` + name + `":null`); !bytes.Contains(text, null) || bytes.Contains(looked, null) {
			t.Errorf("%s is null where it should not be, or the other way round", name)
		}
	}
}

func TestPeriodicBreathingIsAChildsAndCheyneStokesAnAdults(t *testing.T) {
	file := staged(mark(annotations.CentralApnea, 700, 20))
	file.Ran = []string{detectors.ForType(annotations.CheyneStokes).Name}
	expect(
		t,
		report.Summarise(file, report.Options{}),
		map[string]float64{
			"breathing.cheyne_stokes_min":      0,
			"breathing.periodic_breathing_min": null,
			"breathing.cheyne_stokes_cycle_s":  null,
		},
	)
	expect(t, report.Summarise(file, report.Options{Choice: aged(5)}),
		map[string]float64{"breathing.cheyne_stokes_min": null, "breathing.periodic_breathing_min": 0})
}
