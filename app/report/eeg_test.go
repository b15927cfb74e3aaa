package report

import (
	"math"
	"slices"
	"testing"

	"huso/annotations"
)

// coupled returns an EEG with a slow wave of 120 µV for 5 s in every 20, and in it a spindle at a phase; and another, 10 s later, alone.
func coupled(degrees float64) (eeg func(float64) float64, spindles []annotations.Mark) {
	peak := 2.5 + (degrees/360-math.Round(degrees/360))/0.8
	for at := 600.0; at < 2400; at += 20 {
		for _, centre := range []float64{at + peak, at + 12} {
			m := mark(annotations.Spindle, centre-0.4, 0.9)
			m.Channel, m.Frequency = "C4-M1", annotations.Known(13-float64(len(spindles)%2))
			spindles = append(spindles, m)
		}
	}
	return func(s float64) float64 {
		t := math.Mod(s, 20)
		burst := func(centre float64) float64 {
			u := (t - centre) / 0.25
			return 20 * math.Exp(-u*u) * math.Sin(2*math.Pi*13*t)
		}
		return 60*math.Exp(-math.Pow((t-2.5)/2.5, 8))*math.Cos(2*math.Pi*0.8*(t-2.5)) + burst(peak) + burst(12) + 2*math.Sin(2*math.Pi*6*s)
	}, spindles
}

func TestPlantedCouplingIsRecovered(t *testing.T) {
	for _, degrees := range []float64{20, 250} {
		eeg, spindles := coupled(degrees)
		s := Summarise(staged(spindles...), Options{Signals: signalsOf(t, 100, map[string]func(float64) float64{"C4-M1": eeg})})
		if c := s.Coupling; math.Abs(float64(c.Phase)-degrees) > 5 || c.Share != 0.5 || c.Strength < 0.99 ||
			c.PhaseCounts(4)[int(c.Phase)/90] != 90 {
			t.Errorf("%g°: %+v", degrees, c)
		}
		// The theta sine of 2 µV has a power of 2 µV², and the slow wave's edges add a little.
		if theta := s.Power["C4-M1"]["R"]["theta"]; theta < 2 || theta > 2.4 {
			t.Error(theta)
		}
		expect(
			t,
			s,
			map[string]float64{
				"spindles.density_n2":   6,
				"spindles.density":      4,
				"spindles.density_n3":   0,
				"spindles.slow_density": 2,
				"spindles.duration_s":   0.9,
			},
		)
	}
}

func TestSpindlesThatCoincideCountOnceAndEachChannelHasItsDensity(t *testing.T) {
	_, spindles := coupled(0)
	for _, m := range spindles[:45] {
		m.Channel = "F4-M1"
		spindles = append(spindles, m)
	}
	if s := Summarise(staged(spindles...), Options{}); s.Spindles.Count != 180 || s.ByChannel["C4-M1"] != 4 || s.ByChannel["F4-M1"] != 1 {
		t.Error(s.Spindles, s.ByChannel)
	}
}

func TestAChannelWithoutAUnitGivesNoMicrovolts(t *testing.T) {
	eeg, spindles := coupled(0)
	for i := range spindles {
		spindles[i].Channel, spindles[i].Amplitude = "C3-M2", annotations.Known(30)
	}
	s := Summarise(staged(spindles...), Options{Signals: signalsOf(t, 100, map[string]func(float64) float64{"C3-M2": eeg})})
	expect(t, s, map[string]float64{"spindles.amplitude_uv": null, "power.N2.delta": null, "coupling.coupled_share": null})
	if !slices.Equal(s.Basis.WithoutUnit, []string{"C3-M2"}) {
		t.Error(s.Basis.WithoutUnit)
	}
}
