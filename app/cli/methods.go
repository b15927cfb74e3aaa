package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"huso/annotations/store"
)

func (s *session) methodsCommand() *cobra.Command {
	var scoring scoringFlags
	cmd := &cobra.Command{
		Use: "methods FOLDER|RECORDING", Short: "Write a paper's paragraph from what was really done", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path, only := args[0], ""
			if info, err := os.Stat(path); err == nil && !info.IsDir() {
				path, only = filepath.Dir(path), filepath.Base(store.RecordingOf(path))
			}
			folder, err := s.openFolder(path, scoring)
			if err != nil {
				return err
			}
			names := []string{only}
			if only == "" {
				names = folder.Names()
			}
			paragraph, leftOut, err := folder.Methods(cmd.Context(), names)
			s.warn(leftOut...)
			if err == nil {
				_, err = fmt.Fprintln(s.out, paragraph)
			}
			return err
		},
	}
	scoring.register(cmd)
	return cmd
}
