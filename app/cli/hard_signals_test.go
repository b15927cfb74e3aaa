package cli

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/app/apptest"
	"huso/app/figure"
	"huso/internal/testkit/made"
	"huso/internal/testkit/waveform"
)

const eegRate = 100

// eegWithSpindles has 18 of them in three minutes.
func eegWithSpindles(label string) made.Channel {
	x := waveform.Background(180, eegRate)
	for k := range 18 {
		waveform.Add(x, waveform.Burst(13, 35, 1.3, eegRate), float64(10*k+4), eegRate)
	}
	return made.Electrical(label, eegRate, x)
}

func plainEEG(label string) made.Channel {
	return made.Electrical(label, eegRate, waveform.Background(180, eegRate))
}

func heartbeats(height float64) []float64 {
	x := make([]float64, 180*eegRate)
	for at := 0.3; at < 179; at += 0.9 + 0.03*math.Sin(at) {
		waveform.Add(x, []float64{-0.15 * height, 0.5 * height, height, 0.4 * height, -0.3 * height}, at, eegRate)
	}
	return x
}

func eegWithPops() made.Channel {
	c := plainEEG("F4-M1")
	floats.Scale(0.6, c.X) // so that it has no slow wave of its own
	pop := make([]float64, 3*eegRate)
	for i := range pop {
		pop[i] = 400 * math.Exp(-2*float64(i)/eegRate)
	}
	for k := range 10 {
		waveform.Add(c.X, pop, float64(15*k+12), eegRate)
	}
	return c
}

// withEyes has eye channels that start flat, so that a warning names those that are read.
func withEyes(labels ...string) []made.Channel {
	channels := []made.Channel{plainEEG("C4-M1")}
	for i, label := range labels {
		channels = append(channels, made.Electrical(label, eegRate, waveform.Noise(uint64(i), 15, 180, eegRate)).Lost(0, 60))
	}
	return channels
}

// leg rests at 1 µV, with bursts of 2 s at some seconds.
func leg(label string, seed uint64, size float64, bursts ...float64) made.Channel {
	const rate = 200
	x := waveform.Noise(seed, 1, 420, rate)
	for _, at := range bursts {
		waveform.Add(x, waveform.Noise(seed+uint64(at), size, 2, rate), at, rate)
	}
	return made.Electrical(label, rate, x)
}

func legElectrodes() []made.Channel {
	channels := []made.Channel{leg("L-Leg1", 1, 40, 30, 90), leg("L-Leg2", 2, 0), leg("R-Leg1", 3, 40, 60, 200), leg("R-Leg2", 4, 0)}
	for _, c := range channels { // a burst on the shared reference is no movement
		waveform.Add(c.X, waveform.Noise(9, 40, 2, 200), 135, 200)
	}
	return channels
}

