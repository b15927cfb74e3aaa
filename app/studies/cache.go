package studies

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"huso/annotations/store"
	"huso/app"
	"huso/app/prefs"
	"huso/internal/atomicfile"
	"huso/internal/release"
)

// cache spares reading a study that has not changed. Losing it costs only time.
type cache struct {
	sync.Mutex
	entries map[string]entry // nil until it is loaded
	common  string           // the part of a stamp that all studies share
}

type entry struct {
	Row   Row
	Stamp string
	// Elsewhere is a scoring file that is not beside its recording or, without any, the folder in which one would appear.
	Elsewhere, ElsewhereStamp string
	ScoringFile               string
}

func fileStamp(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return "|"
	}
	return fmt.Sprint("|", info.Size(), "@", info.ModTime().UnixNano())
}

func (e *entry) noteScoringFile(study *app.Study) {
	e.ScoringFile = cmp.Or(study.ScoringFile(), study.Recording.Path+store.Extension)
	if study.ScoringFile() != study.Recording.Path+store.Extension {
		e.Elsewhere = cmp.Or(study.ScoringFile(), filepath.Dir(study.SparePath()))
		e.ElsewhereStamp = fileStamp(e.Elsewhere)
	}
}

// now returns the row with what no cache can hold.
func (e entry) now() Row {
	if e.ScoringFile != "" && store.InUse(e.ScoringFile) {
		e.Row.Status = OpenElsewhere
	}
	return e.Row
}

func (f *Folder) cachePath() string {
	return filepath.Join(prefs.DataDir(), "lists", fmt.Sprintf("%.12x.json", sha256.Sum256([]byte(f.Path))))
}

// lockCache loads the cache on its first use. The caller unlocks it.
func (f *Folder) lockCache() *cache {
	c := &f.cache
	c.Lock()
	if c.entries == nil {
		text, _ := os.ReadFile(f.cachePath())
		if json.Unmarshal(text, &c.entries) != nil || c.entries == nil {
			c.entries = map[string]entry{}
		}
	}
	if c.common == "" {
		p, _ := prefs.Load()               // the defaults serve
		recipe, _ := app.RecipeFor(f.Path) // each study says what is wrong with it
		facts := fmt.Sprintln(release.Name(), p.ScorerName(), f.Signals, f.Scorings.Scorer, recipe.Kind)
		for _, key := range slices.Sorted(maps.Keys(p.Setups)) {
			if setup := p.Setups[key]; len(setup.Roles)+len(setup.Leads) > 0 {
				facts += fmt.Sprintln(key, setup.Roles, setup.Leads)
			}
		}
		c.common = fmt.Sprintf("%.6x", sha256.Sum256([]byte(facts)))
	}
	return c
}

// Reconsider is for when the recipe or the user's settings may have changed.
func (f *Folder) Reconsider() {
	c := f.lockCache()
	defer c.Unlock()
	c.common = ""
}

func (f *Folder) stampOf(name string) string {
	c := f.lockCache()
	common := c.common
	c.Unlock()
	return common + fileStamp(f.PathOf(name)) + fileStamp(f.PathOf(name)+store.Extension)
}

func (f *Folder) remembered(name string) Row {
	c := f.lockCache()
	kept := c.entries[name]
	c.Unlock()
	if kept.Stamp != f.stampOf(name) || kept.Elsewhere != "" && kept.ElsewhereStamp != fileStamp(kept.Elsewhere) {
		return Row{Recording: name}
	}
	return kept.now()
}

func (f *Folder) remember(kept entry) {
	c := f.lockCache()
	defer c.Unlock()
	c.entries[kept.Row.Recording] = kept
}

func (f *Folder) storeCache() {
	c := f.lockCache()
	defer c.Unlock()
	text, _ := json.Marshal(c.entries) // it holds only strings and finite numbers
	if os.MkdirAll(filepath.Dir(f.cachePath()), 0o755) == nil {
		_ = atomicfile.WriteBytes(f.cachePath(), nil, text) // the rows are then read again
	}
}
