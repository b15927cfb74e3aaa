package cli

import (
	"github.com/spf13/cobra"

	"huso/app/practice"
	"huso/internal/table"
)

func gatherCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use: "gather RESULTS... -o FILE", Short: "Join a class's results of practice in one table", Args: cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if table.Exists(path) { // its rows stay
				args = append(args, path)
			}
			rows, err := practice.Gather(args)
			if err != nil {
				return err
			}
			return practice.Write(path, rows)
		},
	}
	cmd.Flags().StringVarP(&path, "output", "o", "", "add the rows to `FILE`.csv or .xlsx")
	require(cmd, "output")
	return cmd
}