func TestSignalsThatMisleadAPlainDetector(t *testing.T) {
	type channels = []made.Channel
	dips := made.Events{Seconds: 900, First: 120, Every: 60, Length: 20, Count: 12}
	long := made.Events{Seconds: 900, First: 120, Every: 60, Length: 40, Count: 12}
	four := made.Events{Seconds: 600, First: 120, Every: 100, Length: 20, Count: 4}
	pauses := made.Events{Seconds: 900, First: 120, Every: 60, Length: 6, Count: 12}
	unplugged := four.Breaths("AIRFLOW", 1)
	unplugged.X = waveform.Noise(1, 0.02, 600, 16)
	belt := four.Breaths("THOR RES", 1)
	withHeart := eegWithSpindles("C4-M1")
	waveform.Add(withHeart.X, heartbeats(100), 0, eegRate)
	hum := made.Electrical("C4-M1", 200, waveform.Sine(50, 60, 180, 200))
	weak := leg("Leg L", 1, 6, figure.Steps(20, 15, 20)...)
	pressure, thermal := dips.Breaths("Nasal pressure", 0.05), dips.Breaths("Thermistor", 0.5)

	for what, c := range map[string]struct {
		channels    channels
		args        string
		row         string // what a row of the output must hold to be counted
		least, most int
		said        string
	}{
		"dips of 3 in a row":  {channels{dips.SpO2(3)}, "", `desaturation.*\t3.0\t93`, 12, 12, ""},
		"dips of 5 in a row":  {channels{dips.SpO2(5)}, "--set desaturation=4", `desaturation.*\t5.0\t91`, 12, 12, ""},
		"dips of 8 in a row":  {channels{dips.SpO2(8)}, "", `desaturation.*\t8.0\t88`, 12, 12, ""},
		"the ECG in the EEG":  {channels{withHeart, made.Electrical("ECG", eegRate, heartbeats(900))}, "--only spindles", "spindle", 14, 18, "heartbeat"},
		"pops are no waves":   {channels{eegWithPops()}, "--only slow-waves,k-complexes", "candidate", 0, 0, ""},
		"pops are artifacts":  {channels{eegWithPops()}, "--only artifacts", "artifact.*pop", 10, 10, ""},
		"MASS's eyes":         {withEyes("EOG Upper Vertic", "EOG Lower Vertic", "EOG Left Horiz", "EOG Right Horiz"), "--only stages", "stage", 1, 99, "Left Horiz-EOG Right Horiz"},
		"MrOS's eyes":         {withEyes("LOC", "ROC", "M2"), "--only stages", "stage", 1, 99, "LOC-ROC"},
		"Domino's eyes":       {withEyes("EOGr", "EOGl:A2", "EOGl"), "--only stages", "stage", 1, 99, `"EOGl-EOGr"`},
		"single electrodes":   {legElectrodes(), "--only legs", "leg_movement", 4, 4, ""},
		"long apneas":         {channels{long.Breaths("Flow", 0), long.SpO2(5)}, "--only breathing", "apnea", 12, 12, ""},
		"long hypopneas":      {channels{long.Breaths("Flow", 0.4), long.SpO2(5)}, "--only breathing", "hypopnea", 12, 12, ""},
		"hum on the best EEG": {channels{hum, eegWithSpindles("C3-M2")}, "", "spindle\t.*C3-M2", 17, 18, "mains hum"},
		"the best EEG flat":   {channels{plainEEG("C4-M1").Lost(0, 180), eegWithSpindles("C3-M2")}, "", "spindle\t.*C3-M2", 17, 18, "flat"},
		"MESA's EEG":          {channels{plainEEG("EEG1"), plainEEG("EEG2"), eegWithSpindles("EEG3")}, "--only spindles", "spindle\tEEG3", 17, 18, "guess"},
		"noise for airflow":   {channels{unplugged, four.Breaths("NEW AIR", 0), belt}, "", "obstructive_apnea\tNEW AIR", 4, 4, ""},
		"a flat airflow":      {channels{unplugged.Lost(0, 600), four.Breaths("NEW AIR", 0), belt}, "", "obstructive_apnea\tNEW AIR", 4, 4, ""},
		"SHHS's other label":  {channels{four.Breaths("NEWAIR", 0), belt}, "", "obstructive_apnea\tNEWAIR", 4, 4, ""},
		"pauses of 6 s":       {channels{pauses.Breaths("Flow", 0.3), pauses.SpO2(5)}, "--only breathing", "pnea", 0, 0, ""},
		"pressure first":      {channels{pressure, thermal, dips.SpO2(5)}, "--only breathing", "hypopnea", 12, 12, ""},
		"thermal first":       {channels{thermal, pressure, dips.SpO2(5)}, "--only breathing", "hypopnea", 12, 12, ""},
		"weak bursts by rule": {channels{weak}, "--only legs --method threshold", "leg_movement", 20, 20, ""},
		"weak bursts":         {channels{weak}, "--only legs", "leg_movement", 20, 20, ""},
	} {
		o := run(append([]string{"detect", made.EDF(t, c.channels...)}, strings.Fields(c.args)...)...)
		count := len(regexp.MustCompile(c.row).FindAllString(o.out, -1))
		if o.status != 0 || count < c.least || count > c.most || !strings.Contains(o.log, c.said) {
			t.Errorf("%s: %d rows of %q, status %d: %s%.300s", what, count, c.row, o.status, o.log, o.out)
		}
	}
}

func TestRolesOfOtherLaboratories(t *testing.T) {
	want := map[string]string{
		"Flusso": "flow", "ADDOME": "effort", "RIP.Thrx": "effort", "Schnarc": "snore", "Beweg.": "movement", "Pres": "flow",
		"NasOr": "flow", "PAP Pt Flo": "flow", "CFLO": "flow", "EEG Chin1-Chin2": "chin", "TIB Dx": "leg_right", "TIB Sx": "leg_left",
	}
	info := decode[struct {
		Channels []struct{ Label, Role string }
	}](t, "info", apptest.Channels(t, slices.Sorted(maps.Keys(want))...))
	for _, c := range info.Channels {
		if want[c.Label] == c.Role {
			delete(want, c.Label)
		}
	}
	if len(want) > 0 {
		t.Errorf("not so: %v", want)
	}
}
