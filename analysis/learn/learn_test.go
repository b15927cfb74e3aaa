package learn_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"testing"

	"huso/analysis/learn"
	"huso/analysis/learn/linear"
	"huso/analysis/learn/metrics"
	"huso/analysis/learn/svm"
	"huso/analysis/learn/trees"
	"huso/internal/testkit/needs"
	"huso/recording"
)

// sample draws points in the plane, labelled by a rule.
func sample(seed uint64, n int, class func(x, y, chance float64) bool) (d learn.Data) {
	random := rand.New(rand.NewPCG(seed, 0))
	for range n {
		x, y := random.NormFloat64(), random.NormFloat64()
		d.Add([]float64{x, y}, learn.Class(class(x, y, random.Float64())))
	}
	return d
}

func disc(x, y, _ float64) bool { return x*x+y*y < 1.4 }

func accuracy(probability func([]float64) float64) float64 {
	test, c := sample(99, 500, disc), metrics.NewConfusion(2)
	for i, x := range test.X {
		c[test.Y[i]][learn.Class(probability(x) > 0.5)]++
	}
	return c.Accuracy()
}

func TestLogisticRegressionRecoversItsProbabilities(t *testing.T) {
	m, err := linear.Fit(sample(1, 8000, func(x, _, chance float64) bool { return chance < learn.Sigmoid(2*x-1) }), 0.1)
	if p := m.Probability([]float64{1, 1}); err != nil || math.Abs(p-learn.Sigmoid(1)) > 0.03 {
		t.Fatal(p, err)
	}
}

func TestTheSVMLearnsADisc(t *testing.T) {
	m, err := svm.Tune(t.Context(), sample(1, 200, disc))
	if err != nil || accuracy(m.Probability) < 0.95 {
		t.Fatal(err, accuracy(m.Probability))
	}
}

func TestForestAndBoostingLearnADisc(t *testing.T) {
	d := sample(1, 1500, disc)
	forest, err := trees.FitForest(t.Context(), d, trees.ForestOptions{Trees: 60, Depths: []int{1, 7}, LeastLeaf: 0.005})
	if err != nil || forest.Depth != 7 || forest.OutOfBag < 0.9 || accuracy(forest.Probability) < 0.9 {
		t.Error(err, forest.Depth, forest.OutOfBag)
	}
	boost, err := trees.FitBoost(
		t.Context(),
		d,
		2,
		trees.BoostOptions{Rounds: 80, Depth: 3, Rate: 0.2, LeastLeaf: 5, Rows: 0.7, Features: 1},
	)
	if err != nil || accuracy(func(x []float64) float64 { return boost.Probabilities(x)[1] }) < 0.95 {
		t.Error(err)
	}
}

// scikit-learn's SVC is libsvm.
func TestTheSVMAgreesWithLibsvm(t *testing.T) {
	needs.PythonModule(t, "sklearn")
	d := sample(2, 150, func(x, y, chance float64) bool { return disc(x, y, 0) != (chance < 0.1) })
	m, err := svm.Tune(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	data, _ := json.Marshal(learn.Data{X: m.Scaler.All(d.X), Y: d.Y})
	python := exec.Command(needs.Python, "-c", fmt.Sprintf("import json, sys, sklearn.svm\nd = json.load(sys.stdin)\n"+
		"print(list(sklearn.svm.SVC(C=%g, gamma=%g).fit(d['X'], d['Y']).decision_function(d['X'])))", m.C, 1/(m.Scale*m.Scale)))
	python.Stdin = bytes.NewReader(data)
	out, _ := python.Output()
	var want []float64
	if err := json.Unmarshal(out, &want); err != nil {
		t.Fatal(err)
	}
	for i, x := range d.X {
		if got := m.Decision(x); math.Abs(got-want[i]) > 0.02 {
			t.Fatalf("example %d: %g, libsvm %g", i, got, want[i])
		}
	}
}

func TestMatchesAreOneToOneAndTheBoundaryCounts(t *testing.T) {
	_, c := metrics.Match(
		[]recording.Span{{Start: 0, End: 100}, {Start: 200, End: 300}},
		[]recording.Span{{Start: 0, End: 50}, {Start: 50, End: 100}, {Start: 280, End: 300}},
		0.2,
	)
	if c != (metrics.Counts{TP: 2, FP: 1}) {
		t.Fatal(c)
	}
}

func TestKappaAndROCOnWorkedExamples(t *testing.T) {
	kappa := metrics.Confusion{{20, 5}, {10, 15}}.Kappa()
	area := metrics.NewROC([]float64{0.1, 0.4, 0.35, 0.8}, []int{0, 0, 1, 1}).Area()
	if math.Abs(kappa-0.4) > 1e-12 || area != 0.75 {
		t.Fatal(kappa, area)
	}
}
