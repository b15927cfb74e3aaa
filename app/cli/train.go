package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"huso/analysis"
	"huso/app"
	"huso/app/detectors"
	"huso/app/internal/output"
)

// manifestFlags are shared by train and evaluate.
type manifestFlags struct {
	methodFlags
	scoringFlags
	manifest string
}

func (f *manifestFlags) register(cmd *cobra.Command) {
	f.methodFlags.register(cmd)
	f.scoringFlags.register(cmd)
	cmd.Flags().StringVar(&f.manifest, "manifest", "", "a table `FILE` with the columns recording, scoring and subject")
	cmd.ValidArgs = detectors.Names()
	require(cmd, "manifest")
}

func (s *session) openManifest(detector string, f manifestFlags) (detectors.Plan, *app.Manifest, error) {
	plan, planErr := f.plan(detector)
	signals, signalsErr := s.recording.options()
	scorings, scoringsErr := f.options()
	if err := cmp.Or(planErr, signalsErr, scoringsErr); err != nil {
		return plan, nil, err
	}
	manifest, err := app.OpenManifest(f.manifest, plan.Only[0], signals, scorings)
	if err == nil {
		s.warn(manifest.Warnings...)
	}
	return plan, manifest, err
}

func (s *session) trainCommand() *cobra.Command {
	var f manifestFlags
	var modelPath, credit string
	cmd := &cobra.Command{
		Use: "train DETECTOR --manifest FILE -o MODEL", Short: "Fit a detector's model on scored recordings", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			plan, manifest, err := s.openManifest(args[0], f)
			if err != nil {
				return err
			}
			defer manifest.Close()
			if err := output.Check(modelPath, output.Model, manifest.Files); err != nil {
				return err
			}
			ctx, finish := s.progress(cmd.Context(), "training")
			defer finish()
			model, err := plan.Only[0].Train(analysis.Part(ctx, 0, 2), plan.Request, manifest.Examples)
			if err != nil {
				return err
			}
			model.Data = cmp.Or(credit, fmt.Sprintf("%d scored signals.", len(manifest.Examples)))
			evaluation, err := app.Evaluate(analysis.Part(ctx, 1, 2), plan.Only[0], plan.Request, manifest.Examples, false)
			finish()
			if ctx.Err() != nil {
				return ctx.Err()
			} else if err != nil {
				s.warn("the model has no measured scores: " + err.Error())
			} else {
				model.Scores = evaluation.Scores()
				s.say("Cross-validated by subject: %v", model.Scores)
			}
			if err := manifest.CheckUnchanged(); err != nil {
				return err
			}
			return model.Write(modelPath, manifest.Files)
		},
	}
	f.register(cmd)
	cmd.Flags().StringVarP(&modelPath, "output", "o", "", "write the model to `FILE`")
	cmd.Flags().StringVar(&credit, "credit", "", "`TEXT` for the model's card: whose data it is, and on what terms")
	require(cmd, "output")
	return cmd
}
