package cli

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"huso/analysis"
	"huso/app"
	"huso/app/batch"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/app/report"
)

func (s *session) batchCommand() *cobra.Command {
	var o batch.Options
	var method methodFlags
	var scoring scoringFlags
	var only, channels []string
	var counting countingFlags
	var shard string
	var jobs int
	cmd := &cobra.Command{
		Use: "batch DIR -o DIR", Short: "Detect and report on every recording under a folder", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := fmt.Sscanf(shard+"\n", "%d/%d\n", &o.Shard, &o.Shards); err != nil || o.Shard < 1 || o.Shard > o.Shards ||
				jobs < 1 {
				return usagef("--shard is I/N with I from 1 to N, and --jobs 1 or more")
			}
			var errs [5]error
			o.Plan, errs[0] = method.plan(only...)
			o.Signals, errs[1] = s.recording.options()
			o.Scorings, errs[2] = scoring.options()
			var request report.Request
			request, errs[3] = counting.request()
			o.Report = request.Options
			o.Letter = request.Letter
			o.ReviewedOnly = request.ReviewedOnly
			o.PatientOnPages = request.PatientOnPages
			o.NoNames = counting.noName
			o.Plan.Request.Channels = channels
			o.PositionCodes, errs[4] = app.ParsePositionCodes(counting.positionCodes)
			if err := cmp.Or(errs[0], errs[1], errs[2], errs[3], asUsage(errs[4])); err != nil {
				return err
			}
			if s.recording.scoringFile != "" {
				return usagef("--scoring-file is for one recording: choose with 'huso detect --save' or in the window, and batch follows")
			}
			o.Warn = func(warning string) { s.warn(warning) }
			o.Input = args[0]
			o.Recipe = fmt.Sprint(
				VersionName(),
				detectors.Additions(),
				only,
				method,
				scoring,
				o.Scorings.Labels.String(),
				s.recording,
				counting,
				o.Save,
				channels,
				o.Redetect,
				o.PatientOnPages,
				o.Title,
				encodedHouse(o.Report.House),
			)
			ctx, finish := s.progress(analysis.WithWorkers(cmd.Context(), jobs), "nights")
			rows, path, err := batch.Run(ctx, o)
			finish()
			if err != nil {
				return err
			}
			failed := 0
			for _, row := range rows {
				if row.Failure != "" {
					failed++
					s.warn(row.Name + " failed: " + row.Failure)
				}
				for _, warning := range slices.Concat(row.AboutScorings, row.Alerts) {
					s.warn(row.Name + ": " + warning)
				}
			}
			s.say("%d nights, %d failed: %s", len(rows), failed, path)
			if failed > 0 && failed == len(rows) && o.Shards == 1 {
				return fmt.Errorf("no night could be done; %s gives each cause", path)
			}
			return nil
		},
	}
	method.register(cmd)
	scoring.register(cmd)
	cmd.Flags().StringVarP(&o.Output, "output", "o", "", "the `DIR` for events, reports and the cohort table")
	cmd.Flags().StringSliceVar(&only, "only", nil, "a `LIST` of detectors (default: all that the channels allow)")
	cmd.Flags().IntVar(&jobs, "jobs", runtime.GOMAXPROCS(0), "nights at a time")
	cmd.Flags().StringVar(&shard, "shard", "1/1", "do only part `I/N` of the cohort, counted from 1")
	counting.register(cmd)
	cmd.Flags().StringArrayVar(&channels, "channel", nil, "a label, #N, or a derivation such as C4-M1; may be repeated")
	cmd.Flags().StringVar(&o.Title, "title", "", "`TEXT` to head each PDF, in place of the file's name")
	cmd.Flags().BoolVar(&o.Redetect, "redetect", false, "also run the detectors that have run on a saved study; people's decisions stay")
	cmd.Flags().BoolVar(&o.Save, "save", false, "also prepare each night's scoring file, ready for review")
	cmd.Flags().BoolVar(&o.BIDS, "bids", false, "lay the results out as a BIDS derivative")
	require(cmd, "output")
	return cmd
}

func encodedHouse(house *prefs.House) string {
	if house == nil {
		return ""
	}
	return fmt.Sprint(*house)
}
