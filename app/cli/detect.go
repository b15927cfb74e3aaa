package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/detectors"
	"huso/recording"
)

type detectFlags struct {
	methodFlags
	scoringFlags
	only, channels  []string
	scoring, output string
	save            bool
}

func (s *session) detectCommand() *cobra.Command {
	var f detectFlags
	cmd := &cobra.Command{
		Use: "detect RECORDING", Short: "Run detectors and print their candidates", Args: cobra.ExactArgs(1),
		Long: "Run detectors and print their candidates as an events table.\n" + detectorHelp(),
		RunE: func(cmd *cobra.Command, args []string) error { return s.detect(cmd.Context(), args[0], f) },
	}
	f.methodFlags.register(cmd)
	f.scoringFlags.register(cmd)
	cmd.Flags().StringSliceVar(&f.only, "only", nil, "a `LIST` of detectors (default: all that the channels allow)")
	cmd.Flags().StringArrayVar(&f.channels, "channel", nil, "a label, #N, or a derivation such as C4-M1; may be repeated")
	cmd.Flags().StringVar(&f.scoring, "scoring", "", "a scoring `FILE` whose decisions, artifacts and arousals the detectors respect")
	cmd.Flags().BoolVar(&f.save, "save", false, "also put the candidates in the recording's scoring file")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write to `FILE`; its extension picks the format")
	complete(cmd, "only", detectors.Names()...)
	return cmd
}

func (s *session) detect(ctx context.Context, path string, f detectFlags) (err error) {
	plan, err := f.plan(f.only...)
	if err != nil {
		return err
	}
	plan.Request.Channels = f.channels
	if err := checkOutput(f.output, path, f.scoring); err != nil {
		return err
	}
	scoring := annotations.NewScoring("", nil, nil)
	var r *recording.Recording
	if f.save {
		study, openErr := s.openForSaving(path, f.Scorer)
		if openErr != nil {
			return openErr
		}
		defer func() { err = errors.Join(err, study.Close()) }()
		r, scoring = study.Recording, study.Scoring
	} else if r, err = s.openFor(path, len(plan.Only) == 0 || len(plan.Only) == 1 && plan.Only[0].TakesBeats); err != nil {
		return err
	} else {
		defer r.Close()
	}
	known := scoring.All()
	if f.scoring != "" {
		file, err := s.readScoring(f.scoring, f.scoringFlags, r)
		if err != nil {
			return err
		}
		known = append(known, file.Marks...)
	}
	plan.Request.Marks = annotations.Filter{Rejected: true}.Apply(known)
	if plan.Request.Grid = annotations.NewHypnogram(known).EpochSpan(0); f.epoch == 20 {
		plan.Request.Grid.End = plan.Request.Grid.Start + recording.Seconds(f.epoch)
	}
	ctx, finish := s.progress(ctx, "detecting")
	found, warnings, err := plan.Run(ctx, r)
	if finish(); err != nil {
		return err
	}
	s.warn(warnings...)
	file := formats.File{Start: r.Start, Duration: r.Duration, Synthetic: r.Synthetic, Marks: app.Undecided(found, known)}
	if f.save {
		for _, detection := range found {
			scoring.Propose(detection)
		}
	}
	return s.emit(file, annotations.Filter{}, f.output, append(r.Files, f.scoring))
}

// openForSaving opens a study whose scoring file can be written.
func (s *session) openForSaving(path, scorer string) (*app.Study, error) {
	options, err := s.recording.options()
	if err != nil {
		return nil, err
	}
	study, err := app.OpenWritable(path, app.Options{Recording: options, Scorer: scorer})
	if err != nil {
		return nil, err
	}
	s.warnAbout(study.Recording)
	if status := study.SaveStatus(); status.Relocated {
		s.warn("the scoring file is not beside the recording but in " + status.Path)
	}
	return study, nil
}
