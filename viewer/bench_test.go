package viewer

import (
	"image"
	"testing"
	"time"

	"huso/internal/testkit/publicdata"
	"huso/recording"
)

// BenchmarkPage reads, filters and draws a new 30 s page of all 19 channels at 1920x1080.
func BenchmarkPage(b *testing.B) {
	for _, name := range []string{"psg8.edf", "psg80.edf"} {
		b.Run(name, func(b *testing.B) {
			r, err := recording.Open(publicdata.Night(b, name), recording.Options{})
			if err != nil {
				b.Fatal(err)
			}
			defer r.Close()
			page := Page{Lanes: Montages(r)[1].Lanes(r)}
			renderer := NewRenderer(Fonts{})
			for b.Loop() {
				page.Span.Start = (page.Span.Start + 37*30*time.Second) % r.Duration
				page.Span.End = page.Span.Start + 30*time.Second
				if _, err := renderer.Draw(page, &Light, image.Pt(1920, 1080), 1); err != nil || len(page.Lanes) != len(r.Channels) {
					b.Fatal(err, len(page.Lanes))
				}
			}
		})
	}
}
