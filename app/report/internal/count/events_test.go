package count

import (
	"testing"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/recording"
)

func mark(t annotations.Type, onset, duration float64) annotations.Mark {
	return annotations.Mark{Type: t, Onset: recording.Seconds(onset), Duration: recording.Seconds(duration), State: annotations.Manual}
}

func TestAnEventBelongsToTheSleepThatItStartsOrElseEndsIn(t *testing.T) {
	var file formats.File
	for i, stage := range []annotations.Stage{annotations.Wake, annotations.N2, annotations.REM, annotations.Wake} {
		file.Marks = append(file.Marks, mark(stage.Type(), 30*float64(i), 30))
	}
	n := newNight(file, Options{})
	for _, c := range []struct {
		onset, duration float64
		want            annotations.Stage
	}{{10, 20, annotations.Wake}, {10, 50, annotations.N2}, {10, 80, annotations.REM}, {50, 20, annotations.N2}, {90, 0, annotations.Wake}} {
		if got := n.stageOf(new(mark(annotations.Hypopnea, c.onset, c.duration))); got != c.want {
			t.Errorf("%g s from %g s: %v", c.duration, c.onset, got)
		}
	}
}
