package layout

import (
	"testing"

	"huso/annotations/formats"
	"huso/app/internal/number"
	"huso/app/report/internal/count"
)

func TestAnIndexIsBandedAsItIsPrinted(t *testing.T) {
	for index, want := range map[number.Figure]int{4.94: 0, 4.96: 1, 14.9: 1, 15: 2, 29.9: 2, 30: 3} {
		if band, _ := (Report{count.Summarise(formats.File{}, count.Options{})}).bandOf(index); band != want {
			t.Errorf("%v is in band %d", index, band)
		}
	}
}
