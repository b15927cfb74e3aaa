package count_test

import (
	"math"
	"slices"
	"testing"

	"huso/analysis/quality"
	"huso/annotations"
	"huso/app/apptest"
	"huso/app/report"
	"huso/app/report/internal/count"
	"huso/recording"
)

// coupled returns an EEG with a slow wave of 120 µV for 5 s in every 20, and in it a spindle at a phase; and another, 10 s later, alone.
func coupled(degrees float64) (eeg func(float64) float64, spindles []annotations.Mark) {
	peak := 2.5 + (degrees/360-math.Round(degrees/360))/0.8
	for at := 600.0; at < 2400; at += 20 {
		for _, centre := range []float64{at + peak, at + 12} {
			m := mark(annotations.Spindle, centre-0.4, 0.9)
			m.Channel = "C4-M1"
			m.Frequency = annotations.Known(13 - float64(len(spindles)%2))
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
		s := report.Summarise(
			staged(spindles...),
			report.Options{Signals: signalsOf(t, 50, channels{"C4-M1": eeg})},
		)
		if c := s.Coupling; !(math.Abs(float64(c.Phase)-degrees) < 5) || c.Share != 0.5 || c.Strength < 0.99 ||
			c.PhaseCounts(4)[int(c.Phase)/90] != 90 {
			t.Errorf("%g°: %+v", degrees, c)
		}
		// The theta sine of 2 µV has a power of 2 µV², and the slow wave's edges add a little.
		if theta := s.Power["C4-M1"]["R"]["theta"]; !(theta > 2 && theta < 2.4) {
			t.Error(theta)
		}
		if main := count.Summary(s).MainEEG(); main != "C4-M1" {
			t.Errorf("the main EEG is %q", main)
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
	if s := report.Summarise(
		staged(spindles...),
		report.Options{},
	); s.Spindles.Count != 180 || s.ByChannel["C4-M1"] != 4 ||
		s.ByChannel["F4-M1"] != 1 {
		t.Error(s.Spindles, s.ByChannel)
	}
}

func TestAChannelWithoutAUnitGivesNoMicrovolts(t *testing.T) {
	eeg, spindles := coupled(0)
	for i := range spindles {
		spindles[i].Channel = "C3-M2"
		spindles[i].Amplitude = annotations.Known(30)
	}
	s := report.Summarise(staged(spindles...), report.Options{Signals: signalsOf(t, 50, channels{"C3-M2": eeg})})
	expect(t, s, map[string]float64{"spindles.amplitude_uv": null, "power.N2.delta": null, "coupling.coupled_share": null})
	if !slices.Equal(s.Basis.WithoutUnit, []string{"C3-M2"}) {
		t.Error(s.Basis.WithoutUnit)
	}
}

func TestMarkedSlowWavesStandInForTheRuleAndTenSpindlesAreWorthAPlot(t *testing.T) {
	eeg, spindles := coupled(0)
	for i := range spindles {
		spindles[i].Channel = "C3-M2" // which has no unit, so the rule cannot measure a wave
	}
	signals := report.Options{Signals: signalsOf(t, 50, channels{"C3-M2": eeg})}
	for _, waves := range []int{9, 10} {
		marks := slices.Clone(spindles)
		for i := range waves {
			marks = append(marks, mark(annotations.SlowWave, 602+20*float64(i), 1))
		}
		s := report.Summarise(staged(marks...), signals)
		if c := s.Coupling; float64(c.Share) != float64(waves)/180 || c.WorthShowing() != (waves == 10) ||
			c.Phase.Known() != c.WorthShowing() || (s.Reasons["coupling.phase_deg"] == "") != c.WorthShowing() {
			t.Errorf("%d waves: %+v, %v", waves, c, s.Reasons)
		}
	}
	apart := report.Summarise(staged(append(spindles, mark(annotations.SlowWave, 608, 1))...), signals)
	expect(t, apart, map[string]float64{"coupling.coupled_share": 0, "coupling.phase_deg": null, "coupling.strength": null})
	if apart.Reasons["coupling.phase_deg"] == "" || apart.Reasons["coupling"] != "" {
		t.Error(apart.Reasons)
	}
}

func TestOnlyAnArtifactThatBearsOnTheSpindlesTakesTheirTime(t *testing.T) {
	spindle := mark(annotations.Spindle, 700, 1)
	spindle.Channel = "C4-M1"
	spindle.Frequency = annotations.Known(13)
	for what, c := range map[string]struct {
		channel, kind string
		unjudged      annotations.Subject
		count         float64
	}{
		"drawn on an EEG":           {"F4-M1", "", "", 0},
		"drawn on no channel":       {"", "", "", 0},
		"drawn on a leg":            {"Left leg", "", "", 1},
		"detected on their channel": {"C4-M1", string(quality.Movement), "", 0},
		"detected on another":       {"F4-M1", string(quality.Movement), "", 1},
		"every EEG lost":            {"F4-M1", string(quality.Flat), annotations.OfEEG, 0},
	} {
		artifact := mark(annotations.Artifact, 699, 5)
		artifact.Channel = c.channel
		artifact.Kind = annotations.Kind(c.kind)
		artifact.Unjudged = c.unjudged
		t.Run(what, func(t *testing.T) {
			expect(t, report.Summarise(staged(spindle, artifact), report.Options{}), map[string]float64{"spindles.count": c.count})
		})
	}
	if s := report.Summarise(
		staged(spindle),
		report.Options{},
	).Spindles; s.SlowDensity != 0 ||
		!(math.Abs(float64(s.FastDensity)-1.0/45) < 1e-9) {
		t.Errorf("a spindle of 13 Hz is not fast: %+v", s)
	}
	expect(t, report.Summarise(staged(mark(annotations.Spindle, 700, 1)), report.Options{}), map[string]float64{
		"spindles.slow_density": null, "spindles.fast_density": null,
	})
}

func TestSpindlesInTheTroughsSuggestAnInvertedEEG(t *testing.T) {
	for degrees, raised := range map[float64]bool{-35: false, 100: false, 145: true} {
		eeg, spindles := coupled(degrees)
		signals := signalsOf(t, 50, channels{"C4-M1": eeg})
		checks := report.Summarise(staged(spindles...), report.Options{Signals: signals}).Checks
		if slices.ContainsFunc(checks, func(c report.Check) bool { return c.ID == "polarity" }) != raised {
			t.Errorf("%g°: %v", degrees, checks)
		}
	}
}

func TestAnExportTellsEachSpindlesPhase(t *testing.T) {
	eeg, spindles := coupled(250)
	r, err := recording.Open(apptest.File(t, "made.edf", madeEDF(t, 32, channels{"C4-M1": eeg})), recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	all, err := report.ContextOf(t.Context(), staged(spindles[0], spindles[1]), r, report.Options{})
	inWave, alone := all.Of(spindles[0]), all.Of(spindles[1])
	if err != nil || math.Abs(inWave.Phase.Value-250) > 8 || !*inWave.InSlowWave || *alone.InSlowWave {
		t.Errorf("%+v, %+v, %v", inWave, alone, err)
	}
}

func TestASpindleThatStatesNothingIsMeasuredOnTheSignal(t *testing.T) {
	eeg, spindles := coupled(0)
	spindles[1].Frequency = annotations.Measure{}
	pastTheEnd := mark(annotations.Spindle, 5399.5, 1)
	s := report.Summarise(
		unstaged(mark(annotations.N2.Type(), 0, 5400), spindles[1], mark(annotations.Spindle, 900, 0), pastTheEnd),
		report.Options{Signals: signalsOf(t, 50, channels{"C4-M1": eeg})},
	).Spindles
	if !(math.Abs(float64(s.Frequency)-13) < 0.3) || !(s.Amplitude > 25 && s.Amplitude < 45) || s.Count-s.Unmeasured != 1 {
		t.Errorf("%+v", s)
	}
}

func TestTheSlowestEEGThatHasFiguresIsAt32Hz(t *testing.T) {
	eeg, spindles := coupled(0)
	for rate, has := range map[int]bool{32: true, 31: false} {
		s := report.Summarise(staged(spindles[0]), report.Options{Signals: signalsOf(t, rate, channels{"C4-M1": eeg})})
		if s.Coupling.Share.Known() != has || (s.Power != nil) != has || (count.Summary(s).MainEEG() != "") != has {
			t.Errorf("at %d Hz: %v, %v", rate, s.Coupling, s.Reasons)
		}
	}
}
