package cli

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"huso/app"
	"huso/app/studies"
	"huso/viewer"
)

func (s *session) openFolder(path string, flags scoringFlags) (*studies.Folder, error) {
	signals, signalsErr := s.recording.options()
	scorings, scoringsErr := flags.options()
	folder, err := studies.Open(path)
	if err := cmp.Or(signalsErr, scoringsErr, err); err != nil {
		return nil, err
	}
	folder.Signals, folder.Scorings = signals, scorings
	return folder, nil
}

func (s *session) listCommand() *cobra.Command {
	var scoring scoringFlags
	var tablePath, agreementPath string
	var asJSON bool
	cmd := &cobra.Command{
		Use: "list FOLDER", Short: "List a folder's studies and how far each has come", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := s.openFolder(args[0], scoring)
			if err != nil {
				return err
			}
			ctx, finish := s.progress(cmd.Context(), "reading")
			defer finish()
			if err := cmp.Or(s.saveTable(ctx, folder, tablePath), s.saveAgreement(ctx, folder, agreementPath)); err != nil {
				return err
			}
			if tablePath+agreementPath != "" && !asJSON {
				return nil
			}
			rows, err := folder.List(ctx)
			finish()
			if err != nil {
				return err
			}
			return s.printRows(rows, asJSON)
		},
	}
	scoring.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().StringVar(&tablePath, "table", "", "write every study's figures, as it was saved, to `FILE`.csv or .xlsx")
	cmd.Flags().StringVar(&agreementPath, "agreement", "", "write the agreement between scorers to `FILE`.csv or .xlsx")
	return cmd
}

func (s *session) printRows(rows []studies.Row, asJSON bool) error {
	var text strings.Builder
	for _, column := range studies.Columns {
		text.WriteString(column.Title + "\t")
	}
	for _, row := range rows {
		text.WriteString("\n")
		for _, column := range studies.Columns {
			text.WriteString(viewer.OneLine(column.Cell(row), 200) + "\t")
		}
		if row.Problem != "" {
			s.warn(row.Problem)
		}
	}
	if asJSON {
		return printJSON(s.out, rows)
	}
	return printAligned(s.out, text.String()+"\n")
}

func (s *session) saveTable(ctx context.Context, folder *studies.Folder, path string) error {
	if path == "" {
		return nil
	}
	if err := studies.CheckTablePath(path); err != nil {
		return err
	}
	figures, err := folder.Table(ctx)
	if err != nil {
		return err
	}
	s.warn(figures.Failed...)
	return figures.Save(path)
}

func (s *session) saveAgreement(ctx context.Context, folder *studies.Folder, path string) error {
	if path == "" {
		return nil
	}
	rows, leftOut, err := folder.Agreement(ctx)
	if err != nil {
		return err
	}
	s.warn(leftOut...)
	return app.ExportAgreement(path, rows)
}
