package cli

import (
	"cmp"
	"path/filepath"

	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/report"
	"huso/recording"
)

func (s *session) reportCommand() *cobra.Command {
	var scoring scoringFlags
	var filter annotations.Filter
	var options report.Options
	var recordingPath, plmRules, output string
	var asJSON bool
	cmd := &cobra.Command{
		Use: "report SCORING", Short: "Give a night's sleep figures and indices", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if options.PLMRules, err = rules.ParsePLMRules(plmRules); err != nil {
				return asUsage(err)
			}
			useLanguage()
			if err := report.CheckPath(cmp.Or(output, ".pdf")); err != nil {
				return asUsage(err)
			}
			var r *recording.Recording
			if recordingPath != "" {
				if r, err = s.open(recordingPath); err != nil {
					return err
				}
				defer r.Close()
			}
			file, err := s.readScoring(args[0], scoring, r)
			if err != nil {
				return err
			}
			file.Marks = filter.Apply(file.Marks)
			if output != "" {
				study := report.Study{Title: filepath.Base(cmp.Or(recordingPath, args[0])), Scoring: file, Options: options}
				if err := study.Save(cmd.Context(), output, r, []string{args[0], recordingPath}); err != nil || !asJSON {
					return err
				}
			}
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
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`.pdf, .csv or .json")
	complete(cmd, "plm-rules", string(rules.WASM2016), string(rules.AASM), string(rules.Classic))
	return cmd
}
