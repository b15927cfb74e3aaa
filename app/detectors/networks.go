package detectors

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/analysis/staging/robust"
	"huso/app/prefs"
	"huso/internal/atomicfile"
	"huso/internal/problem"
	"huso/internal/table"
)

// NetworksSource is where RobustSleepNet's authors publish its checkpoints.
const NetworksSource = "github.com/Dreem-Organization/RobustSleepNet"

const (
	publishedName = "best_model.gz"
	keptExtension = ".tar"
	mostNetworks  = 32
)

// checkpoint is a file that has been found to hold a network.
type checkpoint struct {
	name    string
	content []byte
	network *robust.Network
}

func networksFolder() string { return filepath.Join(prefs.DataDir(), "networks") }

// checkpointPaths returns a file, or the checkpoints in a folder and below it.
func checkpointPaths(root string) (paths []string, _ error) {
	if info, err := os.Stat(root); err != nil || !info.IsDir() {
		return []string{root}, nil
	}
	err := filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && entry.Name()[0] != '.' {
			if head, _, _ := table.Head(path); entry.Name() == publishedName || filepath.Ext(path) == keptExtension || robust.Begins(head) {
				paths = append(paths, path)
			}
		}
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case len(paths) == 0:
		return nil, fmt.Errorf("%s holds no RobustSleepNet checkpoint, such as a %s", root, publishedName)
	case len(paths) > mostNetworks:
		return nil, fmt.Errorf("%s holds %d checkpoints; the limit is %d", root, len(paths), mostNetworks)
	}
	return paths, nil
}

func readCheckpoints(root string) (all []checkpoint, _ error) {
	paths, err := checkpointPaths(root)
	for _, path := range paths {
		c := checkpoint{name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))}
		if filepath.Base(path) == publishedName { // its folder tells it from the others
			absolute, _ := filepath.Abs(path) // at worst, it keeps a poorer name
			c.name = filepath.Base(filepath.Dir(absolute))
		}
		if c.content, err = table.ReadFile(path, robust.MaxBytes); err == nil {
			c.network, err = robust.Load(c.content)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		all = append(all, c)
	}
	return all, err
}

// readNetworks returns one checkpoint, or a folder's, as a model.
func readNetworks(root string) (*Model, error) {
	checkpoints, err := readCheckpoints(root)
	if err != nil {
		return nil, err
	}
	m := &Model{Detector: "stages", Method: networksMethod}
	digest := sha256.New()
	var names []string
	for _, c := range checkpoints {
		const shortName = 8
		m.networks = append(m.networks, c.network)
		digest.Write(c.content)
		names = append(names, fmt.Sprintf("%.*s", shortName, c.name))
	}
	m.Name = "RobustSleepNet " + strings.Join(names, " ")
	m.Parameters = fmt.Appendf(nil, `"%x"`, digest.Sum(nil))
	return m, nil
}

// Networks returns the names of the published networks that the user has added.
func Networks() (names []string) {
	entries, _ := os.ReadDir(networksFolder()) // without the folder there are none
	for _, entry := range entries {
		if name, isKept := strings.CutSuffix(entry.Name(), keptExtension); isKept && name != "" && name[0] != '.' {
			names = append(names, name)
		}
	}
	return names
}

func addedNetworks() (*Model, error) {
	if len(Networks()) == 0 {
		return nil, problem.AddNetworks.Newf("no RobustSleepNet network has been added; its authors publish them at %s", NetworksSource)
	}
	return readNetworks(networksFolder())
}

// AddNetworks copies a checkpoint, or all of a folder's, into the user's data folder, and returns their names.
// One that is there already keeps its name. If any file is no checkpoint, none is added.
func AddNetworks(path string) (names []string, _ error) {
	checkpoints, err := readCheckpoints(path)
	if err != nil {
		return nil, err
	}
	for _, c := range checkpoints {
		name, err := keep(c)
		if err != nil {
			return names, err
		}
		names = append(names, name)
	}
	return names, nil
}

func keptPath(name string) string { return filepath.Join(networksFolder(), name+keptExtension) }

func keep(c checkpoint) (name string, _ error) {
	kept := Networks()
	for _, name := range kept {
		if content, _ := table.ReadFile(keptPath(name), robust.MaxBytes); slices.Equal(content, c.content) {
			return name, nil
		}
	}
	if len(kept) >= mostNetworks {
		return "", fmt.Errorf("%d networks have been added, which is the limit", len(kept))
	}
	name = cmp.Or(strings.Trim(c.name, `./\`), "network")
	if slices.Contains(kept, name) {
		name += fmt.Sprintf("-%.4x", sha256.Sum256(c.content))
	}
	return name, errors.Join(os.MkdirAll(networksFolder(), 0o755), atomicfile.WriteBytes(keptPath(name), nil, c.content))
}

// RemoveNetwork deletes the copy of one that was added.
func RemoveNetwork(name string) error {
	if !slices.Contains(Networks(), name) {
		return fmt.Errorf("no network %q has been added: 'huso models list' names them", name)
	}
	return os.Remove(keptPath(name))
}
