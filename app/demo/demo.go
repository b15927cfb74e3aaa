package demo

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"time"

	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/app/prefs"
	"huso/internal/atomicfile"
	"huso/recording"
)

// The demo that the window opens.
const (
	DefaultHours = 8.0
	DefaultSeed  = 1
)

// CheckHours tells whether a night of this length can be made.
func CheckHours(hours float64) error {
	if !(hours > 0 && hours <= 100) {
		return fmt.Errorf("a demo lasts more than 0 and at most 100 hours, not %g", hours)
	}
	return nil
}

// Write generates a night as EDF+, with the stages that it was made from as annotations.
func Write(w io.Writer, hours float64, seed uint64) error { return Adult.Write(w, hours, seed) }

// Write generates a study of this kind. An MSLT has a length of its own.
func (k Kind) Write(w io.Writer, hours float64, seed uint64) error {
	if err := CheckHours(hours); err != nil {
		return err
	}
	p := newPlan(k, seed, max(1, int(math.Round(hours*3600/epochSeconds))))
	const epoch = epochSeconds * time.Second
	notes := append([]recording.Annotation{{Text: "Synthetic recording"}}, p.lights...)
	hour := 23
	if k == Naps {
		hour = 9
	}
	for _, stage := range annotations.Stages {
		for from, to := range series.Runs(len(p.stages), func(i int) bool { return p.stages[i] == stage }) {
			notes = append(notes, recording.Annotation{
				Onset: time.Duration(from) * epoch, Duration: time.Duration(to-from) * epoch, Text: "Sleep stage " + stage.String(),
			})
		}
	}
	return recording.EDFPlus{
		Start:     time.Date(2000, 1, 1, hour, 0, 0, 0, time.UTC),
		Equipment: recording.SyntheticEquipment,
		Signals: append(
			channels(),
			k.furtherChannels()...),
		Records:     len(p.stages),
		Record:      epoch,
		Annotations: notes,
		Fill:        newSynthesiser(p).fill,
	}.Write(w)
}

// Ensure returns a demo in the user's data folder, generating it the first time.
func Ensure(hours float64, seed uint64) (string, error) { return Adult.Ensure(hours, seed) }

// Ensure returns a demo of this kind.
func (k Kind) Ensure(hours float64, seed uint64) (string, error) {
	// The name changes with what the generator makes, so that an earlier demo and its scoring stay as they are.
	name := fmt.Sprintf("synthetic-%s.edf", k)
	if hours != DefaultHours || seed != DefaultSeed {
		name = fmt.Sprintf("synthetic-%s-%gh-%d.edf", k, hours, seed)
	}
	path := filepath.Join(prefs.DataDir(), name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return "", err
	}
	return path, atomicfile.Write(path, nil, func(w io.Writer) error { return k.Write(w, hours, seed) })
}
