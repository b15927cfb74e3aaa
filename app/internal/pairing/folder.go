// Package pairing says which files of a folder are recordings, and which scorings belong to each.
package pairing

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations/formats"
	"huso/internal/i18n"
	"huso/internal/table"
	"huso/recording"
)

// Folder is one listing of a folder. It is safe for concurrent use.
type Folder struct {
	path       string
	recordings []string // names
	claims     map[string][]claim
	nights     map[string]multipart // of the first parts, by name
	single     bool                 // the folder holds one night
	folders    []fs.DirEntry
	strays     []string // fit no recording's name
	unread     []Unused // recordings, by their names, of formats that are not read
}

// multipart is a recording that is stored in several files.
type multipart struct {
	name       string // without a part's number
	laterParts []string
}

// claim is a file whose name goes with a recording's.
type claim struct {
	name  string
	doubt string // why it is not to be used; empty if it is
}

// Unused is a scoring that was left out, and why.
type Unused struct{ Path, Reason string }

func (u Unused) String() string {
	return fmt.Sprintf("%s is not used: %v", filepath.Base(u.Path), u.Reason)
}

// Reasons words each of some unused files.
func Reasons(unused []Unused) (warnings []string) {
	for _, u := range unused {
		warnings = append(warnings, u.String())
	}
	return warnings
}

var neverScorings = wordSet(".huso .lock .new .new-journal .huso-journal .done .pdf .png .svg .jpg .qrs .atr .md")

// RecipeName is the file in which a folder keeps its recipe, and ModelSuffix ends the names of its models.
const (
	RecipeName  = "recipe.huso.json"
	ModelSuffix = ".model.huso.json"
)

const largestScoring = 256 << 20

// List reads a folder once. With textRecordings, columns of samples count as recordings. The
// recordings named in known count whatever their extension.
func List(path string, textRecordings bool, known ...string) (*Folder, error) {
	entries, err := os.ReadDir(path)
	f := &Folder{path: path, claims: map[string][]claim{}, nights: map[string]multipart{}}
	var others []string
	for _, entry := range entries {
		name := entry.Name()
		extension := strings.ToLower(filepath.Ext(entry.Name()))
		format, isCompanion, named := recording.FormatNamedBy(name)
		mayHoldSignals := named && !isCompanion && (textRecordings || !format.NeedsRate)
		switch {
		case slices.Contains(known, name):
			f.recordings = append(f.recordings, name)
		case entry.IsDir() || entry.Type()&fs.ModeSymlink != 0 && isFolder(f.at(name)):
			f.folders = append(f.folders, entry)
		case name[0] == '.' || strings.HasPrefix(name, "~$") || name == RecipeName || strings.HasSuffix(name, ModelSuffix):
		case mayHoldSignals && (slowToOpen(f.at(name)) || !HoldsOnlyAScoring(f.at(name))):
			f.recordings = append(f.recordings, name)
		case recording.UnreadByName(name) != nil && (!isCompanion || !table.Exists(mainFile(f.at(name), format))):
			f.unread = append(f.unread, Unused{f.at(name), recording.UnreadByName(name).Error()})
		case !neverScorings[extension] && len(format.Companions) == 0:
			others = append(others, name)
		}
	}
	f.findParts()
	f.share(others)
	return f, err
}

// findParts notes the recordings whose names end in a part's number.
func (f *Folder) findParts() {
	later := map[string]bool{}
	for _, name := range f.recordings {
		if format, _, _ := recording.FormatNamedBy(
			name,
		); later[name] || !strings.ContainsAny(name, "0123456789") || format.NeedsRate ||
			slowToOpen(f.at(name)) {
			continue
		}
		r, err := recording.Open(f.at(name), recording.Options{})
		if err != nil {
			continue
		}
		n := multipart{name: r.NightName()}
		for _, path := range r.Parts()[min(1, len(r.Parts())):] {
			n.laterParts = append(n.laterParts, filepath.Base(path))
			later[filepath.Base(path)] = true
		}
		f.nights[filepath.Base(r.Path)] = n
		_ = r.Close() // only ever read
	}
}

func (f *Folder) at(name string) string { return filepath.Join(f.path, name) }

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Folders returns the folders within, and the links to folders.
func (f *Folder) Folders() []fs.DirEntry { return f.folders }

// FilesOf returns every file whose name goes with a recording's, without reading any.
func (f *Folder) FilesOf(name string) (paths []string) {
	for _, c := range f.claims[name] {
		paths = append(paths, f.at(c.name))
	}
	return paths
}

// Recordings returns the names of the folder's recordings, damaged ones too.
func (f *Folder) Recordings() []string { return f.recordings }

