package recording

import "time"

// FromBeats returns a recording whose one ECG is known only by its beats, which must be sorted.
func FromBeats(path string, beats []time.Duration) *Recording {
	seconds := int64(beats[len(beats)-1]/time.Second) + 1
	r := &Recording{
		Path: path, Files: []string{path}, Format: "beats", beats: beats, source: columns{make([]float64, seconds)},
		Channels: []Channel{{Label: "ECG", Rate: 1, Samples: seconds, Role: ECG}},
	}
	_ = r.setSamples(seconds, 1) // a scoring's times are within the limits
	return r
}
