package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/app/report"
)

const recordingHelp = "place the scorings on the clock of this `RECORDING`; with none named, take its own"

func (s *session) convertCommand() *cobra.Command {
	var scoring scoringFlags
	var filter annotations.Filter
	var recordingPath, output, positionCodes, plmRules string
	cmd := &cobra.Command{
		Use: "convert SCORING...", Short: "Read a night's scorings and write them in another format",
		RunE: func(cmd *cobra.Command, args []string) error {
			chosen, err := parsePLMRules(plmRules)
			if err := cmp.Or(err, checkExport(output, append(args, recordingPath)...)); err != nil {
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
			if n.file.Context, err = report.ContextOf(
				cmd.Context(),
				n.file.Filtered(filter),
				n.recording(),
				report.Options{PLMRules: chosen},
			); err != nil {
				return err
			}
			return s.emit(n.file.Filtered(filter), output, n.inputs)
		},
	}
	scoring.register(cmd)
	registerPLMRules(cmd, &plmRules)
	registerPositionCodes(cmd, &positionCodes)
	cmd.Flags().StringVar(&recordingPath, "recording", "", recordingHelp)
	cmd.Flags().BoolVar(&filter.ReviewedOnly, "reviewed-only", false, "leave unreviewed candidates out")
	cmd.Flags().BoolVar(&filter.Rejected, "all", false, "keep rejected marks too")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`; its extension picks the format")
	return cmd
}
