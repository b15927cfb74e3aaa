package cli

import (
	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/recording"
)

func (s *session) convertCommand() *cobra.Command {
	var scoring scoringFlags
	var filter annotations.Filter
	var recordingPath, output string
	cmd := &cobra.Command{
		Use: "convert SCORING", Short: "Read any supported scoring and write it in another format", Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := checkOutput(output, args[0], recordingPath); err != nil {
				return err
			}
			file, inputs, err := s.readPlaced(args[0], recordingPath, scoring)
			if err != nil {
				return err
			}
			return s.emit(file, filter, output, inputs)
		},
	}
	scoring.register(cmd)
	cmd.Flags().StringVar(&recordingPath, "recording", "", "place the scoring on the clock of this `RECORDING`")
	cmd.Flags().BoolVar(&filter.ReviewedOnly, "reviewed-only", false, "leave unreviewed candidates out")
	cmd.Flags().BoolVar(&filter.Rejected, "all", false, "keep rejected marks too")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`; its extension picks the format")
	return cmd
}

// readPlaced loads a scoring, on a recording's clock if one is named, and returns every file that was read.
func (s *session) readPlaced(path, recordingPath string, flags scoringFlags) (formats.File, []string, error) {
	var r *recording.Recording
	inputs := []string{path}
	if recordingPath != "" {
		var err error
		if r, err = s.open(recordingPath); err != nil {
			return formats.File{}, nil, err
		}
		defer r.Close()
		inputs = append(inputs, r.Files...)
	}
	file, err := s.readScoring(path, flags, r)
	return file, inputs, err
}
