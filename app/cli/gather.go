package cli

import (
	"github.com/spf13/cobra"

	"huso/app/practice"
)

func gatherCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use: "gather RESULTS... -o FILE", Short: "Join a class's results of practice in one table", Args: cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error { return practice.GatherInto(path, args) },
	}
	cmd.Flags().StringVarP(&path, "output", "o", "", "add the rows to `FILE`.csv or .xlsx")
	require(cmd, "output")
	return cmd
}
