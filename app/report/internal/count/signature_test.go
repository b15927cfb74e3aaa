package count_test

import (
	"encoding/json"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/apptest"
	"huso/app/report"
	"huso/internal/testkit/sandbox"
	"huso/recording"
)

func TestASignatureHoldsOnlyForTheFiguresThatWereSigned(t *testing.T) {
	sandbox.Home(t)
	for _, keepsFigures := range []bool{true, false} {
		path := apptest.File(t, "made.edf", madeEDF(t, 1, channels{"SpO2": levels(95, 720, 92, 740, 95)}))
		study, err := app.Open(path, app.Options{})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = study.Close() })
		study.Choose(app.Choice{Kind: app.Night})
		study.Scoring.SetStage(recording.Span{End: time.Hour}, annotations.N2)
		study.Scoring.Add(mark(annotations.Hypopnea, 700, 20))
		study.Scoring.Add(desaturation(720, 20, 3))
		signals, _ := report.Measure(t.Context(), study.Channels())
		sign(t, study, signals, keepsFigures)

		for what, c := range map[string]struct {
			options report.Options
			changed bool
		}{
			"as signed":                 {options: report.Options{Signals: signals}},
			"without the recording":     {},
			"with the rule that it had": {options: report.Options{Signals: signals, HypopneaRule: 3}},
			"by another rule":           {report.Options{Signals: signals, HypopneaRule: 4}, true},
			"split":                     {report.Options{Signals: signals, Split: time.Minute}, true},
			"as a home test":            {report.Options{Signals: signals, Choice: app.Choice{Kind: app.HomeTest}}, true},
			"with an age":               {report.Options{Signals: signals, Choice: aged(50)}, true},
		} {
			signed := report.Summarise(study.Snapshot(annotations.Filter{}), c.options).About.Signature
			if signed == nil || signed.Changed != c.changed {
				t.Errorf("%s, figures kept: %v: %+v", what, keepsFigures, signed)
			}
		}
	}
}

// sign keeps no figures if it is to sign as release 0.2.0 did.
func sign(t *testing.T, study *app.Study, signals *report.Signals, keepsFigures bool) {
	t.Helper()
	err := study.SignReport("Ana", time.Now(), func(file formats.File) (figures, paper []byte, err error) {
		if keepsFigures {
			figures, err = json.Marshal(report.Summarise(file.Filtered(annotations.Filter{}), report.Options{Signals: signals}))
		}
		return figures, nil, err
	})
	if err != nil {
		t.Fatal(err)
	}
}
