package count_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/demo"
	"huso/app/detectors"
	"huso/app/report"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/sandbox"
	"huso/recording"
)

// The other side of each comparison is counted from the file's rows and samples, with none of the report's code.
func TestHomeTestsAgreeWithTheirReferenceAndTheirSamples(t *testing.T) {
	for name := range strings.FieldsSeq("home001 home002 home004 home007 home009 home015") {
		events := publicdata.Path(t, "breathing/home/"+name+"_events.tsv")
		r, err := recording.Open(publicdata.Path(t, "breathing/home/"+name+".edf"), recording.Options{})
		if err != nil {
			t.Fatal(err)
		}
		file, _ := app.ReadScoring(events, formats.Options{}, r)
		signals, _ := report.Measure(t.Context(), detectors.NewNight(r))
		s := report.Summarise(file, report.Options{Signals: signals})
		text, _ := os.ReadFile(events)
		rows := func(label string) float64 { return float64(strings.Count(string(text), "\t"+label)) }
		inAGap := map[string]float64{"home015": 1}[name] // from 12.5 s
		expect(t, s, map[string]float64{
			"breathing.obstructive":   rows("obstructive_apnea"),
			"breathing.central":       rows("central_apnea") - inAGap,
			"breathing.mixed":         rows("mixed_apnea"),
			"breathing.hypopneas":     rows("hypopnea"),
			"breathing.desaturations": rows("desaturation"),
		})
		oximeter := r.WithRole(recording.SpO2)[0]
		x, _, _ := oximeter.Samples(nil, recording.Span{End: r.Duration})
		x = withoutArtefact(x)
		below := float64(floats.Count(func(v float64) bool { return v < 89.5 }, x)) / oximeter.Rate / 60
		o := s.Oxygen

		if math.Abs(float64(o.Mean)-stat.Mean(x, nil)) > 0.05 || math.Abs(float64(o.Lowest)-slices.Min(x)) > 0.5 ||
			math.Abs(float64(o.Below90)-below) > 0.3 {
			t.Errorf(
				"%s: mean %.2f, want %.2f; lowest %.0f, want %.0f; %.1f min under 90%%, want %.1f",
				name,
				o.Mean,
				stat.Mean(x, nil),
				o.Lowest,
				slices.Min(x),
				o.Below90,
				below,
			)
		}
		_ = r.Close()
	}
}

// BenchmarkSummaryAfterAnEdit is all that the Summary tab does for one edit, on the demo's 8 h with every detector's marks.
func BenchmarkSummaryAfterAnEdit(b *testing.B) {
	sandbox.Home(b)
	path, err := demo.Ensure(demo.DefaultHours, demo.DefaultSeed)
	if err != nil {
		b.Fatal(err)
	}
	study, _ := app.Open(path, app.Options{ReadOnly: true})
	defer study.Close()
	found, _, _ := study.RunPlan(b.Context(), detectors.Plan{}, nil)
	for _, detection := range found {
		study.Scoring.Propose(detection)
	}
	signals, _ := report.Measure(b.Context(), study.Channels())
	report.Summarise(study.Snapshot(annotations.Filter{}), report.Options{Signals: signals})
	for i := 0; b.Loop(); i++ {
		study.Scoring.SetStage(study.Grid().Span(100), annotations.Stages[i%5])
		s := report.Summarise(study.Snapshot(annotations.Filter{}), report.Options{Signals: signals})
		_, _, _ = s.Sections(), s.Tables(), s.Notes()
	}
}

func withoutArtefact(saturation []float64) (sound []float64) {
	for i, v := range saturation {
		if v >= 50 && v <= 100 && math.Abs(v-saturation[max(0, i-1)]) <= 10 {
			sound = append(sound, v)
		}
	}
	return sound
}
