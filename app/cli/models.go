package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"huso/app/detectors"
)

func (s *session) modelsCommand() *cobra.Command {
	printNames := func(names []string) error {
		for _, name := range names {
			if _, err := fmt.Fprintln(s.out, name); err != nil {
				return err
			}
		}
		return nil
	}
	cmd := &cobra.Command{
		Use: "models", Short: "Add, list or remove published networks for staging", Args: cobra.NoArgs,
		Long: "Add, list or remove RobustSleepNet checkpoints. Its authors publish them at\n" + detectors.NetworksSource +
			", in pretrained_model.\nOnce added, they join the embedded model of stages.",
		RunE: func(*cobra.Command, []string) error { return usagef("say add, list or remove") },
	}
	cmd.AddCommand(&cobra.Command{
		Use: "add PATH", Short: "Copy a checkpoint, or all in a folder, into your data folder", Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			names, err := detectors.AddNetworks(args[0])
			return errors.Join(printNames(names), err)
		},
	}, &cobra.Command{
		Use: "list", Short: "Name those that were added", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return printNames(detectors.Networks()) },
	}, &cobra.Command{
		Use: "remove NAME", Short: "Delete your copy of one", Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error { return detectors.RemoveNetwork(args[0]) },
	})
	return cmd
}
