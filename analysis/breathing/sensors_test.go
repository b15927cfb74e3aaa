package breathing

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/waveform"
)

func TestEachKindHasItsSensorInAnyOrder(t *testing.T) {
	pressure := breaths(t, "Nasal Pressure", dip{200, 20, 0.03}, dip{400, 20, 0.02})
	thermal := breaths(
		t,
		"Thermistor",
		dip{200, 20, 0.5},
		dip{400, 20, 0.05},
	)
	for _, flows := range [][]*Track{{pressure, thermal}, {thermal, pressure}} {
		night := NewNight(flows, nil)
		night.Falls = []Fall{fall(215, 240, 4)}
		events := night.Score(DefaultOptions())
		expectKinds(t, flows[0].Name, events, Hypopnea, Apnea)
		if len(events) == 2 && (events[0].Sensor != pressure.Name || events[1].Sensor != thermal.Name) {
			t.Errorf("%+v", events)
		}
	}
}

func TestNasalPressureAloneMustFallFurtherForAnApnea(t *testing.T) {
	for share, want := range map[float64]int{0.08: 0, 0.04: 1} {
		events := NewNight([]*Track{breaths(t, "Nasal Pressure", dip{200, 20, share})}, nil).Score(DefaultOptions())
		if len(events) != want {
			t.Errorf("%g: %+v", share, events)
		}
	}
}

func TestASlippedThermistorIsNoApnea(t *testing.T) {
	flows := []*Track{breaths(t, "Thermistor", dip{200, 20, 0.02}), breaths(t, "Nasal Pressure")}
	expectKinds(t, "pressure goes on", NewNight(flows, nil).Score(DefaultOptions()))
}

func TestAnotherSensorAndThenTheBeltsStandIn(t *testing.T) {
	lost, apnea := dip{250, 350, 0}, dip{400, 20, 0.02}
	inverted := waveform.Sine(0.25, -3, 600, madeRate)
	floats.Scale(0.02, inverted[4000:4200])
	for sensor, night := range map[string]Night{
		"Nasal Pressure":  NewNight([]*Track{breaths(t, "Thermistor", lost), breaths(t, "Nasal Pressure", apnea)}, nil),
		"Chest + Abdomen": NewNight([]*Track{breaths(t, "Thermistor", lost)}, []*Track{breaths(t, "Chest", apnea), measured(t, "Abdomen", inverted)}),
	} {
		events := night.Score(DefaultOptions())
		said, err := night.Account()
		if len(events) != 1 || events[0].Sensor != sensor || len(night.Unjudged()) > 0 || err != nil || len(said) != 1 ||
			!strings.Contains(said[0], sensor+`" stands in`) {
			t.Errorf("%s: %+v, %q, %v", sensor, events, said, err)
		}
	}
}

func TestTimeWithoutASensorIsNamed(t *testing.T) {
	noisy := waveform.Sine(0.25, 100, 600, madeRate)
	copy(noisy[2000:], waveform.Noise(1, 40, 200, madeRate))
	for what, track := range map[string]*Track{"faint": breaths(t, "Flow", dip{200, 200, 0.01}), "noise": measured(t, "Flow", noisy)} {
		night := NewNight([]*Track{track}, nil)
		said, err := night.Account()
		lost := night.Unjudged()
		if len(lost) != 1 || !near(lost[0].Start.Seconds(), 200, 15) || !near(lost[0].End.Seconds(), 400, 15) || err != nil ||
			!strings.Contains(said[0], "left unjudged") {
			t.Errorf("%s: %v, %q, %v", what, lost, said, err)
		}
	}
	if _, err := NewNight([]*Track{measured(t, "Flow", waveform.Noise(1, 40, 600, madeRate))}, nil).Account(); err == nil {
		t.Error("noise alone was scored")
	}
}
