package detectors

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"huso/analysis/staging/robust"
	"huso/app/internal/output"
	"huso/assets"
	"huso/internal/problem"
	"huso/internal/table"
)

// ModelVersion is the format of model files, unless they need ScaledMapVersion.
const ModelVersion = 1

// ScaledMapVersion is the format of a segment classifier on autoregression maps of the scaled signal, which release 0.1.0 would misread.
const ScaledMapVersion = 2

// LatestModelVersion is the format of a Morlet model with scaled amplitudes, and of a stager with an unscaled
// model. Releases up to 0.2.0 would misread them.
const LatestModelVersion = 3

// MicrovoltsKey is the setting that keeps the Morlet method's amplitudes as they are recorded.
const MicrovoltsKey = "microvolts"

// Model is a fitted model with its card.
type Model struct {
	Format     int                `json:"format"`
	Detector   string             `json:"detector"`
	Method     string             `json:"method"`
	Features   []string           `json:"features"`
	Settings   map[string]float64 `json:"settings,omitempty"` // those it was fitted with that are not the defaults
	Data       string             `json:"training_data"`
	Scores     map[string]float64 `json:"scores,omitempty"` // cross-validated by subject
	Parameters json.RawMessage    `json:"parameters"`

	// Name says where it came from, for a mark's origin.
	Name string `json:"-"`

	networks []*robust.Network // of a checkpoint, or a folder of them
}

// ReadModel loads a model file, or a published network's checkpoint, or a folder of those.
func ReadModel(path string) (*Model, error) {
	info, _ := os.Stat(path)
	if head, _, _ := table.Head(path); robust.Begins(head) || info != nil && info.IsDir() || filepath.Ext(path) == ".gz" {
		return readNetworks(path)
	}
	data, err := table.ReadFile(path, 256<<20)
	var m *Model
	if err == nil {
		m, err = parseModel(data, path)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

func parseModel(data []byte, name string) (*Model, error) {
	m := &Model{Name: name}
	if !bytes.HasPrefix(data, []byte(`{"`)) { // an editor may have saved it in another encoding
		text, _ := table.Decode(data) // what is not text fails as JSON
		data = []byte(text)
	}
	err := json.Unmarshal(data, m)
	switch {
	case m.Format > LatestModelVersion:
		return nil, fmt.Errorf("the model was written by a newer Huso (format %d; this one reads up to %d)", m.Format, LatestModelVersion)
	case err != nil || m.Format == 0 || m.Detector == "":
		return nil, errors.New("not a Huso model, or a damaged one")
	case m.Detector == "spindles" && m.Method == "morlet" && m.Format <= ScaledMapVersion:
		m.Settings = maps.Collect(maps.All(m.Settings))
		m.Settings[MicrovoltsKey] = 1
	}
	return m, nil
}

func embeddedModel(detector, method string) (*Model, error) {
	data, err := assets.Models.ReadFile("models/" + detector + "-" + method + ".json")
	if err != nil {
		return nil, problem.GiveModel.Newf(
			"the method %s has no embedded model, but 'huso train %s --method %s' fits one",
			method,
			detector,
			method,
		)
	}
	return parseModel(data, "embedded")
}

// Write stores the model, whole or not at all.
func (m *Model) Write(path string, inputs []string) error {
	data, err := json.Marshal(m)
	if err != nil {
		return err
	}
	return output.WriteBytes(path, output.Model, inputs, append(data, '\n'))
}

// parameters are a learner's fitted values.
type parameters interface{ Valid() bool }

func decodeModel[M parameters](m *Model, features []string) (fitted M, err error) {
	if json.Unmarshal(m.Parameters, &fitted) != nil || !fitted.Valid() || !slices.Equal(m.Features, featuresOf(fitted, features)) {
		err = fmt.Errorf("the model %s is damaged, or was made for other features", m.Name)
	}
	return fitted, err
}

// featuresOf returns those that a model reads. Features are only ever added at the end, so an older model reads the first.
func featuresOf(fitted parameters, all []string) []string {
	if narrow, may := fitted.(interface{ Width() int }); may {
		return all[:narrow.Width()]
	}
	return all
}
