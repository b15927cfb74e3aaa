// Package sandbox keeps tests away from the user's own settings and data.
package sandbox

import "testing"

// Home points the settings and data folders at temporary ones.
func Home(t testing.TB) {
	t.Helper()
	dir := t.TempDir()
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "AppData"} {
		t.Setenv(name, dir)
	}
	t.Setenv("LC_ALL", "C")
	t.Setenv("LANGUAGE", "en")
}