// share gives each file to the recording whose name fits it best.
func (f *Folder) share(files []string) {
	names := make([]recordingName, len(f.recordings))
	nightNames := make([]recordingName, len(f.recordings))
	nights := len(f.recordings)
	for i, name := range f.recordings {
		names[i] = newRecordingName(name)
		nightNames[i] = newRecordingName(cmp.Or(f.nights[name].name, name))
		nights -= len(f.nights[name].laterParts)
	}
	for _, file := range files {
		words := stemWords(file)
		var owners []string
		var best fit
		for i, name := range names {
			if now := max(name.fit(words), nightNames[i].fit(words)); now > best {
				best, owners = now, []string{f.recordings[i]}
			} else if now == best && now > 0 {
				owners = append(owners, f.recordings[i])
			}
		}
		c := claim{name: file}
		switch {
		case best == 0 && nights == 1:
			owners = f.recordings[:1]
			if !saysOnlyWhatItHolds(words) {
				c.doubt = fmt.Sprintf("its name does not go with %s", owners[0])
			}
		case best == 0:
			f.strays = append(f.strays, file)
		case best == otherNight:
			c.doubt = fmt.Sprintf("it names a night, and %s does not", owners[0])
		case len(owners) > 1:
			c.doubt = fmt.Sprintf("its name fits each of %s", strings.Join(owners, ", "))
		}
		for _, owner := range owners {
			f.claims[owner] = append(f.claims[owner], c)
		}
	}
	f.single = nights == 1
	for first, n := range f.nights {
		for _, later := range n.laterParts {
			for _, c := range f.claims[later] {
				f.claims[first] = append(f.claims[first], claim{c.name, fmt.Sprintf("it goes with %s, a later part of the night", later)})
			}
		}
	}
}

// ScoringsOf returns the scorings that belong to a recording. Those that only might, and files
// that go with it by name and cannot be read, are unused.
func (f *Folder) ScoringsOf(name string) (paths []string, unused []Unused) {
	for _, c := range f.claims[name] {
		path := f.at(c.name)
		file, err := readSmall(path)
		isScoring := err == nil && len(file.Marks) > 0 || formats.IsQuestion(err)
		switch {
		case isScoring && (c.doubt == "" || file.Format == "Domino" && f.single && isUnnumbered(c.name)):
			paths = append(paths, path)
		case isScoring:
			unused = append(unused, Unused{path, c.doubt})
		case err != nil && c.doubt == "":
			unused = append(unused, Unused{path, strings.TrimPrefix(err.Error(), path+": ")})
		}
	}
	return paths, unused
}

// isUnnumbered is true of the names that Domino gives its exports, which hold no patient's number.
func isUnnumbered(name string) bool {
	return !strings.ContainsAny(strings.ReplaceAll(strings.ToLower(name), "spo2", ""), "0123456789")
}

// Strays returns the scorings whose names go with none of the recordings, and the recordings that are passed over.
func (f *Folder) Strays() (unused []Unused) {
	unused = slices.Clone(f.unread)
	for _, name := range f.strays {
		file, err := readSmall(f.at(name))
		isScoring := err == nil && len(file.Marks) > 0 || formats.IsQuestion(err)
		switch asText := openAsText(f.at(name)); {
		case asText == nil, errors.Is(asText, recording.ErrNeedsRate) && !isScoring:
			unused = append(unused, Unused{f.at(name), i18n.Later("it is a text recording, and those are taken only with --rate")})
		case isScoring:
			unused = append(unused, Unused{f.at(name), i18n.Later("its name goes with no recording in its folder")})
		}
	}
	return unused
}

// readSmall passes over a video or another large file without reading it.
func readSmall(path string) (formats.File, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > largestScoring {
		return formats.File{}, nil
	}
	return formats.Read(path, formats.Options{})
}

// HoldsOnlyAScoring is true of annotations alone, or with the oximetry that some systems add to them.
func HoldsOnlyAScoring(path string) bool {
	r, err := recording.Open(path, recording.Options{})
	if errors.Is(err, recording.ErrNeedsRate) || errors.Is(err, recording.ErrNotRecording) {
		_, err := formats.Read(path, formats.Options{})
		return err == nil || formats.IsQuestion(err)
	} else if err != nil {
		return false
	}
	defer r.Close()
	if len(r.Channels) == 0 || len(r.Channels) > len(r.WithRole(recording.SpO2)) {
		return len(r.Channels) == 0
	}
	notes, err := r.Annotations()
	return err == nil && len(notes) > 0
}

func mainFile(companion string, format recording.Format) string {
	return strings.TrimSuffix(companion, filepath.Ext(companion)) + format.Extensions[0]
}

// slowToOpen is true of a file that is read whole when it is opened, and is too large to be a scoring alone.
func slowToOpen(path string) bool {
	const largestAnnotations = 1 << 20
	info, err := os.Stat(path)
	return err == nil && info.Size() > largestAnnotations && slices.Contains([]string{".gz", ".set"}, strings.ToLower(filepath.Ext(path)))
}

func openAsText(path string) error {
	if format, _, _ := recording.FormatNamedBy(path); !format.NeedsRate {
		return recording.ErrNotRecording
	}
	r, err := recording.Open(path, recording.Options{})
	if err != nil {
		return err
	}
	return r.Close()
}
