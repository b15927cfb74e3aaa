package cli

import (
	"github.com/spf13/cobra"

	"huso/annotations"
)

const recordingHelp = "place the scorings on the clock of this `RECORDING`; with none named, take its own"

func (s *session) convertCommand() *cobra.Command {
	var scoring scoringFlags
	var filter annotations.Filter
	var recordingPath, output, positionCodes string
	cmd := &cobra.Command{
		Use: "convert SCORING...", Short: "Read a night's scorings and write them in another format",
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkExport(output, append(args, recordingPath)...); err != nil {
				return err
			}
			n, err := s.openScored(args, recordingPath, scoring, mustBeScored)
			if err != nil {
				return err
			}
			defer n.close()
			if positionCodes != "" {
				if err := s.addPositions(cmd.Context(), &n, positionCodes); err != nil {
					return err
				}
			}
			return s.emit(n.file, filter, output, n.inputs)
		},
	}
	scoring.register(cmd)
	registerPositionCodes(cmd, &positionCodes)
	cmd.Flags().StringVar(&recordingPath, "recording", "", recordingHelp)
	cmd.Flags().BoolVar(&filter.ReviewedOnly, "reviewed-only", false, "leave unreviewed candidates out")
	cmd.Flags().BoolVar(&filter.Rejected, "all", false, "keep rejected marks too")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`; its extension picks the format")
	return cmd
}
