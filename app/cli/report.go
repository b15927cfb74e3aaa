package cli

import (
	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/report"
)

func (s *session) reportCommand() *cobra.Command {
	var scoring scoringFlags
	var filter annotations.Filter
	var options report.Options
	var recordingPath, plmRules string
	var asJSON bool
	cmd := &cobra.Command{
		Use: "report SCORING", Short: "Give a night's sleep figures and indices", Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) (err error) {
			if options.PLMRules, err = rules.ParsePLMRules(plmRules); err != nil {
				return asUsage(err)
			}
			file, _, err := s.readPlaced(args[0], recordingPath, scoring)
			if err != nil {
				return err
			}
			file.Marks = filter.Apply(file.Marks)
			summary := report.Summarise(file, options)
			if asJSON {
				return printJSON(s.out, summary)
			}
			text := summary.Caution() + "\n"
			for _, section := range summary.Sections() {
				text += section.Title + "\n"
				for _, row := range section.Rows {
					text += "  " + row[0] + "\t" + row[1] + "\n"
				}
			}
			return printAligned(s.out, text)
		},
	}
	scoring.register(cmd)
	cmd.Flags().StringVar(&recordingPath, "recording", "", "place the scoring on the clock of this `RECORDING`")
	cmd.Flags().StringVar(&plmRules, "plm-rules", string(rules.WASM2016), "the `NAME` of the rules for leg movements: wasm2016, aasm or classic")
	cmd.Flags().BoolVar(&options.WholeFile, "whole-file", false, "ignore lights off and on")
	cmd.Flags().BoolVar(&filter.ReviewedOnly, "reviewed-only", false, "leave unreviewed candidates out")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	complete(cmd, "plm-rules", string(rules.WASM2016), string(rules.AASM), string(rules.Classic))
	return cmd
}
