// Package made writes made-up recordings for tests.
package made

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"time"

	"huso/recording"
)

// Channel is a signal to write. Its values lie within ± Range.
type Channel struct {
	Label, Unit string
	Rate        int
	Range       float64
	X           []float64
}

// Start is when every made-up recording starts.
var Start = time.Date(2020, 1, 1, 23, 0, 0, 0, time.UTC)

// EDF writes a recording into a new temporary folder, and returns its path. It is as long as its first channel.
func EDF(t testing.TB, channels ...Channel) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "made.edf")
	if err := Write(path, channels...); err != nil {
		t.Fatal(err)
	}
	return path
}

// Write writes a recording.
func Write(path string, channels ...Channel) error {
	file := recording.EDFPlus{
		Start: Start, Record: time.Second, Records: len(channels[0].X) / channels[0].Rate,
		Fill: func(second int, out [][]float64) {
			for i, c := range channels {
				copy(out[i], c.X[second*c.Rate:])
			}
		},
	}
	for _, c := range channels {
		file.Signals = append(file.Signals, recording.EDFSignal{Label: c.Label, Unit: c.Unit, Range: c.Range, Samples: c.Rate})
	}
	var data bytes.Buffer
	if err := file.Write(&data); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o644)
}

// Electrical returns a channel in µV.
func Electrical(label string, rate int, x []float64) Channel {
	return Channel{Label: label, Unit: "uV", Rate: rate, Range: 1000, X: x}
}
