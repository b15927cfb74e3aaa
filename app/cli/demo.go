package cli

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"huso/app/demo"
	"huso/app/internal/output"
)

func (s *session) demoCommand() *cobra.Command {
	var path string
	var hours float64
	var seed uint64
	cmd := &cobra.Command{
		Use: "demo", Short: "Generate a synthetic night and open it", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if err := demo.CheckHours(hours); err != nil {
				return asUsage(err)
			}
			if path == "" && s.window == nil {
				return usagef("this build has no window: use --write FILE.edf")
			} else if path == "" {
				path, err := demo.Ensure(hours, seed)
				if err != nil {
					return err
				}
				s.say("Opening a synthetic night: %s", path)
				return s.openWindow(Launch{Path: path})
			}
			if !strings.EqualFold(filepath.Ext(path), ".edf") {
				return usagef("--write takes a name that ends in .edf")
			}
			if err := output.Write(path, output.Demo, nil, func(w io.Writer) error { return demo.Write(w, hours, seed) }); err != nil {
				return err
			}
			s.say("Wrote a synthetic night to %s", path)
			return nil
		},
	}
	cmd.Flags().StringVar(&path, "write", "", "write `FILE.edf` and open no window")
	cmd.Flags().Float64Var(&hours, "hours", demo.DefaultHours, "length of the night")
	cmd.Flags().Uint64Var(&seed, "seed", demo.DefaultSeed, "the same seed gives the same night")
	return cmd
}
