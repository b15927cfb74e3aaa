package app

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/app/detectors"
	"huso/app/internal/pairing"
	"huso/app/prefs"
	"huso/internal/atomicfile"
	"huso/internal/table"
)

// RecipeName is the file in which a folder keeps its recipe. It serves the folders within too.
const RecipeName = pairing.RecipeName

const recipeFormat = 1

// Recipe is how the studies of a folder are worked on, unless one of them says otherwise.
type Recipe struct {
	Format int `json:"format"`
	// Kind is proposed for a study that has none yet.
	Kind Kind `json:"kind,omitempty"`
	// Detectors is by name. A model's path counts from the recipe's folder.
	Detectors map[string]prefs.DetectorUse `json:"detectors,omitempty"`

	path string
}

// RecipeFor returns the nearest recipe in a folder or above it. Without one, it returns an empty one for that folder.
func RecipeFor(folder string) (Recipe, error) {
	folder, _ = filepath.Abs(folder) // without a working folder, nothing is found
	for above := folder; ; above = filepath.Dir(above) {
		if path := filepath.Join(above, RecipeName); table.Exists(path) {
			return readRecipe(path)
		}
		if above == filepath.Dir(above) {
			return Recipe{path: filepath.Join(folder, RecipeName)}, nil
		}
	}
}

func readRecipe(path string) (Recipe, error) {
	r := Recipe{path: path}
	data, err := table.ReadFile(path, 1<<20)
	var text string
	if err == nil {
		text, err = table.Decode(data)
	}
	if err == nil {
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.DisallowUnknownFields() // a misspelt key must not pass for a default
		err = decoder.Decode(&r)
	}
	if r.Format > recipeFormat {
		err = errors.New("it was written by a newer Huso")
	}
	if err == nil {
		err = r.check()
	}
	if err != nil {
		return Recipe{path: path}, fmt.Errorf("the recipe %s is not used: %w", path, err)
	}
	return r, nil
}

func (r *Recipe) check() (err error) {
	for name := range r.Detectors {
		if !slices.Contains(detectors.Names(), name) {
			return fmt.Errorf("no detector %q: choose from %s", name, strings.Join(detectors.Names(), ", "))
		}
	}
	r.Kind, err = ParseKind(string(r.Kind))
	return err
}

// Path returns the recipe's file, which may not exist yet.
func (r Recipe) Path() string { return r.path }

// ChangeRecipe edits a folder's recipe as it is on disk now. One that cannot be read is left as it is.
func ChangeRecipe(folder string, change func(*Recipe)) error {
	r, err := RecipeFor(folder)
	if err != nil {
		return err
	}
	r.Format = recipeFormat
	r.Detectors = maps.Collect(maps.All(r.Detectors))
	change(&r)
	for name, use := range r.Detectors {
		if within, err := filepath.Rel(filepath.Dir(r.path), use.Model); err == nil && filepath.IsLocal(within) {
			use.Model = filepath.ToSlash(within) // so that the folder can be moved
			r.Detectors[name] = use
		}
	}
	text, _ := json.MarshalIndent(r, "", "  ") // it holds only strings and finite numbers
	return atomicfile.WriteBytes(r.path, nil, append(text, '\n'))
}

// Request returns how the recipe runs a detector, and whether it says.
func (r Recipe) Request(d *detectors.Detector) (detectors.Request, bool) {
	use, given := r.Detectors[d.Name]
	if use.Model != "" && !filepath.IsAbs(use.Model) {
		use.Model = filepath.Join(filepath.Dir(r.path), filepath.FromSlash(use.Model))
	}
	return requestOf(use), given
}

// Stamp changes when the recipe, or a model that it names, does.
func (r Recipe) Stamp() string {
	stamp := fmt.Sprint(r.Kind, r.Detectors)
	for _, d := range detectors.All {
		request, _ := r.Request(d)
		if info, err := os.Stat(request.ModelFile); err == nil {
			stamp += fmt.Sprint(info.Size(), info.ModTime().UnixNano())
		}
	}
	return stamp
}

func requestOf(use prefs.DetectorUse) detectors.Request {
	return detectors.Request{Method: use.Method, Settings: use.Settings, ModelFile: use.Model, Channels: use.Channels}
}

// Recipe returns that of the study's folder.
func (s *Study) Recipe() Recipe { return s.recipe }

func (s *Study) readRecipe() {
	var err error
	if s.recipe, err = RecipeFor(filepath.Dir(s.Recording.Path)); err != nil {
		s.warnings = append(s.warnings, err.Error())
	}
}

const detectorKey = "detector_" // before its name

// sharedRequest is how every command runs a detector on this study: as it was set for the study, or else by the recipe.
func (s *Study) sharedRequest(d *detectors.Detector) (detectors.Request, bool) {
	if own := s.settings[detectorKey+d.Name]; own != "" {
		return requestOf(decoded[prefs.DetectorUse](own)), true
	}
	return s.recipe.Request(d)
}

// UsualRequest returns how a detector is set up for this study, or else for its folder, or else by this user.
func (s *Study) UsualRequest(d *detectors.Detector) detectors.Request {
	if request, given := s.sharedRequest(d); given {
		return request
	}
	return requestOf(s.Prefs.Detectors[d.Name])
}

// Scope says which studies a detector's setting is for.
type Scope int

// The scopes, from the narrowest.
const (
	ThisStudy Scope = iota
	ThisFolder
	AllStudies
)

// KeepRequest stores how a detector is run. A narrower setting that would hide it from this study is dropped.
func (s *Study) KeepRequest(d *detectors.Detector, request detectors.Request, scope Scope) error {
	use := prefs.DetectorUse{Method: request.Method, Model: request.ModelFile, Settings: request.Settings, Channels: request.Channels}
	_, inRecipe := s.recipe.Request(d)
	if scope == ThisStudy || scope == AllStudies && inRecipe {
		setSetting(s, detectorKey+d.Name, use)
	} else {
		s.setSettings(map[string]string{detectorKey + d.Name: ""})
	}
	switch scope {
	case ThisFolder:
		defer s.readRecipe()
		return ChangeRecipe(filepath.Dir(s.Recording.Path), func(r *Recipe) { r.Detectors[d.Name] = use })
	case AllStudies:
		use.Channels = nil // other recordings name theirs otherwise
		return s.Prefs.Update(func(p *prefs.Preferences) { p.Detectors[d.Name] = use })
	}
	return nil
}
