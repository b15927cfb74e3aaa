// Package analysis holds what every detector shares: findings, settings, and
// the walk through a signal in overlapping blocks. Its sub-packages take
// signals in and give findings out; they know no files and no window.
package analysis

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"huso/recording"
)

// Event is one finding.
type Event struct {
	recording.Span
	Confidence float64 // from 0 to 1
	Frequency  float64 // Hz; 0 if not measured
	Amplitude  float64 // µV peak to peak; 0 if not measured
}

// Setting is one named parameter of a method, bound to the field that holds it.
type Setting struct {
	Key      string
	Label    string
	Value    *float64
	Min, Max float64
}

// Apply writes values into the settings that they name.
func Apply(settings []Setting, values map[string]float64) error {
	for key, value := range values {
		var keys []string
		found := false
		for _, s := range settings {
			keys = append(keys, s.Key)
			if s.Key != key {
				continue
			}
			if !(value >= s.Min && value <= s.Max) {
				return fmt.Errorf("%s must be from %g to %g, not %s", key, s.Min, s.Max, strconv.FormatFloat(value, 'g', -1, 64))
			}
			*s.Value, found = value, true
		}
		if !found {
			return fmt.Errorf("no setting %q; this method has: %s", key, strings.Join(keys, ", "))
		}
	}
	return nil
}

type progressKey struct{}

// WithProgress returns a context whose work reports its share done, from 0 to 1.
// report may be called from several goroutines.
func WithProgress(ctx context.Context, report func(done float64)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

// Report tells whoever listens to ctx how much is done.
func Report(ctx context.Context, done float64) {
	if report, ok := ctx.Value(progressKey{}).(func(float64)); ok {
		report(done)
	}
}

// Part returns a context for step i of n equal steps.
func Part(ctx context.Context, i, n int) context.Context {
	return WithProgress(ctx, func(done float64) { Report(ctx, (float64(i)+done)/float64(n)) })
}

// Days is the length from which a recording is analysed to spare memory, and not time.
const Days = 36 * time.Hour
