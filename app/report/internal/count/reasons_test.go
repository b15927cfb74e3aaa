package count_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/report"
)

func TestWhatWasNotMeasuredIsNeverZeroAndHasItsReason(t *testing.T) {
	awake := unstaged(mark(annotations.Wake.Type(), 0, 30), mark(annotations.Hypopnea, 5, 20))
	noOximeter := report.Options{Signals: signalsOf(t, 1, channels{"Position": math.Sin})}
	for _, c := range []struct {
		s                    report.Summary
		path, figure, reason string
	}{
		{report.Summarise(staged(), report.Options{}), "breathing", "breathing.obstructive", "not been scored"},
		{report.Summarise(staged(), report.Options{}), "arousals", "arousals.count", "not been scored"},
		{report.Summarise(staged(), report.Options{}), "legs", "legs.plms_index", "not been scored"},
		{report.Summarise(staged(), report.Options{}), "heart", "heart.mean_bpm", "not at hand"},
		{report.Summarise(staged(), noOximeter), "oxygen", "oxygen.below_90_min", "no oximeter"},
		{report.Summarise(staged(), noOximeter), "position_min", "position_min.supine", "never guessed"},
		{report.Summarise(awake, report.Options{}), "breathing", "breathing.ahi", "no sleep"},
		{report.Summarise(unstaged(), report.Options{}), "sleep", "sleep.awakenings", "no stages"},
	} {
		expect(t, c.s, map[string]float64{c.figure: null})
		if !strings.Contains(c.s.Reasons[c.path], c.reason) || !strings.Contains(strings.Join(c.s.Notes(), ""), c.reason) {
			t.Errorf("%s: %q", c.path, c.s.Reasons[c.path])
		}
	}
	looked := staged()
	looked.Ran = []string{"breathing"}
	expect(t, report.Summarise(looked, report.Options{}), map[string]float64{"breathing.ahi": 0})
	expect(
		t,
		report.Summarise(looked.Filtered(annotations.Filter{ReviewedOnly: true}), report.Options{}),
		map[string]float64{"breathing.ahi": null},
	)
}

func TestAReasonStandsOnlyBesideAFigureThatIsMissing(t *testing.T) {
	apnea := mark(annotations.ObstructiveApnea, 700, 20)
	movement := mark(annotations.LegMovement, 900, 2)
	spindle := mark(annotations.Spindle, 700, 1)
	measured := spindle
	measured.Amplitude = annotations.Known(30)
	n2Only := unstaged(mark(annotations.N2.Type(), 690, 30), apnea)
	awake := unstaged(mark(annotations.Wake.Type(), 690, 30), apnea, spindle)
	noLength := formats.File{Marks: []annotations.Mark{apnea}}
	signals := report.Options{Signals: madeSignals(t)}
	sensor := report.Options{Signals: signalsOf(t, 1, channels{"Position": math.Sin})}
	for _, c := range []struct {
		file         formats.File
		options      report.Options
		path, reason string
	}{
		{staged(apnea), report.Options{}, "breathing", ""},
		{staged(apnea), report.Options{}, "breathing.ahi_supine", ""},
		{staged(apnea), report.Options{}, "breathing.ahi_nonsupine", ""},
		{staged(apnea, mark(annotations.Prone, 0, 0)), report.Options{}, "breathing.ahi_supine", "no time is spent supine"},
		{staged(apnea, mark(annotations.Supine, 0, 0)), report.Options{}, "breathing.ahi_nonsupine", "no time is spent in another position"},
		{n2Only, report.Options{}, "breathing.ahi_rem", "there is no R sleep"},
		{noLength, report.Options{}, "breathing", "the scoring does not say how long"},
		{unstaged(apnea), report.Options{}, "breathing", ""},
		{staged(), report.Options{}, "sleep.sleep_latency_min", ""},
		{staged(), report.Options{}, "sleep.rem_latency_min", ""},
		{n2Only, report.Options{}, "sleep.rem_latency_min", "there is no R sleep"},
		{awake, report.Options{}, "sleep.sleep_latency_min", "no sleep is scored"},
		{awake, report.Options{}, "sleep.rem_latency_min", ""},
		{staged(), signals, "position_min", "no body position is marked"},
		{staged(mark(annotations.Supine, 0, 0)), sensor, "position_min", ""},
		{unstaged(movement), report.Options{}, "legs", "no stages are scored"},
		{unstaged(movement), report.Options{PLMRules: rules.Classic}, "legs", ""},
		{staged(), signals, "oxygen", ""},
		{staged(), signals, "heart", ""},
		{staged(), sensor, "heart", "no ECG or pulse has a value"},
		{staged(), signals, "oxygen.hypoxic_burden", "breathing has not been scored"},
		{staged(), report.Options{}, "oxygen.hypoxic_burden", ""},
		{staged(), signals, "power", "there is no EEG in µV"},
		{staged(spindle), signals, "coupling", "no EEG in µV can be read"},
		{staged(spindle), signals, "coupling.phase_deg", ""},
		{staged(spindle), report.Options{}, "spindles", ""},
		{awake, report.Options{}, "spindles", "there is no N2 or N3"},
		{staged(spindle), report.Options{}, "spindles.amplitude_uv", "their channel has no unit"},
		{staged(measured), report.Options{}, "spindles.amplitude_uv", ""},
		{staged(), report.Options{}, "spindles.amplitude_uv", ""},
		{staged(), report.Options{}, "parts", ""},
		{staged(mark(annotations.LightsOff, 300, 0)), report.Options{Split: 300 * time.Second}, "parts", "the time of the split lies outside"},
	} {
		got := report.Summarise(c.file, c.options).Reasons[c.path]
		if !strings.HasPrefix(got, c.reason) || c.reason == "" && got != "" {
			t.Errorf("%s: %q, want %q", c.path, got, c.reason)
		}
	}
}

func TestASplitLiesWithinTheNightOrHasItsReason(t *testing.T) {
	for want, options := range map[string]report.Options{
		"":                                   {Split: time.Hour},
		"the time of the split is not given": {Choice: app.Choice{Kind: app.SplitNight}},
	} {
		if got := report.Summarise(staged(), options).Reasons["parts"]; got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}

func TestANightAwakeHasNoAwakeningsAndNoTimeByPosition(t *testing.T) {
	awake := unstaged(mark(annotations.Wake.Type(), 0, 5400), mark(annotations.Supine, 0, 0))
	expect(t, report.Summarise(awake, report.Options{}), map[string]float64{"sleep.awakenings": null, "position_min.supine": null})
}
