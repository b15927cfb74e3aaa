package cli

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/store"
	"huso/app"
	"huso/app/demo"
	"huso/app/internal/output"
	"huso/internal/table"
)

func (s *session) demoCommand() *cobra.Command {
	var path string
	kind := demo.Adult
	var hours float64
	var seed uint64
	cmd := &cobra.Command{
		Use: "demo", Short: "Generate a synthetic night and open it", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if err := demo.CheckHours(hours); err != nil {
				return asUsage(err)
			}
			if !slices.Contains(demo.Kinds, kind) {
				return usagef("--kind is one of %v", demo.Kinds)
			}
			if path == "" && s.window == nil {
				return usagef("this build has no window: use --write FILE.edf")
			} else if path == "" {
				path, err := kind.Ensure(hours, seed)
				if err == nil && kind != demo.Adult && !table.Exists(path+store.Extension) {
					err = setProtocol(path, demoChoices[kind])
				}
				if err != nil {
					return err
				}
				s.say("Opening a synthetic night: %s", path)
				return s.openWindow(Launch{Path: path})
			}
			if !strings.EqualFold(filepath.Ext(path), ".edf") {
				return usagef("--write takes a name that ends in .edf")
			}
			if err := output.Write(path, output.Demo, nil, func(w io.Writer) error { return kind.Write(w, hours, seed) }); err != nil {
				return err
			}
			s.say("Wrote a synthetic night to %s", path)
			if choice := demoChoices[kind]; choice.Age.Known {
				s.say("Count it with --age %g", choice.Age.Value)
			} else if kind == demo.Naps {
				s.say("Its annotations hold the lights and stages: huso report %s --kind %s", path, choice.Kind)
			} else if choice.Kind != "" {
				s.say("Count it with --kind %s", choice.Kind)
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&path, "write", "", "write `FILE.edf` and open no window")
	cmd.Flags().Float64Var(&hours, "hours", demo.DefaultHours, "length of the night")
	cmd.Flags().Uint64Var(&seed, "seed", demo.DefaultSeed, "the same seed gives the same night")
	cmd.Flags().StringVar((*string)(&kind), "kind", string(kind), "the `STUDY` to make: night, child, mslt or titration")
	return cmd
}

var demoChoices = map[demo.Kind]app.Choice{
	demo.Child: {Kind: app.Night, Age: annotations.Known(4)}, demo.Naps: {Kind: app.MSLT}, demo.Titration: {Kind: app.Titration},
}

// setProtocol gives a new demo its kind, its age and its lights.
func setProtocol(path string, choice app.Choice) error {
	study, err := app.OpenWritable(path, app.Options{})
	if err != nil {
		return err
	}
	study.Choose(choice)
	planted, err := app.ReadScoring(path, formats.Options{}, study.Recording)
	study.Scoring.Import("", annotations.OfTypes(planted.Marks, annotations.LightsOff, annotations.LightsOn))
	return errors.Join(err, study.Close())
}
