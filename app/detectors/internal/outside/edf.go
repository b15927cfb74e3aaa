package outside

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"huso/analysis"
	"huso/recording"
)

// writeEDF writes some signals from the first sample on, with 0 in a gap, and with nothing about the patient or the date.
func writeEDF(ctx context.Context, path string, signals []recording.Signal) error {
	record, err := recordFor(signals)
	if err != nil {
		return err
	}
	edf := recording.EDFPlus{Record: record, Records: int((signals[0].Duration + record - 1) / record)}
	for i, s := range signals {
		highest, err := highestIn(ctx, s)
		if err != nil {
			return err
		}
		edf.Signals = append(edf.Signals, recording.EDFSignal{
			Label: labelOf(signals, i), Unit: plain(strings.ReplaceAll(s.Unit, "µ", "u"), 8),
			Range: roundedUp(highest), Samples: int(math.Round(s.Rate * record.Seconds())),
		})
	}
	var readErr error
	edf.Fill = func(at int, values [][]float64) {
		for i := 0; i < len(values) && readErr == nil; i++ {
			readErr = cmp.Or(ctx.Err(), signals[i].Read(values[i], int64(at)*int64(len(values[i]))))
			for k, v := range values[i] {
				if math.IsNaN(v) {
					values[i][k] = 0
				}
			}
		}
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	return errors.Join(edf.Write(buffered), buffered.Flush(), file.Close(), readErr)
}

// recordFor returns the shortest record that holds a whole number of each signal's samples.
func recordFor(signals []recording.Signal) (time.Duration, error) {
	for seconds := 1.0; seconds <= 300; seconds++ {
		if !slices.ContainsFunc(signals, func(s recording.Signal) bool {
			samples := s.Rate * seconds
			return s.Beats != nil || samples < 1 || math.Abs(samples-math.Round(samples)) > 1e-6*samples
		}) {
			return recording.Seconds(seconds), nil
		}
	}
	return 0, fmt.Errorf("channel %q has no samples at a rate that EDF can hold", signals[0].Name)
}

func highestIn(ctx context.Context, s recording.Signal) (float64, error) {
	highs, _, err := analysis.Blocks(ctx, s, analysis.Plan{Length: 10 * time.Minute}, func(_ *struct{}, b analysis.Block) (high float64) {
		for _, v := range b.X {
			high = max(high, math.Abs(v))
		}
		return high
	})
	return slices.Max(append(highs, 0)), err
}

// roundedUp returns a range that fits the eight characters of an EDF header.
func roundedUp(highest float64) float64 {
	const least, most = 0.001, 9e6
	if highest >= 1 {
		return min(most, math.Ceil(highest))
	}
	return max(least, math.Ceil(highest/least)/1000)
}

func plain(text string, longest int) string {
	text = strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, text)
	return strings.TrimSpace(text[:min(len(text), longest)])
}

// labelOf returns a signal's name as EDF can hold it, or its number if that would be an earlier one's.
func labelOf(signals []recording.Signal, i int) string {
	const longest = 16
	label := plain(signals[i].Name, longest)
	if slices.ContainsFunc(signals[:i], func(s recording.Signal) bool { return plain(s.Name, longest) == label }) {
		return fmt.Sprintf("#%d", i+1)
	}
	return label
}
