package cli

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"huso/analysis/segments"
	"huso/annotations/formats"
	"huso/app/classify"
	"huso/internal/table"
)

type classifyFlags struct {
	segments.Options
	classes, plots, output, model, channel string
	folds                                  int
	asJSON                                 bool
}

func (s *session) classifyCommand() *cobra.Command {
	f := classifyFlags{Options: segments.DefaultOptions()}
	cmd := &cobra.Command{
		Use:   "classify DIR",
		Short: "Classify segments by the relevant parts of their time-frequency maps",
		Args:  cobra.ExactArgs(1),
		Long:  "Cross-validate on folders of labelled segments. With --model, label the segments in DIR, or the windows of a recording's channel.",
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, finish := s.progress(cmd.Context(), "classifying")
			defer finish()
			if f.model != "" {
				return s.label(ctx, args[0], f)
			}
			return s.classify(ctx, args[0], f)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(
		&f.classes,
		"classes",
		"",
		"folders grouped into classes, as a `SPEC` such as 'normal=Z,O;ictal=S' (default: a class a folder)",
	)
	flags.StringVar(
		(*string)(&f.Map),
		"map",
		string(f.Map),
		"spectrogram, smoothed-wigner, autoregression, wigner, choi-williams or scalogram",
	)
	flags.StringVar((*string)(&f.Relevance), "relevance", string(f.Relevance), "uncertainty, correlation or variability")
	flags.StringVar((*string)(&f.Reduction), "reduce", string(f.Reduction), "pca or pls on points; 2dpca, 2dpls or profile on bands")
	flags.Float64Var(&f.Keep, "keep", f.Keep, "the `SHARE` of points or bands to keep")
	flags.IntVar(
		&f.Components,
		"components",
		0,
		"axes to keep (default: 90% of the variance, and at least 10 for 2dpca; 20 for pls, 10 for 2dpls)",
	)
	flags.IntVarP(&f.Neighbours, "neighbours", "k", 3, "nearest training segments that vote")
	flags.IntVar(&f.Size, "size", f.Size, "rows and columns of a map")
	flags.IntVar(&f.folds, "folds", 10, "folds of the cross-validation")
	flags.StringVar(&f.plots, "plots", "", "draw relevance, and accuracy against the share kept, neighbours and components, into `DIR`")
	flags.StringVarP(&f.output, "output", "o", "", "save the model to `FILE`; with --model on a recording, the marks")
	flags.StringVar(&f.model, "model", "", "label with this saved model `FILE`")
	flags.StringVar(&f.channel, "channel", "#1", "with --model on a recording, the channel")
	flags.BoolVar(&f.asJSON, "json", false, "print JSON")
	return cmd
}

func (s *session) classify(ctx context.Context, dir string, f classifyFlags) error {
	signals, err := s.recording.options()
	if err != nil {
		return err
	}
	if err := f.Check(); err != nil {
		return asUsage(err)
	} else if f.folds < 2 || f.Neighbours < 1 {
		return usagef("--folds is 2 or more, and --neighbours 1 or more")
	}
	classes, err := classify.ParseClasses(f.classes, dir)
	if err != nil && f.classes != "" {
		return asUsage(err)
	} else if err != nil {
		return err
	}
	set, err := classify.Load(ctx, dir, classes, signals, f.Options)
	if err != nil {
		return err
	}
	result, err := set.Validate(ctx, f.folds, f.Options)
	if err == nil && f.plots != "" {
		err = set.SavePlots(ctx, f.plots, f.folds, f.Options)
	}
	if err == nil && f.output != "" {
		err = set.Save(f.output, f.Options, result)
	}
	if err != nil {
		return err
	} else if f.asJSON {
		return printJSON(s.out, result)
	}
	text := fmt.Sprintf(
		"Accuracy %s, SD %s over folds\n\nClass\tSensitivity\tSpecificity\tCalled %s\n",
		result.Accuracy,
		result.AccuracySD,
		strings.Join(result.Classes, ", "),
	)
	for k, name := range result.Classes {
		text += fmt.Sprintf("%s\t%s\t%s\t%v\n", name, result.Sensitivity[k], result.Specificity[k], result.Confusion[k])
	}
	return printAligned(s.out, text)
}

func (s *session) label(ctx context.Context, path string, f classifyFlags) error {
	c, err := classify.ReadClassifier(f.model)
	if err != nil {
		return err
	}
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return s.labelWindows(ctx, c, path, f)
	}
	signals, err := s.recording.options()
	if err != nil {
		return err
	}
	set, err := classify.Load(ctx, path, []classify.Class{{Name: path, Folders: []string{"."}}}, signals, c.Options)
	if err != nil {
		return err
	} else if set.Length != c.Length {
		return fmt.Errorf("these segments have %d samples, and the model was fitted on %d", set.Length, c.Length)
	}
	return table.Write(s.out, '\t', func(yield func([]string) bool) {
		yield([]string{"segment", "class", "confidence"})
		for i, name := range set.Paths {
			if class, share := c.Label(set.X[i]); !yield(
				[]string{table.Guard(name), table.Guard(class), strconv.FormatFloat(share, 'f', 2, 64)},
			) {
				return
			}
		}
	})
}

func (s *session) labelWindows(ctx context.Context, c classify.Classifier, path string, f classifyFlags) error {
	study, err := s.open(path)
	if err != nil {
		return err
	}
	defer study.Close()
	r := study.Recording
	signal, err := r.Signal(f.channel)
	if err != nil {
		return err
	}
	marks, err := c.Windows(ctx, signal)
	if err != nil {
		return err
	} else if len(marks) == 0 {
		return fmt.Errorf("channel %q has no whole window of %d samples that is not flat or clipped", signal.Name, c.Length)
	}
	return s.emit(
		formats.File{Marks: marks, Start: r.Start, Synthetic: r.Synthetic},
		f.output,
		append(study.Inputs(), f.model),
	)
}
