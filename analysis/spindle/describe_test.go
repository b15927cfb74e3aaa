package spindle

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// withAtom adds a Morlet wave with β = 3/s.
func withAtom(x []float64, at, hz, amplitude float64) []float64 {
	for i := range x {
		tau := float64(i)/MorletRate - at
		x[i] += amplitude * math.Exp(-9*tau*tau) * math.Cos(2*math.Pi*hz*tau)
	}
	return x
}

func described(t *testing.T, x []float64, span recording.Span, gain float64) (Description, map[string]float64) {
	t.Helper()
	d, err := new(Describer).Describe(eeg(MorletRate, x), span, gain, DefaultMorletOptions())
	if err != nil {
		t.Fatal(err)
	}
	named := map[string]float64{}
	for i, value := range d.AllFeatures() {
		named[slices.Concat(MorletFeatures, FurtherFeatures)[i]] = value
	}
	return d, named
}

func expectFeatures(t *testing.T, got map[string]float64, want map[string][2]float64) {
	t.Helper()
	for name, w := range want {
		if value, present := got[name]; !present || !near(value, w[0], w[1]) {
			t.Errorf("%s is %g, want %g ± %g", name, value, w[0], w[1])
		}
	}
}

func TestOneMorletWaveIsOneZoneOfOneAtom(t *testing.T) {
	_, features := described(t, withAtom(waveform.Sine(1, 30, 6, MorletRate), 3, 13, 15), seconds(2.7, 3.3), 2)
	expectFeatures(t, features, map[string][2]float64{
		"zones": {
			1,
			0,
		},
		"frequency_mean": {13, 0.1},
		"frequency_sd":   {0, 0},
		"amplitude_mean": {30, 2},
		"amplitude_sd":   {0, 0},
		"atoms_mean":     {1, 0},
		"e1":             {0.1, 0.09},
		"zone_coverage":  {0.92, 0.03},
		"cycle_disorder": {0, 0.02},
		"joined_zone_s":  {7.0 / 13, 0.02},
		"log_duration":   {math.Log(0.6), 0.01},
		"sigma_share":    {1, 0.05},
	})
}

func TestTwoWavesAreTwoZonesAndTheErrorsAreWhatTheirAtomsLeave(t *testing.T) {
	x := withAtom(withAtom(waveform.Noise(1, 0.01, 7, MorletRate), 3, 14, 30), 4.6, 12, 20)
	waveform.Add(x, waveform.Burst(6, 15, 0.8, MorletRate), 3.4, MorletRate)
	waveform.Add(x, waveform.Burst(11, 15, 0.5, MorletRate), 2.6, MorletRate)
	d, features := described(t, x, seconds(2.6, 5), 1)
	if len(d.Zones) != 2 {
		t.Fatal(d.Zones)
	}
	left := func(fitted func(Zone) []float64) float64 {
		mode := d.Modes[d.Mode]
		rest := slices.Clone(mode)
		for _, z := range d.Zones {
			floats.Sub(rest[d.Block.Index(z.Start):d.Block.Index(z.End)], fitted(z))
		}
		from := d.Block.Index(d.Span.Start)
		to := d.Block.Index(d.Span.End)
		return floats.Norm(rest[from:to], 2) / floats.Norm(mode[from:to], 2)
	}
	a, b := d.Zones[0], d.Zones[1]
	e1 := left(func(z Zone) []float64 { return z.First })
	e2 := left(func(z Zone) []float64 { return z.Full })
	jumps := 0.0
	for i, c := range d.Cycles[1:] {
		jumps += math.Abs(math.Log(c.Frequency) - math.Log(d.Cycles[i].Frequency))
	}
	expectFeatures(t, features, map[string][2]float64{
		"zones": {2, 0}, "frequency_mean": {13, 0.4}, "frequency_sd": {1, 0.4}, "amplitude_mean": {25, 4}, "amplitude_sd": {5, 4},
		"e1": {e1, 1e-9}, "e2": {e2, 1e-9}, "atoms_mean": {float64(len(a.Atoms)+len(b.Atoms)) / 2, 0},
		"zone_coverage": {(a.Length() + b.Length()).Seconds() / 2.4, 1e-6}, "joined_zone_s": {max(a.Length(), b.Length()).Seconds(), 1e-9},
		"cycle_disorder": {jumps / float64(len(d.Cycles)-1), 1e-9},
	})
	if !(0.2 < e2 && e2 < e1) {
		t.Errorf("e1 %g, e2 %g", e1, e2)
	}
}

