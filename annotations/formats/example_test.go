package formats_test

import (
	"fmt"
	"os"
	"path/filepath"

	"huso/annotations/formats"
)

// Read recognises a scoring by its content, and warns of what it does not count.
func ExampleRead() {
	folder, _ := os.MkdirTemp("", "example")
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "events.csv")
	_ = os.WriteFile(path, []byte("Start;Duration;Event\n120;14,5;Apnea obstructiva\n300;20;Hypopnea\n400;12;Type 7\n"), 0o644)

	file, err := formats.Read(path, formats.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, m := range file.Marks {
		fmt.Println(m.Onset, m.Duration, m.Type)
	}
	fmt.Println(len(file.Warnings), "warning")
	// Output:
	// 2m0s 14.5s obstructive_apnea
	// 5m0s 20s hypopnea
	// 6m40s 12s Type 7
	// 1 warning
}
