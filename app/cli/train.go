package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"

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

type trainFlags struct {
	manifestFlags
	from, output, credit string
}

func (s *session) trainCommand() *cobra.Command {
	var f trainFlags
	cmd := &cobra.Command{
		Use:   "train DETECTOR --manifest FILE|--from FOLDER -o MODEL",
		Short: "Fit a detector's model on scorings, or on reviews",
		Args:  cobra.ExactArgs(1),
		Long: "Fit a detector's model on complete scorings. Where scorings have review states, only the decisions teach,\n" +
			"and the time that was reviewed in full; the model then starts from the embedded one, or from --model.",
		RunE: func(cmd *cobra.Command, args []string) error {
			if (f.manifest == "") == (f.from == "") {
				return usagef("give either --manifest or --from")
			}
			ctx, finish := s.progress(cmd.Context(), "training")
			defer finish()
			if f.from != "" {
				return s.trainOnFolder(ctx, args[0], f)
			}
			return s.trainOnManifest(ctx, args[0], f)
		},
	}
	f.register(cmd)
	cmd.Flags().StringVar(&f.from, "from", "", "learn from the decisions in the scoring files under `FOLDER`")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write the model to `FILE`")
	cmd.Flags().StringVar(&f.credit, "credit", "", "`TEXT` for the model's card: whose data it is, and on what terms")
	require(cmd, "output")
	return cmd
}

func (s *session) trainOnFolder(ctx context.Context, detector string, f trainFlags) error {
	plan, planErr := f.plan(detector)
	folder, err := s.openFolder(f.from, f.scoringFlags)
	if err := cmp.Or(planErr, err, output.Check(f.output, output.Model, []string{f.model})); err != nil {
		return err
	}
	learnt, leftOut, err := folder.Learn(ctx, plan.Only[0], plan.Request)
	s.warn(leftOut...)
	if err != nil {
		return err
	}
	return s.writeLearnt(learnt, f, nil)
}

func (s *session) writeLearnt(learnt detectors.Adaptation, f trainFlags, inputs []string) error {
	if learnt.Measured() && !learnt.Worse() {
		s.say("%s", learnt.Account())
	} else {
		s.warn(learnt.Account())
	}
	learnt.Model.Data = strings.TrimSpace(learnt.Model.Data + " " + f.credit)
	return learnt.Model.Write(f.output, append(inputs, f.model))
}

func (s *session) trainOnManifest(ctx context.Context, detector string, f trainFlags) error {
	plan, manifest, err := s.openManifest(detector, f.manifestFlags)
	if err != nil {
		return err
	}
	defer manifest.Close()
	if err := output.Check(f.output, output.Model, manifest.Files); err != nil {
		return err
	}
	d := plan.Only[0]
	switch {
	case f.model != "" || manifest.HasReviews && d.StartsFromAModel(plan.Request):
		learnt, err := d.LearnFrom(ctx, plan.Request, manifest.Examples)
		if err := cmp.Or(manifest.CheckUnchanged(), err); err != nil {
			return err
		}
		return s.writeLearnt(learnt, f, manifest.Files)
	case manifest.Unreviewed > 0 && !d.Types[0].IsStage():
		return fmt.Errorf(
			"the scorings hold %d unreviewed candidates, which this method would take for false ones: review them first",
			manifest.Unreviewed,
		)
	}
	model, err := d.Train(analysis.Part(ctx, 0, 2), plan.Request, manifest.Examples)
	if err != nil {
		return err
	}
	model.Data = cmp.Or(f.credit, fmt.Sprintf("%d scored signals.", len(manifest.Examples)))
	evaluation, err := app.Evaluate(analysis.Part(ctx, 1, 2), d, plan.Request, manifest.Examples, false)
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
	return model.Write(f.output, manifest.Files)
}
