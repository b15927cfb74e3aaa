package cli

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/app/report"
)

// countingFlags say how report and batch count a night.
type countingFlags struct {
	plmRules, positionCodes, paper, language string
	hypopneaRule                             int
}

func (f *countingFlags) register(cmd *cobra.Command) {
	registerPLMRules(cmd, &f.plmRules)
	registerPositionCodes(cmd, &f.positionCodes)
	cmd.Flags().
		IntVar(&f.hypopneaRule, "hypopnea-rule", 0, "count hypopneas by `POINTS` 3 (3% or an arousal) or 4 (default: the scoring file's, else 3)")
	cmd.Flags().StringVar(&f.paper, "paper", "", "the PDF's `SIZE`: a4 or letter (default: the window's, else a4)")
	cmd.Flags().StringVar(&f.language, "language", "", "the report's `LANGUAGE`: en or es (default: the window's)")
	complete(cmd, "paper", "a4", "letter")
	complete(cmd, "language", "en", "es")
}

func registerPositionCodes(cmd *cobra.Command, codes *string) {
	cmd.Flags().StringVar(codes, "position-codes", "", "read the position channel by a `LIST` such as 3=supine,4=supine,1=left")
}

// apply fills in the options and switches to the report's language. Tables, JSON and messages are always in English.
func (f *countingFlags) apply(o *report.Options) (letter bool, err error) {
	p, _ := prefs.Load() // the defaults serve
	paper := strings.ToLower(cmp.Or(f.paper, p.Paper, "a4"))
	switch {
	case f.hypopneaRule != 0 && f.hypopneaRule != 3 && f.hypopneaRule != 4:
		return false, usagef("--hypopnea-rule is 3 or 4")
	case paper != "a4" && paper != "letter":
		return false, usagef("--paper is a4 or letter")
	case f.language != "" && f.language != "en" && f.language != "es":
		return false, usagef("--language is en or es")
	}
	p.Language = cmp.Or(f.language, p.Language)
	p.UseLanguage()
	o.HypopneaRule = f.hypopneaRule
	o.PLMRules, err = parsePLMRules(f.plmRules)
	return paper == "letter", err
}

// addPositions reads the position channel, by the codes given or else by the study's own.
func (s *session) addPositions(ctx context.Context, n *scoredStudy, list string) error {
	codes, err := app.ParsePositionCodes(list)
	switch {
	case err != nil:
		return asUsage(err)
	case n.study == nil && len(codes) > 0:
		return usagef("--position-codes needs --recording")
	case n.study == nil || len(codes) == 0 && len(annotations.OfTypes(n.file.Marks, annotations.PositionTypes...)) > 0:
		return nil
	}
	sensor, err := app.ReadPositionSensor(ctx, n.study.Recording)
	if _, missing := errors.AsType[detectors.MissingChannel](err); missing && len(codes) == 0 {
		return nil
	} else if missing {
		return errors.New("the recording has no position channel: name one with --role CHANNEL=position")
	} else if err != nil {
		return err
	}
	if len(codes) == 0 {
		codes = n.study.PositionCodes()
	}
	found, warnings := sensor.Read(codes)
	s.warn(warnings...)
	n.file.Marks = app.WithPositions(n.file.Marks, found)
	return nil
}
