package viewer

import (
	"math"
	"testing"

	"huso/internal/testkit/publicdata"
	"huso/recording"
)

func TestTheRulerReadsARhythmThatRidesOnALargerDrift(t *testing.T) {
	const rate = 200
	x := make([]float64, 4*rate)
	for i := range x {
		angle := 2 * math.Pi * float64(i) / rate
		x[i] = 40*math.Sin(0.4*angle) + 15*math.Sin(10*angle) + 11*math.Sin(27*angle)
	}
	if hz := rhythmOf(x, rate); math.Abs(hz-10) > 0.1 {
		t.Errorf("read %.2f Hz, want 10", hz)
	}
}

func TestTheRulerReadsARealAlphaBurst(t *testing.T) {
	r, err := recording.Open(publicdata.Path(t, "psg/Female57yrs_APSG.edf"), recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	occipital, err := r.Signal("O2-M1")
	if err != nil {
		t.Fatal(err)
	}
	for _, seconds := range [][2]float64{{561, 562}, {561, 563.5}, {560, 565}, {562, 567}, {564, 565}} {
		span := recording.Span{Start: recording.Seconds(seconds[0]), End: recording.Seconds(seconds[1])}
		if got, err := (Lane{Source: occipital}).Measure(span); err != nil || got.Frequency < 8 || got.Frequency > 12 {
			t.Errorf("%v: %v, %v", span, got, err)
		}
	}
}