func TestAZoneSpansOneStrayCycleButNotTwo(t *testing.T) {
	const s, x = 13, 8 // Hz, of a sigma cycle and of another
	for _, c := range []struct {
		cycles       []float64
		zones, short int
	}{
		{[]float64{x, s, s, s, x, s, s, s, x}, 1, 0},
		{[]float64{s, s, s, s, s, x, x, s, s, s, s, s}, 2, 0},
		{[]float64{x, s, s, s, x, x, x}, 0, 1},
		{[]float64{10, 16, 10, 16, 10}, 1, 0},
		{[]float64{9.9, 16.1, 9.9, 16.1, 9.9}, 0, 0},
	} {
		mode := waveform.Sine(13, 20, 3, MorletRate)
		d := Description{Span: seconds(0, 3), Block: analysis.Block{X: mode, Rate: MorletRate}, Modes: [][]float64{mode}}
		var sigma []recording.Span
		at := 100.0
		for _, hz := range c.cycles {
			cycle := Cycle{From: at, To: at + math.Round(MorletRate/hz), Frequency: hz}
			d.Cycles, at = append(d.Cycles, cycle), cycle.To
			if hz >= 10 && hz <= 16 {
				sigma = append(sigma, d.Block.Span(int(cycle.From), int(cycle.To)+1))
			}
		}
		new(Describer).fitZones(&d, DefaultMorletOptions())
		if len(d.Zones) != c.zones || len(d.TooShort) != c.short || (d.Features == nil) != (c.zones == 0) {
			t.Errorf("%v: %d zones, %d too short", c.cycles, len(d.Zones), len(d.TooShort))
		} else if c.zones > 0 && (d.Zones[0].Start != sigma[0].Start || d.Zones[c.zones-1].End != sigma[len(sigma)-1].End) {
			t.Errorf("%v: the first zone is %v", c.cycles, d.Zones[0].Span)
		}
	}
}

func TestWhatCannotBeDescribedIsNamed(t *testing.T) {
	s := eeg(MorletRate, waveform.Sine(3, 20, 40, MorletRate))
	for span, cause := range map[recording.Span]string{seconds(1, 31.1): "at most 30s", seconds(50, 51): "no signal at 50.0 s"} {
		if _, err := new(Describer).Describe(s, span, 1, DefaultMorletOptions()); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v: %v", span, err)
		}
	}
	if d, err := new(Describer).Describe(s, seconds(1, 31), 1, DefaultMorletOptions()); err != nil || d.AllFeatures() != nil {
		t.Errorf("30 s of delta: %v, %v", d.Features, err)
	}
}

func TestTheOrthogonalPursuitIsAChoiceAndNeedsFewerAtoms(t *testing.T) {
	x := withAtom(withAtom(make([]float64, 10*MorletRate), 4.6, 12.5, 30), 4.85, 13.5, 20)
	var atoms [2]int
	for orthogonal := range atoms {
		o := DefaultMorletOptions()
		o.Orthogonal = float64(orthogonal)
		o.StopError = 0.02
		d, err := new(Describer).Describe(eeg(MorletRate, x), seconds(4.2, 5.3), 1, o)
		if err != nil || len(d.Zones) == 0 {
			t.Fatal(d.Zones, err)
		}
		atoms[orthogonal] = len(d.Zones[0].Atoms)
	}
	if atoms[1] >= atoms[0] {
		t.Errorf("%d atoms with it, and %d without", atoms[1], atoms[0])
	}
}
