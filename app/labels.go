package app

import (
	"os"
	"path/filepath"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/prefs"
	"huso/internal/atomicfile"
	"huso/internal/table"
)

// LabelsPath returns the file that keeps the laboratory's own meanings for labels.
func LabelsPath() string { return filepath.Join(prefs.Dir(), "labels.tsv") }

// Labels reads the laboratory's map, which is nil until a label has been mapped.
func Labels() (*formats.LabelMap, error) {
	if !table.Exists(LabelsPath()) {
		return nil, nil
	}
	return formats.ReadLabelMap(LabelsPath())
}

// KeepLabels adds to the laboratory's map as it is on disk now. An empty type takes a label out.
func KeepLabels(chosen map[string]annotations.Type) error {
	labels, err := Labels()
	if err != nil || len(chosen) == 0 {
		return err
	}
	for label, t := range chosen {
		labels = labels.With(label, t)
	}
	if err := os.MkdirAll(prefs.Dir(), 0o755); err != nil {
		return err
	}
	return atomicfile.WriteBytes(LabelsPath(), nil, []byte(labels.String()))
}
