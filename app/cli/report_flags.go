package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/app/report"
	"huso/recording"
)

// protocolFlags say what kind of study a recording is.
type protocolFlags struct {
	kind, age  string
	adultRules bool
}

func (f *protocolFlags) register(cmd *cobra.Command) {
	var kinds []string
	for _, kind := range app.Kinds {
		kinds = append(kinds, string(kind))
	}
	cmd.Flags().
		StringVar(&f.kind, "kind", "", "the `KIND` of study: "+strings.Join(kinds, ", ")+" (default: the scoring file's, else as the channels suggest)")
	cmd.Flags().StringVar(&f.age, "age", "", "the sleeper's age in `YEARS`")
	cmd.Flags().BoolVar(&f.adultRules, "adult-rules", false, "score a sleeper of 13 to 17 by the adult rules")
	complete(cmd, "kind", kinds...)
}

func (f protocolFlags) choice() (c app.Choice, err error) {
	c.AdultRules = f.adultRules
	if c.Kind, err = app.ParseKind(f.kind); err != nil || f.age == "" {
		return c, asUsage(err)
	}
	if c.Age, err = app.ParseAge(f.age); err == nil && f.adultRules && c.Age.Value < rules.AdultRulesFrom {
		err = fmt.Errorf("the adult rules may be chosen from the age of %d", rules.AdultRulesFrom)
	}
	return c, asUsage(err)
}

// countingFlags say how report and batch count a night.
type countingFlags struct {
	protocolFlags
	plmRules, positionCodes, paper, language string
	hypopneaRule                             int
	split                                    float64
	wholeFile, reviewedOnly, patient, noName bool
}

func (f *countingFlags) register(cmd *cobra.Command) {
	f.protocolFlags.register(cmd)
	cmd.Flags().Float64Var(&f.split, "split", 0, "also give the figures before and after these `SECONDS`")
	cmd.Flags().BoolVar(&f.wholeFile, "whole-file", false, "ignore lights off and on")
	cmd.Flags().BoolVar(&f.reviewedOnly, "reviewed-only", false, "leave unreviewed candidates out")
	cmd.Flags().BoolVar(&f.patient, "patient", false, "include the patient's details that were typed in the window")
	cmd.Flags().BoolVar(&f.noName, "no-file-name", false, "leave the file's name out of the PDF")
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

// request reads the flags, and switches to the report's language. Tables, JSON and messages are always in English.
// What the flags leave to the settings is filled in, so that they then word all that a report depends on.
func (f *countingFlags) request() (r report.Request, err error) {
	p, _ := prefs.Load() // the defaults serve
	f.paper = strings.ToLower(cmp.Or(f.paper, p.Paper, "a4"))
	switch {
	case f.hypopneaRule != 0 && rules.HypopneasBy(float64(f.hypopneaRule)).Points != f.hypopneaRule:
		return r, usagef("--hypopnea-rule is 3 or 4")
	case f.paper != "a4" && f.paper != "letter":
		return r, usagef("--paper is a4 or letter")
	case f.language != "" && f.language != "en" && f.language != "es":
		return r, usagef("--language is en or es")
	case !(f.split >= 0 && f.split <= recording.MaxDuration.Seconds()):
		return r, usagef("--split is a number of seconds from the first sample")
	}
	p.Language = cmp.Or(f.language, p.Language)
	p.UseLanguage()
	f.language = p.LanguageInUse()
	r = report.Request{ReviewedOnly: f.reviewedOnly, Letter: f.paper == "letter", PatientOnPages: p.PatientOnPages}
	r.Options = report.Options{HypopneaRule: f.hypopneaRule, Split: recording.Seconds(f.split), WholeFile: f.wholeFile, Patient: f.patient}
	r.Options.House = p.House
	var choiceErr error
	r.Options.Choice, choiceErr = f.choice()
	r.Options.PLMRules, err = parsePLMRules(f.plmRules)
	return r, cmp.Or(choiceErr, err)
}

// addPositions reads the position channel, by the codes given or else by the study's own.
func (s *session) addPositions(ctx context.Context, n *scoredStudy, list string) error {
	codes, err := app.ParsePositionCodes(list)
	switch {
	case err != nil:
		return asUsage(err)
	case n.study == nil && len(codes) > 0:
		return usagef("--position-codes needs --recording")
	case n.study == nil:
		return nil
	case len(codes) == 0 && (len(annotations.OfTypes(n.file.Marks, annotations.PositionTypes...)) > 0 || app.SignatureOf(n.file) != nil):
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
