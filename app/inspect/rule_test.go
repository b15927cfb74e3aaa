package inspect

import (
	"slices"
	"testing"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/app/prefs"
	"huso/internal/testkit/publicdata"
)

func TestEveryDetectorsMarksAreExplainedWithAThreshold(t *testing.T) {
	study, err := app.Open(publicdata.Path(t, "psg/Female57yrs_APSG.edf"), app.Options{ReadOnly: true, Prefs: &prefs.Preferences{}})
	if err != nil {
		t.Fatal(err)
	}
	defer study.Close()
	found, _, err := study.RunPlan(t.Context(), detectors.Plan{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	explained := 0
	for _, d := range found {
		if len(d.Marks) == 0 || explainers[d.Types[0].Kin()[0]] == nil || d.Types[0] == annotations.Artifact {
			continue
		}
		m := d.Marks[0]
		e, err := Prepare(study, Subject{Span: m.Span(), Channel: m.Channel, Mark: &m}, Options{}, app.Display{})(t.Context())
		dashed := slices.ContainsFunc(e.Figure.Panels, func(p figure.Panel) bool {
			return slices.ContainsFunc(p.Series, func(s figure.Series) bool { return s.Style == figure.Dashed })
		})
		explained++
		if err != nil || e.Text == "" || !dashed {
			t.Errorf("%s: %q, %v", d.Detector, e.Text, err)
		}
	}
	if explained < 6 {
		t.Errorf("only %d kinds were explained", explained)
	}
}
