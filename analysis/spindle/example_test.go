package spindle_test

import (
	"context"
	"fmt"
	"math"

	"huso/analysis/spindle"
	"huso/recording"
)

// oneSpindle is a minute of EEG with a spindle of 13 Hz at 30 s.
func oneSpindle() recording.Signal {
	const rate = 200
	x := make([]float64, 60*rate)
	for i := range x {
		t := float64(i)/rate - 30
		x[i] = 25*math.Sin(2*math.Pi*1.5*t) + 30*math.Exp(-9*t*t)*math.Cos(2*math.Pi*13*t)
	}
	return recording.FromSamples("C4-M1", recording.EEG, rate, x)
}

// The wavelet method needs no model.
func ExampleByWavelet() {
	events, _, err := spindle.ByWavelet(context.Background(), oneSpindle(), nil, spindle.DefaultWaveletOptions())
	if err != nil {
		fmt.Println(err)
	}
	for _, e := range events {
		fmt.Printf("around %.0f s: %.0f Hz\n", e.Middle().Seconds(), e.Frequency)
	}
	// Output: around 30 s: 13 Hz
}

// A description explains a stretch as Morlet atoms.
func ExampleDescriber() {
	span := recording.Span{Start: recording.Seconds(29.6), End: recording.Seconds(30.4)}
	d, err := new(spindle.Describer).Describe(oneSpindle(), span, 1, spindle.DefaultMorletOptions())
	if err != nil {
		fmt.Println(err)
	}
	for _, zone := range d.Zones {
		atom := zone.Atoms[0]
		fmt.Printf("%.0f Hz, β = %.0f/s\n", atom.Frequency, atom.Beta)
	}
	// Output: 13 Hz, β = 3/s
}
