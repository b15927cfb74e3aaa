package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/report"
)

func (s *session) compareCommand() *cobra.Command {
	var flags [2]scoringFlags
	var kind, recordingPath, page string
	var passMark float64
	var iou, from, to float64
	var asJSON bool
	cmd := &cobra.Command{
		Use: "compare REFERENCE OTHER", Short: "Measure the agreement between two scorings", Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			span, err := timeRange(cmd, from, to)
			if err != nil {
				return err
			}
			if !(iou >= 0 && iou <= 1) {
				return usagef("--iou is from 0 to 1")
			}
			flags[1].epoch, flags[1].labels = flags[0].epoch, flags[0].labels
			flags[1].StageCodes = cmp.Or(flags[1].StageCodes, flags[0].StageCodes)
			var files [2]formats.File
			for i := range files {
				n, err := s.openScored(args[i:i+1], recordingPath, flags[i], mustBeScored)
				if err != nil {
					return err
				}
				files[i] = n.file
				n.close()
			}
			if recordingPath == "" {
				if err := app.OnOneClock(&files[0], &files[1]); err != nil {
					return err
				}
			}
			kept := func(i int) []annotations.Mark {
				return annotations.Starting(annotations.Filter{}.Apply(files[i].Marks), span)
			}
			if strings.EqualFold(kind, "reliability") {
				checked := report.ReliabilityPage{
					Reliability: app.CheckReliability(kept(0), kept(1)), PassMark: passMark,
					Reference: cmp.Or(flags[0].Scorer, filepath.Base(args[0])), Other: cmp.Or(flags[1].Scorer, filepath.Base(args[1])),
				}
				return s.reliability(checked, page, args, asJSON)
			} else if page != "" || cmd.Flags().Changed("pass-mark") {
				return usagef("-o and --pass-mark are for --type reliability")
			}
			return s.compare(kept(0), kept(1), kind, iou, asJSON)
		},
	}
	flags[0].register(cmd)
	cmd.Flags().StringVar(&flags[1].Scorer, "other-scorer", "", "as --scorer, for OTHER")
	cmd.Flags().StringVar(&flags[1].StageCodes, "other-stage-codes", "", "as --stage-codes, where OTHER's differ")
	cmd.Flags().Float64Var(&flags[1].offset, "other-offset", 0, "as --offset, for OTHER")
	cmd.Flags().StringVar(&recordingPath, "recording", "", "place both on the clock of this `RECORDING`")
	cmd.Flags().
		StringVar(&kind, "type", "", "a mark `TYPE`, a detector's name, stages, or reliability (default: the one type that both hold)")
	cmd.Flags().Float64Var(&iou, "iou", app.DefaultIoU, "the least intersection over union of a match")
	cmd.Flags().Float64Var(&from, "from", 0, "count marks that start at these `SECONDS` or later")
	cmd.Flags().Float64Var(&to, "to", 0, "count marks that start before these `SECONDS`")
	cmd.Flags().Float64Var(&passMark, "pass-mark", report.UsualPassMark, "the `PERCENT` of epochs that must agree, for reliability")
	cmd.Flags().StringVarP(&page, "output", "o", "", "write the page of reliability to `FILE`.pdf")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

// typesToCompare reads --type, or finds the only sensible choice.
func typesToCompare(kind string, reference, other []annotations.Mark) ([]annotations.Type, error) {
	if strings.EqualFold(kind, "stages") {
		return annotations.StageTypes, nil
	}
	if strings.EqualFold(kind, "breathing") {
		return annotations.RespiratoryTypes, nil
	}
	present := func(marks []annotations.Mark) (types []annotations.Type) {
		for _, m := range marks {
			if !m.Type.IsStage() && !slices.Contains(types, m.Type) {
				types = append(types, m.Type)
			}
		}
		return types
	}
	first, second := present(reference), present(other)
	if kind != "" {
		t := formats.TypeNamed(
			strings.NewReplacer("legs", "leg movement", "desaturations", "desaturation", "minutes", "minute").Replace(kind),
		)
		if !t.IsStage() && !slices.Contains(slices.Concat(annotations.EventTypes, first, second), t) {
			return nil, usagef("neither scoring holds marks of the type %q", kind)
		}
		return []annotations.Type{t}, nil
	}
	shared := slices.DeleteFunc(slices.Clone(first), func(t annotations.Type) bool { return !slices.Contains(second, t) })
	either := slices.Compact(slices.Sorted(slices.Values(slices.Concat(first, second))))
	switch {
	case len(shared) == 1:
		return shared, nil
	case len(shared) == 0 && len(annotations.OfTypes(reference, annotations.StageTypes...)) > 0 && len(annotations.OfTypes(other, annotations.StageTypes...)) > 0:
		return annotations.StageTypes, nil
	case len(either) == 1:
		return either, nil
	}
	return nil, usagef("choose what to compare with --type: stages, or one of %v", either)
}

func (s *session) compare(reference, other []annotations.Mark, kind string, iou float64, asJSON bool) error {
	types, err := typesToCompare(kind, reference, other)
	if err != nil {
		return err
	}
	var result app.SubjectResult
	if slices.Equal(types, annotations.StageTypes) {
		result.StageAgreement = new(app.CompareStages(reference, other))
		if result.Epochs == 0 {
			return errors.New("no epoch is scored in both")
		}
	} else {
		result.EventAgreement = new(app.CompareEvents(annotations.OfTypes(reference, types...), annotations.OfTypes(other, types...), iou))
	}
	switch {
	case !asJSON:
		return printAligned(s.out, agreementText(result.EventAgreement, result.StageAgreement))
	case result.EventAgreement != nil:
		return printJSON(s.out, result.EventAgreement)
	}
	return printJSON(s.out, result.StageAgreement)
}

func agreementText(events *app.EventAgreement, stages *app.StageAgreement) string {
	if a := events; a != nil {
		return fmt.Sprintf(
			"Matched\t%d\nExtra\t%d\nMissed\t%d\nPrecision\t%s\nRecall\t%s\nF1\t%s\nMean IoU\t%s\n",
			a.TP,
			a.FP,
			a.FN,
			a.Precision,
			a.Recall,
			a.F1,
			a.MeanIoU,
		)
	}
	text := fmt.Sprintf(
		"Epochs\t%d\nAccuracy\t%s\nKappa\t%s\n\nReference\tW\tN1\tN2\tN3\tR\tSensitivity\tSelectivity\n",
		stages.Epochs,
		stages.Accuracy,
		stages.Kappa,
	)
	for k, row := range stages.Confusion {
		counts := strings.ReplaceAll(strings.Trim(fmt.Sprint(row), "[]"), " ", "\t")
		text += fmt.Sprintf("%s\t%s\t%s\t%s\n", annotations.Stages[k], counts, stages.Sensitivity[k], stages.Selectivity[k])
	}
	return text
}

func (s *session) reliability(checked report.ReliabilityPage, page string, inputs []string, asJSON bool) error {
	if checked.Epochs == 0 {
		return errors.New("no epoch is scored in both")
	}
	if page != "" {
		if err := checked.Save(page, inputs); err != nil || !asJSON {
			return err
		}
	}
	if asJSON {
		return printJSON(s.out, checked.Reliability)
	}
	return printAligned(s.out, strings.Join(checked.Lines(), "\n")+"\n")
}
