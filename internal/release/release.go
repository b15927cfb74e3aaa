// Package release says which Huso this is.
package release

import (
	"runtime/debug"
	"strings"
)

// Version is set by the linker in a release.
var Version = ""

// Name returns the release, or "development" outside one.
func Name() string {
	if Version != "" {
		return Version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "development"
}
