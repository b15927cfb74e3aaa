// Package classify cross-validates and applies classifiers of signal segments that are kept in folders.
package classify

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/analysis/segments"
	"huso/app"
	"huso/recording"
)

// Class is some folders under one name.
type Class struct {
	Name    string
	Folders []string
}

// ParseClasses reads a list such as normal=Z,O;ictal=S. With none, each folder in dir is a class.
func ParseClasses(spec, dir string) (classes []Class, _ error) {
	if spec == "" {
		entries, _ := os.ReadDir(dir) // an unreadable folder has no classes, which is told below
		for _, entry := range entries {
			if entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
				classes = append(classes, Class{entry.Name(), []string{entry.Name()}})
			}
		}
	}
	var used []string
	for part := range strings.FieldsFuncSeq(spec, func(r rune) bool { return r == ';' }) {
		name, folders, found := strings.Cut(part, "=")
		class := Class{Name: strings.TrimSpace(name)}
		for folder := range strings.SplitSeq(folders, ",") {
			folder = strings.TrimSpace(folder)
			if !found || folder == "" || slices.Contains(used, folder) {
				return nil, fmt.Errorf("%q is not NAME=FOLDER,FOLDER, or names a folder twice", part)
			}
			class.Folders = append(class.Folders, folder)
			used = append(used, folder)
		}
		classes = append(classes, class)
	}
	if len(classes) < 2 {
		return nil, fmt.Errorf("at least two classes are needed, as folders of segments in %s", dir)
	}
	return classes, nil
}

// Set is segments of one length, as maps.
type Set struct {
	learn.Data
	Classes []string
	Paths   []string
	Length  int     // samples
	Rate    float64 // 0 if the files do not say
}

// Load reads each file's first channel. A text file needs no rate: maps are drawn in samples.
func Load(ctx context.Context, dir string, classes []Class, signals recording.Options, o segments.Options) (s Set, err error) {
	for k, class := range classes {
		s.Classes = append(s.Classes, class.Name)
		for _, folder := range class.Folders {
			entries, err := os.ReadDir(filepath.Join(dir, folder))
			if err != nil {
				return s, err
			}
			for _, entry := range entries {
				if name := entry.Name(); !entry.IsDir() && !strings.HasPrefix(name, ".") && name != "Thumbs.db" && name != "desktop.ini" {
					s.Paths = append(s.Paths, filepath.Join(dir, folder, name))
					s.Y = append(s.Y, k)
				}
			}
		}
		if s.Count(k) == 0 {
			return s, fmt.Errorf("the class %q has no segments", class.Name)
		}
	}
	lengths := make([]int, len(s.Paths))
	rates := make([]float64, len(s.Paths))
	s.X, err = analysis.Each(ctx, len(s.Paths), func(_ context.Context, i int) ([]float64, error) {
		x, rate, err := readSegment(s.Paths[i], signals)
		lengths[i], rates[i] = len(x), rate
		if err != nil {
			return nil, err
		}
		return o.MapOf(x), nil
	})
	if err != nil {
		return s, err
	}
	counts := map[int]int{}
	for _, length := range lengths {
		counts[length]++
	}
	s.Rate = rates[0]
	s.Length = slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b int) int { return counts[a] - counts[b] })
	for i, length := range lengths {
		if length != s.Length || rates[i] != s.Rate {
			return s, fmt.Errorf(
				"%s has %d samples where the others have %d, or another rate: segments must be of equal length",
				s.Paths[i],
				length,
				s.Length,
			)
		}
	}
	return s, nil
}

func readSegment(path string, signals recording.Options) (x []float64, rate float64, _ error) {
	stated := signals.Rate > 0
	if !stated {
		signals.Rate = 100
	}
	r, err := app.OpenRecording(path, signals)
	if err != nil {
		return nil, 0, err
	}
	defer r.Close()
	const most = 1 << 22
	if samples := r.Channels[0].Samples; samples < segments.Window || samples > most {
		return nil, 0, fmt.Errorf("%s has %d samples; a segment has from %d to %d", path, samples, segments.Window, most)
	}
	x, _, err = r.Channel(0).Samples(nil, r.Runs[0])
	series.Bridge(x)
	if stated || r.Format != "text" {
		rate = r.Channels[0].Rate
	}
	return x, rate, err
}
