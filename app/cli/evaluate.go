package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"huso/app"
)

func (s *session) evaluateCommand() *cobra.Command {
	var f manifestFlags
	var plots string
	var asJSON, published bool
	cmd := &cobra.Command{
		Use:   "evaluate DETECTOR --manifest FILE",
		Short: "Measure a detector against experts, a subject left out at a time",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			plan, manifest, err := s.openManifest(args[0], f)
			if err != nil {
				return err
			}
			defer manifest.Close()
			if manifest.Unreviewed > 0 && !plan.Only[0].Types[0].IsStage() {
				s.warn(
					fmt.Sprintf(
						"the scorings hold %d unreviewed candidates, which count as no event: the figures may be far too low",
						manifest.Unreviewed,
					),
				)
			}
			if published && plan.Only[0].Name != "legs" {
				return usagef("--published-protocol is for legs")
			}
			ctx, finish := s.progress(cmd.Context(), "evaluating")
			e, err := app.Evaluate(ctx, plan.Only[0], plan.Request, manifest.Examples, plots != "")
			finish()
			if err = cmp.Or(manifest.CheckUnchanged(), err); err == nil && plots != "" {
				err = e.SavePlots(plots)
			}
			if err != nil {
				return err
			}
			if published {
				e = e.Lenient(plan.Only[0], manifest.Examples)
			}
			if asJSON {
				return printJSON(s.out, e)
			}
			return printAligned(s.out, evaluationText(e))
		},
	}
	f.register(cmd)
	require(cmd, "manifest")
	cmd.Flags().StringVar(&plots, "plots", "", "run the study tools and draw them into `DIR`")
	cmd.Flags().BoolVar(&published, "published-protocol", false,
		"count as the Shannon method's source did: any overlap after widening by 2 s, without the first 300 s and last 1000 s")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func evaluationText(e app.Evaluation) string {
	text := "Protocol\t" + e.Protocol + "\n" + agreementText(e.EventAgreement, e.StageAgreement) + "\n"
	for _, r := range e.Subjects {
		if r.EventAgreement != nil {
			text += fmt.Sprintf("Subject %s\tF1 %s\t%d matched, %d extra, %d missed\t%.1f an hour, reference %.1f\n",
				r.Subject, r.F1, r.TP, r.FP, r.FN, float64(r.TP+r.FP)/float64(r.Hours), float64(r.TP+r.FN)/float64(r.Hours))
		} else {
			text += fmt.Sprintf("Subject %s\tkappa %s\t%d epochs\n", r.Subject, r.Kappa, r.Epochs)
		}
	}
	text += "\n"
	for _, t := range slices.Sorted(maps.Keys(e.ByType)) {
		text += fmt.Sprintf("%s\tF1 %s\tmatched with:", t, e.ByType[t].F1)
		for _, found := range slices.Sorted(maps.Keys(e.Kinds[t])) {
			text += fmt.Sprintf(" %d %s", e.Kinds[t][found], found)
		}
		text += "\n"
	}
	for _, name := range slices.Sorted(maps.Keys(e.Study)) {
		text += fmt.Sprintf("%s\t%s\n", name, e.Study[name])
	}
	return text
}
