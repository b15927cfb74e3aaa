package cli

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/app/report"
	"huso/recording"
)

type reportFlags struct {
	scoring  scoringFlags
	counting countingFlags
	filter   annotations.Filter
	options  report.Options

	recording, output, title string
	split                    float64
	asJSON, noName           bool
}

func (s *session) reportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use: "report SCORING...", Short: "Give a night's sleep figures and indices",
		RunE: func(cmd *cobra.Command, args []string) error {
			f.noName = f.noName || cmd.Flags().Changed("title")
			return s.report(cmd.Context(), args, f)
		},
	}
	f.scoring.register(cmd)
	f.counting.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.recording, "recording", "", recordingHelp)
	flags.StringVar(&f.title, "title", "", "`TEXT` to head the PDF, in place of the file's name")
	flags.BoolVar(&f.noName, "no-file-name", false, "leave the file's name out of the PDF")
	flags.BoolVar(&f.options.Patient, "patient", false, "include the patient's details that were typed in the window")
	flags.Float64Var(&f.split, "split", 0, "also give the figures before and after these `SECONDS`")
	flags.BoolVar(&f.options.WholeFile, "whole-file", false, "ignore lights off and on")
	flags.BoolVar(&f.filter.ReviewedOnly, "reviewed-only", false, "leave unreviewed candidates out")
	flags.BoolVar(&f.asJSON, "json", false, "print JSON")
	flags.StringVarP(&f.output, "output", "o", "", "write to `FILE`.pdf, .csv or .json")
	return cmd
}

func (s *session) report(ctx context.Context, scorings []string, f reportFlags) error {
	letter, err := f.counting.apply(&f.options)
	if err := cmp.Or(err, asUsage(report.CheckPath(cmp.Or(f.output, ".pdf")))); err != nil {
		return err
	}
	if !(f.split >= 0 && f.split <= recording.MaxDuration.Seconds()) {
		return usagef("--split is a number of seconds from the first sample")
	}
	f.options.Split = recording.Seconds(f.split)
	n, err := s.openScored(scorings, f.recording, f.scoring)
	if err != nil {
		return err
	}
	defer n.close()
	if err := s.addPositions(ctx, &n, f.counting.positionCodes); err != nil {
		return err
	}
	request := report.Request{Scoring: n.file, Options: f.options, ReviewedOnly: f.filter.ReviewedOnly, Title: f.title, Letter: letter}
	if n.study != nil {
		request.Source = report.SourceOf(n.study.Channels())
	}
	if !f.noName {
		request.Title = filepath.Base(cmp.Or(f.recording, n.inputs[0]))
	}
	made, err := report.Assemble(ctx, request)
	if err != nil {
		return err
	}
	summary := made.Summary
	s.warn(summary.Warnings()...)
	if f.output != "" {
		if err := made.Save(f.output, n.inputs); err != nil || !f.asJSON {
			return err
		}
	}
	if f.asJSON {
		return printJSON(s.out, summary)
	}
	return printAligned(s.out, reportText(summary))
}

func reportText(summary report.Summary) string {
	text := summary.Caution() + "\n"
	for _, section := range summary.Sections() {
		text += section.Title + "\n"
		for _, row := range section.Rows {
			text += "  " + row[0] + "\t" + row[1] + "\n"
		}
	}
	for _, t := range summary.Tables() {
		text += t.Title + "\n"
		for _, row := range t.Rows {
			text += "  " + strings.Join(row, "\t") + "\n"
		}
	}
	return text + "\n" + strings.Join(summary.Notes(), "\n") + "\n"
}
