package analysis

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"huso/recording"
)

// EverySecond returns a slow signal's value at each whole second from the first sample.
func EverySecond(ctx context.Context, s recording.Signal) ([]float64, error) {
	var values, buffer []float64
	for _, core := range Cores([]recording.Span{{End: s.Duration}}, time.Hour) {
		x, first, err := s.Samples(buffer, core.Widen(recording.Time(1, s.Rate)))
		buffer = x
		if err != nil || ctx.Err() != nil {
			return nil, fmt.Errorf("%s: %w", s.Name, cmp.Or(err, ctx.Err()))
		}
		for t := core.Start; t < core.End; t += time.Second {
			values = append(values, x[max(0, recording.Index(t+time.Millisecond, s.Rate)-1-first)])
		}
	}
	return values, nil
}
