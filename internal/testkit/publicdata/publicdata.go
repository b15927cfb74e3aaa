// Package publicdata finds the public recordings that tests read.
package publicdata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns a file or folder under HUSO_DATA. The test is skipped when the
// variable is unset, and fails when it is set and the file is missing.
func Path(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("HUSO_DATA")
	if root == "" {
		t.Skipf("HUSO_DATA is not set: this test needs the public file %s", name)
	}
	path := filepath.Join(root, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("HUSO_DATA lacks %s: %v", name, err)
	}
	return path
}

// Copy puts a public file in a writable temporary folder and returns its path there.
func Copy(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), filepath.Base(name))
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// Night returns a long recording in the folder HUSO_NIGHTS, for benchmarks.
func Night(b *testing.B, name string) string {
	b.Helper()
	if os.Getenv("HUSO_NIGHTS") == "" {
		b.Skipf("HUSO_NIGHTS is not set: this benchmark needs %s; see docs/performance.md", name)
	}
	return filepath.Join(os.Getenv("HUSO_NIGHTS"), name)
}
