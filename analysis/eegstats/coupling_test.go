package eegstats

import (
	"math"
	"testing"

	"huso/internal/testkit/waveform"
	"huso/recording"
)

func TestASpindlesPeakIsPlacedInItsSlowWave(t *testing.T) {
	for degrees, height := range map[float64]float64{0: 100, 90: 100, 180: 100, 320: 100, 45: 50} {
		// The slow wave of 1 Hz peaks a quarter of a second after each whole one.
		at := 10.25 + degrees/360
		x := waveform.Add(waveform.Sine(1, height/2, 20, 100), waveform.Burst(13, 20, 0.6, 100), at-0.3, 100)
		span := recording.Span{Start: recording.Seconds(at - 0.4), End: recording.Seconds(at + 0.4)}
		peaks, err := Peaks(t.Context(), recording.FromSamples("C4", recording.EEG, 100, x), []recording.Span{span})
		if err != nil || peaks[0] == nil {
			t.Fatal(peaks, err)
		}
		off := math.Remainder(peaks[0].Phase*180/math.Pi-degrees, 360)
		if math.Abs(off) > 10 || peaks[0].InSlowWave != (height > 75) {
			t.Errorf("at %g° in %g µV: %+v", degrees, height, peaks[0])
		}
	}
}

func TestTheMeanVectorGoesRoundTheCircle(t *testing.T) {
	degrees, length := MeanVector([]float64{math.Pi / 6, -math.Pi / 2})
	if math.Abs(degrees-330) > 1e-9 || math.Abs(length-0.5) > 1e-9 {
		t.Error(degrees, length)
	}
}
