package recording

import (
	"fmt"
	"testing"
	"time"
)

const oximeterSample = "Time,Oxygen Level,Pulse Rate\n\"11:59:56PM Jan 1, 2020\",96,60\n\"12:00:00AM Jan 2, 2020\",--,60\n" +
	"\"12:00:04AM Jan 2, 2020\",94,60\n\"12:00:12AM Jan 2, 2020\",93,60\n"

func TestAnOximetersClockGivesTheRateTheStartAndTheGaps(t *testing.T) {
	for _, text := range []string{
		oximeterSample,
		"Date;Time;SpO2 (%);PR\n01.01.2020;23:59:56;96;60\n02.01.2020;00:00:00;;60\n02.01.2020;00:00:04;94,0;60\n02.01.2020;00:00:12;93;60\n",
	} {
		r, err := openBytes(t, "ring.csv", []byte(text), Options{Rate: 1})
		if err != nil {
			t.Fatal(err)
		}
		values := make([]float64, 5)
		_ = r.Read(values, 0, 0)
		c := r.Channels[0]
		got := fmt.Sprint(r.Start.Format(time.DateTime), " ", c.Rate, " ", c.Role, c.Unit, values, len(r.Warnings))
		if got != "2020-01-01 23:59:56 0.25 spo2%[96 NaN 94 NaN 93] 1" {
			t.Error(got)
		}
	}
}

func TestAScoringWithClockTimesIsNoRecording(t *testing.T) {
	if _, err := openBytes(t, "a.csv", []byte("Time,Event,Duration,SpO2\n23:00:00,Apnea,12,91\n"), Options{Rate: 1}); err == nil {
		t.Error("it opened")
	}
}

func FuzzClocked(f *testing.F) {
	f.Add([]byte(oximeterSample))
	f.Fuzz(func(t *testing.T, data []byte) {
		if r, err := openBytes(t, "ring.csv", data, Options{}); err == nil && len(r.Channels) > 0 {
			if err := r.Read(make([]float64, 64), 0, 0); err != nil || r.Duration > MaxDuration {
				t.Fatal(r.Duration, err)
			}
		}
	})
}
