package recording_test

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"huso/recording"
)

// A recording is read a range at a time. A derivation is named like a channel.
func ExampleOpen() {
	folder, _ := os.MkdirTemp("", "example")
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "night.csv")
	_ = os.WriteFile(path, []byte("C4,M1\n12,2\n15,1\n9,3\n4,4\n"), 0o644)

	r, err := recording.Open(path, recording.Options{Rate: 2}) // only text needs to be told its rate
	if err != nil {
		fmt.Println(err)
		return
	}
	defer r.Close()
	eeg, err := r.Signal("C4-M1")
	if err != nil {
		fmt.Println(err)
		return
	}
	samples, _, err := eeg.Samples(nil, recording.Span{Start: time.Second / 2, End: 2 * time.Second})
	fmt.Println(r.Duration, eeg.Role, eeg.Unit, samples, err)
	// Output: 2s eeg µV [14 6 0] <nil>
}
