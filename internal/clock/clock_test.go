package clock

import (
	"testing"
	"time"
)

func TestStampsAsLaboratoriesWriteThem(t *testing.T) {
	for text, want := range map[string]string{
		"28.01.2010 22:05:07,250": "2010-01-28 22:05:07.25", "2010-01-28T22:05:07+01:00": "2010-01-28 22:05:07",
		"28-ene-10 10:05:07 p. m.": "2010-01-28 22:05:07", "Jan 28, 2010 12:05 AM": "2010-01-28 00:05:00",
		"22:05:07 28/01/99": "1999-01-28 22:05:07",
	} {
		stamp, parsed := Parse(text)
		if at, exists := stamp.At(true); !parsed || !exists || at.Format("2006-01-02 15:04:05.999") != want {
			t.Errorf("%q: %v", text, at)
		}
	}
	for _, text := range []string{"", "12.5", "22:61:00", "Apnea: central"} {
		if _, parsed := Parse(text); parsed {
			t.Errorf("%q is a time", text)
		}
	}
}

func TestAStepCrossesMidnightInEitherOrderOfDayAndMonth(t *testing.T) {
	for _, pair := range [][2]string{
		{"23:59:50", "00:00:20"}, {"01/02/2020 23:59:50", "02/02/2020 00:00:20"}, {"02/01/2020 23:59:50", "02/02/2020 00:00:20"},
	} {
		earlier, _ := Parse(pair[0])
		later, _ := Parse(pair[1])
		if step := later.Since(earlier); step != 30*time.Second {
			t.Errorf("%q: %v", pair, step)
		}
	}
}
