package cli

import (
	"cmp"
	"path/filepath"

	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/app/report"
)

func (s *session) reportCommand() *cobra.Command {
	var scoring scoringFlags
	var filter annotations.Filter
	var options report.Options
	var recordingPath, plmRules, output, title string
	var asJSON bool
	cmd := &cobra.Command{
		Use: "report SCORING...", Short: "Give a night's sleep figures and indices",
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if options.PLMRules, err = parsePLMRules(plmRules); err != nil {
				return err
			}
			useLanguage()
			if err := report.CheckPath(cmp.Or(output, ".pdf")); err != nil {
				return asUsage(err)
			}
			n, err := s.openNight(args, recordingPath, scoring)
			if err != nil {
				return err
			}
			defer n.close()
			file := n.file
			file.Marks = filter.Apply(file.Marks)
			if output != "" {
				study := report.Study{Title: filepath.Base(cmp.Or(recordingPath, n.inputs[0])), Scoring: file, Options: options}
				if cmd.Flags().Changed("title") {
					study.Title = title
				}
				if err := study.Save(cmd.Context(), output, n.recording(), n.inputs); err != nil || !asJSON {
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
	cmd.Flags().StringVar(&recordingPath, "recording", "", recordingHelp)
	cmd.Flags().StringVar(&title, "title", "", "`TEXT` to head the PDF, in place of the file's name")
	registerPLMRules(cmd, &plmRules)
	cmd.Flags().BoolVar(&options.WholeFile, "whole-file", false, "ignore lights off and on")
	cmd.Flags().BoolVar(&filter.ReviewedOnly, "reviewed-only", false, "leave unreviewed candidates out")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`.pdf, .csv or .json")
	return cmd
}
