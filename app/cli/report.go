package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/report"
)

type reportFlags struct {
	scoring  scoringFlags
	counting countingFlags

	recording, output, title string
	asSigned                 string
	asJSON                   bool
}

func (s *session) reportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use: "report SCORING...", Short: "Give a night's sleep figures and indices",
		RunE: func(cmd *cobra.Command, args []string) error {
			f.counting.noName = f.counting.noName || cmd.Flags().Changed("title")
			return s.report(cmd.Context(), args, f)
		},
	}
	f.scoring.register(cmd)
	f.counting.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.recording, "recording", "", recordingHelp)
	flags.StringVar(&f.title, "title", "", "`TEXT` to head the PDF, in place of the file's name")
	flags.StringVar(&f.asSigned, "as-signed", "", "give the report that a signature kept: `WHICH` is last, or its number from 1")
	flags.BoolVar(&f.asJSON, "json", false, "print JSON")
	flags.StringVarP(&f.output, "output", "o", "", "write to `FILE`.pdf, .csv or .json")
	return cmd
}

func (s *session) report(ctx context.Context, scorings []string, f reportFlags) error {
	request, err := f.counting.request()
	if err := cmp.Or(err, asUsage(report.CheckPath(cmp.Or(f.output, ".pdf")))); err != nil {
		return err
	}
	n, err := s.openToReport(scorings, f, &request.Options.Choice)
	if err != nil {
		return err
	}
	defer n.close()
	if f.asSigned != "" {
		return s.reportAsSigned(n, f)
	}
	if err := s.addPositions(ctx, &n, f.counting.positionCodes); err != nil {
		return err
	}
	request.Scoring, request.Title = n.file, f.title
	if n.study != nil {
		request.Source = report.SourceOf(n.study.Channels())
	}
	if !f.counting.noName {
		request.Title = filepath.Base(cmp.Or(f.recording, n.inputs[0]))
	}
	made, err := report.Assemble(ctx, request)
	if err != nil {
		return err
	}
	s.warn(made.Summary.Alerts()...)
	if f.output != "" {
		warnings, err := made.Save(f.output, n.inputs)
		s.warn(warnings...)
		if protocol := made.Summary.Protocol; err == nil && protocol.Proposed && !f.asJSON {
			s.say("note: the kind of study is taken to be %s; --kind says otherwise", protocol.Kind)
		}
		if err != nil || !f.asJSON {
			return err
		}
	}
	if f.asJSON {
		return printJSON(s.out, made.Summary)
	}
	return printAligned(s.out, reportText(made.Summary))
}

func (s *session) reportAsSigned(n scoredStudy, f reportFlags) error {
	kept := app.SignedReports(n.file)
	which, err := strconv.Atoi(f.asSigned)
	if f.asSigned == "last" {
		which, err = len(kept), nil
	}
	switch {
	case len(kept) == 0:
		return errors.New("this scoring keeps no signed report")
	case err != nil || which < 1 || which > len(kept):
		return usagef("--as-signed is last, or a number from 1 to %d", len(kept))
	case f.output != "":
		return report.SaveSigned(f.output, kept[which-1], n.inputs)
	case !f.asJSON:
		return usagef("--as-signed needs --json, or -o with a .pdf or a .json")
	}
	return printJSON(s.out, json.RawMessage(kept[which-1].JSON))
}

func reportText(summary report.Summary) string {
	text := summary.Caution() + "\n"
	for _, c := range summary.Checks {
		text += "! " + c.Words() + "\n"
	}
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
	text += "\n"
	for _, a := range summary.Accounts() {
		text += fmt.Sprintf("%s:\t%v\n\t%v\n", a.Name, a.Minutes, a.Marks)
	}
	closing := summary.Notes()
	if summary.About.Signature != nil || len(summary.Amendments) > 0 {
		closing = append(closing, summary.Signatures()...)
	}
	return text + "\n" + strings.Join(closing, "\n") + "\n"
}

// openToReport takes several scorings with stages, of a test that has trials, for one trial each.
func (s *session) openToReport(scorings []string, f reportFlags, choice *app.Choice) (scoredStudy, error) {
	options, err := f.scoring.options()
	var trials []formats.File
	for i := 0; i < len(scorings) && len(scorings) > 1 && f.recording == "" && err == nil; i++ {
		file, err := app.ReadScoring(scorings[i], options, nil)
		kind := app.ProtocolOf(file, nil, *choice, 0).Kind
		if _, has := kind.Naps(); err != nil || !has || len(annotations.OfTypes(file.Marks, annotations.StageTypes...)) == 0 {
			break
		}
		choice.Kind, trials = kind, append(trials, file)
	}
	if len(trials) < max(2, len(scorings)) {
		return s.openScored(scorings, f.recording, f.scoring, mayBeUnscored)
	}
	for _, file := range trials {
		s.warn(file.Warnings...)
	}
	return scoredStudy{file: app.JoinTrials(trials), inputs: scorings}, nil
}
