package inspect

import (
	"testing"
	"time"

	"huso/analysis/dsp/tfmap"
	"huso/analysis/spindle"
	"huso/internal/testkit/publicdata"
	"huso/recording"
)

func BenchmarkInspector(b *testing.B) {
	r, err := recording.Open(publicdata.Night(b, "eeg8.edf"), recording.Options{})
	if err != nil {
		b.Fatal(err)
	}
	defer r.Close()
	b.Run("fit", func(b *testing.B) {
		for b.Loop() {
			_, err := FitMorlet(
				b.Context(),
				r.Channel(0),
				recording.Span{Start: time.Hour, End: time.Hour + 2*time.Second},
				spindle.DefaultMorletOptions(),
				nil,
			)
			if err != nil {
				b.Fatal(err)
			}
		}
	})
	for _, kind := range tfmap.Kinds {
		b.Run(string(kind), func(b *testing.B) {
			for b.Loop() {
				_, err := TimeFrequency(r.Channel(0), recording.Span{Start: time.Hour, End: time.Hour + 30*time.Second}, kind)
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
