// Package video shows a study's video in mpv, in step with the page.
package video

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Clip is a video file, and when it starts from the recording's first sample.
type Clip struct {
	Path  string
	Start time.Duration
}

// Extensions are those of the files that are looked for.
var Extensions = []string{".mkv", ".mp4", ".avi", ".mov", ".webm", ".ogv", ".wmv", ".y4m"}

// The EDF+ convention, as in NAME_09-OCT-2026_22h05m30.5s.
var dated = regexp.MustCompile(`(?i)^_(\d\d-[a-z]{3}-\d{4})_(\d\dh\d\dm\d\d(?:\.\d+)?s)$`)

// Beside returns the clips whose names go with a recording's and say when they start, in order.
func Beside(recordingPath string, start time.Time) (clips []Clip) {
	folder, name := filepath.Split(recordingPath)
	name = strings.TrimSuffix(name, filepath.Ext(name))
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed offers nothing
	for _, entry := range entries {
		extension := filepath.Ext(entry.Name())
		rest, own := strings.CutPrefix(strings.TrimSuffix(entry.Name(), extension), name)
		parts := dated.FindStringSubmatch(rest)
		if !own || parts == nil || start.IsZero() || !slices.Contains(Extensions, strings.ToLower(extension)) {
			continue
		}
		day, dayErr := time.ParseInLocation("02-Jan-2006", parts[1], start.Location())
		clock, clockErr := time.ParseDuration(strings.ToLower(parts[2]))
		if dayErr == nil && clockErr == nil {
			clips = append(clips, Clip{filepath.Join(folder, entry.Name()), day.Add(clock).Sub(start)})
		}
	}
	slices.SortFunc(clips, func(a, b Clip) int { return cmp.Compare(a.Start, b.Start) })
	return clips
}
