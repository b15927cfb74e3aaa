// Package prefs keeps a user's settings between runs, in one JSON file.
package prefs

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"huso/internal/atomicfile"
	"huso/internal/table"
	"huso/recording"
	"huso/viewer"
)

// Version is the first format of the settings file, which is still read.
const Version = 1

// currentFormat is what this release writes.
const currentFormat = 2

// Preferences is the content of the settings file.
type Preferences struct {
	Version    int                    `json:"version"`
	Scorer     string                 `json:"scorer,omitempty"`
	Theme      string                 `json:"theme,omitempty"`    // "light", "dark", or empty to follow the system
	Language   string                 `json:"language,omitempty"` // "en", "es", or empty to follow the system
	Window     Window                 `json:"window,omitzero"`
	Recent     []Recent               `json:"recent,omitempty"`
	Keys       map[string][]string    `json:"keys,omitempty"`       // by action
	Setups     map[string]Setup       `json:"setups,omitempty"`     // by SetupKey
	Detectors  map[string]DetectorUse `json:"detectors,omitempty"`  // by detector
	Laboratory string                 `json:"laboratory,omitempty"` // its name, for reports
	Paper      string                 `json:"paper,omitempty"`      // "a4" or "letter"
	Types      []OwnType              `json:"types,omitempty"`
	TourSeen   bool                   `json:"tour_seen,omitempty"`
	// PatientOnPages puts what was typed about the patient on every page of a PDF report.
	PatientOnPages bool   `json:"patient_on_pages,omitempty"`
	House          *House `json:"house,omitempty"` // nil for the usual report
	// Folder is that of the studies which the window starts on.
	Folder string `json:"folder,omitempty"`
	// Signer and Physician are who last signed a report.
	Signer    string `json:"signer,omitempty"`
	Physician string `json:"physician,omitempty"`
	// Speeds are in mm/s, by pass.
	Speeds map[string]float64 `json:"speeds,omitempty"`
	// Relocated gives the scoring files that were saved away from their recordings, by recording path.
	Relocated map[string]string `json:"relocated,omitempty"`
}

// Window is the window's shape.
type Window struct {
	Width     float32 `json:"width,omitempty"`
	Height    float32 `json:"height,omitempty"`
	HidePanel bool    `json:"hide_panel,omitempty"`
	HideStrip bool    `json:"hide_strip,omitempty"`
	// ScreenInches is the main screen's diagonal, for pages in mm/s and µV/mm.
	ScreenInches float64 `json:"screen_inches,omitempty"`
}

// Recent is a study that was opened, with what a text recording needs to open again.
type Recent struct {
	Path string  `json:"path"`
	Rate float64 `json:"rate,omitempty"`
	Unit string  `json:"unit,omitempty"`
}

// Setup is what is remembered for all recordings with the same channels.
type Setup struct {
	Current  string                     `json:"current,omitempty"`
	Montages []viewer.Montage           `json:"montages,omitempty"`
	Roles    map[string]recording.Role  `json:"roles,omitempty"`
	Leads    map[recording.Place]string `json:"leads,omitempty"`
	// PositionCodes is a list such as 3=supine,1=left.
	PositionCodes string `json:"position_codes,omitempty"`
}

// DetectorUse is how a user has set a detector up.
type DetectorUse struct {
	Method   string             `json:"method,omitempty"`
	Model    string             `json:"model,omitempty"` // a file; empty for the embedded one
	Settings map[string]float64 `json:"settings,omitempty"`
	Channels []string           `json:"channels,omitempty"` // empty for the usual ones
}

// SetupKey names a set of channels.
func SetupKey(r *recording.Recording) string {
	labels := make([]string, len(r.Channels))
	for i, c := range r.Channels {
		labels[i] = c.Label
	}
	return strings.Join(labels, "|")
}

// Remember puts a study first among the recent ones.
func (p *Preferences) Remember(study Recent) {
	const most = 8
	p.Recent = slices.DeleteFunc(p.Recent, func(r Recent) bool { return r.Path == study.Path })
	p.Recent = slices.Insert(p.Recent[:min(len(p.Recent), most-1)], 0, study)
}

