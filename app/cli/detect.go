package cli

import (
	"cmp"
	"context"
	"errors"
	"os"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/detectors"
	"huso/app/report"
	"huso/recording"
)

type detectFlags struct {
	methodFlags
	scoringFlags
	protocol        protocolFlags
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
	f.protocol.register(cmd)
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
	choice, choiceErr := f.protocol.choice()
	if err := cmp.Or(err, choiceErr); err != nil {
		return err
	}
	plan.Request.Channels = f.channels
	if err := checkExport(f.output, path, f.scoring, f.model); err != nil {
		return err
	}
	study, err := s.openToDetect(path, f, plan)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, study.Close()) }()
	r := study.Recording
	if choice != (app.Choice{}) {
		study.Choose(choice)
	}
	if study.Protocol().Child() {
		s.warn("no detector was validated on children")
	}
	if recipe := study.Recipe(); len(recipe.Detectors) > 0 {
		s.say("note: what the flags leave open is as %s says", recipe.Path())
	}
	var given []annotations.Mark
	if f.scoring != "" {
		file, err := s.readScorings([]string{f.scoring}, f.scoringFlags, r)
		if err != nil {
			return err
		}
		given = file.Marks
	}
	plan.Request.Grid = study.Grid().Span(0)
	if len(annotations.OfTypes(given, annotations.StageTypes...)) > 0 {
		plan.Request.Grid = annotations.NewHypnogram(given).EpochSpan(0)
	}
	if f.epoch == 20 {
		plan.Request.Grid.End = plan.Request.Grid.Start + recording.Seconds(f.epoch)
	}
	defer tuneCollector(r)()
	ctx, finish := s.progress(ctx, "detecting")
	found, warnings, err := study.RunPlan(ctx, plan, given)
	finish()
	if err := cmp.Or(ctx.Err(), s.checkRecordings(), err); err != nil {
		return err
	}
	s.warn(warnings...)
	known := append(study.Scoring.All(), given...)
	for _, detection := range found {
		if f.save || slices.Contains(report.ContextTypes, detection.Types[0]) {
			study.Scoring.Propose(detection)
		}
	}
	file := formats.File{Start: r.Start, Duration: r.Duration, Synthetic: r.Synthetic}
	night := study.Snapshot(annotations.Filter{})
	if len(given) > 0 {
		night.Marks = annotations.Filter{}.Apply(slices.Concat(night.Marks, annotations.Filter{ReviewedOnly: true}.Apply(given)))
	}
	if file.Context, err = report.ContextOf(ctx, night, r, report.Options{}); err != nil {
		return err
	}
	if r.Duration > analysis.Days { // the marks are about to be copied
		debug.FreeOSMemory()
	}
	file.Marks = app.Undecided(found, known)
	return s.emit(file, f.output, append(study.Inputs(), f.scoring, f.model))
}

// openToDetect opens the study. Without --save its corrections apply, but nobody's marks do.
func (s *session) openToDetect(path string, f detectFlags, plan detectors.Plan) (*app.Study, error) {
	if f.save {
		return s.openForSaving(path, f.Scorer)
	}
	beatsWillDo := len(plan.Only) == 0 || len(plan.Only) == 1 && plan.Only[0].TakesBeats
	study, err := s.openFor(path, beatsWillDo, f.scoring)
	if err == nil {
		study.Scoring = annotations.NewScoring("", nil, nil)
	}
	return study, err
}

// tuneCollector suits the garbage collector to a recording. Over days the memory in use is so large that little can be spared;
// for a few channels it is so small that collecting often is waste.
func tuneCollector(r *recording.Recording) (restore func()) {
	switch {
	case os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "":
	case r.Duration > analysis.Days:
		before := debug.SetGCPercent(15)
		return func() { debug.SetGCPercent(before) }
	case len(r.Channels) <= 4:
		before := debug.SetGCPercent(300)
		return func() { debug.SetGCPercent(before) }
	}
	return func() {}
}
