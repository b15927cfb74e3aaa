package recording

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// deviceTexts gives each text's start, rate, roles and number of warnings.
var deviceTexts = map[string]string{
	"%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n0, 21.9, -2, 23:00:00.000\n1, 16.5, -1, 23:00:00.030\n": "1985-01-01 23:00:00 250 [eeg eeg] 0",

	"%OpenBCI Raw EXG Data\n%Sample Rate = 125 Hz\nSample Index, EXG Channel 0, Accel Channel 0, Timestamp (Formatted)\n" +
		"0.0, 5, 0.1, 2024-03-01 23:00:00.000\n": "2024-03-01 23:00:00 125 [eeg] 0",

	"Signal Type: SPO2_Type\nSample Rate: 4\nUnit: %\n\nData:\n" +
		"01.03.2024 23:00:00,000; 95\n01.03.2024 23:00:00,250; 95\n": "2024-03-01 23:00:00 4 [spo2] 0",

	"Время,Уровень кислорода,Частота пульса\n23:00:00 01/03/2024,96,60\n23:00:04 01/03/2024,96,60\n": "2024-03-01 23:00:00 0.25 [spo2 pulse] 1",

	"Date,Time,SpO2(%),PR(bpm)\n3/1/2024,23:59:59,96,60\n3/2/2024,00:00:00,96,60\n": "2024-03-01 23:59:59 1 [spo2 pulse] 0",
	"Date,Time,SpO2(%)\n3/1/2024,11:59:59 PM,96\n4/1/2024,12:00:00 AM,96\n":         "2024-01-03 23:59:59 1 [spo2] 0",
	"# Sampling rate: 200 Hz\nC3\n1\n2\n":                                           "0001-01-01 00:00:00 200 [eeg] 0",
}

func TestDevicesTextsOpenWithoutBeingToldTheirRate(t *testing.T) {
	for text, want := range deviceTexts {
		r, err := openBytes(t, "night.txt", []byte(text), Options{})
		if err != nil {
			t.Fatal(text, err)
		}
		if got := fmt.Sprintf("%s %g %v %d", r.Start.Format(time.DateTime), r.Channels[0].Rate, rolesOf(r), len(r.Warnings)); got != want {
			t.Errorf("%q gives %s", text, got)
		}
	}
}

func rolesOf(r *Recording) (roles []Role) {
	for _, c := range r.Channels {
		roles = append(roles, c.Role)
	}
	return roles
}

func TestAClockInMillisecondsGivesTheTrueRate(t *testing.T) {
	for _, rate := range []int{128, 220, 250, 256, 512} {
		var text strings.Builder
		text.WriteString("TimeStamp,RAW_TP9,Elements\n")
		for i := range 4 * rate {
			stamp := time.Date(2024, 3, 1, 23, 0, 0, 0, time.UTC).Add(Time(int64(i), float64(rate))).Format("2006-01-02 15:04:05.000")
			fmt.Fprintf(&text, "%s,800,\n", stamp)
			if i%100 == 50 {
				fmt.Fprintf(&text, "%s,,/muse/elements/blink\n", stamp)
			}
		}
		r, err := openBytes(t, "headband.csv", []byte(text.String()), Options{})
		if err != nil || r.Channels[0].Rate != float64(rate) || r.Duration != 4*time.Second || len(r.Runs) != 1 {
			t.Errorf("%d Hz: %+v, %v", rate, r, err)
		}
	}
}