// ModelsInUse returns the model files that detectors are set to.
func (p *Preferences) ModelsInUse() (paths []string) {
	for _, use := range p.Detectors {
		if use.Model != "" {
			paths = append(paths, use.Model)
		}
	}
	return paths
}

// ScorerName returns the chosen name, else the login name.
func (p *Preferences) ScorerName() string {
	if p.Scorer != "" {
		return p.Scorer
	}
	if current, err := user.Current(); err == nil && current.Username != "" {
		return current.Username[strings.LastIndexByte(current.Username, '\\')+1:] // Windows puts the domain first
	}
	return "scorer"
}

// Dir returns the folder of the settings file.
func Dir() string {
	base, err := os.UserConfigDir()
	if err != nil {
		base = os.TempDir()
	}
	return filepath.Join(base, "huso")
}

// DataDir returns the folder for the demo, and for scorings that cannot lie beside their recordings.
func DataDir() string {
	if base := os.Getenv("XDG_DATA_HOME"); base != "" {
		return filepath.Join(base, "huso")
	}
	if home, err := os.UserHomeDir(); err == nil && runtime.GOOS == "linux" {
		return filepath.Join(home, ".local", "share", "huso")
	}
	return Dir()
}

func path() string { return filepath.Join(Dir(), "settings.json") }

var errDamaged = errors.New("damaged")

// Load reads the settings. With an error it still returns usable defaults.
func Load() (*Preferences, error) {
	p := &Preferences{}
	data, err := os.ReadFile(path())
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	} else if err == nil {
		if text, err := table.Decode(data); err == nil { // an editor may have added a byte-order mark
			data = []byte(text)
		}
		// The version is set even when a newer format's fields no longer fit.
		err = json.Unmarshal(data, p)
		if p.Version > currentFormat {
			p, err = &Preferences{}, fmt.Errorf("written by a newer Huso (format %d), and left as they are", p.Version)
		} else if err != nil {
			p = &Preferences{}
			err = fmt.Errorf("%w: %w", errDamaged, err)
		}
	}
	p.Version = currentFormat
	ensure(&p.Keys)
	ensure(&p.Setups)
	ensure(&p.Detectors)
	ensure(&p.Speeds)
	ensure(&p.Relocated)
	if err != nil {
		err = fmt.Errorf("the settings in %s are not used: %w", path(), err)
	}
	return p, err
}

func ensure[V any](m *map[string]V) {
	if *m == nil {
		*m = map[string]V{}
	}
}

// Update applies a change to p and to the file as it is now, so that two
// windows do not undo each other's settings. A damaged file is set aside.
func (p *Preferences) Update(change func(*Preferences)) error {
	change(p)
	stored, err := Load()
	if errors.Is(err, errDamaged) {
		err = os.Rename(path(), path()+".damaged")
	}
	if err != nil {
		return err
	}
	change(stored)
	data, err := json.MarshalIndent(stored, "", "  ")
	if err == nil {
		err = os.MkdirAll(Dir(), 0o755)
	}
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path(), nil, data)
}

// OwnType is a kind of mark that a laboratory has defined.
type OwnType struct {
	Name   string `json:"name"`
	Colour string `json:"colour,omitempty"` // one of viewer.Inks
	Key    string `json:"key,omitempty"`
}

// House is how a laboratory wants its reports. It changes no figure.
type House struct {
	Logo string `json:"logo,omitempty"` // a PNG or JPEG file
	// Hidden names, in English, the sections that are left out.
	Hidden []string `json:"hidden,omitempty"`
	// The usual limits: three rising edges of the bands, and the PLMS an hour. Empty ones are Huso's.
	AdultBands []float64 `json:"adult_bands,omitempty"`
	ChildBands []float64 `json:"child_bands,omitempty"`
	AdultPLMS  float64   `json:"adult_plms,omitempty"`
	ChildPLMS  float64   `json:"child_plms,omitempty"`
}
