package breathing

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis/learn/metrics"
	"huso/internal/testkit/publicdata"
	"huso/recording"
)

// scoredNight is a public night with its reference marks, by type.
type scoredNight struct {
	Night
	name      string
	atHome    bool
	reference map[string][]recording.Span
}

func loadScoredNight(t *testing.T, name string) scoredNight {
	r, err := recording.Open(publicdata.Path(t, "breathing/"+name+".edf"), recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	flow, flowErr := Measure(t.Context(), r.WithRole(recording.Flow)[0])
	belt, beltErr := Measure(t.Context(), r.WithRole(recording.Effort)[0])
	oxygen, oxygenErr := ReadSaturation(t.Context(), r.WithRole(recording.SpO2)[0])
	text, textErr := os.ReadFile(publicdata.Path(t, "breathing/"+name+"_events.tsv"))
	if err := errors.Join(flowErr, beltErr, oxygenErr, textErr); err != nil {
		t.Fatal(err)
	}
	n := scoredNight{NewNight([]*Track{flow}, []*Track{belt}), name, strings.HasPrefix(name, "home"), map[string][]recording.Span{}}
	n.Falls = oxygen.Falls(3)
	for line := range strings.Lines(string(text)) {
		var onset, duration float64
		var label string
		if _, err := fmt.Sscan(line, &onset, &duration, &label); err == nil {
			span := recording.Span{Start: recording.Seconds(onset), End: recording.Seconds(onset + duration)}
			n.reference[label] = append(n.reference[label], span)
			if strings.HasSuffix(label, "pnea") {
				n.reference["event"] = append(n.reference["event"], span)
			}
		}
	}
	return n
}

// tally counts events at home, hypopneas at home, desaturations at home and events in the laboratory.
type tally [4]metrics.Counts

func (n scoredNight) tally(with tuning) (counts tally) {
	o := DefaultOptions()
	o.tuning = &with
	events := n.Score(o)
	found := map[string][]recording.Span{"event": spansOf(events)}
	found["hypopnea"] = spansOf(slices.DeleteFunc(events, func(e Event) bool { return e.Kind != Hypopnea }))
	for _, f := range n.Falls {
		found["desaturation"] = append(found["desaturation"], f.Span)
	}
	for i, label := range []string{"event", "hypopnea", "desaturation", "event"} {
		if n.atHome == (i < 3) {
			_, counts[i] = metrics.Match(n.reference[label], found[label], 0.2)
		}
	}
	return counts
}

func pooled(tallies []tally, without int) (scores [4]float64) {
	for k := range scores {
		var sum metrics.Counts
		for i, t := range tallies {
			if i != without {
				sum = sum.Plus(t[k])
			}
		}
		scores[k] = sum.F1()
	}
	return scores
}

func TestThresholdsChosenWithoutTheNight(t *testing.T) {
	var nights []scoredNight
	for name := range strings.FieldsSeq("home/home001 home/home002 home/home004 home/home007 home/home009 home/home015 lab/lab1 lab/lab2 lab/lab3 lab/lab4 lab/lab5") {
		nights = append(nights, loadScoredNight(t, name))
	}
	results := map[tuning][]tally{}
	var grid []tuning
	for i := range 2 * 3 * 3 * 2 {
		with := tuning{
			stableQuantile: []float64{0.5, 0.75}[i%2], pressureShare: []float64{0.55, 0.75, 1}[i/2%3],
			restless: time.Duration(i/6%3) * time.Minute, fallLead: time.Duration(i/18) * shortest,
		}
		grid = append(grid, with)
		for _, n := range nights {
			results[with] = append(results[with], n.tally(with))
		}
	}
	bestWithout := func(night int) tuning {
		total := func(with tuning) float64 { scores := pooled(results[with], night); return floats.Sum(scores[:]) }
		return slices.MaxFunc(grid, func(a, b tuning) int { return cmp.Compare(total(a), total(b)) })
	}
	var heldOut []tally
	for i := range nights {
		heldOut = append(heldOut, results[bestWithout(i)][i])
	}
	scores := pooled(heldOut, -1)
	t.Logf(
		"each night left out: %.3f; the best on all, %+v: %.3f; in use: %.3f",
		scores,
		bestWithout(-1),
		pooled(results[bestWithout(-1)], -1),
		pooled(results[usualTuning], -1),
	)
	for k, least := range []float64{0.92, 0.65, 0.96, 0.50} {
		if scores[k] < least {
			t.Errorf("figure %d is under %g", k, least)
		}
	}
}
