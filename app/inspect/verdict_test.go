package inspect

import (
	"slices"
	"testing"

	"huso/analysis/spindle"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/detectors"
	"huso/internal/testkit/publicdata"
	"huso/recording"
)

func TestChangingWhatAVerdictBlamesRaisesTheProbability(t *testing.T) {
	r, err := recording.Open(publicdata.Path(t, "spindles/dreams/excerpt5.txt"), recording.Options{Rate: 200})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	expert, _ := formats.Read(publicdata.Path(t, "spindles/dreams/Visual_scoring1_excerpt5.txt"), formats.Options{})
	found, _ := detectors.ForType(annotations.Spindle).
		Run(t.Context(), r, detectors.Request{Settings: map[string]float64{"threshold": 0.1}})
	model, _ := embeddedMorlet()
	blamed, read := 0, map[bool]int{}
	for _, mark := range found.Marks {
		marked := slices.ContainsFunc(expert.Marks, func(m annotations.Mark) bool { return m.Span().Overlaps(mark.Span()) })
		if read[marked]++; read[marked] > 10 {
			continue
		}
		m, err := FitMorlet(t.Context(), r.Channel(0), mark.Span(), spindle.DefaultMorletOptions(), nil)
		if err != nil {
			t.Fatal(err)
		}
		t.Log(mark.Onset, marked, m.Verdict())
		if w, against := m.Against(); against {
			features := make([]float64, len(m.Weights))
			for _, each := range m.Weights {
				features[each.Feature] = each.Value
			}
			features[w.Feature] = (w.Value + w.Usual) / 2
			if blamed++; model.Probability(features) <= m.Probability {
				t.Errorf("at %v, half way to the experts' value is no better: %s", mark.Onset, w.Words())
			}
		}
	}
	if blamed == 0 {
		t.Error("no verdict names a feature")
	}
}
