package scoringfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"huso/annotations/store"
)

const tagLength = 8

// SparePath returns the usual name of a recording's scoring file in the data folder.
func SparePath(folder, recordingPath string, id Identity) string {
	tag := id.Former[len(id.Former)-tagLength:]
	return filepath.Join(folder, filepath.Base(recordingPath)+"-"+tag+store.Extension)
}

// FreePath returns path, or a numbered name beside it if that is taken.
func FreePath(path string) string {
	free := path
	for n := 2; ; n++ {
		if _, err := os.Lstat(free); err != nil {
			return free
		}
		free = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, store.Extension), n, store.Extension)
	}
}

var spareEnding = regexp.MustCompile(`^[0-9a-f]{8}(-\d+)?\.huso$`)

// spares lists the data folder's files for recordings of this name, the latest first. The tag
// in a name is no sure guide, since it changes with an EDF's annotations.
func (p Places) spares() (paths []string) {
	folder, name := filepath.Split(p.Spare)
	prefix := name[:len(name)-tagLength-len(store.Extension)]
	entries, _ := os.ReadDir(folder) // there may be none yet
	changed := map[string]time.Time{}
	for _, entry := range entries {
		ending, found := strings.CutPrefix(entry.Name(), prefix)
		if !found || !spareEnding.MatchString(ending) {
			continue
		}
		path := filepath.Join(folder, entry.Name())
		if info, err := entry.Info(); err == nil {
			paths, changed[path] = append(paths, path), info.ModTime()
		}
	}
	slices.SortFunc(paths, func(a, b string) int { return changed[b].Compare(changed[a]) })
	return paths
}

// bearsOwnTag reports whether a file that cannot be read is likely to be this recording's.
func (p Places) bearsOwnTag(path string) bool {
	return strings.HasPrefix(path, strings.TrimSuffix(p.Spare, store.Extension))
}

// IsLasting reports whether a failure to write says that the place cannot be written at all.
// A full disk, a lock or a network's hiccup passes, and is no reason to move a study.
func IsLasting(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, fs.ErrNotExist) ||
		errors.Is(err, syscall.EROFS) || errors.Is(err, syscall.ENAMETOOLONG)
}
