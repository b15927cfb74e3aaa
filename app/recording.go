package app

import (
	"fmt"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/recording"
)

// OpenRecording opens a file that must hold signals.
func OpenRecording(path string, options recording.Options) (*recording.Recording, error) {
	r, err := recording.Open(path, options)
	if err == nil && len(r.Channels) == 0 {
		_ = r.Close()
		return nil, fmt.Errorf("%s: it holds annotations and no signals: open its recording, and import this file as a scoring", path)
	}
	return r, err
}

// OpenSignalsOrBeats is OpenRecording, but where beats will do it also takes a scoring that holds heartbeats.
func OpenSignalsOrBeats(path string, options recording.Options, beatsWillDo bool) (*recording.Recording, error) {
	r, err := OpenRecording(path, options)
	if err == nil || !beatsWillDo {
		return r, err
	}
	file, _ := formats.Read(path, formats.Options{}) // if it is no scoring either, the first error is the one to tell
	var beats []time.Duration
	for _, m := range annotations.OfTypes(annotations.Filter{}.Apply(file.Marks), annotations.Heartbeat) {
		beats = append(beats, max(0, m.Onset))
	}
	if len(beats) == 0 {
		return nil, err
	}
	return recording.FromBeats(path, beats), nil
}
