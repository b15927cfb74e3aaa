package detectors

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"huso/app/detectors/internal/outside"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/internal/table"
)

// outsideProgram is a file in the user's configuration folder. Commands come from nowhere else.
type outsideProgram struct {
	Detector string   `json:"detector"`
	Command  []string `json:"command"`

	name string
	err  error // why the file is of no use
}

func outsideFolder() string { return filepath.Join(prefs.Dir(), "detectors") }

func outsidePrograms() (programs []outsideProgram) {
	if !filepath.IsAbs(outsideFolder()) { // it would be whichever folder Huso was started in
		return nil
	}
	entries, _ := os.ReadDir(outsideFolder()) // without the folder there are none
	for _, entry := range entries {
		if name, isJSON := strings.CutSuffix(strings.ToLower(entry.Name()), ".json"); isJSON && name != "" && name[0] != '.' {
			path := filepath.Join(outsideFolder(), entry.Name())
			p := outsideProgram{name: name}
			if err := p.read(path); err != nil {
				p.err = fmt.Errorf("%s: %w", path, err)
			}
			programs = append(programs, p)
		}
	}
	return programs
}

func (p *outsideProgram) read(path string) error {
	const longest = 1 << 20
	data, err := table.ReadFile(path, longest)
	if err != nil {
		return err
	}
	text, _ := table.Decode(data) // what is not text fails as JSON
	if err := json.Unmarshal([]byte(text), p); err != nil {
		return fmt.Errorf("it is not JSON with a detector and a command that is a list: %w", err)
	}
	if len(p.Command) == 0 || p.Command[0] == "" {
		return errors.New("it gives no command")
	}
	if strings.ContainsAny(p.Command[0], `/\`) && !filepath.IsAbs(p.Command[0]) {
		p.Command[0] = filepath.Join(filepath.Dir(path), p.Command[0])
	}
	return nil
}

// AllMethods returns the detector's own methods, and then the user's programs for it.
func (d *Detector) AllMethods() []Method {
	methods := slices.Clone(d.Methods)
	for _, p := range outsidePrograms() {
		taken := slices.ContainsFunc(methods, func(m Method) bool { return m.Name == p.name })
		if p.err == nil && !taken && strings.EqualFold(strings.TrimSpace(p.Detector), d.Name) {
			detect := func(ctx context.Context, in Input) (Findings, error) { return p.detect(ctx, d, in) }
			methods = append(methods, Method{Name: p.name, Summary: i18n.Later("A program of your own"), engine: rule(detect)})
		}
	}
	return methods
}

// brokenProgram returns why the user's file of this name is no method of the detector that was asked for, if there is such a file.
func brokenProgram(name string) error {
	for _, p := range outsidePrograms() {
		if p.name == strings.ToLower(name) {
			return cmp.Or(p.err, fmt.Errorf("the program of the method %s is for the detector %q", p.name, p.Detector))
		}
	}
	return nil
}

// Additions changes whenever the user's networks or programs do.
func Additions() string { return fmt.Sprint(Networks(), outsidePrograms()) }

func (p outsideProgram) detect(ctx context.Context, d *Detector, in Input) (Findings, error) {
	job := outside.Job{Command: p.Command, Folder: outsideFolder(), Signals: in.Signals, Types: d.Types}
	if len(in.asked) > len(in.Signals) {
		job.Signals = in.asked
	}
	if d.Types[0].IsStage() {
		job.Epochs = in.epochs()
	}
	marks, warnings, err := job.Run(ctx)
	if err != nil {
		return Findings{}, fmt.Errorf("the program of the method %s failed: %w", p.name, err)
	}
	return Findings{marks, warnings}, nil
}
