package detectors

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/made"
	"huso/internal/testkit/waveform"
)

func trialOf(t *testing.T, name string) trial {
	d, _ := Named(name)
	return trial{t, bodies[name], d, ""}
}

func (t trial) with(amounts map[quantity]float64) illness {
	ill := t.illness()
	maps.Copy(ill.amounts, amounts)
	return ill
}

// expect checks the number of marks, within a tenth, and that a warning has some words, or that there is none.
func (t trial) expect(channels []made.Channel, marks int, words string) {
	t.Helper()
	o := t.run(channels)
	said := strings.Join(o.said, "\n")
	if 10*math.Abs(float64(len(o.spans)-marks)) > float64(marks) || !strings.Contains(said, words) || words == "" && said != "" {
		t.Errorf("%d marks for %d, and %q for %q", len(o.spans), marks, said, words)
	}
}

func TestSilentFlowWithSteadyBeltsAndOxygenIsNoApnea(test *testing.T) {
	t := trialOf(test, "breathing")
	night := func(seconds, belts, desaturation float64) (channels []made.Channel, events int) {
		ill := t.with(map[quantity]float64{length: seconds, pause: 200, fall: desaturation})
		oximeter := ill.oximeter()
		if desaturation == 0 {
			oximeter.X = slices.Repeat([]float64{96}, len(oximeter.X))
		}
		channels = []made.Channel{ill.breaths("Cannula", 0.01), ill.breaths("Thorax", belts), ill.breaths("Abdomen", belts), oximeter}
		return channels, len(ill.spans())
	}
	channels, _ := night(100, 1, 0)
	t.expect(channels, 0, "through the mouth")
	channels, events := night(15, 1, 0)
	t.expect(channels, events, "may be breathing through the mouth")
	channels, events = night(100, 1, 10)
	t.expect(channels, events, "")
	channels, events = night(100, 0.5, 0)
	t.expect(channels, events, "")
}

func TestAnApneaOfMinutesIsOneIfTheOxygenBearsItOut(test *testing.T) {
	t := trialOf(test, "breathing")
	ill := t.with(map[quantity]float64{length: 180, pause: 150, fall: 30})
	t.expect([]made.Channel{ill.breaths("Thermistor", 0), ill.oximeter()}, len(ill.spans()), "")
	t.expect([]made.Channel{ill.breaths("Thermistor", 0), t.with(map[quantity]float64{length: 1, fall: 0}).oximeter()}, 0, "probably lost")
}

func TestLateDesaturationsArePairedOrSaidNotToBe(test *testing.T) {
	t := trialOf(test, "breathing")
	for late, words := range map[float64]string{50: "", 80: "", 120: "go unpaired"} {
		ill := t.with(map[quantity]float64{delay: late, pause: 150})
		t.expect(t.channels(ill), map[bool]int{true: len(ill.spans())}[words == ""], words)
	}
}

func TestBeltsStandInForAClippedCannula(test *testing.T) {
	t := trialOf(test, "breathing")
	ill := t.illness()
	clipped := ill.breaths("Cannula", 0.45)
	clipped.Range = 0.5
	t.expect(
		[]made.Channel{clipped, ill.breaths("Thorax", 0.5), ill.breaths("Abdomen", 0.5), ill.oximeter()},
		len(ill.spans()),
		"stands in",
	)
	t.expect([]made.Channel{clipped, ill.oximeter()}, 0, "hypopneas may be missed")
}

func TestASlowLegSensorIsReadByItsOwnLevels(test *testing.T) {
	t := trialOf(test, "legs")
	ill := t.illness()
	for _, rate := range []int{10, 32, 64} {
		for _, rest := range []float64{0, 0.01} {
			sensor := made.Channel{Label: "Leg", Rate: rate, Range: 2, X: waveform.Noise(1, rest, ill.seconds(), float64(rate))}
			sensor = ill.each(sensor, 0, 0, func(v *float64, since float64) { *v += math.Sin(2 * math.Pi * 3 * since) })
			t.expect([]made.Channel{sensor}, len(ill.spans()), "is no EMG")
		}
	}
}

func TestARuleInMicrovoltsSaysWhenItsLeadIsNotAgainstAMastoid(test *testing.T) {
	t := trialOf(test, "k-complexes")
	ill := t.illness()
	eeg := t.channels(ill)[0]
	for label, words := range map[string]string{"F4-M1": "", "Fpz-Cz": "", "F4": "no known reference", "F4-C4": "against no mastoid"} {
		eeg.Label = label
		t.expect([]made.Channel{eeg}, len(ill.spans()), words)
	}
	site, mastoid := eeg, eeg
	site.Label, site.X = "F4", floats.ScaleTo(make([]float64, len(eeg.X)), 0.3, eeg.X)
	mastoid.Label, mastoid.X = "TP9", floats.ScaleTo(make([]float64, len(eeg.X)), -0.7, eeg.X)
	t.expect([]made.Channel{site, mastoid}, len(ill.spans()), "")
}

func TestANumberedCapAsksForItsLeads(test *testing.T) {
	t := trialOf(test, "spindles")
	ill := t.illness()
	ill.asleep = 60
	var channels []made.Channel
	for site := range strings.FieldsSeq("A1 A2 A3 A4 A5 A6 A7 A8 A9 A10 A11 A12 A13 A14 A15 A16") {
		channels = append(channels, ill.eeg(site, 1))
	}
	t.expect(channels, 0, "--lead")
}
